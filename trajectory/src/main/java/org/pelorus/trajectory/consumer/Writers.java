package org.pelorus.trajectory.consumer;

import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import javax.sql.DataSource;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.pelorus.ingest.kafka.ReportTopic;
import org.pelorus.trajectory.analysis.Analysis;
import org.pelorus.trajectory.analysis.Residents;
import org.pelorus.trajectory.database.Database;
import org.pelorus.trajectory.store.PositionCounts;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** This process's members of the consumer group. Each runs on its own thread, and starts over after any failure. */
public final class Writers implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Writers.class);
    private static final Duration RETRY_PAUSE = Duration.ofSeconds(1);
    private static final int LARGEST_BATCH = 10_000;

    /** Each vessel in a batch costs as much as several of its positions, so a backlog is read in long runs of few partitions. */
    private static final int PARTITION_FETCH_BYTES = 4 << 20;

    /** A vessel's state takes about a third of this. */
    private static final int HEAP_BYTES_A_VESSEL = 6_000;

    private record Standing(int vessels, boolean lagging) {}

    private final ReportTopic topic;
    private final DataSource database;
    private final Analysis analysis;
    private final List<Thread> threads = new ArrayList<>();
    private final Map<Integer, String> troubles = new ConcurrentHashMap<>();
    private final CountDownLatch joined;
    private final CountDownLatch stop = new CountDownLatch(1);
    private final Map<Integer, Standing> standings = new ConcurrentHashMap<>();
    private final LongAdder stored = new LongAdder();
    private final LongAdder duplicates = new LongAdder();

    private Writers(ReportTopic topic, DataSource database, Analysis analysis, int count) {
        this.analysis = analysis;
        this.topic = topic;
        this.database = database;
        this.joined = new CountDownLatch(count);
    }

    /**
     * Starts them.
     *
     * @param soleProcess whether no other process can be in the group. Then its members have fixed names, and after a
     *     crash take their own places at once instead of waiting for their dead selves to time out
     */
    public static Writers start(ReportTopic topic, Database database, Analysis analysis, int count, boolean soleProcess)
            throws SQLException {
        Writers writers = new Writers(topic, database.owner(), analysis, count);
        String group = "pelorus-writers-" + database.installationId();
        for (int i = 0; i < count; i++) {
            int number = i;
            Map<String, Object> settings = consumerSettings(topic, group);
            if (soleProcess) {
                settings.put(ConsumerConfig.GROUP_INSTANCE_ID_CONFIG, "writer-" + number);
            }
            writers.threads.add(new Thread(() -> writers.run(number, settings), "writer-" + number));
        }
        writers.threads.forEach(Thread::start);
        return writers;
    }

    private static Map<String, Object> consumerSettings(ReportTopic topic, String group) {
        Map<String, Object> settings = topic.clientSettings();
        settings.put(ConsumerConfig.GROUP_ID_CONFIG, group);
        settings.put(ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG, false);
        settings.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "none");
        settings.put(ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, false);
        settings.put(ConsumerConfig.MAX_POLL_RECORDS_CONFIG, LARGEST_BATCH);
        settings.put(ConsumerConfig.MAX_PARTITION_FETCH_BYTES_CONFIG, PARTITION_FETCH_BYTES);
        settings.put(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, 100);
        settings.put(ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG, 10_000);
        settings.put(ConsumerConfig.HEARTBEAT_INTERVAL_MS_CONFIG, 500);
        return settings;
    }

    private void run(int number, Map<String, Object> settings) {
        Residents residents = new Residents(
                (int) (Runtime.getRuntime().maxMemory() / HEAP_BYTES_A_VESSEL / threads.size()), System::nanoTime);
        boolean counted = false;
        do {
            try (Membership membership = new Membership(topic, settings, database, analysis, residents)) {
                while (stop.getCount() > 0) {
                    PositionCounts counts = membership.storeNextBatch();
                    stored.add(counts.stored());
                    duplicates.add(counts.duplicates());
                    standings.put(number, new Standing(residents.size(), membership.isLagging()));
                    if (membership.isWorking()) {
                        troubles.remove(number);
                    }
                    if (membership.hasJoined() && !counted) {
                        counted = true;
                        joined.countDown();
                    }
                }
            } catch (Offsets.Fenced e) {
                LOG.info("A batch was dropped, to be read again: {}.", e.getMessage());
            } catch (SQLException | RuntimeException e) {
                String trouble =
                        String.valueOf(e.getMessage()).lines().findFirst().orElse("");
                if (troubles.put(number, trouble) == null) {
                    LOG.warn("Reports cannot be stored, and wait in Kafka: {}", trouble, e);
                }
            }
        } while (!await(stop, RETRY_PAUSE));
    }

    /** Whether all have joined the group within the time. */
    public boolean awaitJoined(Duration patience) {
        return await(joined, patience);
    }

    private static boolean await(CountDownLatch latch, Duration patience) {
        try {
            return latch.await(patience.toMillis(), TimeUnit.MILLISECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return true;
        }
    }

    /** Why a writer cannot store at present. */
    public Optional<String> trouble() {
        return troubles.values().stream().findFirst();
    }

    public int vesselsInMemory() {
        return standings.values().stream().mapToInt(Standing::vessels).sum();
    }

    public boolean areLagging() {
        return standings.values().stream().anyMatch(Standing::lagging);
    }

    /** Since they started. */
    public PositionCounts counts() {
        return new PositionCounts(stored.sum(), duplicates.sum());
    }

    /** Lets each finish its batch. */
    @Override
    public void close() {
        stop.countDown();
        try {
            for (Thread thread : threads) {
                thread.join();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
