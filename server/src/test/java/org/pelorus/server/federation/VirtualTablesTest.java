package org.pelorus.server.federation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpHandler;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pelorus.server.Api;
import org.pelorus.server.OwnService;
import org.pelorus.server.Plans;
import org.pelorus.server.cli.ParsedSettings;

/** The shipped examples with their hosts on loopback, and a table for each further option. */
class VirtualTablesTest {

    private static final Path EXAMPLES = Path.of(System.getProperty("pelorus.checkout"), "examples/web-data");
    private static final String WEATHER = "/v1/marine";
    private static final String WAVES = "/erddap/griddap/ww3_global";

    private static final String MORE = """
              - {name: by_page, type: json, url: "HOST/api/pages?size=2", records: "$.data.items[*]", page: page, headers: {Authorization: Bearer key}, columns: {v: {from: ship.name}}}
              - {name: by_offset, type: json, url: HOST/api/offsets, offset: skip, columns: {v: {from: "1"}}}
              - {name: by_cursor, type: json, url: HOST/api/cursors, records: /items, next: meta.token, cursor: after, columns: {v: text}}
              - {name: by_link, type: csv, url: HOST/api/links, columns: {v: {from: ship name}}}
              - {name: called, type: csv, url: HOST/api/notes, columns: {note: text, v: {type: integer, call: "HOST/api/risk?text={note}", from: score}}}
              - {name: packed, type: opendap, url: HOST/api/sst.nc, variable: sst, subset: "[1:2]", columns: {lon: number, v: {type: decimal, from: sst}}}
              - {name: strict, type: csv, url: HOST/api/strict, cache: 0, timeout: 2s, max-size: 1kb, key: v, columns: {v: integer}}
              - {name: renamed, type: json, url: HOST/api/renamed, cache: 0, columns: {v: text, note: {optional: true}}}
              - {name: western, type: csv, url: HOST/api/western, columns: {v: text}}
              - {name: lenient, type: csv, url: HOST/api/lenient, cache: 0, serve-stale: 1h, columns: {v: text}}
            """;

    private static StandIn web;
    private static OwnService own;
    private static Api api;

    @TempDir
    static Path folder;

    @BeforeAll
    static void start() throws Exception {
        web = new StandIn();
        String config = (Files.readString(EXAMPLES.resolve("pelorus.yaml")).replaceAll("https://[\\w.-]+", "HOST")
                        + MORE)
                .replace("allow-service:", "allow-service:\n  - HOST/api")
                .replace("HOST", web.url(""))
                .replace("[mappings.obda]", "[" + EXAMPLES.resolve("mappings.obda") + ", more.obda]");
        Files.writeString(
                folder.resolve("more.obda"),
                Pattern.compile("\\{name: (\\w+)")
                        .matcher(MORE)
                        .results()
                        .map(table ->
                                "mappingId %1$s\ntarget <urn:x:%1$s/{_row}> <urn:x:%1$s> {v} .\nsource SELECT _row, v FROM %1$s\n"
                                        .formatted(table.group(1)))
                        .collect(Collectors.joining(
                                "\n", "[PrefixDeclaration]\n\n[MappingDeclaration] @collection [[\n", "]]\n")));
        own = OwnService.with("tables", "--config", Files.writeString(folder.resolve("pelorus.yaml"), config));
        api = own.api;
        api.ingest(
                "time,mmsi,lon,lat,name,imo\n2024-03-01T12:00:00Z,211000001,7.95,54.02,ALK,9074729\n2024-03-01T12:00:00Z,211000002,6.8,54.5,TEAL,9176187\n");
        api.select("SELECT * { ?vessel pel:hasName ?name }");
        Plans.explain(api, example("seas-ahead"));
        assertThat(web.requests).isEmpty();
    }

    @AfterAll
    static void stop() {
        own.close();
        web.close();
    }

    @BeforeEach
    void forget() {
        web.requests.clear();
    }

    private static String example(String name) throws IOException {
        return Files.readString(EXAMPLES.resolve(name + ".rq"));
    }

    private static void serve(String path, String type, UnaryOperator<String> bodyByQuery) {
        web.on(
                path,
                exchange -> StandIn.reply(
                        exchange,
                        200,
                        bodyByQuery.apply(
                                Objects.toString(exchange.getRequestURI().getQuery(), "")),
                        "Content-Type",
                        type));
    }

    private static List<String> values(String table) throws Exception {
        return api.select("SELECT ?v { [] <urn:x:" + table + "> ?v } ORDER BY ?v");
    }

    /** Asks twice inside the table's window and once after it, and gives the answer. */
    private static List<String> counted(String table, int requestsOfAFetch, String query) throws Exception {
        List<String> answer = api.select(query);
        assertThat(api.select(query)).isEqualTo(answer);
        assertThat(web.requests).hasSize(requestsOfAFetch);
        own.sql("UPDATE pelorus_internal.table_fetch SET fetched_at = fetched_at - interval '7 h' WHERE name = '"
                + table + "' RETURNING name");
        assertThat(api.select(query)).isEqualTo(answer);
        assertThat(web.requests).hasSize(2 * requestsOfAFetch);
        return answer;
    }

    @Test
    void aJsonApiIsFetchedOnceForAllPatternsAndQueries() throws Exception {
        String place = """
                {"latitude": %s, "longitude": %s, "utc_offset_seconds": 0, "timezone": "GMT", "hourly_units": {"time": "iso8601", "wave_height": "m"},
                 "hourly": {"time": ["2024-03-01T12:00", "2024-03-01T13:00"], "wave_height": [%s], "wave_period": [5.15, 5.4]}}""";
        serve(
                WEATHER,
                "application/json",
                query -> "[" + place.formatted(54.04, 7.875, "1.2, 1.46") + ","
                        + place.formatted(54.625, 6.79, "3.1, null") + "]");

        assertThat(counted("marine_weather", 1, example("seas-ahead"))).containsExactly("TEAL 3.1", "ALK 1.46");
        assertThat(web.requests.get(0).query())
                .isEqualTo("latitude=54.0,54.6&longitude=7.9,6.8&hourly=wave_height,wave_period");

        // The path makes it several statements, of which the last is planned only while the query runs.
        String query =
                "SELECT (COUNT(*) AS ?n) { ?vessel pel:hasMMSI '211000001' ; pel:hasLocation+ ?p OPTIONAL { ?f <https://example.org/web#wavePeriod> ?s ; <https://example.org/web#validAt> ?t } }";
        own.sql("DELETE FROM pelorus_internal.table_fetch RETURNING name");
        own.sql("DELETE FROM pelorus_tables.marine_weather RETURNING _row");
        web.requests.clear();
        ExecutorService clients = Executors.newFixedThreadPool(6);
        for (Future<List<String>> answer :
                clients.invokeAll(Collections.<Callable<List<String>>>nCopies(6, () -> api.select(query)))) {
            assertThat(answer.get()).containsExactly("4");
        }
        clients.shutdown();
        assertThat(web.requests).map(StandIn.Request::path).containsExactly(WEATHER);
    }

    @Test
    void anHtmlTableOfSeveralPagesJoinsWithVessels() throws Exception {
        String page = """
                <!DOCTYPE html><title>Detentions</title><table><tr><td>Menu<td>Port</table>
                <table><thead><tr><th colspan=4>March<tr><th>Ship Name<th>IMO&nbsp;number<th>Port<th>Date of detention</thead>%s
                <tfoot><tr><td>Total<td>2<td><td>all</tfoot></table>%s""";
        serve(
                "/detentions",
                "text/html; charset=UTF-8",
                query -> query.isEmpty()
                        ? page.formatted(
                                "<tr><td>Other<td>IMO 1234567<td rowspan=2>Århus &amp; <b>roads</b><td>01/02/2024<tr><td><a href=x>Alk</a><td>IMO 9074729<td>28/02/2024",
                                "<a rel=next href='?page=2'>Next</a>")
                        : page.formatted(
                                "<tr><td colspan=4>January<tr><td>Teal<td>9176187<td>O'Brien\\<td>05/01/2024", ""));

        assertThat(counted("detentions", 2, example("detained-ships")))
                .containsExactly(
                        "ALK Århus & roads 2024-02-28 POINT(7.95 54.02)", "TEAL O'Brien\\ 2024-01-05 POINT(6.8 54.5)");
    }

    /** A data response of DAP 2: each array in XDR, with its length twice before it. */
    private static void serveData(String path, Function<String, Map.Entry<String, List<List<Number>>>> byQuery) {
        web.on(path, exchange -> {
            var answer = byQuery.apply(exchange.getRequestURI().getQuery());
            exchange.sendResponseHeaders(200, 0);
            try (DataOutputStream out = new DataOutputStream(exchange.getResponseBody())) {
                out.writeBytes("Dataset {\n" + answer.getKey() + "\n} data;\n\nData:\n");
                for (List<Number> array : answer.getValue()) {
                    out.writeInt(array.size());
                    out.writeInt(array.size());
                    for (Number value : array) {
                        if (value instanceof Double wide) {
                            out.writeDouble(wide);
                        } else {
                            out.writeInt(
                                    value instanceof Float single ? Float.floatToIntBits(single) : value.intValue());
                        }
                    }
                }
            }
        });
    }

    @Test
    void anOpendapGridGivesItsCellsThatHaveValues() throws Exception {
        serveData(
                WAVES + ".dods",
                query -> Map.entry(
                        """
                  GRID {
                    ARRAY:
                      Float32 Thgt[time = 1][depth = 1][latitude = 2][longitude = 3];
                    MAPS:
                      Float64 time[time = 1];
                      Float32 depth[depth = 1];
                      Float32 latitude[latitude = 2];
                      Float32 longitude[longitude = 3];
                  } Thgt;""",
                        List.of(
                                List.of(Float.NaN, 1.1f, -9.99e33f, 2.2f, Float.NaN, 3.3f),
                                List.of(1.7092944e9),
                                List.of(0f),
                                List.of(53f, 53.5f),
                                List.of(3f, 3.5f, 359.5f))));
        serve(
                WAVES + ".das",
                "text/plain",
                query ->
                        "Attributes {\n  time {\n    String units \"seconds since 1970-01-01T00:00:00Z\";\n  }\n  Thgt {\n    Float32 _FillValue -9.99e+33;\n  }\n}\n");

        assertThat(counted("waves", 2, example("modelled-waves")))
                .containsExactly(
                        "3.3 2024-03-01T12:00:00Z POINT(-0.5 53.5)",
                        "2.2 2024-03-01T12:00:00Z POINT(3 53.5)",
                        "1.1 2024-03-01T12:00:00Z POINT(3.5 53)");
        assertThat(web.requests.get(0).query()).isEqualTo("Thgt[(last)][0][(53):(56)][(3):(9)]");
    }

    @Test
    void aPlainArrayIsUnpackedAndGetsItsCoordinates() throws Exception {
        serveData(
                "/api/sst.nc.dods",
                query -> query.equals("sst[1:2]")
                        ? Map.entry("Int16 sst[lon = 2];", List.of(List.of(-150, 32767)))
                        : Map.entry("Float64 lon[lon = 2];", List.of(List.of(7.5, 8.0))));
        serve(
                "/api/sst.nc.das",
                "text/plain",
                query ->
                        "Attributes {\n sst {\n  Float32 scale_factor 0.01;\n  Float32 add_offset 10.0;\n  Int16 missing_value 32767;\n }\n}\n");

        assertThat(values("packed")).map(Double::valueOf).containsExactly(8.5);
        assertThat(own.sql("SELECT lon FROM pelorus_tables.packed")).containsExactly("7.5");
        assertThat(web.requests).map(StandIn.Request::query).containsExactly("sst[1:2]", "", "lon[1:2]");
    }

    @Test
    void everyWayOfPagingIsFollowedToItsEnd() throws Exception {
        serve(
                "/api/pages",
                "application/json",
                query -> "{\"data\":{\"items\":["
                        + Map.of(
                                        "size=2&page=1",
                                        "{\"ship\":{\"name\":\"a\"}},{\"ship\":{\"name\":\"b\"}}",
                                        "size=2&page=2",
                                        "{\"ship\":{\"name\":\"c\"}}")
                                .getOrDefault(query, "")
                        + "]}}");
        serve(
                "/api/offsets",
                "application/json",
                query -> Map.of("skip=0", "[[1,\"a\"],[2,\"b\"]]", "skip=2", "[[3,\"c\"]]")
                        .getOrDefault(query, "[]"));
        serve(
                "/api/cursors",
                "application/json",
                query -> query.equals("after=x&y")
                        ? "{\"items\":[{\"v\":\"c\"}],\"meta\":{\"token\":null}}"
                        : "{\"items\":[{\"v\":\"a\"},{\"v\":\"b\"}],\"meta\":{\"token\":\"x&y\"}}");
        web.on(
                "/api/links",
                exchange -> StandIn.reply(
                        exchange,
                        200,
                        "\uFEFFIMO;Ship Name\r\n1;a\r\n\"2;\n\";\"b\"\r\n",
                        "Link",
                        "</api/links>; rel=\"first\", </api/rest>; rel=\"next\""));
        serve("/api/rest", "text/csv", query -> "Ship Name\nc\n");

        assertThat(counted("by_link", 2, "SELECT ?v { [] <urn:x:by_link> ?v } ORDER BY ?v"))
                .containsExactly("a", "b", "c");
        for (String table : List.of("by_page", "by_offset", "by_cursor")) {
            assertThat(values(table)).as(table).containsExactly("a", "b", "c");
        }
        assertThat(web.requests)
                .filteredOn(request -> request.path().equals("/api/pages"))
                .hasSize(3)
                .allMatch(request -> request.authorization().equals("Bearer key"));
    }

    @Test
    void aColumnComesFromOneCallForEachDistinctValue() throws Exception {
        serve("/api/notes", "text/csv", query -> "note,other\nfire & flood,1\nrust,2\n,3\nrust,4\n");
        serve(
                "/api/risk",
                "application/json",
                query -> "{\"score\":" + query.substring("text=".length()).length() + "}");

        assertThat(values("called")).containsExactly("4", "4", "12");
        assertThat(web.requests).hasSize(3);
    }

    private static String failure(HttpHandler source, int status) throws Exception {
        web.on("/api/strict", source);
        return Api.problem(api.sparql("SELECT * { [] <urn:x:strict> ?v }", "*/*"), status)
                .get("detail")
                .asText();
    }

    @Test
    void aFailedFetchNamesItsSourceAndItsCause() throws Exception {
        Map<String, HttpHandler> sources = Map.of(
                "status 503", exchange -> StandIn.reply(exchange, 503, "Down"),
                "not allowed", exchange -> StandIn.reply(exchange, 302, "", "Location", web.url("/private")),
                "size limit", exchange -> StandIn.reply(exchange, 200, "v\n" + "1\n".repeat(1_000)),
                "no column v; it has a, b", exchange -> StandIn.reply(exchange, 200, "a,b\n"),
                "column v of record 2, \"two\" is no integer", exchange -> StandIn.reply(exchange, 200, "v\n1\ntwo\n"),
                "(v)=(1) already exists", exchange -> StandIn.reply(exchange, 200, "v\n1\n1\n"));
        serve("/api/strict", "text/csv", query -> "v\n\"1,000\"\n");
        assertThat(values("strict")).containsExactly("1000");

        for (var source : sources.entrySet()) {
            assertThat(failure(source.getValue(), 502))
                    .startsWith("The source strict (" + web.url("/api/strict)"))
                    .contains(source.getKey());
        }
        assertThat(failure(exchange -> {}, 504)).contains("source strict", "time limit of 2.0 s");
        assertThat(web.requests).noneMatch(request -> request.path().equals("/private"));
    }

    @Test
    void staleRowsAreServedOnlyWithANoteAndNotForEver() throws Exception {
        String query = "SELECT ?v { [] <urn:x:lenient> ?v }";
        serve("/api/lenient", "text/csv", asked -> "v\nkept\n");
        assertThat(api.sparql(query, "text/csv").headers().allValues("Pelorus-Note"))
                .isEmpty();
        web.on("/api/lenient", exchange -> StandIn.reply(exchange, 500, "Broken"));

        var answer = api.sparql(query, "text/csv");

        assertThat(answer.body()).contains("kept");
        assertThat(answer.headers().allValues("Pelorus-Note"))
                .singleElement()
                .asString()
                .contains("The table lenient is stale", "status 500");
        own.sql(
                "UPDATE pelorus_internal.table_fetch SET fetched_at = fetched_at - interval '2 h' WHERE name = 'lenient' RETURNING name");
        Api.problem(api.sparql(query, "*/*"), 502);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "name: t, type: csv, url: 'http://127.0.0.1:1/x', columns: {v: text}| is not allowed; --allow-service",
                "name: t, type: csv, url: 'http://127.0.0.1:1/ok', columns: {v: {call: 'http://127.0.0.1:1/no'}}| is not allowed",
                "name: 'a b', type: csv| line 2: a name takes",
                "name: t, type: csv, url: 'http://127.0.0.1:1/ok', records: x, columns: {v: }| has no records",
                "name: t, type: csv, url: 'http://127.0.0.1:1/ok', columns: {v: float}| there is no type \"float\""
            })
    void aWrongDeclarationIsRefusedAtTheStart(String table, String cause) throws Exception {
        Path file = Files.writeString(
                folder.resolve("wrong.yaml"), "allow-service: http://127.0.0.1:1/ok\ntables: [{" + table + "}]");
        assertThatThrownBy(() -> ParsedSettings.of(Map.of(), "--config", file.toString()))
                .hasMessageContaining(cause);
    }

    @Test
    void aFieldThatNoRecordHasIsNamed() throws Exception {
        serve("/api/renamed", "application/json", query -> "[{\"w\": 1}]");
        assertThat(api.sparql("SELECT * { [] <urn:x:renamed> ?v }", "*/*").body())
                .contains("renamed", "has v in no record");
        serve("/api/renamed", "application/json", query -> "[{\"w\": 1}, {\"v\": 2}]");
        assertThat(values("renamed")).containsExactly("2");
    }

    @Test
    void textThatIsNotUtf8IsWestern() throws Exception {
        web.on("/api/western", exchange -> {
            exchange.sendResponseHeaders(200, 0);
            exchange.getResponseBody().write(new byte[] {'v', '\n', (byte) 0xC5, 'r', (byte) 0x80});
            exchange.close();
        });
        assertThat(values("western")).containsExactly("År€");
    }
}
