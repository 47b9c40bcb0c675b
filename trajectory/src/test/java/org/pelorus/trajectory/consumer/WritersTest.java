package org.pelorus.trajectory.consumer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.pelorus.ingest.kafka.Publication;
import org.pelorus.ingest.kafka.RecordCodec;
import org.pelorus.ingest.kafka.ReportPublisher;
import org.pelorus.ingest.kafka.ReportTopic;
import org.pelorus.ingest.kafka.TopicRecord;
import org.pelorus.ingest.report.Fix;
import org.pelorus.ingest.report.Report;
import org.pelorus.ingest.report.StationKind;
import org.pelorus.trajectory.TestServers;
import org.pelorus.trajectory.analysis.Analysis;
import org.pelorus.trajectory.database.Database;
import org.pelorus.trajectory.store.PositionCounts;

class WritersTest {
    private static final Duration PATIENCE = Duration.ofSeconds(60);
    private static final long UPLOAD = 42;

    private Database database;
    private ReportTopic topic;

    @BeforeEach
    void open() throws Exception {
        database = TestServers.newDatabase();
        topic = TestServers.newTopic(4);
    }

    @AfterEach
    void close() {
        database.close();
    }

    @Test
    void membersComeAndGoAndEachRecordIsTakenOnce() throws Exception {
        try (var first = Writers.start(topic, database, Analysis.plain(), 1, false)) {
            publish(0, 20_000);
            try (var second = Writers.start(topic, database, Analysis.plain(), 2, false)) {
                publish(20_000, 40_000);
                assertThat(second.awaitJoined(PATIENCE)).isTrue();
            }
            assertThat(stored(publish(40_000, 60_000))).isEqualTo(new PositionCounts(60_000, 0));
            assertThat(first.trouble()).isEmpty();
        }
        assertThat(rows("SELECT count(*) FROM vessel_position")).containsExactly("60000");
    }

    @Test
    void rowsAndOffsetsFailTogetherAndTheBatchIsTriedAgain() throws Exception {
        // The last statement of a batch.
        TestServers.run(
                database.owner(), "ALTER TABLE pelorus_internal.upload_count ADD CONSTRAINT obstacle CHECK (false)");
        Map<Integer, Long> ends = publish(0, 1_000);
        try (var writers = Writers.start(topic, database, Analysis.plain(), 1, true)) {
            await().atMost(PATIENCE).until(() -> writers.trouble().isPresent());
            assertThat(writers.trouble().get()).contains("obstacle");
            assertThat(
                            rows(
                                    "SELECT (SELECT count(*) FROM vessel_position), sum(next_offset) FROM pelorus_internal.consumed_offset"))
                    .containsExactly("0 0");
            assertThatThrownBy(
                            () -> new StorageProgress(topic, database.owner()).awaitUpload(UPLOAD, ends, Duration.ZERO))
                    .hasMessage("1000 records wait in Kafka");

            TestServers.run(database.owner(), "ALTER TABLE pelorus_internal.upload_count DROP CONSTRAINT obstacle");
            assertThat(stored(ends)).isEqualTo(new PositionCounts(1_000, 0));
            await().atMost(PATIENCE).until(() -> writers.trouble().isEmpty());
        }
    }

    @Test
    void aConsumerThatHasLostItsPartitionIsFenced() throws Exception {
        Offsets offsets = new Offsets(topic.id());
        try (var connection = database.owner().getConnection()) {
            Offsets.Claim former = offsets.claim(0, connection);
            offsets.advance(former, 10, connection);
            assertThat(offsets.claim(0, connection).nextOffset()).isEqualTo(10);
            assertThatThrownBy(() -> offsets.advance(former, 20, connection)).isInstanceOf(Offsets.Fenced.class);
            assertThat(offsets.stored(connection)).containsOnly(entry(0, 10L));
        }
    }

    @Test
    void theRightfulOwnerGetsItsPartitionBackFromAStaleClaim() throws Exception {
        try (var writers = Writers.start(topic, database, Analysis.plain(), 1, true)) {
            stored(publish(0, 100));
            TestServers.run(database.owner(), "UPDATE pelorus_internal.consumed_offset SET epoch = epoch + 1");
            assertThat(stored(publish(100, 200))).isEqualTo(new PositionCounts(100, 0));
            assertThat(writers.trouble()).isEmpty();
        }
    }

    @Test
    void aRecordThatCannotBeDecodedIsKeptAndStopsNothing() throws Exception {
        try (var producer =
                new KafkaProducer<>(topic.clientSettings(), new ByteArraySerializer(), new ByteArraySerializer())) {
            producer.send(new ProducerRecord<>(topic.name(), 2, null, "junk".getBytes(UTF_8)))
                    .get();
        }
        try (var writers = Writers.start(topic, database, Analysis.plain(), 1, true)) {
            assertThat(stored(publish(0, 100))).isEqualTo(new PositionCounts(100, 0));
            assertThat(writers.trouble()).isEmpty();
        }
        assertThat(rows("SELECT source, line, reason, content FROM pelorus_internal.rejection"))
                .containsExactly("kafka:" + topic.name() + "/2 0 bad-record anVuaw==");
    }

    @Test
    void aRecordThatCannotBeStoredIsKeptAndStopsNoOther() throws Exception {
        TestServers.run(
                database.owner(),
                "ALTER TABLE vessel_position ADD CONSTRAINT unlucky CHECK (mmsi <> 13 OR reported_at <> to_timestamp(1700000060))");
        Map<Integer, Long> ends = publish(0, 1_000);
        try (var writers = Writers.start(topic, database, Analysis.plain(), 1, true)) {
            assertThat(stored(ends)).isEqualTo(new PositionCounts(999, 0));
            assertThat(writers.trouble()).isEmpty();
        }
        assertThat(rows("SELECT count(*) FROM vessel")).containsExactly("100");
        assertThat(rows("SELECT reason, detail LIKE '%unlucky%' FROM pelorus_internal.rejection"))
                .containsExactly("not-storable t");
        var kept = (TopicRecord.Reported) RecordCodec.decode(Base64.getDecoder()
                .decode(rows("SELECT content FROM pelorus_internal.rejection").get(0)));
        assertThat(kept.report())
                .extracting(Report::mmsi, Report::time)
                .containsExactly(13, Instant.ofEpochSecond(1_700_000_060));
    }

    @Test
    void aLogThatIsShorterThanWhatWasStoredIsReadFromItsStart() throws Exception {
        TestServers.run(
                database.owner(),
                "INSERT INTO pelorus_internal.consumed_offset SELECT '%s', p, 1, 5000 FROM generate_series(0, 3) p"
                        .formatted(topic.id()));
        publish(0, 100);
        try (var writers = Writers.start(topic, database, Analysis.plain(), 1, true)) {
            await().atMost(PATIENCE)
                    .untilAsserted(() -> assertThat(writers.counts()).isEqualTo(new PositionCounts(100, 0)));
        }
    }

    /** A hundred vessels in turn, a position a minute each. */
    private Map<Integer, Long> publish(int from, int to) throws IOException {
        try (var publisher = new ReportPublisher(topic)) {
            Publication publication = publisher.begin(UPLOAD);
            for (int i = from; i < to; i++) {
                Fix fix = new Fix(8 + i / 1e6, 54, null, null, null, null, null, null);
                publication.accept(new Report(
                        1 + i % 100,
                        Instant.ofEpochSecond(1_700_000_000 + i / 100 * 60L),
                        StationKind.CLASS_A,
                        fix,
                        Map.of(),
                        false));
            }
            return publication.finish();
        }
    }

    private PositionCounts stored(Map<Integer, Long> ends) throws Exception {
        return new StorageProgress(topic, database.owner()).awaitUpload(UPLOAD, ends, PATIENCE);
    }

    private List<String> rows(String sql) throws SQLException {
        return TestServers.rows(database.owner(), sql);
    }
}
