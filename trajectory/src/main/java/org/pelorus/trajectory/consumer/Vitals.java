package org.pelorus.trajectory.consumer;

import static java.util.Objects.requireNonNullElse;

import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.Optional;
import javax.sql.DataSource;
import org.apache.kafka.clients.admin.Admin;
import org.jspecify.annotations.Nullable;
import org.pelorus.ingest.kafka.KafkaUnavailable;
import org.pelorus.ingest.kafka.ReportTopic;
import org.pelorus.trajectory.chore.Workers;
import org.pelorus.trajectory.database.Sql;

/**
 * Asks the database and Kafka each second how the consumer group is doing, whichever processes its members are in. So
 * the answer is at hand at once, also while either hangs.
 */
public final class Vitals implements AutoCloseable {
    private static final Duration PAUSE = Duration.ofSeconds(1);
    private static final Duration WINDOW = Duration.ofSeconds(10);
    private static final Duration OVERDUE = Duration.ofSeconds(8);
    private static final Duration STALLED = Duration.ofSeconds(45);

    /**
     * A measurement.
     *
     * @param rate records a second, over about the last ten
     * @param lag records that wait in Kafka
     * @param lost records that Kafka has ever dropped before they were stored
     * @param lostAt when that was last noticed
     */
    public record Reading(
            double rate, long lag, long lost, @Nullable Instant lostAt) {}

    private record Mark(long nanos, long stored) {}

    private final ReportTopic topic;
    private final DataSource database;
    private final Admin admin;
    private final Deque<Mark> marks = new ArrayDeque<>();
    private final Workers workers = new Workers();
    private volatile long lastProgress = System.nanoTime();
    private volatile @Nullable Reading reading;
    private volatile @Nullable String trouble;
    private volatile @Nullable String databaseTrouble;
    private volatile long databaseAnswered = System.nanoTime();
    private volatile long kafkaAnswered = System.nanoTime();

    public Vitals(ReportTopic topic, DataSource database) {
        this.topic = topic;
        this.database = database;
        this.admin = ReportTopic.admin(topic.brokers());
    }

    public Vitals start() {
        measure();
        workers.repeat("vitals", PAUSE, this::measure);
        workers.repeat("database-probe", PAUSE, this::probe);
        return this;
    }

    private Duration probe() {
        try (Connection connection = database.getConnection()) {
            Sql.text(connection, "SELECT 1");
            databaseTrouble = null;
        } catch (SQLException e) {
            databaseTrouble = "the database does not answer ("
                    + requireNonNullElse(e.getCause(), e).getMessage() + ")";
        }
        databaseAnswered = System.nanoTime();
        return PAUSE;
    }

    private Duration measure() {
        try {
            long sent = sum(topic.endOffsets(admin));
            kafkaAnswered = System.nanoTime();
            trouble = null;
            try (Connection connection = database.getConnection()) {
                reading = read(sent, connection);
            }
        } catch (KafkaUnavailable e) {
            reading = null;
            trouble = e.getMessage();
        } catch (SQLException e) {
            reading = null;
        }
        return PAUSE;
    }

    private Reading read(long sent, Connection connection) throws SQLException {
        Mark now = new Mark(System.nanoTime(), sum(new Offsets(topic.id()).stored(connection)));
        long lag = Math.max(0, sent - now.stored);
        if (lag == 0 || marks.isEmpty() || marks.getLast().stored != now.stored) {
            lastProgress = now.nanos;
        }
        while (marks.size() > 1 && now.nanos - marks.getFirst().nanos > WINDOW.toNanos()) {
            marks.removeFirst();
        }
        marks.addLast(now);
        Mark first = marks.getFirst();
        double rate =
                Math.round(1e10 * Math.max(0, now.stored - first.stored) / Math.max(1, now.nanos - first.nanos)) / 10.0;
        return Sql.list(
                        connection,
                        "SELECT coalesce(sum(records), 0), epoch_ms(max(noticed_at)) FROM pelorus_internal.loss",
                        row -> new Reading(
                                rate,
                                lag,
                                row.getLong(1),
                                row.getObject(2) == null ? null : Instant.ofEpochMilli(row.getLong(2))))
                .get(0);
    }

    private static long sum(Map<Integer, Long> offsets) {
        return offsets.values().stream().mapToLong(Long::longValue).sum();
    }

    /** Empty while Kafka or the database does not answer. */
    public Optional<Reading> reading() {
        return Optional.ofNullable(reading);
    }

    public Optional<String> databaseTrouble() {
        return Optional.ofNullable(databaseTrouble)
                .or(() -> Optional.of("the database does not answer").filter(text -> isOverdue(databaseAnswered)));
    }

    public Optional<String> kafkaTrouble() {
        return Optional.ofNullable(trouble)
                .or(() -> Optional.of("Kafka does not answer at " + topic.brokers() + ".")
                        .filter(text -> isOverdue(kafkaAnswered)));
    }

    /** Records wait, and none has been stored for long. */
    public Optional<String> standstill() {
        return reading()
                .filter(last -> last.lag > 0 && System.nanoTime() - lastProgress > STALLED.toNanos())
                .map(last -> last.lag + " records wait in Kafka, and no writer stores them");
    }

    private static boolean isOverdue(long answered) {
        return System.nanoTime() - answered > OVERDUE.toNanos();
    }

    @Override
    public void close() {
        workers.close();
        admin.close(Duration.ZERO);
    }
}
