package org.pelorus.obda.mapping;

import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Model;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.vocabulary.OWL;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.model.vocabulary.RDFS;

/**
 * What the ontology and the mappings say of terms.
 *
 * @param mapped the properties and classes that the default graph can have, with those that are entailed
 * @param inGraphs those that named graphs can have
 * @param classes those of either that are classes
 * @param literalProperties those to which a mapping gives literals
 * @param usersTerms the terms that users' own mappings give
 */
public record Vocabulary(
        Model ontology,
        Set<IRI> mapped,
        Set<IRI> inGraphs,
        Set<IRI> classes,
        Set<IRI> literalProperties,
        Set<IRI> usersTerms) {
    public Set<IRI> known() {
        return Stream.of(ontology.subjects(), mapped, inGraphs)
                .flatMap(Set::stream)
                .filter(Value::isIRI)
                .map(IRI.class::cast)
                .collect(Collectors.toSet());
    }

    public boolean hasLiterals(IRI property) {
        return literalProperties.contains(property) || ontology.contains(property, RDF.TYPE, OWL.DATATYPEPROPERTY);
    }

    /** The term, and all that lie under it by rdfs:subClassOf or rdfs:subPropertyOf. */
    public Set<Value> below(Value term, IRI hierarchy) {
        Set<Value> found = new LinkedHashSet<>();
        for (Deque<Value> open = new ArrayDeque<>(List.of(term)); !open.isEmpty(); ) {
            Value next = open.remove();
            if (found.add(next)) {
                open.addAll(ontology.filter(null, hierarchy, next).subjects());
            }
        }
        return found;
    }

    /** Whether a user's mapping gives the term, or one under it. */
    public boolean isMappedByUsers(IRI term) {
        return !Collections.disjoint(usersTerms, below(term, RDFS.SUBPROPERTYOF))
                || !Collections.disjoint(usersTerms, below(term, RDFS.SUBCLASSOF));
    }
}
