package org.pelorus.trajectory.consumer;

import static java.util.Objects.requireNonNull;

import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import javax.sql.DataSource;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.pelorus.ingest.kafka.RecordCodec;
import org.pelorus.ingest.kafka.ReportTopic;
import org.pelorus.trajectory.analysis.Analysis;
import org.pelorus.trajectory.analysis.Residents;
import org.pelorus.trajectory.store.PositionCounts;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One stay of a consumer in the group. After any failure it is closed, and a new one starts from the database. */
final class Membership implements ConsumerRebalanceListener, AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Membership.class);
    private static final Duration POLL = Duration.ofMillis(200);
    private static final Duration CLOSING_TIME = Duration.ofSeconds(3);

    /** A transaction costs as much as a hundred reports, so one that had few is not followed sooner than this. */
    private static final Duration BATCH_INTERVAL = Duration.ofMillis(50);

    private static final Duration LAG = Duration.ofMillis(350);
    private static final Duration SETTLING_INTERVAL = Duration.ofMillis(200);

    private final KafkaConsumer<byte[], byte[]> consumer;
    private final DataSource database;
    private final Analysis analysis;
    private final Offsets offsets;
    private final Set<TopicPartition> unclaimed = new HashSet<>();
    private final Map<Integer, Offsets.Claim> claims = new HashMap<>();
    private final String topicName;
    private final Residents residents;
    private long nextBatch = System.nanoTime();
    private long nextSettling = nextBatch;
    private long laggingUntil = nextBatch;
    private boolean regrouped;
    private boolean joined;
    private boolean working;

    Membership(
            ReportTopic topic,
            Map<String, Object> settings,
            DataSource database,
            Analysis analysis,
            Residents residents) {
        this.topicName = topic.name();
        this.residents = residents;
        this.database = database;
        this.analysis = analysis;
        this.offsets = new Offsets(topic.id());
        this.consumer = new KafkaConsumer<>(settings, new ByteArrayDeserializer(), new ByteArrayDeserializer());
        consumer.subscribe(List.of(topic.name()), this);
    }

    /** Whether the group has admitted it. */
    boolean hasJoined() {
        return joined;
    }

    /** Whether it has stored a batch, or has found that none is waiting. */
    boolean isWorking() {
        return working;
    }

    /** Whether its last batch, a moment ago, had waited long. */
    boolean isLagging() {
        return System.nanoTime() - laggingUntil < 0;
    }

    /** Stores what has arrived, rows and offsets in one transaction. */
    PositionCounts storeNextBatch() throws SQLException {
        claimNewPartitions();
        settleWhatIsDue();
        LockSupport.parkNanos(nextBatch - System.nanoTime());
        ConsumerRecords<byte[], byte[]> records = consumer.poll(joined ? POLL : POLL.dividedBy(10));
        if (records.isEmpty()) {
            working |= joined
                    && unclaimed.isEmpty()
                    && consumer.assignment().stream()
                            .allMatch(
                                    partition -> consumer.currentLag(partition).orElse(1) == 0);
            return new PositionCounts(0, 0);
        }
        List<ConsumerRecord<byte[], byte[]>> polled = new ArrayList<>(records.count());
        records.forEach(polled::add);
        nextBatch = System.nanoTime() + BATCH_INTERVAL.toNanos();
        try (Connection connection = database.getConnection()) {
            PositionCounts counts = new Committer(offsets, claims, analysis, residents, connection).store(polled);
            working = true;
            Duration waited =
                    Duration.ofMillis(System.currentTimeMillis() - polled.get(0).timestamp());
            laggingUntil = System.nanoTime() + (waited.compareTo(LAG) > 0 ? LAG.toNanos() : 0);
            // Only so that Kafka's own tools can show the lag.
            consumer.commitAsync(records.nextOffsets(), (committed, ignored) -> {});
            return counts;
        }
    }

    private void settleWhatIsDue() throws SQLException {
        if (regrouped) {
            int partitions = consumer.partitionsFor(topicName).size();
            try (Connection connection = database.getConnection()) {
                residents.takeOver(mmsi -> claims.containsKey(RecordCodec.partition(mmsi, partitions)), connection);
            }
            regrouped = false;
        }
        if (joined && System.nanoTime() - nextSettling >= 0) {
            nextSettling = System.nanoTime() + SETTLING_INTERVAL.toNanos();
            Set<Integer> due = residents.due();
            if (!due.isEmpty()) {
                try (Connection connection = database.getConnection()) {
                    new Committer(offsets, claims, analysis, residents, connection).settle(due);
                }
            }
        }
    }

    private void claimNewPartitions() throws SQLException {
        if (unclaimed.isEmpty()) {
            return;
        }
        Map<TopicPartition, Long> firsts = consumer.beginningOffsets(unclaimed);
        try (Connection connection = database.getConnection()) {
            for (TopicPartition partition : unclaimed) {
                claims.put(partition.partition(), offsets.claim(partition.partition(), connection));
            }
            for (Map.Entry<TopicPartition, Long> end :
                    consumer.endOffsets(unclaimed).entrySet()) {
                TopicPartition partition = end.getKey();
                consumer.seek(
                        partition,
                        resumeAt(partition, requireNonNull(firsts.get(partition)), end.getValue(), connection));
            }
        }
        consumer.resume(unclaimed);
        unclaimed.clear();
    }

    private long resumeAt(TopicPartition partition, long first, long end, Connection connection) throws SQLException {
        Offsets.Claim claim = requireNonNull(claims.get(partition.partition()));
        long next = claim.nextOffset();
        if (next < first) {
            offsets.skipLost(claim, first, connection);
            LOG.error("Kafka has dropped {} records of {} that were never stored.", first - next, partition);
        } else if (next > end) {
            LOG.warn("{} is shorter than what was stored of it, so it is read again from its start.", partition);
        } else {
            return next;
        }
        return first;
    }

    /** Until they are claimed they are paused, at an offset that is never read. */
    @Override
    public void onPartitionsAssigned(Collection<TopicPartition> partitions) {
        partitions.forEach(partition -> consumer.seek(partition, 0));
        consumer.pause(partitions);
        unclaimed.addAll(partitions);
        joined = true;
        regrouped = true;
    }

    @Override
    public void onPartitionsRevoked(Collection<TopicPartition> partitions) {
        unclaimed.removeAll(partitions);
        partitions.forEach(partition -> claims.remove(partition.partition()));
    }

    @Override
    public void close() {
        consumer.close(CloseOptions.timeout(CLOSING_TIME)
                .withGroupMembershipOperation(CloseOptions.GroupMembershipOperation.LEAVE_GROUP));
    }
}
