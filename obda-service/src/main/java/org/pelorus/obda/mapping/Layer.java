package org.pelorus.obda.mapping;

import java.util.Map;
import java.util.stream.Collectors;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Model;
import org.eclipse.rdf4j.model.impl.LinkedHashModel;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.model.vocabulary.OWL;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.model.vocabulary.RDFS;
import org.pelorus.obda.value.Terms;

/**
 * An imported table of features, {@code pelorus_layers.NAME}, with the columns {@code _id} and {@code _geom}. Its name
 * and those of its columns have only letters, digits and underscores.
 *
 * @param attributes the other columns, each with its type in PostgreSQL
 */
public record Layer(String name, Map<String, String> attributes) {
    private static final Map<String, String> DATATYPES = Map.of(
            "int8", "integer", "numeric", "decimal", "bool", "boolean", "date", "date", "timestamptz", "dateTime");

    /** It begins with a capital, which no attribute does. */
    public IRI type() {
        int first = name.codePointAt(0);
        return Terms.iri(Terms.LAYER
                + (Character.toUpperCase(first) == first
                        ? "Layer_" + name
                        : Character.toString(Character.toUpperCase(first))
                                + name.substring(Character.charCount(first))));
    }

    Model ontology() {
        Model ontology = new LinkedHashModel();
        ontology.add(type(), RDF.TYPE, OWL.CLASS);
        ontology.add(type(), RDFS.SUBCLASSOF, Terms.iri(Terms.GEO + "Feature"));
        ontology.add(type(), RDFS.LABEL, Values.literal(name));
        return ontology;
    }

    /** In R2RML. */
    public String mapping() {
        String properties = attributes.entrySet().stream()
                .map(column ->
                        " ;\n    rr:predicateObjectMap [ rr:predicate <%s%s> ; rr:objectMap [ rr:column '\"%2$s\"' ; rr:datatype xsd:%s ] ]"
                                .formatted(
                                        Terms.LAYER,
                                        column.getKey(),
                                        DATATYPES.getOrDefault(column.getValue(), "string")))
                .collect(Collectors.joining());
        return """
                @prefix geo: <http://www.opengis.net/ont/geosparql#> .
                @prefix rr: <http://www.w3.org/ns/r2rml#> .
                @prefix xsd: <http://www.w3.org/2001/XMLSchema#> .

                <#features> a rr:TriplesMap ;
                    rr:logicalTable [ rr:tableName 'pelorus_layers."%1$s"' ] ;
                    rr:subjectMap [ rr:template "https://w3id.org/pelorus/id/layer/%1$s/{_id}" ; rr:class <%2$s> ]%3$s .

                <#located> a rr:TriplesMap ;
                    rr:logicalTable [ rr:sqlQuery 'SELECT _id FROM pelorus_layers."%1$s" WHERE _geom IS NOT NULL' ] ;
                    rr:subjectMap [ rr:template "https://w3id.org/pelorus/id/layer/%1$s/{_id}" ] ;
                    rr:predicateObjectMap [ rr:predicate geo:hasDefaultGeometry ;
                        rr:objectMap [ rr:template "https://w3id.org/pelorus/id/layer-shape/%1$s/{_id}" ] ] .

                <#shapes> a rr:TriplesMap ;
                    rr:logicalTable [ rr:tableName 'pelorus_layers."%1$s"' ] ;
                    rr:subjectMap [ rr:template "https://w3id.org/pelorus/id/layer-shape/%1$s/{_id}" ] ;
                    rr:predicateObjectMap
                        [ rr:predicate geo:asWKT ; rr:objectMap [ rr:column "_geom" ; rr:datatype geo:wktLiteral ] ] .
                """.formatted(name, type(), properties);
    }
}
