package org.pelorus.server.statements;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pelorus.server.Api;
import org.pelorus.server.Cli;
import org.pelorus.server.SharedService;
import org.pelorus.server.federation.StandIn;

class StoreTest {
    private static final String ALL = "SELECT * { ?s ?p ?o ?t }";
    private static final String ALWAYS = " [0001-01-01,UC)";

    private Store store;

    @TempDir
    Path folder;

    @BeforeEach
    void empty() throws Exception {
        store = Store.emptied().apart("own");
    }

    private Cli load(String name, byte[] content, String... flags) throws IOException {
        return SharedService.cli(
                "",
                Stream.concat(
                                Stream.of("import", "rdf", Files.write(folder.resolve(name), content), "--dataset=own"),
                                Stream.of(flags))
                        .toArray());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "<urn:x:a> <urn:x:b> \"Å\\t\\\\ 'x'\"@en-GB .",
                "\uFEFF@prefix : <urn:x:> .\r\n{ :a :b '''Å\\t\\\\ \\'x\\''''@en-GB }",
                "<?xml version='1.0'?><rdf:RDF xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#' xmlns='urn:x:'><rdf:Description rdf:about='urn:x:a'><b xml:lang='en-GB'>Å&#9;\\ 'x'</b></rdf:Description></rdf:RDF>",
                "[{\"@id\": \"urn:x:a\", \"urn:x:b\": {\"@value\": \"Å\\t\\\\ 'x'\", \"@language\": \"en-GB\"}}]"
            })
    void everySyntaxIsToldByItsContent(String text) throws Exception {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(packed)) {
            out.write(text.getBytes(UTF_8));
        }
        assertThat(load("plain", text.getBytes(UTF_8)).out())
                .isEqualTo("Imported 1 statement into own; 1 triple new or given more time.\n");
        assertThat(load("packed", packed.toByteArray()).out()).contains("0 triples new");
        assertThat(store.select("SELECT * { ?s ?p ?o, \"Å\\t\\\\ 'x'\"@EN-gb }"))
                .containsExactly("a b Å\t\\ 'x'");
        assertThat(store.api().count("*", "?s <urn:x:b> ?o")).isZero();
    }

    @Test
    void periodsInEveryFormAreCoalesced() throws Exception {
        store.add("""
                :a :b :c "[2020-01-01,2020-02-01)"^^strdf:period, :c [2020-02-01T00:00:00Z, 2020-03-01T01:00:00+01:00] ;
                   :b :c "2021-01-01T00:00:00Z"^^xsd:dateTime .
                :a :b :c "86400 < t <= 172800 or t >= 2024-01-01T00:00:00Z"^^strdf:SemiLinearPointSet .
                :a :b :d <urn:x:g> "[2020-01-01,UC)"^^strdf:period .
                :a :list ("x" "y") .""");
        assertThat(store.select("SELECT ?t { :a :b ?o ?t }"))
                .containsExactly(
                        "(1970-01-02,1970-01-03]",
                        "[2020-01-01,2020-03-01]",
                        "[2021-01-01,2021-01-01]",
                        "[2024-01-01,UC)");
        assertThat(store.select("SELECT ?o { :a :b ?o }")).containsExactly("c");
        assertThat(store.select("SELECT ?o { :a :b ?o '2020-02-15T00:00:00Z'^^xsd:dateTime }"))
                .containsExactly("c");
        assertThat(store.select("SELECT ?g ?o ?t { GRAPH ?g { :a :b ?o ?t } }")).containsExactly("g d [2020-01-01,UC)");
        assertThat(store.select("SELECT (COUNT(DISTINCT ?g) AS ?n) { GRAPH ?g { :a :b :c } ?g strdf:hasValidTime ?t }"))
                .containsExactly("4");
        assertThat(store.select("SELECT ?item { :a :list/rdf:rest*/rdf:first ?item }"))
                .containsExactly("x", "y");
    }

    @Test
    void temporalReificationBecomesValidTime() throws Exception {
        store.add("""
                :a :b :c .
                [] a rdf:Statement ; rdf:subject :a ; rdf:predicate :b ; rdf:object :c ; :temporal [ a time:Interval ;
                   time:hasBeginning [ time:inXSDDateTime "2020-01-01T00:00:00Z"^^xsd:dateTime ] ;
                   time:hasEnd [ a time:Instant ; time:inXSDDate "2020-06-01"^^xsd:date ] ] .
                [] rdf:subject :a ; rdf:predicate :b ; rdf:object "open" ;
                   time:hasTime [ time:hasBeginning [ time:inXSDDateTimeStamp "2021-01-01T00:00:00Z"^^xsd:dateTimeStamp ] ] .""");
        assertThat(store.select(ALL)).containsExactly("a b c [2020-01-01,2020-06-01]", "a b open [2021-01-01,UC)");
        store.add(
                ":r rdf:subject :d ; rdf:predicate :b ; rdf:object 1 ; strdf:hasValidTime '[2022-01-01,2023-01-01)'^^strdf:period ; :by :agency .");
        assertThat(store.select("SELECT ?t { [] :by :agency ; rdf:subject ?s . ?s :b 1 ?t }"))
                .containsExactly("[2022-01-01,2023-01-01)");
        store.update("DELETE DATA { :d :b 1 '[2022-06-01,UC)'^^strdf:period }");
        Api.json(store.api()
                .send(
                        "PUT",
                        "/datasets/copy/data",
                        store.api().get("/datasets/own/data").body()));
        assertThat(store.apart("copy").select(ALL))
                .contains("d b 1 [2022-01-01,2022-06-01)")
                .isEqualTo(store.select(ALL));
        assertThat(Store.refusal(store.api().send("POST", "/data", Store.PREFIX + """
    [] rdf:subject :a ; rdf:predicate :b ; rdf:object :c ;
       :temporal [ time:hasBeginning [ time:inXSDDate "2020-01-01"^^xsd:date ] ; time:hasXSDDuration "P1D"^^xsd:duration ] .""")))
                .contains("a beginning and an end");
    }

    @Test
    void whatEndsAnObjectIsReadRightly() throws Exception {
        store.add(":a :b [ :c 1 ] [2020-01-01,UC), () . <vessel/1> :n 1.");
        assertThat(store.select("SELECT ?t { :a :b ?node ?t ; :b () . ?node :c 1 . <vessel/1> :n 1 }"))
                .containsExactly("[2020-01-01,UC)");
        assertThat(Store.refusal(store.api().send("POST", "/data", Store.PREFIX + ":a :b :c X :d :e :f .")))
                .contains("found 'X'");
    }

    @Test
    void aBadFileIsNamedWithItsLineAndChangesNothing() throws Exception {
        store.add(":kept :b :c .");
        try (StandIn elsewhere = new StandIn()) {
            Map<String, String> causes = Map.of(
                    ":a :b :c .\n:a :b .",
                    "in line 2",
                    ":a :b :c .\n\n:a :b :c '[2021-01-01,2020-01-01)'^^strdf:period .",
                    "in line 3, \"[2021-01-01,2020-01-01)\" cannot be a valid time",
                    "",
                    "holds no statements",
                    ":a :b 9074729 . :c :b 907",
                    "end of file",
                    ":a :b :c 'soon' .",
                    "no strdf:period",
                    ":a :b 'x >= 0 and y >= 0'^^strdf:SemiLinearPointSet .",
                    "unbounded",
                    ":a :b '\\u0000' .",
                    "cannot be stored",
                    "<< :a :b :c >> :b :c .",
                    "RDF-star",
                    "[] rdf:subject :a ; rdf:predicate :b ; rdf:object :c ; :temporal [ time:hasEnd [] ] .",
                    "no time that can be read",
                    "{\"@context\": \"" + elsewhere.url("/context") + "\", \"b\": 1}",
                    "is not fetched");
            for (var cause : causes.entrySet()) {
                Cli run = load(
                        "bad",
                        ((cause.getKey().startsWith("{") ? "" : Store.PREFIX) + cause.getKey()).getBytes(UTF_8),
                        "--replace");
                assertThat(run.exitCode()).isOne();
                assertThat(run.err()).contains("bad cannot be taken", cause.getValue());
            }
            assertThat(elsewhere.requests).isEmpty();
        }
        assertThat(load("latin", "<urn:x:a> <urn:x:b> 'Å' .".getBytes(StandardCharsets.ISO_8859_1))
                        .err())
                .contains("UTF-8");
        assertThat(store.select(ALL)).containsExactly("kept b c" + ALWAYS);
        assertThat(store.add(":a :b 'POINT(1'^^geo:wktLiteral .").get("notes").toString())
                .contains("POINT(1", "but it is stored");
    }

    @Test
    void theOperationsOfAnUpdateSeeEachOtherAndAreOneTransaction() throws Exception {
        store.update("""
                INSERT DATA { :ship :owner :old "[2020-01-01,UC)"^^strdf:period ; :name "A" . GRAPH :g { :x :y [ :z 1 ] } } ;
                DELETE { ?s :owner :old "[2023-01-01,UC)"^^strdf:period } INSERT { ?s :owner :new "[2023-01-01,UC)"^^strdf:period ; :self ?s }
                WHERE { ?s :owner :old NOW ; :name "A" } ;
                INSERT { :ship :sold ?at ?at } WHERE { :ship :owner :new ?t BIND (strdf:period_start(?t) AS ?at) } ;
                DELETE WHERE { ?s :name ?n } ; COPY :g TO :h ; WITH :h DELETE { ?b :z 1 } WHERE { ?b :z 1 } ; MOVE :g TO :i ; CREATE GRAPH :j""".replace("NOW", "'2024-01-01'^^xsd:date"));
        assertThat(store.select(ALL))
                .containsExactly(
                        "ship owner new [2023-01-01,UC)",
                        "ship owner old [2020-01-01,2023-01-01)",
                        "ship self ship" + ALWAYS,
                        "ship sold 2023-01-01 [2023-01-01,2023-01-01]");
        assertThat(store.select("SELECT ?g ?p { GRAPH ?g { ?s ?p ?o } }")).containsExactly("h y", "i y", "i z");
        assertThat(store.select("SELECT ?p FROM :h FROM :i { ?s ?p ?o }")).containsExactly("y", "z");

        assertThat(Store.refusal(store.send(
                        "update", Store.PREFIX + "DROP ALL ; INSERT { :a :b :c ?t } WHERE { BIND (5 AS ?t) }", "")))
                .contains("\"5\" cannot be a valid time");
        assertThat(store.select(ALL)).hasSize(4);
        store.update("DROP ALL");
        assertThat(SharedService.sql("SELECT text FROM rdf_term WHERE text LIKE 'urn:x:%' OR kind = 'blank'"))
                .isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            INSERT DATA { ?s <b> 1 }                                  | line 1, column 15: DATA has no variables
            DELETE DATA { [] <b> 1 }                                  | line 1, column 15: DELETE has no blank nodes
            INSERT DATA { ex:a <b> 1 }                                | line 1, column 15: the prefix "ex:" is not declared
            CLEAR ALL ;~ INSERT { ?s <b> 1 } WHERE { ?s <b> }         | line 2, column 37
            INSERT { ?s <b> 1 } WHERE {~~ ?s <b> ) }                  | line 3, column 9
            LOAD <urn:x:file>                                         | import rdf""")
    void aWrongUpdateIsPlaced(String update, String complaint) throws Exception {
        assertThat(Store.refusal(store.send("update", update.replace('~', '\n'), "")))
                .contains(complaint);
    }

    @Test
    void theGraphStoreProtocolGivesBackWhatItTook() throws Exception {
        Api api = store.api();
        String graph = "/datasets/own/data?graph=urn:x:g";
        assertThat(api.send("PUT", graph, "<urn:x:a> <urn:x:b> 1 .").statusCode())
                .isEqualTo(201);
        assertThat(api.send("PUT", graph, "<urn:x:a> <urn:x:b> 2 .").statusCode())
                .isEqualTo(200);
        assertThat(api.send("POST", graph, "<urn:x:a> <urn:x:b> 3 .").statusCode())
                .isEqualTo(200);
        assertThat(api.get(graph, "Accept", "application/n-triples")
                        .body()
                        .lines()
                        .map(line -> line.split("\"", -1)[1]))
                .containsExactlyInAnyOrder("2", "3");
        store.add(
                ":a a :C '(2020-01-01,2021-01-01]'^^strdf:period, :C '[2022-01-01,UC)'^^strdf:period ; :n 1.50 . :C rdfs:subClassOf :D .");
        List<String> before = store.select(ALL, "infer=false");
        for (String type : List.of(
                "text/turtle",
                "application/rdf+xml",
                "application/ld+json",
                "application/n-quads",
                "application/trig")) {
            String all = type.matches(".*(quads|trig)") ? "" : "?default";
            Api.json(api.send(
                    "PUT",
                    "/datasets/copy/data",
                    api.get("/datasets/own/data" + all, "Accept", type).body()));
            assertThat(store.apart("copy").select(ALL, "infer=false"))
                    .as(type)
                    .hasSize(4)
                    .isEqualTo(before);
        }
        assertThat(api.get("/api/datasets").body()).contains("{\"name\":\"copy\",\"statements\":5}");
        assertThat(api.select("SELECT ?o { SERVICE <service:copy> { GRAPH ?g { ?s ?p ?o } } }"))
                .containsExactlyInAnyOrder("2", "3");
        assertThat(api.send("DELETE", graph, "").statusCode()).isEqualTo(204);
        assertThat(api.get(graph).statusCode()).isEqualTo(404);
        assertThat(api.send("DELETE", "/datasets/copy/data", "").statusCode()).isEqualTo(204);
        assertThat(Api.problem(api.get("/datasets/copy/sparql?query=ASK%7B%7D"), 404)
                        .toString())
                .contains("geonames, osm and own");
        assertThat(Store.refusal(api.send("PUT", "/datasets/osm/data", ""))).contains("read-only");
    }

    @Test
    void filtersOfPlaceAndTimeRunAsSqlOnTheIndexes() throws Exception {
        store.add(IntStream.range(0, 20_000)
                .mapToObj(i ->
                        ":t%1$s :at 'POINT(%2$s %3$s)'^^geo:wktLiteral 't = %1$s'^^strdf:SemiLinearPointSet ; :seen '%4$s'^^xsd:dateTime ."
                                .formatted(i, i % 200 / 10.0, i / 200 / 10.0, Instant.ofEpochSecond(i)))
                .collect(Collectors.joining("\n")));
        Map<String, String> indexes = Map.of(
                "?s :at ?w FILTER geof:sfWithin(?w, 'POLYGON((0.05 -1,0.15 -1,0.15 0.05,0.05 0.05,0.05 -1))'^^geo:wktLiteral)",
                        "rdf_term_geom",
                "?s :at ?w . :t0 :at ?v FILTER(geof:distance(?w, ?v, uom:metre) < 11200 && strdf:right(?w, ?v))",
                        "rdf_term_geom",
                "?s :at ?w . :t1 :at ?v FILTER strdf:contains(?w, ?v)", "rdf_term_geom",
                "?s :at ?w ?t FILTER time:intervalDuring(?t, '[1970-01-01T00:00:00Z,1970-01-01T00:00:02Z]'^^strdf:period)",
                        "rdf_statement_valid",
                "?s :at ?w ?t . :t1 :seen ?i FILTER strdf:during(?i, ?t)", "rdf_statement_valid",
                "?s :seen ?i . :t1 :at ?w ?t FILTER strdf:during(?i, ?t)", "rdf_term_period");
        for (var index : indexes.entrySet()) {
            String query = "SELECT ?s { " + index.getKey() + " }";
            assertThat(store.select(query)).as(query).containsExactly("t1");
            assertThat(store.plans(query, "", "")).as(query).contains(index.getValue());
        }
    }
}
