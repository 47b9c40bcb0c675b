package org.pelorus.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.pelorus.server.Api.encode;
import static org.pelorus.server.Api.json;
import static org.pelorus.server.Api.problem;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.ByteArrayInputStream;
import java.io.StringReader;
import java.util.List;
import org.eclipse.rdf4j.model.Model;
import org.eclipse.rdf4j.model.util.Models;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.model.vocabulary.RDFS;
import org.eclipse.rdf4j.model.vocabulary.SD;
import org.eclipse.rdf4j.model.vocabulary.XSD;
import org.eclipse.rdf4j.query.resultio.QueryResultIO;
import org.eclipse.rdf4j.query.resultio.helpers.QueryResultCollector;
import org.eclipse.rdf4j.rio.RDFFormat;
import org.eclipse.rdf4j.rio.Rio;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pelorus.server.Api;
import org.pelorus.server.SharedService;

class SparqlProtocolTest {
    private static final String NAMES =
            "SELECT ?name ?length { ?vessel pel:hasName ?name OPTIONAL { ?vessel pel:hasLength ?length } } ORDER BY ?name";
    private static final String AWKWARD = "Ø <b>&\"'\\; --";
    private static Api api;

    @BeforeAll
    static void load() throws Exception {
        api = SharedService.emptied();
        api.ingest("""
                mmsi,time,lon,lat,sog,name,length
                211000001,2024-01-01T10:00:00Z,8.5,54,12.5,ANNA,120.5
                211000002,2024-01-01T10:00:00Z,9,55,0,"Ø <b>&""'\\; --",
                """);
    }

    @Test
    void aQueryComesByGetByFormOrAsTheBody() throws Exception {
        String ask = "ASK { ?vessel pel:hasName \"Ø <b>&\\\"'\\\\; --\" }";
        assertThat(json(api.get("/sparql?query=" + encode(ask).replace("%3B", ";")))
                        .get("boolean")
                        .asBoolean())
                .isTrue();
        assertThat(json(api.post(
                                "/sparql",
                                ("query=" + encode(ask)).getBytes(UTF_8),
                                "Content-Type",
                                "application/x-www-form-urlencoded"))
                        .get("boolean")
                        .asBoolean())
                .isTrue();
        assertThat(json(api.post(
                                "/sparql/",
                                ask.getBytes(UTF_8),
                                "Content-Type",
                                "application/sparql-query; charset=UTF-8"))
                        .get("boolean")
                        .asBoolean())
                .isTrue();
        assertThat(json(api.get("/sparql?query=" + encode(ask.replace("Ø", "O") + " ".repeat(20_000))))
                        .get("boolean")
                        .asBoolean())
                .isFalse();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "application/sparql-results+json",
                "application/sparql-results+xml",
                "text/tab-separated-values",
                "text/csv"
            })
    void aStandardParserReadsEachTableFormat(String mediaType) throws Exception {
        var response = api.sparql(NAMES, mediaType);
        assertThat(response.headers().firstValue("Content-Type").orElseThrow()).startsWith(mediaType);
        var parser = QueryResultIO.createTupleParser(
                QueryResultIO.getParserFormatForMIMEType(mediaType).orElseThrow());
        var collected = new QueryResultCollector();
        // That parser takes a backslash in CSV for an escape, which RFC 4180 does not have.
        parser.setQueryResultHandler(collected)
                .parseQueryResult(new ByteArrayInputStream(
                        (mediaType.equals("text/csv") ? response.body().replace("\\", "\\\\") : response.body())
                                .getBytes(UTF_8)));
        assertThat(collected.getBindingSets())
                .extracting(row -> row.getValue("name").stringValue(), row -> row.getValue("length"))
                .containsExactly(tuple("ANNA", Values.literal("120.5", XSD.DECIMAL)), tuple(AWKWARD, null));
    }

    @ParameterizedTest
    @ValueSource(strings = {"text/turtle", "application/n-triples", "application/ld+json", "application/rdf+xml"})
    void aStandardParserReadsEachGraphFormat(String mediaType) throws Exception {
        String body = api.sparql("""
                CONSTRUCT { ?vessel rdfs:label ?name, "Schiff"@de ; rdfs:seeAlso [ rdf:value ?length ] . ?name rdf:value ?never }
                WHERE { ?vessel pel:hasName ?name OPTIONAL { ?vessel pel:hasLength ?length } }""", mediaType).body();
        Model expected = Rio.parse(new StringReader("""
                @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . @prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> .
                <211000001> rdfs:label "ANNA", "Schiff"@de ; rdfs:seeAlso [ rdf:value 120.5 ] .
                <211000002> rdfs:label "Ø <b>&\\"'\\\\; --", "Schiff"@de ; rdfs:seeAlso [] ."""), "https://w3id.org/pelorus/id/vessel/", RDFFormat.TURTLE);
        assertThat(Models.isomorphic(
                        Rio.parse(
                                new StringReader(body),
                                "urn:base",
                                Rio.getParserFormatForMIMEType(mediaType).orElseThrow()),
                        expected))
                .as(body)
                .isTrue();
    }

    @Test
    void constructRespectsBindOrderAndLimit() throws Exception {
        assertThat(api.sparql(
                                "CONSTRUCT { <urn:a> <urn:b> ?x, ?y } { [] pel:hasMMSI ?m BIND(STRLEN(?m) AS ?x) BIND(?m AS ?y) } ORDER BY DESC(?m) LIMIT 1",
                                "application/n-triples")
                        .body()
                        .lines())
                .containsExactlyInAnyOrder(
                        "<urn:a> <urn:b> \"9\"^^<http://www.w3.org/2001/XMLSchema#integer> .",
                        "<urn:a> <urn:b> \"211000002\" .");
        assertThat(api.sparql(
                                "CONSTRUCT { ?v ?v ?x } { ?v pel:hasLength [] BIND(<urn:c> AS ?x) FILTER(?x = <urn:c>) }",
                                "application/n-triples")
                        .body())
                .hasLineCount(1)
                .contains("<urn:c>");
        assertThat(api.sparql("CONSTRUCT { <urn:a> <urn:b> <urn:c> } {}", "application/n-triples")
                        .body())
                .isEqualTo("<urn:a> <urn:b> <urn:c> .\n");
        assertThat(api.sparql("CONSTRUCT WHERE { ?v pel:hasLength ?l }", "application/n-triples")
                        .body())
                .hasLineCount(1)
                .contains("120.5");
        assertThat(api.sparql("CONSTRUCT {} { ?v pel:hasLength ?l }", "application/n-triples")
                        .body())
                .isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "DESCRIBE <vessel/211000001>",
                "DESCRIBE ?v { ?v pel:hasLength [] }",
                "DESCRIBE <urn:none> ?v { ?v pel:hasMMSI ?m } ORDER BY ?m LIMIT 1"
            })
    void describeGivesTheTriplesOfItsSubjects(String query) throws Exception {
        Model described = Rio.parse(new StringReader(api.sparql(query, "*/*").body()), RDFFormat.TURTLE);
        assertThat(described.subjects()).containsExactly(Values.iri("https://w3id.org/pelorus/id/vessel/211000001"));
        assertThat(described.objects())
                .contains(
                        Values.literal("ANNA"),
                        Values.literal("211000001"),
                        Values.iri("https://w3id.org/pelorus/ontology#Vessel"));
    }

    @Test
    void geoJsonHasAFeatureForEachSolution() throws Exception {
        JsonNode features = json(api.sparql(
                        "SELECT ?knots ?wkt { ?p pel:hasSpeed ?knots ; geo:hasGeometry/geo:asWKT ?wkt } ORDER BY DESC(?knots)",
                        "application/geo+json"))
                .get("features");
        assertThat(features).hasSize(2);
        assertThat(features.get(0).toString())
                .isEqualTo(
                        "{\"type\":\"Feature\",\"properties\":{\"knots\":12.5},\"geometry\":{\"type\":\"Point\",\"coordinates\":[8.5,54.0]}}");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            text/csv;q=0.5, application/sparql-results+xml           | application/sparql-results+xml
            */*;q=0.1, text/csv;q=.9                                 | text/csv; charset=utf-8
            application/sparql-results+json;q=0, application/*       | application/sparql-results+xml
            application/json                                         | application/json
            text/html, */*;q=0.8                                     | application/sparql-results+json
            """)
    void theAcceptHeaderChoosesTheFormat(String accept, String chosen) throws Exception {
        assertThat(api.sparql("ASK {}", accept).headers().firstValue("Content-Type"))
                .hasValue(chosen);
    }

    @Test
    void aDataSetInTheRequestTakesThePlaceOfTheDefaultGraph() throws Exception {
        assertThat(json(api.get("/sparql?default-graph-uri=urn:other&query=" + encode("ASK { ?v a pel:Vessel }")))
                        .get("boolean")
                        .asBoolean())
                .isFalse();
        assertThat(json(api.get("/sparql?query=" + encode("ASK { ?v a pel:Vessel }")))
                        .get("boolean")
                        .asBoolean())
                .isTrue();
    }

    @Test
    void theServiceDescribesItselfAndServesItsOntology() throws Exception {
        Model description = Rio.parse(new StringReader(api.get("/sparql").body()), RDFFormat.TURTLE);
        assertThat(description.filter(null, SD.ENDPOINT, null).objects())
                .containsExactly(Values.iri(api.address() + "/sparql"));
        Model ontology = Rio.parse(
                new StringReader(
                        api.get("/ontology", "Accept", "application/ld+json").body()),
                RDFFormat.JSONLD);
        assertThat(ontology.contains(
                        Values.iri("https://w3id.org/pelorus/ontology#Tanker"),
                        RDFS.SUBCLASSOF,
                        Values.iri("https://w3id.org/pelorus/ontology#Vessel")))
                .isTrue();
    }

    @Test
    void aSyntaxErrorIsA400WithItsLineAndColumn() throws Exception {
        JsonNode problem = problem(api.sparql("SELECT *\nWHERE { ?s ?p }", "text/csv"), 400);
        assertThat(List.of(problem.get("line").asInt(), problem.get("column").asInt()))
                .containsExactly(2, 15);
        assertThat(problem.get("detail").asText()).contains("line 2, column 15");
    }

    @Test
    void wrongRequestsAreProblemsThatNameTheCause() throws Exception {
        byte[] ask = "ASK {}".getBytes(UTF_8);
        assertThat(problem(api.get("/sparql?query=a&query=b"), 400).toString()).contains("more than once");
        assertThat(problem(api.post("/sparql", ask, "Content-Type", "text/plain"), 415)
                        .toString())
                .contains("application/sparql-query");
        assertThat(problem(api.post("/sparql", ask, "Content-Type", "application/x-www-form-urlencoded"), 400)
                        .toString())
                .contains("no field query");
        assertThat(problem(api.post("/sparql", ask, "Content-Type", "application/sparql-update"), 400)
                        .toString())
                .contains("an update such as INSERT");
        assertThat(problem(api.sparql("ASK {}", "image/png"), 406).toString()).contains("text/csv");
        assertThat(problem(api.sparql("ASK { ?s ?p ?o FILTER pelf:nothing(?o) }", "*/*"), 400)
                        .toString())
                .contains("pelf:nothing is not a known function");
        assertThat(problem(api.post("/health", ask), 405).toString()).contains("POST");
        assertThat(problem(api.get("/nowhere"), 404).toString()).contains("/nowhere");
    }

    @Test
    void aFailedQueryNeverSpoilsTheNext() throws Exception {
        // More often than there are connections.
        for (int i = 0; i < 10; i++) {
            assertThat(problem(
                                    api.sparql(
                                            "ASK { ?v pel:hasName ?n FILTER(STRLEN(?n) * 1e308 * 1e308 < 0) }", "*/*"),
                                    400)
                            .toString())
                    .contains("out of range");
            assertThat(api.select(NAMES)).hasSize(2);
        }
    }
}
