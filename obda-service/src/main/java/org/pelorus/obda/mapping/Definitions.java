package org.pelorus.obda.mapping;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.Sets;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Model;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.vocabulary.OWL;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.model.vocabulary.RDFS;
import org.eclipse.rdf4j.model.vocabulary.XSD;
import org.jspecify.annotations.Nullable;
import org.pelorus.obda.value.Terms;

/**
 * Everything that defines a graph.
 *
 * @param dataset the name of a shipped data set; null for the main graph
 * @param ruleClasses the IRIs of those that rules assign
 */
public record Definitions(
        @Nullable String dataset,
        List<Document> usersOntologies,
        List<Document> usersMappings,
        List<Layer> layers,
        Set<String> ruleClasses) {
    /** Rules may assign these, and no other of ours. */
    public static final Set<String> OPEN_CLASSES =
            Set.of(Terms.PEL + "RoutineTraffic", Terms.PEL + "FerryOnUsualRoute");

    private static final String CLASSIFIED = """
            @prefix rr: <http://www.w3.org/ns/r2rml#> .
            <#classified> a rr:TriplesMap ;
                rr:logicalTable [ rr:sqlQuery "SELECT thing FROM pelorus.classification WHERE class = '%s'" ] ;
                rr:subjectMap [ rr:column "thing" ; rr:class <%s> ] .""";
    private static final String RESOURCES = "/org/pelorus/ontology/";
    private static final List<String> MAPPINGS =
            List.of("stations", "movement", "alerts", "valid-time", "trips", "sensors");
    private static final List<IRI> PROPERTY_TYPES =
            List.of(OWL.DATATYPEPROPERTY, OWL.OBJECTPROPERTY, OWL.ANNOTATIONPROPERTY);

    public static final Definitions SHIPPED = ofUsers(List.of(), List.of());

    public static Definitions ofUsers(List<Document> ontologies, List<Document> mappings) {
        return new Definitions(null, ontologies, mappings, List.of(), OPEN_CLASSES);
    }

    public static Definitions ofDataset(String name) {
        return new Definitions(name, List.of(), List.of(), List.of(), Set.of());
    }

    public static String resource(String name) throws IOException {
        try (InputStream in = requireNonNull(Definitions.class.getResourceAsStream(RESOURCES + name), name)) {
            return new String(in.readAllBytes(), UTF_8);
        }
    }

    public Definitions with(List<Layer> imported, Set<String> assigned) {
        return new Definitions(
                dataset,
                usersOntologies,
                usersMappings,
                imported,
                Sets.union(OPEN_CLASSES, assigned).immutableCopy());
    }

    /** Those that the writers keep true, in Ontop's form. */
    public String foreignKeys() throws IOException {
        return resource(dataset == null ? "foreign-keys.txt" : "foreign-keys-" + dataset + ".txt");
    }

    /** Whether a user's mapping names the layer's table. */
    public boolean readsLayer(String name) {
        Pattern table = Pattern.compile("(?iU)pelorus_layers\\W+" + Pattern.quote(name) + "\\b");
        return usersMappings.stream()
                .anyMatch(mapping -> table.matcher(mapping.text()).find());
    }

    /** Those shipped, and those of layers and of rules' classes, in R2RML. */
    public List<Document> ownMappings() throws IOException {
        List<Document> documents = new ArrayList<>();
        for (String name : dataset == null ? MAPPINGS : List.of(dataset)) {
            documents.add(new Document(name, resource("mappings/" + name + ".ttl")));
        }
        layers.forEach(layer -> documents.add(new Document("The layer " + layer.name(), layer.mapping())));
        ruleClasses.forEach(type ->
                documents.add(new Document("The class " + type, CLASSIFIED.formatted(type.replace("'", "''"), type))));
        return documents;
    }

    /**
     * All ontologies as one, with nothing to import.
     *
     * @param literalProperties those to which mappings give literals
     */
    public Model ontology(Set<IRI> literalProperties) throws IOException {
        Model all = new Document("pelorus.ttl", resource("pelorus.ttl")).triples();
        layers.forEach(layer -> all.addAll(layer.ontology()));
        for (Document document : usersOntologies) {
            Model triples = document.triples();
            if (triples.isEmpty()) {
                throw new IOException(document.name() + " has no triples.");
            }
            List.copyOf(triples.filter(null, RDF.TYPE, OWL.ONTOLOGY).subjects())
                    .forEach(header -> triples.remove(header, null, null));
            triples.remove(null, OWL.IMPORTS, null);
            all.addAll(triples);
        }
        declareProperties(all, literalProperties);
        return all;
    }

    /** OWL passes over what is said of a property whose kind is not declared, and plain RDFS declares none. */
    private static void declareProperties(Model all, Set<IRI> literalProperties) {
        Set<Resource> properties = new LinkedHashSet<>();
        Stream.of(RDFS.DOMAIN, RDFS.RANGE)
                .forEach(
                        axiom -> properties.addAll(all.filter(null, axiom, null).subjects()));
        List<Statement> links = Stream.of(RDFS.SUBPROPERTYOF, OWL.EQUIVALENTPROPERTY, OWL.INVERSEOF)
                .flatMap(axiom -> all.filter(null, axiom, null).stream())
                .toList();
        Set<Value> literal = new HashSet<>(literalProperties);
        literal.addAll(all.filter(null, RDF.TYPE, OWL.DATATYPEPROPERTY).subjects());
        all.filter(null, RDFS.RANGE, null).stream()
                .filter(range -> range.getObject().stringValue().startsWith(XSD.NAMESPACE)
                        || range.getObject().equals(RDFS.LITERAL))
                .forEach(range -> literal.add(range.getSubject()));
        for (int round = 0; round < links.size(); round++) {
            for (Statement link : links) {
                List<Value> ends = List.of(link.getSubject(), link.getObject());
                ends.stream().filter(Value::isIRI).forEach(end -> properties.add((IRI) end));
                if (!Collections.disjoint(literal, ends)) {
                    literal.addAll(ends);
                }
            }
        }
        properties.stream()
                .filter(property -> PROPERTY_TYPES.stream().noneMatch(type -> all.contains(property, RDF.TYPE, type)))
                .forEach(property -> all.add(
                        property, RDF.TYPE, literal.contains(property) ? OWL.DATATYPEPROPERTY : OWL.OBJECTPROPERTY));
    }
}
