package org.pelorus.server.operations;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.pelorus.server.Api.encode;
import static org.pelorus.server.Api.json;
import static org.pelorus.server.Api.problem;

import java.net.InetAddress;
import java.net.Socket;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pelorus.obda.mapping.Document;
import org.pelorus.server.Api;
import org.pelorus.server.Cli;
import org.pelorus.server.OwnService;

/** What a service without a login refuses. */
class GuardsTest {
    private static OwnService own;

    @BeforeAll
    static void start() throws Exception {
        own = OwnService.with("guards", "--max-queries", 2, "--max-streams", 1);
        own.api.ingest(IntStream.range(0, 1_000)
                .mapToObj(i -> (i + 1) + ",1700000000,8,54\n")
                .collect(Collectors.joining("", "mmsi,time,lon,lat\n", "")));
    }

    @AfterAll
    static void stop() {
        own.close();
    }

    /** Java's client will not send another Host. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            GET /api/zones      | localhost:1       |                                                        | 200
            GET /api/zones      | [::1]             |                                                        | 200
            GET /api/zones      | rebound.example   |                                                        | 403
            GET /health         | 127.0.0.1.example |                                                        | 403
            DELETE /api/maps/00 | localhost:1       | Origin: http://localhost:1                             | 404
            DELETE /api/maps/00 | localhost:1       | Origin: http://localhost:2                             | 403
            POST /api/reprocess | localhost:1       | Origin: https://foreign.example                        | 403
            POST /api/reprocess | localhost:1       | Origin: null                                           | 403
            GET /sparql         | localhost:1       | Sec-Fetch-Site: cross-site;Sec-Fetch-Dest: image       | 403
            GET /sparql         | localhost:1       | Sec-Fetch-Site: same-site;Sec-Fetch-Dest: document     | 403
            GET /               | localhost:1       | Sec-Fetch-Site: cross-site;Sec-Fetch-Dest: document    | 200
            """)
    void aForeignPageCannotDriveIt(String request, String host, String headers, int status) throws Exception {
        try (Socket socket =
                new Socket(InetAddress.getLoopbackAddress(), own.api.address().getPort())) {
            String further = headers == null ? "" : headers.replace(";", "\r\n") + "\r\n";
            socket.getOutputStream()
                    .write("%s HTTP/1.1\r\nHost: %s\r\n%s\r\n"
                            .formatted(request, host, further)
                            .getBytes(UTF_8));
            assertThat(new String(socket.getInputStream().readNBytes(12), UTF_8))
                    .isEqualTo("HTTP/1.1 " + status);
        }
    }

    @Test
    void whileHeavyQueriesTakeEverySlotOthersAreRefusedAndIngestAndThePictureGoOn() throws Exception {
        String heavy =
                "SELECT (SUM(?x + ?y + ?z + ?w) AS ?sum) { ?a pel:hasLongitude ?x . ?b pel:hasLongitude ?y . ?c pel:hasLongitude ?z . ?d pel:hasLongitude ?w }";
        var running = Stream.generate(() -> Api.HTTP.sendAsync(
                        own.api.request("/sparql?query=" + encode(heavy)).build(),
                        HttpResponse.BodyHandlers.discarding()))
                .limit(2)
                .toList();
        await().atMost(Duration.ofMinutes(1))
                .until(() -> own.api.get("/metrics").body().contains("pelorus_queries_running 2"));

        var refused = own.api.sparql("ASK {}", "*/*");
        assertThat(problem(refused, 503).get("detail").asText()).contains("max-queries");
        assertThat(refused.headers().firstValue("Retry-After")).isPresent();
        assertThat(own.api
                        .ingest("mmsi,time,lon,lat\n211000001,1700000000,9,55\n")
                        .get("stored")
                        .asInt())
                .isEqualTo(1);
        assertThat(json(own.api.get("/api/vessels?bbox=8.5,54.5,10,56")).get("features"))
                .hasSize(1);
        json(own.api.get("/api/status"));

        running.forEach(query -> query.cancel(true));
        await().atMost(Duration.ofMinutes(1))
                .until(() -> own.api.get("/metrics").body().contains("pelorus_queries_running 0"));
    }

    @Test
    void aStreamBeyondTheLimitIsRefusedUntilAnotherCloses() throws Exception {
        var request = own.api.request("/api/stream").build();
        try (var first = Api.HTTP
                .send(request, HttpResponse.BodyHandlers.ofInputStream())
                .body()) {
            assertThat(problem(own.api.get("/api/stream"), 503).get("detail").asText())
                    .contains("max-streams");
        }
        await().atMost(Duration.ofMinutes(1))
                .until(() -> own.api.get("/metrics").body().contains("pelorus_streams_open 0"));
    }

    private static String refusal(String query, int status) throws Exception {
        return problem(
                        own.api.post("/sparql", query.getBytes(UTF_8), "Content-Type", "application/sparql-query"),
                        status)
                .get("detail")
                .asText();
    }

    @Test
    void queriesAndGeometriesHaveLimits() throws Exception {
        assertThat(refusal("ASK " + "{".repeat(65) + "}".repeat(65), 400)).contains("nested too deeply");
        assertThat(own.api.select("SELECT (STRLEN('" + "(".repeat(100) + "') AS ?n) {}"))
                .containsExactly("100");

        String doublings = IntStream.range(0, 12)
                .mapToObj(i -> "BIND(CONCAT(%s) AS ?t%s)"
                        .formatted(String.join(",", Collections.nCopies(10, "?t" + i)), i + 1))
                .collect(Collectors.joining(" "));
        assertThat(refusal(
                        "SELECT ?t12 { ?x rdfs:subClassOf+ pel:Vessel BIND(STR(?x) AS ?t0) " + doublings + " }", 400))
                .contains("makes a text of over");

        String inMemory = "SELECT * { <vessel/1> (pel:hasLocation|^pel:hasLocation)+ ?p BIND(CONCAT('"
                + "a".repeat(1_000) + "', STR(?p)) AS ?a) %s }";
        assertThat(refusal(inMemory.formatted("BIND(REPLACE(REPLACE(?a, '.', ?a), '.', ?a) AS ?b)"), 400))
                .contains("makes a text of over");
        assertThat(problem(
                                own.api.get("/sparql?timeout=0.5&query="
                                        + encode(inMemory.formatted("FILTER REGEX(?a, '^(.*a){25}X')"))),
                                503)
                        .toString())
                .contains("longer than its limit");

        int corners = 250_001;
        String ring = IntStream.rangeClosed(0, corners)
                .mapToObj(i -> "[%s,%s]"
                        .formatted(
                                20 * Math.cos(2 * Math.PI * (i % corners) / corners),
                                20 * Math.sin(2 * Math.PI * (i % corners) / corners)))
                .collect(Collectors.joining(","));
        assertThat(problem(
                                own.api.send(
                                        "POST",
                                        "/api/zones",
                                        "{\"type\":\"Polygon\",\"coordinates\":[[" + ring + "]]}"),
                                400)
                        .toString())
                .contains("a zone may have 250000");
    }

    @Test
    void anOntologyInXmlLoadsNoExternalEntity(@TempDir Path folder) throws Exception {
        Path secret = Files.writeString(folder.resolve("secret.txt"), "treasure");
        String xml = """
                <?xml version="1.0"?><!DOCTYPE rdf:RDF [<!ENTITY outside SYSTEM "%s"><!ENTITY inside "kept">]>
                <rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">
                  <rdf:Description rdf:about="urn:a"><rdf:value>&inside;&outside;</rdf:value></rdf:Description>
                </rdf:RDF>""".formatted(secret.toUri());
        assertThat(new Document("own.rdf", xml).triples().objects())
                .map(value -> value.stringValue())
                .containsExactly("kept");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            --webhook=https://hooks.example/a/hush --allow-webhook=https://hooks.example/b   | --allow-webhook
            --webhook=https://hooks.example.net/hush --allow-webhook=https://hooks.example   | --allow-webhook
            --webhook=http://169.254.1.1/hush                                                | --allow-webhook
            --dbb=jdbc:postgresql://db/x?user=a&password=hush                                | Unknown option
            --oidc-issuer=http://login.example --oidc-audience=a                             | https
            --oidc-issuer=https://login.example                                              | --oidc-audience
            --tls-key=key.pem                                                                | go together
            --roles=writers                                                                  | --db and --kafka
            --drop-after=5m                                                                  | a day or more
            --drop-after=7d --thin-after=30d                                                 | shorter than
            """)
    void aWrongSettingIsRefusedWithoutItsSecret(String flags, String cause) {
        Cli doctor = Cli.run((Object[]) ("doctor --webhook-secret=hushhushhushhushhushhush " + flags).split(" "));
        assertThat(doctor.exitCode()).isEqualTo(2);
        assertThat(doctor.err()).contains(cause).doesNotContain("hush");
    }

    @Test
    void theGrafanaDashboardAsksOnlyForMetricsThatThereAre() throws Exception {
        Path checkout = Path.of(System.getProperty("pelorus.checkout"));
        String documented = Files.readString(checkout.resolve("docs/operations.md"));
        List<String> asked = Api.JSON
                .readTree(checkout.resolve("deploy/grafana/pelorus.json").toFile())
                .findValuesAsText("expr")
                .stream()
                .flatMap(query -> Pattern.compile("pelorus_\\w+").matcher(query).results())
                .map(name -> name.group().replaceFirst("_(count|bucket)$", ""))
                .toList();
        List<String> served = own.api
                .get("/metrics")
                .body()
                .lines()
                .filter(line -> line.startsWith("# TYPE"))
                .map(line -> line.split(" ")[2])
                .toList();
        assertThat(served)
                .contains(
                        "pelorus_storing", "pelorus_lag_records", "pelorus_lost_records", "pelorus_alert_events_total");
        assertThat(Stream.concat(asked.stream(), served.stream()))
                .hasSizeGreaterThan(25)
                .allMatch(name -> documented.contains("`" + name + "`"));
    }
}
