package org.pelorus.server.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import javax.sql.DataSource;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.jspecify.annotations.Nullable;
import org.pelorus.alerts.sensor.Plot;
import org.pelorus.alerts.sensor.PlotReader;
import org.pelorus.alerts.sensor.Plots;
import org.pelorus.ingest.kafka.Brokers;
import org.pelorus.ingest.kafka.ReportTopic;
import org.pelorus.ingest.report.Rejection;
import org.pelorus.ingest.text.UnreadableInput;
import org.pelorus.trajectory.database.Sql;
import org.pelorus.trajectory.feature.Intake;
import org.pelorus.trajectory.store.Rejections;

/** Reads a topic whose records are documents of detections. Their offsets are stored with them, in one transaction. */
final class DetectionTopic implements AutoCloseable {

    private static final Duration POLL = Duration.ofMillis(500);

    private static final String ADVANCE = """
            INSERT INTO pelorus_internal.consumed_offset AS consumed VALUES (?, ?, 0, ?)
            ON CONFLICT (topic_id, partition) DO UPDATE SET next_offset = greatest(consumed.next_offset, excluded.next_offset)""";

    private final Brokers brokers;
    private final String name;
    private final DataSource database;
    private final Sensing sensing;
    private String topicId = "";
    private @Nullable KafkaConsumer<byte[], byte[]> consumer;
    private boolean closed;

    DetectionTopic(Brokers brokers, String name, DataSource database, Sensing sensing) {
        this.brokers = brokers;
        this.name = name;
        this.database = database;
        this.sensing = sensing;
    }

    /** After a failure, the next call begins again from what is stored. */
    synchronized void storeNext() throws SQLException, IOException {
        if (closed) {
            return;
        }
        try {
            KafkaConsumer<byte[], byte[]> open = consumer == null ? open() : consumer;
            if (open.partitionsFor(name).size() != open.assignment().size()) {
                assign(open);
            }
            ConsumerRecords<byte[], byte[]> records = open.poll(POLL);
            if (!records.isEmpty()) {
                store(records);
            }
        } catch (SQLException | IOException | RuntimeException e) {
            disconnect();
            throw e;
        }
    }

    private KafkaConsumer<byte[], byte[]> open() throws IOException {
        ReportTopic topic = ReportTopic.ensure(brokers, name, 1);
        Map<String, Object> settings = topic.clientSettings();
        settings.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest");
        settings.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed");
        topicId = topic.id();
        consumer = new KafkaConsumer<>(settings, new ByteArrayDeserializer(), new ByteArrayDeserializer());
        return consumer;
    }

    /** There is no group: a detection that two processes read is stored once all the same. */
    private void assign(KafkaConsumer<byte[], byte[]> open) throws SQLException {
        List<TopicPartition> partitions = open.partitionsFor(name).stream()
                .map(partition -> new TopicPartition(name, partition.partition()))
                .toList();
        open.assign(partitions);
        try (Connection connection = database.getConnection()) {
            Sql.forEach(
                    connection,
                    "SELECT partition, next_offset FROM pelorus_internal.consumed_offset WHERE topic_id = ? AND partition < ?",
                    row -> open.seek(new TopicPartition(name, row.getInt(1)), row.getLong(2)),
                    topicId,
                    partitions.size());
        }
    }

    private void store(ConsumerRecords<byte[], byte[]> records) throws SQLException, IOException {
        List<Plot> plots = new ArrayList<>();
        List<Rejection> rejections = new ArrayList<>();
        for (ConsumerRecord<byte[], byte[]> record : records) {
            byte[] value = requireNonNullElse(record.value(), new byte[0]);
            List<String> refused;
            try {
                Intake<Plot> intake =
                        sensing.read(value, new PlotReader(name, PlotReader.USUAL_ACCURACY, ZoneOffset.UTC, null));
                plots.addAll(intake.accepted());
                refused = intake.refused();
            } catch (UnreadableInput e) {
                refused = List.of("The record cannot be read: " + e.getMessage() + ".");
            }
            if (!refused.isEmpty()) {
                rejections.add(new Rejection(
                        name + "/" + record.partition(),
                        record.offset(),
                        "bad-detection",
                        String.join(" ", refused),
                        new String(value, UTF_8)));
            }
        }
        try (Connection connection = database.getConnection()) {
            Sql.transact(connection, () -> {
                Plots.add(plots, connection);
                Rejections.store(rejections, connection);
                for (Map.Entry<TopicPartition, OffsetAndMetadata> next :
                        records.nextOffsets().entrySet()) {
                    Sql.update(
                            connection,
                            ADVANCE,
                            topicId,
                            next.getKey().partition(),
                            next.getValue().offset());
                }
            });
        }
    }

    private void disconnect() {
        if (consumer != null) {
            consumer.close(CloseOptions.timeout(Duration.ZERO));
            consumer = null;
        }
    }

    /** Its thread must have been told to stop. */
    @Override
    public synchronized void close() {
        closed = true;
        disconnect();
    }
}
