package org.pelorus.trajectory.consumer;

import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.concurrent.TimeoutException;
import javax.sql.DataSource;
import org.pelorus.ingest.kafka.KafkaUnavailable;
import org.pelorus.ingest.kafka.ReportTopic;
import org.pelorus.trajectory.store.PositionCounts;

/** Follows what the consumer group has stored, whichever processes its members are in. */
public final class StorageProgress {
    private static final Duration PAUSE = Duration.ofMillis(15);

    private static final Duration BACKLOG_PATIENCE = Duration.ofSeconds(10);

    private final ReportTopic topic;
    private final Offsets offsets;
    private final DataSource database;

    public StorageProgress(ReportTopic topic, DataSource database) {
        this.offsets = new Offsets(topic.id());
        this.topic = topic;
        this.database = database;
    }

    /**
     * Waits until an upload is stored, and gives its counts.
     *
     * @param endOffsets by partition, the offset after the upload's last record
     * @throws TimeoutException where nothing has been stored for as long as the patience
     */
    public PositionCounts awaitUpload(long upload, Map<Integer, Long> endOffsets, Duration patience)
            throws SQLException, InterruptedException, TimeoutException {
        awaitOffsets(endOffsets, patience);
        try (Connection connection = database.getConnection()) {
            return PositionCounts.take(upload, connection);
        }
    }

    /** Waits while the writers get on with what the topic has now, and tells whether they have stored it. */
    public boolean awaitBacklog() throws SQLException, InterruptedException {
        try {
            awaitOffsets(topic.endOffsets(), BACKLOG_PATIENCE);
            return true;
        } catch (KafkaUnavailable | TimeoutException e) {
            return false;
        }
    }

    private void awaitOffsets(Map<Integer, Long> endOffsets, Duration patience)
            throws SQLException, InterruptedException, TimeoutException {
        long lastRemaining = Long.MAX_VALUE;
        Instant deadline = Instant.now().plus(patience);
        while (true) {
            long remaining = lastRemaining;
            String state;
            try (Connection connection = database.getConnection()) {
                Map<Integer, Long> stored = offsets.stored(connection);
                remaining = endOffsets.entrySet().stream()
                        .mapToLong(end -> Math.max(0, end.getValue() - stored.getOrDefault(end.getKey(), 0L)))
                        .sum();
                state = remaining + " records wait in Kafka";
            } catch (SQLException e) {
                state = "the database does not answer, and the records wait in Kafka";
            }
            if (remaining == 0) {
                return;
            }
            if (remaining < lastRemaining) {
                lastRemaining = remaining;
                deadline = Instant.now().plus(patience);
            } else if (Instant.now().isAfter(deadline)) {
                throw new TimeoutException(state);
            }
            Thread.sleep(PAUSE.toMillis());
        }
    }
}
