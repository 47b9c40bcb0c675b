package org.pelorus.server.federation;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import javax.sql.DataSource;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pelorus.federation.engine.QueryEngine;
import org.pelorus.federation.plan.Pushdown;
import org.pelorus.obda.graph.VirtualGraph;
import org.pelorus.obda.mapping.Definitions;
import org.pelorus.obda.mapping.UserTables;
import org.pelorus.obda.query.Cancellation;
import org.pelorus.server.Api;
import org.pelorus.server.Fuseki;
import org.pelorus.server.OwnService;
import org.pelorus.server.Plans;
import org.pelorus.server.SharedService;
import org.pelorus.server.Voyage;
import org.pelorus.trajectory.database.Sql;

/** Against Fuseki, with a registry of 1,000 ships and as many buoys; and against a second Pelorus. */
class ServiceTest {
    private static final String EX = "PREFIX : <http://example.org/> ";
    private static final int SHIPS = 1_000;

    private static Fuseki fuseki;
    private static StandIn relay;
    private static OwnService own;
    private static String registry;

    @BeforeAll
    static void start(@TempDir Path folder) throws Exception {
        StringBuilder data = new StringBuilder(
                EX
                        + "PREFIX geo: <http://www.opengis.net/ont/geosparql#> :odd :label 'a\\\\u0022 \"b\" } #\\nc' ; :holds [ :kind 'box' ] .\n");
        StringBuilder fixes = new StringBuilder("mmsi,time,lon,lat,name\n");
        for (int i = 1; i <= SHIPS; i++) {
            data.append(":ship%1$s :mmsi '%2$s' ; :tonnes %1$s . :buoy%1$s :at 'POINT(%3$s 54.001)'^^geo:wktLiteral .\n"
                    .formatted(i, 211_000_000 + 2 * i, i / 10.0));
            for (int minute = 10; minute < 20; minute++) {
                fixes.append("%s,2024-03-01T12:%s:00Z,%s,54,SHIP %s\n".formatted(211_000_000 + i, minute, i / 10.0, i));
            }
        }
        fuseki = Fuseki.start(Files.writeString(folder.resolve("registry.ttl"), data));
        relay = new StandIn();
        registry = "<" + relay.relay("/registry", fuseki.api().address(), "") + ">";
        own = new OwnService(
                "federated",
                1,
                Map.of(),
                Definitions.SHIPPED,
                StandIn.allowing(
                        List.of(),
                        relay.url("/"),
                        SharedService.emptied().address().toString()));
        own.api.ingest(fixes.toString());

        try (var connection = own.service.database().owner().getConnection()) {
            Sql.update(connection, "ANALYZE");
        }
    }

    @AfterAll
    static void stop() {
        own.close();
        relay.close();
        fuseki.close();
    }

    @BeforeEach
    void forget() {
        relay.requests.clear();
    }

    private static String query(String text) {
        return EX + text.replace("@R", registry);
    }

    /** Every second vessel is in the registry, with half its number as its tonnes. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            ?v pel:hasMMSI ?m SERVICE @R { ?s :mmsi ?m ; :tonnes ?t }                                   | 500 500 125250
            SERVICE @R { ?s :mmsi ?m ; :tonnes ?t } ?v pel:hasMMSI ?m                                   | 500 500 125250
            ?v pel:hasMMSI ?m ; pel:hasLocation [] SERVICE @R { [] :mmsi ?m ; :tonnes ?t }              | 5000 5000 1252500
            ?v pel:hasMMSI ?m OPTIONAL { SERVICE @R { ?s :mmsi ?m ; :tonnes ?t } }                      | 1000 500 125250
            ?v pel:hasMMSI ?m OPTIONAL { SERVICE @R { ?s :mmsi ?m ; :tonnes ?t } FILTER(?t < 4) }       | 1000 3 6
            ?v pel:hasMMSI ?m MINUS { SERVICE @R { ?s :mmsi ?m } }                                      | 500 0 0
            ?v pel:hasMMSI ?m FILTER NOT EXISTS { SERVICE @R { ?s :mmsi ?m } }                          | 500 0 0
            ?v pel:hasMMSI ?m SERVICE @R { VALUES ?t { 1 2 2 600 } ?s :mmsi ?m ; :tonnes ?t }           | 3 3 5
            ?v pel:hasMMSI ?m SERVICE @R { ?s :mmsi ?m ; :tonnes ?half BIND(?half * 2 AS ?t) }          | 500 500 250500
            ?v pel:hasMMSI ?m SERVICE @R { SELECT ?m ?t { ?s :mmsi ?m ; :tonnes ?t } ORDER BY ?t LIMIT 3 } | 3 3 6
            ?v pel:hasMMSI ?m SERVICE @R { ?s :tonnes ?t OPTIONAL { ?s :mmsi ?m FILTER(?t > 1) } FILTER(?t < 3) } | 1001 1001 1002
            ?v pel:hasMMSI ?m . SERVICE ?at { ?s :mmsi ?m ; :tonnes ?t } VALUES ?at { @R }              | 500 500 125250
            VALUES ?at { @R } ?v pel:hasMMSI ?m SERVICE ?at { ?s :mmsi ?m ; :tonnes ?h } BIND(?h * 2 AS ?t) FILTER(?t < 5) | 2 2 6
            { SERVICE @R { :ship7 :tonnes ?t } } UNION { ?v pel:hasName 'SHIP 1' }                      | 2 1 7
            service @R { ?s :mmsi '211000014' } SERVICE SILENT @R { ?s :tonnes ?t }                     | 1 1 7
            ?v pel:hasName 'SHIP 1' SERVICE @R { }                                                      | 1 0 0
            SERVICE @R { :odd :label ?text } SERVICE @R { ?s :label ?text }                             | 1 0 0
            SERVICE @R { :odd :holds ?blank } SERVICE @R { ?blank :kind ?k }                            | 0 0 0
            SERVICE @R { :ship3 :mmsi ?m OPTIONAL { SERVICE @R { ?s :mmsi ?m ; :tonnes ?t } } }         | 1 1 3
            """)
    void aJoinGivesWhatTheStandardSaysInFewRequests(String pattern, String expected) throws Exception {
        assertThat(own.api.select(
                        query("SELECT (COUNT(*) AS ?rows) (COUNT(?t) AS ?known) (SUM(COALESCE(?t, 0)) AS ?sum) { "
                                + pattern + " }")))
                .containsExactly(expected);
        assertThat(relay.requests).hasSizeBetween(1, 10);
    }

    @Test
    void localKeysGoOutInValues() throws Exception {
        assertThat(
                        own.api.select(
                                query(
                                        "SELECT ?t { ?v pel:hasName 'SHIP 8' ; pel:hasMMSI ?m SERVICE @R { ?s :mmsi ?m ; :tonnes ?t } }")))
                .containsExactly("4");
        assertThat(relay.requests.get(0).query())
                .contains("VALUES (?m) {\n  (\"211000008\")\n}")
                .doesNotContain("pel:");
    }

    /** Each buoy lies 111 m north of one vessel. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "SERVICE @R { ?b :at ?at } ?v pel:hasLocation/geo:hasGeometry/geo:asWKT ?w FILTER(geof:metricDistance(?w, ?at) < 200)",
                "?v pel:hasLocation/geo:hasGeometry/geo:asWKT ?w SERVICE @R { ?b :at ?text } BIND(STRDT(STR(?text), geo:wktLiteral) AS ?at) FILTER(geof:metricDistance(?w, ?at) < 200)"
            })
    void remoteGeometriesComeIntoFewStatementsThatUseTheIndex(String pattern) throws Exception {
        String query = query("SELECT (COUNT(*) AS ?n) { " + pattern + " }");
        JsonNode explanation = Plans.explain(own.api, query);
        assertThat(explanation.get("steps").toString()).contains("SERVICE " + registry, "?at");
        assertThat(explanation.at("/statements/0/plan").asText()).contains("geom_idx");
        assertThat(relay.requests).isEmpty();

        List<String> statements = new CopyOnWriteArrayList<>();
        var database = own.service.database();
        QueryEngine engine = new QueryEngine(
                VirtualGraph.load(
                        database.readerAddress().url(),
                        new UserTables(database.owner(), noting(DataSource.class, database.readers(), statements)),
                        Definitions.SHIPPED),
                Pushdown.MOST,
                own.service.queries().endpoints());
        statements.clear();
        try (Cancellation cancellation = new Cancellation(Duration.ofMinutes(1))) {
            assertThat(QueryEngine.solutions(engine.prepare(query, List.of(), List.of(), cancellation), cancellation))
                    .extracting(row -> row.getValue("n").stringValue())
                    .containsExactly("10000");
        }
        assertThat(statements).hasSizeBetween(1, 10);
        assertThat(relay.requests).hasSize(1);
    }

    private static <T> T noting(Class<T> type, Object real, List<String> statements) {
        return type.cast(Proxy.newProxyInstance(
                type.getClassLoader(), new Class<?>[] {type}, (proxy, method, arguments) -> {
                    if (method.getName().startsWith("execute")) {
                        statements.add(String.valueOf(arguments[0]));
                    }
                    Object result = method.invoke(real, arguments);
                    return method.getName().matches("getConnection|createStatement")
                            ? noting(method.getReturnType(), result, statements)
                            : result;
                }));
    }

    /** There are two connections to the database, and four slots at the endpoint. */
    @Test
    void nothingIsLeakedAfterLimitAndJoinsDoNotDeadlock() throws Exception {
        String query = query(
                "SELECT ?t { ?v pel:hasMMSI ?m SERVICE @R { ?s :mmsi ?m } SERVICE @R { ?s :tonnes ?t } } LIMIT 1");
        List<Callable<List<String>>> queries = Collections.nCopies(12, () -> own.api.select(query));
        ExecutorService clients = Executors.newFixedThreadPool(3);
        for (Future<List<String>> answer : clients.invokeAll(queries)) {
            assertThat(answer.get()).hasSize(1);
        }
        clients.shutdown();
    }

    @Test
    void aVariableFromOutsideIsNoted() throws Exception {
        assertThat(own.api
                        .sparql(
                                query("SELECT * { ?v pel:hasLength ?l SERVICE @R { ?s :tonnes ?t FILTER(?t > ?l) } }"),
                                "*/*")
                        .headers()
                        .allValues("Pelorus-Note"))
                .anyMatch(note -> note.startsWith("?l is unbound inside SERVICE"));
    }

    /**
     * One instance has the positions, and calls the other for the static data. The figure's hasGeometry is GeoSPARQL's here,
     * and the ship type stands for its height, which AIS does not give.
     */
    @Test
    void figure68RunsAcrossTwoInstances() throws Exception {
        Api objects = SharedService.emptied();
        objects.ingest(
                Voyage.table(new Voyage(211_000_005, 8, 54).is("SHIP 5", 70, 88).lie(1)));
        try (OwnService analyst = new OwnService(
                "analyst",
                1,
                Map.of(),
                Definitions.SHIPPED,
                StandIn.allowing(List.of(), own.api.address() + "/sparql"))) {
            assertThat(analyst.api.select("""
                    PREFIX : <https://w3id.org/pelorus/ontology#> PREFIX geos: <http://www.opengis.net/ont/geosparql#>
                    SELECT ?wkt ?mmsi ?length ?type WHERE { SERVICE <%s/sparql> {
                      ?vessel rdf:type :Vessel . ?vessel :hasLocation ?location . ?vessel :hasName "SHIP 5".
                      ?location geos:hasGeometry ?geometry . ?geometry geos:asWKT ?wkt .
                      OPTIONAL { SERVICE <%s/sparql> {
                        ?vessel :hasMMSI ?mmsi ; :hasName "SHIP 5". ?vessel :hasLength ?length ; :hasShipType ?type .}}}}""".formatted(own.api.address(), objects.address())))
                    .hasSize(10)
                    .containsOnly("POINT(0.5 54) 211000005 88.0 70");
        }
    }
}
