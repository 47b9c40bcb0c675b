package org.pelorus.federation.stored;

import com.google.common.collect.Maps;
import com.google.common.collect.Sets;
import java.sql.Connection;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.model.vocabulary.RDFS;
import org.jspecify.annotations.Nullable;
import org.pelorus.federation.statement.Datasets;
import org.pelorus.federation.statement.TermKind;
import org.pelorus.federation.statement.Usage;
import org.pelorus.obda.mapping.Vocabulary;

/**
 * The statements as one query sees them.
 *
 * @param datasets all of them, by name
 * @param infer whether it sees what is entailed, and relations that follow from geometries and times
 * @param writer the connection of the update that the query is a part of
 */
public record StoredGraph(
        Map<String, Usage> datasets,
        String name,
        boolean infer,
        @Nullable Connection writer) {
    public static final StoredGraph NONE = new StoredGraph(Map.of(), Datasets.MAIN, true, null);

    /** Whether it is asked without the virtual graph. */
    public boolean isApart() {
        return !name.equals(Datasets.MAIN);
    }

    Usage usage() {
        return datasets.getOrDefault(name, Usage.NONE);
    }

    /** Null unless a data set apart from the main one has that name. */
    public @Nullable StoredGraph other(String dataset) {
        return datasets.containsKey(dataset) && !dataset.equals(Datasets.MAIN)
                ? new StoredGraph(datasets, dataset, infer, writer)
                : null;
    }

    /** To the rewrites, statements are as a user's mappings. */
    public Vocabulary vocabulary(Vocabulary virtual) {
        Usage usage = usage();
        if (usage.properties().isEmpty() && !isApart()) {
            return virtual;
        }
        Map<IRI, Usage.Use> uses = new HashMap<>(usage.classes());
        uses.putAll(usage.properties());
        uses.remove(RDF.TYPE);
        Set<IRI> hierarchies = isApart() ? Set.of(RDFS.SUBCLASSOF, RDFS.SUBPROPERTYOF) : Set.of();
        return new Vocabulary(
                virtual.ontology(),
                Sets.union(hierarchies, with(virtual.mapped(), uses.keySet())),
                with(virtual.inGraphs(), uses.keySet()),
                with(virtual.classes(), usage.classes().keySet()),
                with(
                        virtual.literalProperties(),
                        Maps.filterValues(uses, use -> use.objects().contains(TermKind.LITERAL))
                                .keySet()),
                with(
                        virtual.usersTerms(),
                        Maps.filterValues(uses, Usage.Use::asserted).keySet()));
    }

    private Set<IRI> with(Set<IRI> virtual, Set<IRI> stored) {
        return isApart() ? stored : Sets.union(virtual, stored);
    }
}
