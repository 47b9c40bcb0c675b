package org.pelorus.server.operations;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.pelorus.server.Api.json;
import static org.pelorus.server.Api.problem;

import java.io.ByteArrayInputStream;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.pelorus.embedded.EmbeddedPostgres;
import org.pelorus.embedded.Loopback;
import org.pelorus.ingest.format.ReadOptions;
import org.pelorus.ingest.format.Tally;
import org.pelorus.ingest.input.AisInput;
import org.pelorus.ingest.kafka.Brokers;
import org.pelorus.ingest.kafka.ReportPublisher;
import org.pelorus.ingest.kafka.ReportTopic;
import org.pelorus.ingest.kafka.TopicRecord;
import org.pelorus.server.Api;
import org.pelorus.server.OwnService;
import org.pelorus.server.Voyage;
import org.pelorus.server.alerts.Outcome;
import org.pelorus.trajectory.database.DatabaseAddress;
import org.pelorus.trajectory.database.Sql;

class ScaleOutTest {
    private static final Duration PATIENCE = Duration.ofSeconds(90);

    @TempDir
    Path folder;

    @Test
    void twoWritersAndTwoServersOneOfThemOnAReplicaWorkAsOneService() throws Exception {
        int udp = Loopback.freePort();
        copyANewCluster();
        try (var primary = EmbeddedPostgres.start(folder.resolve("primary"));
                var replica = startReplicaOf(primary);
                var first = OwnService.with("scaled", "--db", primary.ownerUrl(), "--roles", "query");
                var second = OwnService.with(
                        "scaled", "--db", primary.ownerUrl(), "--roles", "query", "--db-reader", replica.readerUrl());
                var writer = OwnService.with(
                        "scaled",
                        "--db",
                        primary.ownerUrl(),
                        "--roles",
                        "writers,feeds",
                        "--writers",
                        1,
                        "--feed",
                        "udp://:" + udp);
                var other = OwnService.with(
                        "scaled", "--db", primary.ownerUrl(), "--roles", "writers,analysis", "--writers", 1)) {
            assertThat(problem(writer.api.get("/api/vessels"), 404).toString()).contains("role query");
            Traffic.chart(first.api);
            var events = Api.HTTP.send(
                    second.api.request("/api/stream?events=alert").build(), HttpResponse.BodyHandlers.ofLines());
            List<byte[]> parts = Traffic.parts();
            for (int i = 0; i < parts.size(); i++) {
                (i % 2 == 0 ? first : second).api.ingest(parts.get(i));
            }
            assertThat(first.sql(Outcome.query(false))).containsExactlyInAnyOrderElementsOf(Traffic.undisturbed());
            assertThat(Stream.of(first, writer, other)
                            .map(own -> own.service.positionsSinceStart().stored() > 0))
                    .containsExactly(false, true, true);
            try (var lines = events.body()) {
                assertThat(lines.anyMatch(line -> line.contains("\"zone-entry\"")))
                        .isTrue();
            }
            await().atMost(PATIENCE)
                    .until(() -> second.api.get("/api/feeds").body().contains("listening"));

            json(
                    second.api.send(
                            "POST",
                            "/api/layers?source=marks",
                            "{\"type\":\"Feature\",\"properties\":{\"depth\":7},\"geometry\":{\"type\":\"Point\",\"coordinates\":[1,1]}}"));
            assertThat(second.api.select("SELECT ?depth { [] layer:depth ?depth }"))
                    .containsExactly("7");
            assertThat(second.api.count("*", "?p a pel:Position"))
                    .isPositive()
                    .isEqualTo(first.api.count("*", "?p a pel:Position"));
            try (var reader = second.service.database().readers().getConnection()) {
                assertThat(Sql.text(reader, "SELECT pg_is_in_recovery()")).isEqualTo("t");
            }
        }
    }

    private void copyANewCluster() throws Exception {
        EmbeddedPostgres.start(folder.resolve("primary")).close();
        Files.writeString(
                folder.resolve("primary/cluster/pg_hba.conf"),
                "host replication all 127.0.0.1/32 scram-sha-256\n",
                StandardOpenOption.APPEND);
        assertThat(new ProcessBuilder("cp", "-a", "primary", "replica")
                        .directory(folder.toFile())
                        .start()
                        .waitFor())
                .isZero();
    }

    private EmbeddedPostgres startReplicaOf(EmbeddedPostgres primary) throws Exception {
        Map<String, String> login = new DatabaseAddress(primary.ownerUrl()).environment();
        Path cluster = folder.resolve("replica/cluster");
        Files.setOwner(Files.createFile(cluster.resolve("standby.signal")), Files.getOwner(cluster));
        Files.writeString(
                cluster.resolve("postgresql.conf"),
                "primary_conninfo = 'host=127.0.0.1 port=%s user=pelorus password=%s'\n"
                        .formatted(login.get("PGPORT"), login.get("PGPASSWORD")),
                StandardOpenOption.APPEND);
        return EmbeddedPostgres.start(cluster.getParent());
    }

    @Test
    void recordsThatKafkaDropsBeforeAnyWriterRunsAreToldOf() throws Exception {
        ReportTopic topic = ReportTopic.ensure(Brokers.at(OwnService.KAFKA.address()), "dropped", 1);
        try (var publisher = new ReportPublisher(topic);
                var admin = ReportTopic.admin(topic.brokers())) {
            var publication = publisher.begin(TopicRecord.NO_UPLOAD);
            String rows = Voyage.table(new Voyage(211_000_001, 0, 0).sail(90, 12, 10));
            new AisInput(ReadOptions.DEFAULTS, publication, new Tally())
                    .read("rows", new ByteArrayInputStream(rows.getBytes(UTF_8)));
            publication.flush();
            admin.deleteRecords(Map.of(new TopicPartition("dropped", 0), RecordsToDelete.beforeOffset(7)))
                    .all()
                    .get();
        }
        try (OwnService alone = OwnService.with("dropped", "--roles", "query")) {
            assertThat(json(alone.api.get("/health")).path("warning").asText())
                    .contains("No process has the role analysis");
        }
        try (OwnService own = OwnService.with("dropped")) {
            await().atMost(PATIENCE).untilAsserted(() -> {
                assertThat(json(own.api.get("/health")).path("warning").asText())
                        .startsWith("Kafka has dropped 7 records");
                assertThat(own.api.get("/metrics").body()).contains("pelorus_lost_records 7", "pelorus_lag_records 0");
            });
            assertThat(own.api.count("*", "?p a pel:Position")).isEqualTo(3);
        }
    }
}
