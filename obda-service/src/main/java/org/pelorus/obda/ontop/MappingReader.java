package org.pelorus.obda.ontop;

import static java.util.Objects.requireNonNullElse;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Sets;
import com.google.inject.Injector;
import eu.optique.r2rml.api.binding.rdf4j.RDF4JR2RMLMappingManager;
import eu.optique.r2rml.api.model.TriplesMap;
import eu.optique.r2rml.api.model.impl.InvalidR2RMLMappingException;
import it.unibz.inf.ontop.exception.MappingException;
import it.unibz.inf.ontop.injection.SpecificationFactory;
import it.unibz.inf.ontop.model.term.IRIConstant;
import it.unibz.inf.ontop.model.type.RDFDatatype;
import it.unibz.inf.ontop.spec.mapping.SQLPPSourceQuery;
import it.unibz.inf.ontop.spec.mapping.SQLPPSourceQueryFactory;
import it.unibz.inf.ontop.spec.mapping.TargetAtom;
import it.unibz.inf.ontop.spec.mapping.parser.impl.OntopNativeMappingParser;
import it.unibz.inf.ontop.spec.mapping.parser.impl.R2RMLToSQLPPTriplesMapConverter;
import it.unibz.inf.ontop.spec.mapping.pp.SQLPPMapping;
import it.unibz.inf.ontop.spec.mapping.pp.SQLPPTriplesMap;
import it.unibz.inf.ontop.spec.mapping.pp.impl.OntopNativeSQLPPTriplesMap;
import it.unibz.inf.ontop.spec.mapping.pp.impl.R2RMLSQLPPtriplesMap;
import it.unibz.inf.ontop.spec.mapping.pp.impl.SQLPPMappingImpl;
import java.io.IOException;
import java.io.StringReader;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Model;
import org.pelorus.obda.mapping.Definitions;
import org.pelorus.obda.mapping.Document;
import org.pelorus.obda.mapping.UserTables;
import org.pelorus.obda.value.Terms;

/** Reads R2RML and Ontop's own syntax, and remembers where each of the users' mappings came from. */
final class MappingReader {
    private static final Pattern NAMED_IN_R2RML =
            Pattern.compile("TriplesMap (?:" + Pattern.quote(Document.BASE) + ")?(\\S+)");
    private static final Pattern NAMED_IN_ONTOP = Pattern.compile("MappingId = '(.*?)' (.*)");

    private final Injector injector;
    private final UserTables tables;
    private final List<SQLPPTriplesMap> maps = new ArrayList<>();
    private final List<SQLPPTriplesMap> usersMaps = new ArrayList<>();

    MappingReader(Injector injector, UserTables tables) {
        this.injector = injector;
        this.tables = tables;
    }

    void read(Definitions definitions) throws IOException {
        for (Document document : definitions.ownMappings()) {
            r2rml(document).values().forEach(maps::addAll);
        }
        for (Document document : definitions.usersMappings()) {
            Map<String, List<SQLPPTriplesMap>> byName =
                    document.text().contains("[MappingDeclaration]") ? ontop(document) : r2rml(document);
            if (byName.isEmpty()) {
                throw new IOException(document.name() + " has no mapping, in R2RML or in Ontop's syntax.");
            }
            for (var named : byName.entrySet()) {
                for (SQLPPTriplesMap map : named.getValue()) {
                    usersMaps.add(admit(document.name() + ", mapping " + named.getKey(), map));
                }
            }
        }
        maps.addAll(usersMaps);
    }

    private Map<String, List<SQLPPTriplesMap>> r2rml(Document document) throws IOException {
        Map<String, List<SQLPPTriplesMap>> byName = new TreeMap<>();
        Model graph = document.triples();
        String place = document.name();
        try {
            R2RMLToSQLPPTriplesMapConverter converter = injector.getInstance(R2RMLToSQLPPTriplesMapConverter.class);
            for (TriplesMap map : RDF4JR2RMLMappingManager.getInstance()
                    .importMappings(new org.apache.commons.rdf.rdf4j.RDF4J().asGraph(graph))) {
                String name = map.getNode().ntriplesString().replace(Document.BASE, "");
                place = document.name() + ", mapping " + name;
                byName.put(name, converter.convert(List.of(map)));
            }
        } catch (InvalidR2RMLMappingException | RuntimeException e) {
            throw named(place, reason(e), e);
        }
        return byName;
    }

    private Map<String, List<SQLPPTriplesMap>> ontop(Document document) throws IOException {
        try {
            return injector
                    .getInstance(OntopNativeMappingParser.class)
                    .parse(new StringReader(document.text()))
                    .getTripleMaps()
                    .stream()
                    .collect(Collectors.groupingBy(SQLPPTriplesMap::getId, LinkedHashMap::new, Collectors.toList()));
        } catch (MappingException | RuntimeException e) {
            throw named(document.name(), reason(e), e);
        }
    }

    /** Ontop's parsers name the mapping somewhere in their message. */
    private static IOException named(String place, String reason, Exception failure) {
        Matcher r2rml = NAMED_IN_R2RML.matcher(reason);
        Matcher ontop = NAMED_IN_ONTOP.matcher(reason);
        String message = r2rml.find()
                ? ", mapping <%s>: %s".formatted(r2rml.group(1), reason.replace(Document.BASE, ""))
                : ontop.find() ? ", mapping %s: %s".formatted(ontop.group(1), ontop.group(2)) : ": " + reason;
        return new IOException(place + (place.contains(", mapping ") ? ": " + reason : message), failure);
    }

    private SQLPPTriplesMap admit(String place, SQLPPTriplesMap map) throws IOException {
        try {
            SQLPPSourceQuery source = injector.getInstance(SQLPPSourceQueryFactory.class)
                    .createSourceQuery(tables.admit(map.getSourceQuery().getSQL()));
            return map instanceof OntopNativeSQLPPTriplesMap
                    ? new OntopNativeSQLPPTriplesMap(place, source, map.getTargetAtoms())
                    : new R2RMLSQLPPtriplesMap(place, source, map.getTargetAtoms());
        } catch (SQLException e) {
            throw new IOException(
                    "%s: its SQL fails: %s"
                            .formatted(
                                    place,
                                    String.valueOf(e.getMessage()).replaceAll("^ERROR: |\\s+Position: \\d+", "")),
                    e);
        }
    }

    SQLPPMapping all() {
        return new SQLPPMappingImpl(
                ImmutableList.copyOf(maps),
                injector.getInstance(SpecificationFactory.class).createPrefixManager(ImmutableMap.of()));
    }

    Set<IRI> literalProperties() {
        return constants(maps, atom -> RdfTerms.type(atom.getSubstitutedTerm(2)) instanceof RDFDatatype, 1);
    }

    /** The properties and classes that users' mappings give. */
    Set<IRI> usersTerms() {
        return Sets.union(constants(usersMaps, atom -> true, 1), constants(usersMaps, atom -> true, 2));
    }

    private static Set<IRI> constants(List<SQLPPTriplesMap> maps, Predicate<TargetAtom> chosen, int place) {
        return maps.stream()
                .flatMap(map -> map.getTargetAtoms().stream())
                .filter(chosen)
                .flatMap(atom -> atom.getSubstitutedTerm(place) instanceof IRIConstant term
                        ? Stream.of(Terms.iri(term.getValue()))
                        : Stream.empty())
                .collect(Collectors.toSet());
    }

    /** Ontop quotes a faulty mapping whole, after its id. */
    IOException explain(Exception failure) {
        String message = String.valueOf(failure.getMessage());
        String place = usersMaps.stream()
                .map(SQLPPTriplesMap::getId)
                .filter(id -> message.contains("id: " + id + "\n"))
                .findFirst()
                .orElse("The mappings cannot be loaded");
        return new IOException(
                place + ": "
                        + message.replaceAll("(?s)\\s*\\[?id: .*", ".")
                                .replaceAll("\\s+", " ")
                                .strip(),
                failure);
    }

    private static String reason(Exception failure) {
        return requireNonNullElse(failure.getMessage(), "it is not well formed.")
                .replaceAll("\\s+", " ")
                .strip();
    }
}
