package org.pelorus.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.tuple;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.pelorus.embedded.EmbeddedKafka;
import org.pelorus.embedded.EmbeddedPostgres;
import org.pelorus.embedded.Loopback;

class ServeProcessTest {
    private static final Duration PATIENCE = Duration.ofSeconds(90);
    private static final int POSITIONS = 150_000;
    private static final String FILE = IntStream.range(0, POSITIONS)
            .mapToObj(i -> (1 + i % 500) + "," + (1_700_000_000 + i) + "," + i / 1e4 + ",54\n")
            .collect(Collectors.joining("", "mmsi,time,lon,lat\n", ""));

    @TempDir
    Path data;

    @Test
    @Tag("slow")
    void keepsItsDataThroughAKillDuringAnUploadAndThroughAStop() throws Exception {
        try (ServiceProcess killed = serve()) {
            Api api = killed.awaitReady();
            assertThat(killed.printed()).hasLineCount(8).contains("query --url " + api.address());
            assertThat(serve().awaitFailure())
                    .hasLineCount(1)
                    .contains("Another Pelorus is running on the data directory");
            assertThat(ServiceProcess.start(
                                    Map.of(),
                                    "serve",
                                    "--data-dir",
                                    data.resolve("other"),
                                    "--port",
                                    api.address().getPort())
                            .awaitFailure())
                    .hasLineCount(1)
                    .contains("is already in use");

            api.ingest("mmsi,time,lon,lat\n999,1600000000,8,54\n");
            Thread upload = new Thread(() -> catchThrowable(() -> api.ingest(FILE)));
            upload.start();
            await().atMost(PATIENCE).until(() -> api.count("*", "?v a pel:Vessel") > 1);
            killed.process().destroyForcibly().waitFor();
            upload.join();
        }
        try (ServiceProcess stopped = serve()) {
            Api api = stopped.awaitReady();
            assertThat(api.count("*", "<vessel/999> pel:hasLocation ?p")).isEqualTo(1);
            JsonNode again = api.ingest(FILE);
            assertThat(again.get("duplicates").asLong())
                    .isPositive()
                    .isEqualTo(POSITIONS - again.get("stored").asLong());
            List<ProcessHandle> children = stopped.process().descendants().toList();
            stopped.process().destroy();
            assertThat(stopped.process().waitFor()).isZero();
            assertThat(children).isNotEmpty().noneMatch(ProcessHandle::isAlive);
            assertThat(stopped.printed()).hasLineCount(9).endsWith("Stopping ...\n");
        }
        try (ServiceProcess last = serve()) {
            assertThat(last.awaitReady().count("*", "?p a pel:Position")).isEqualTo(POSITIONS + 1);
        }
    }

    @Test
    void theDemoRunsOnAnExistingDatabaseAndKafkaWithHistoryAndThenLive() throws Exception {
        try (var postgres = EmbeddedPostgres.start(data.resolve("pg"));
                var kafka = EmbeddedKafka.start(data.resolve("broker"));
                var demo = ServiceProcess.start(
                        Map.of("PELORUS_DB", postgres.ownerUrl()),
                        "demo",
                        "--kafka",
                        kafka.address(),
                        "--port",
                        0,
                        "--data-dir",
                        data.resolve("unused"),
                        "--vessels",
                        40)) {
            Api api = demo.awaitReady();
            Instant ready = Instant.now();
            assertThat(Api.json(api.get("/health")).get("status").asText()).isEqualTo("UP");
            assertThat(data.resolve("unused")).doesNotExist();
            assertThat(api.select(demo.printed().split("'")[1]))
                    .as("the query that it suggests")
                    .hasSize(5)
                    .allMatch(row -> row.startsWith("SIM "));
            assertThat(api.count(
                            "*",
                            "?p pel:hasDateTime ?t FILTER(?t < '%s'^^xsd:dateTime)"
                                    .formatted(ready.minus(Duration.ofHours(2)))))
                    .isPositive();
            await().atMost(PATIENCE)
                    .until(() ->
                            api.count("*", "?p pel:hasDateTime ?t FILTER(?t > '%s'^^xsd:dateTime)".formatted(ready))
                                    > 0);
        }
    }

    @Test
    void everyExampleQueryHasATitleAndGivesRowsOnTheDemo() throws Exception {
        Files.writeString(
                data.resolve("own.ttl"),
                "<urn:example:Hazardous> <http://www.w3.org/2002/07/owl#equivalentClass> <https://w3id.org/pelorus/ontology#Tanker> .");
        Path config = Files.writeString(data.resolve("pelorus.yaml"), "port: 0\nontology: [own.ttl]\n");
        try (var demo = ServiceProcess.start(Map.of(), "demo", "--config", config, "--data-dir", data.resolve("demo"));
                Stream<Path> files =
                        Files.list(Path.of(System.getProperty("pelorus.checkout"), "ontology", "queries"))) {
            Api api = demo.awaitReady();
            assertThat(api.count("*", "?v a <urn:example:Hazardous>"))
                    .isPositive()
                    .isEqualTo(api.count("*", "?v a pel:Tanker"));
            assertThat(files).hasSizeGreaterThanOrEqualTo(20).allSatisfy(file -> {
                assertThat(Files.readAllLines(file).get(0)).matches("# .*\\?");
                Cli query = Cli.run("query", "--url", api.address(), "--format", "csv", "-f", file);
                assertThat(query.err()).isEmpty();
                assertThat(query.out().lines()).hasSizeGreaterThan(1);
            });
            assertThat(api.alerts("type=off-route"))
                    .isNotEmpty()
                    .allMatch(alert -> alert.path("message").asText().startsWith("SIM STRAY"));
            await().atMost(Duration.ofMinutes(2))
                    .untilAsserted(() -> assertThat(api.select("SELECT DISTINCT ?rule { ?alert pel:byRule ?rule }"))
                            .contains("long-stop-far-from-harbour", "tanker-stops-in-protected-area"));
        }
    }

    @Test
    void aConfiguredFeedAndARelayedOneAreStoredAndShown() throws Exception {
        int udp = Loopback.freePort();
        Path config = Files.writeString(
                data.resolve("pelorus.yaml"), "port: 0\nfeeds:\n  - {name: roof, url: 'udp://:%s'}\n".formatted(udp));
        try (ServiceProcess service = ServiceProcess.start(
                        Map.of(), "serve", "--config", config, "--data-dir", data.resolve("data"));
                ServerSocket receiver = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
                DatagramSocket radio = new DatagramSocket()) {
            Api api = service.awaitReady();
            byte[] datagram = "{\"mmsi\":1,\"lon\":8,\"lat\":54}\n{\"mmsi\":0,\"lon\":8,\"lat\":54}".getBytes(UTF_8);
            radio.send(new DatagramPacket(datagram, datagram.length, InetAddress.getLoopbackAddress(), udp));
            try (ServiceProcess relay = ServiceProcess.start(
                            Map.of(),
                            "ingest",
                            "--url",
                            api.address(),
                            "--name",
                            "pier",
                            "tcp://127.0.0.1:" + receiver.getLocalPort());
                    Socket connection = receiver.accept()) {
                connection.getOutputStream().write(FILE.getBytes(UTF_8));
                await().atMost(PATIENCE).until(() -> api.count("*", "?p a pel:Position") == POSITIONS + 1);
                relay.process().destroy();
                assertThat(relay.process().waitFor()).as(relay.printed()).isZero();
                assertThat(relay.printed()).contains("pier: connected", "pier: stopped after 150,000 reports.");
            }
            try (ServiceProcess pipe =
                    ServiceProcess.start(Map.of(), "ingest", "--url", api.address(), "--start-time", "now", "-")) {
                for (int mmsi = 901; mmsi <= 905; mmsi++) {
                    pipe.process()
                            .getOutputStream()
                            .write(("{\"mmsi\":" + mmsi + ",\"lon\":8,\"lat\":54}\n").getBytes(UTF_8));
                    pipe.process().getOutputStream().flush();
                    String stored = "<vessel/" + mmsi + "> pel:hasLocation ?p";
                    await("a line of an open pipe").atMost(PATIENCE).until(() -> api.count("*", stored) == 1);
                }
            }
            assertThat(Api.json(api.get("/api/feeds")).get("feeds"))
                    .extracting(
                            feed -> feed.get("name").asText(),
                            feed -> feed.get("state").asText(),
                            feed -> feed.get("reports").asInt(),
                            feed -> feed.get("rejected").toString(),
                            feed -> feed.has("lastMessage"))
                    .containsExactly(
                            tuple("pier", "stopped", POSITIONS, "{}", true),
                            tuple("roof", "listening", 1, "{\"bad-mmsi\":1}", true));
            assertThat(api.get("/metrics").body())
                    .contains(
                            "pelorus_feed_state{feed=\"roof\",state=\"listening\"} 1",
                            "pelorus_feed_rejections_total{feed=\"roof\",reason=\"bad-mmsi\"} 1",
                            "pelorus_feed_reports_total{feed=\"pier\"} 150000",
                            "pelorus_feed_rate{",
                            "pelorus_feed_last_message_timestamp_seconds{");
            assertThat(Api.json(api.get("/api/rejections?source=roof"))
                            .at("/rejections/0/line")
                            .asInt())
                    .isEqualTo(2);
            Api.problem(api.post("/api/feeds/relay", "{\"records\": []}".getBytes(UTF_8)), 400);
        }
    }

    @Test
    void aMissingPostgisIsOneSentence() throws Exception {
        Path server = Files.createDirectories(data.resolve("bare/bin")).resolve("postgres");
        Files.writeString(server, "#!/bin/sh\necho 'postgres (PostgreSQL) 16.4'\n");
        assertThat(server.toFile().setExecutable(true)).isTrue();
        assertThat(ServiceProcess.start(
                                Map.of(
                                        "PELORUS_POSTGRES_BIN",
                                        server.getParent().toString()),
                                "serve",
                                "--port",
                                0,
                                "--data-dir",
                                data)
                        .awaitFailure()
                        .lines()
                        .skip(1))
                .singleElement()
                .asString()
                .startsWith("PostGIS is not installed for PostgreSQL 16; install it");
    }

    private ServiceProcess serve() throws IOException {
        return ServiceProcess.start(Map.of(), "serve", "--port", 0, "--data-dir", data);
    }
}
