package org.pelorus.trajectory.consumer;

import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Deque;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.pelorus.ingest.kafka.KafkaUnavailable;
import org.pelorus.ingest.kafka.ReportTopic;

/** How fast the consumer group stores and how far it is behind, whichever processes its members are in. */
public final class Throughput {
    private static final Duration FRESH = Duration.ofSeconds(1);
    private static final Duration WINDOW = Duration.ofSeconds(10);
    private static final Duration PATIENCE = Duration.ofSeconds(1);

    /**
     * A measurement.
     *
     * @param rate records a second, since a reading of about ten seconds ago; null at the first
     * @param lag records that wait in Kafka
     */
    public record Reading(@Nullable Double rate, long lag) {}

    private record Mark(long nanos, long stored) {}

    private final ReportTopic topic;
    private final DataSource database;
    private final Deque<Mark> marks = new ConcurrentLinkedDeque<>();
    private @Nullable FutureTask<Reading> newest;
    private long begun;

    public Throughput(ReportTopic topic, DataSource database) {
        this.topic = topic;
        this.database = database;
    }

    /** Empty where Kafka or the database does not answer at once. Callers within a second share one measurement. */
    public Optional<Reading> read() throws InterruptedException {
        try {
            return Optional.of(measurement().get(PATIENCE.toMillis(), TimeUnit.MILLISECONDS));
        } catch (ExecutionException | TimeoutException e) {
            return Optional.empty();
        }
    }

    private synchronized Future<Reading> measurement() {
        if (newest == null || (newest.isDone() && System.nanoTime() - begun > FRESH.toNanos())) {
            begun = System.nanoTime();
            newest = new FutureTask<>(this::measure);
            Thread thread = new Thread(newest, "throughput");
            thread.setDaemon(true);
            thread.start();
        }
        return newest;
    }

    private Reading measure() throws KafkaUnavailable, SQLException {
        long sent = sum(topic.endOffsets());
        Mark now;
        try (Connection connection = database.getConnection()) {
            now = new Mark(System.nanoTime(), sum(new Offsets(topic.id()).stored(connection)));
        }
        while (marks.size() > 1 && now.nanos - marks.getFirst().nanos > WINDOW.toNanos()) {
            marks.removeFirst();
        }
        Mark first = marks.peekFirst();
        marks.addLast(now);
        return new Reading(
                first == null
                        ? null
                        : Math.round(1e10 * (now.stored - first.stored) / (now.nanos - first.nanos)) / 10.0,
                Math.max(0, sent - now.stored));
    }

    private static long sum(Map<Integer, Long> offsets) {
        return offsets.values().stream().mapToLong(Long::longValue).sum();
    }
}
