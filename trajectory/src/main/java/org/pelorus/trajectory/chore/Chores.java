package org.pelorus.trajectory.chore;

import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;
import javax.sql.DataSource;
import org.pelorus.ingest.kafka.TopicRecord;
import org.pelorus.trajectory.database.AdvisoryLock;
import org.pelorus.trajectory.database.Sql;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs each chore on a thread of its own. Across all processes, a chore runs in one place at a time. */
public final class Chores implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Chores.class);

    /** While changes keep coming, a chore rests so many times as long as it has worked, and so takes more at once. */
    private static final int REST_PER_WORK = 4;

    private static final int BATCHES_AT_A_TIME = 20_000;

    private static final String QUEUED = """
            SELECT * FROM pelorus_internal.change
            WHERE chore = ? AND id <= ? AND upload <> ALL (?::bigint[]) ORDER BY id LIMIT ?""";

    private static final String DEALT_WITH =
            "SELECT least(min(id), ?)::text FROM pelorus_internal.change WHERE chore <> ? AND upload <> ALL (?::bigint[])";

    /** What the writers have yet to do. */
    public interface Backlog {
        /** Waits a while for all that Kafka has now to be stored, and tells whether it is. */
        boolean awaitStored() throws SQLException, InterruptedException;
    }

    private final List<Chore> chores;
    private final DataSource database;
    private final Backlog backlog;
    private final Presence presence;
    private final Map<String, ReentrantLock> turns = new ConcurrentHashMap<>();
    private final Map<String, String> troubles = new ConcurrentHashMap<>();

    private final Workers workers = new Workers();

    public Chores(List<Chore> chores, DataSource database, Backlog backlog, Presence presence) {
        this.presence = presence;
        this.chores = List.copyOf(chores);
        this.database = database;
        this.backlog = backlog;
    }

    /** The test tells whether this process's writers are behind, so that the chores should give way. */
    public Chores start(BooleanSupplier writersLag) {
        Leeway leeway = new Leeway(writersLag);
        chores.forEach(chore -> workers.repeat(chore.name(), chore.pause(), new Background(chore, leeway)));
        return this;
    }

    private final class Background implements Workers.Turn {

        private final Chore chore;
        private final Leeway leeway;
        private long restedAt = System.nanoTime();
        private long lastSeen;

        Background(Chore chore, Leeway leeway) {
            this.chore = chore;
            this.leeway = leeway;
        }

        @Override
        public Duration take() throws InterruptedException {
            try {
                long newest = newestChange();
                boolean rests = newest > lastSeen && System.nanoTime() - restedAt < 0;
                lastSeen = newest;
                if (newest > 0 && !rests && (!chore.judgesAbsence() || backlog.awaitStored())) {
                    Leeway.Steps steps = leeway.steps(turnOf(chore)::hasQueuedThreads);
                    drain(chore, newest, TopicRecord.NO_UPLOAD, steps);
                    restedAt =
                            System.nanoTime() + REST_PER_WORK * steps.worked().toNanos();
                    troubles.remove(chore.name());
                }
                if (newest == 0) {
                    troubles.remove(chore.name());
                }
            } catch (SQLException | RuntimeException e) {
                if (troubles.put(chore.name(), String.valueOf(e.getMessage())) == null && !workers.isStopping()) {
                    LOG.warn("The analysis of {} is held up: {}", chore.name(), e.getMessage(), e);
                }
            }
            return chore.pause();
        }
    }

    /** Leaves an upload's changes queued while the test holds, and at most until it is {@linkplain #release released}. */
    public void hold(long upload, BooleanSupplier test) {
        presence.hold(upload, test);
    }

    public void release(long upload) {
        presence.release(upload);
    }

    /** Does, in this thread, all that is queued now: that of the given upload too, but not that of others on hold. */
    public void settle(long upload) throws SQLException {
        long newest = newestChange();
        for (Chore chore : chores) {
            drain(chore, newest, upload, Sql.Statements::run);
        }
    }

    private long newestChange() throws SQLException {
        try (Connection connection = database.getConnection()) {
            return Long.parseLong(Sql.text(connection, "SELECT coalesce(max(id), 0) FROM pelorus_internal.change"));
        }
    }

    private ReentrantLock turnOf(Chore chore) {
        return turns.computeIfAbsent(chore.name(), name -> new ReentrantLock(true));
    }

    /** Threads of this process wait for their turn without taking a connection. */
    private void drain(Chore chore, long newest, long wanted, Chore.Steps steps) throws SQLException {
        Lock turn = turnOf(chore);
        turn.lock();
        try (Connection connection = database.getConnection();
                AdvisoryLock.Hold alone = new AdvisoryLock("chore " + chore.name()).hold(connection)) {
            long[] held = presence.held(wanted, connection);
            long last = chore.followsTheOthers()
                    ? Long.parseLong(Sql.text(connection, DEALT_WITH, newest, chore.name(), held))
                    : newest;
            List<Long> taken = new ArrayList<>();
            do {
                taken.clear();
                Change change = new Change();
                // In a transaction, so that the rows stream.
                Sql.transact(
                        connection,
                        () -> Sql.forEach(
                                connection,
                                QUEUED,
                                row -> {
                                    taken.add(row.getLong("id"));
                                    change.add(row);
                                },
                                chore.name(),
                                last,
                                held,
                                BATCHES_AT_A_TIME));
                if (!taken.isEmpty()) {
                    chore.run(change, steps, connection);
                    Sql.update(
                            connection,
                            "DELETE FROM pelorus_internal.change WHERE chore = ? AND id = ANY (?::bigint[])",
                            chore.name(),
                            Sql.column(taken, id -> id));
                }
            } while (taken.size() == BATCHES_AT_A_TIME);
        } finally {
            turn.unlock();
        }
    }

    /** Why a chore fails at present. */
    public Optional<String> trouble() {
        return troubles.entrySet().stream()
                .map(trouble -> "the analysis of %s fails (%s)"
                        .formatted(
                                trouble.getKey(),
                                trouble.getValue().lines().findFirst().orElse("")))
                .findFirst();
    }

    @Override
    public void close() {
        workers.close();
    }
}
