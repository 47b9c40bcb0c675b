package org.pelorus.trajectory.chore;

import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.pelorus.trajectory.database.Database;
import org.pelorus.trajectory.database.Sql;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * This process among the others on its database. It tells them that it lives, and what it is doing; and it cuts off the
 * connections of any that has frozen or been parted from the network, whose locks would hold all the others up.
 */
public final class Presence implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Presence.class);
    private static final Duration BEAT = Duration.ofSeconds(1);
    private static final Duration SILENCE = Duration.ofSeconds(15);

    /** An upload is not known to be a file at once, and the others would hear of it a beat too late. */
    private static final Duration FIRST_HOLD = BEAT.multipliedBy(3);

    private static final String CUTOFF = "now() - interval '" + SILENCE.toSeconds() + " s'";

    private static final String TELL = """
            INSERT INTO pelorus_internal.process VALUES (?, now(), ?, ?)
            ON CONFLICT (id) DO UPDATE SET seen_at = excluded.seen_at, holds = excluded.holds, news = excluded.news""";

    /** A connection that was opened since shows that the process is back. */
    private static final String CUT_OFF = """
            WITH silent AS (DELETE FROM pelorus_internal.process WHERE seen_at < %s RETURNING id, seen_at)
            SELECT id, count(pg_terminate_backend(pid))
            FROM silent JOIN pg_stat_activity ON application_name LIKE 'pelorus-%% ' || id
            WHERE usename = session_user AND backend_start < seen_at + interval '5 s'
            GROUP BY id""".formatted(CUTOFF);

    private static final String OTHERS = " FROM pelorus_internal.process WHERE id <> ? AND seen_at >= " + CUTOFF;

    private record Hold(BooleanSupplier test, long begun) {}

    private final Database database;
    private final Map<Long, Hold> holds = new ConcurrentHashMap<>();
    private final Workers workers = new Workers();
    private volatile Supplier<String> news = () -> "{}";
    private volatile List<String> newsOfOthers = List.of();
    private long lastBeat = System.nanoTime();
    private long beatingSince = lastBeat;

    public Presence(Database database) {
        this.database = database;
    }

    /** With each beat, the others get what the supplier gives. */
    public Presence start(Supplier<String> news) {
        this.news = news;
        beat();
        workers.repeat("presence", BEAT, () -> {
            beat();
            return BEAT;
        });
        return this;
    }

    private void beat() {
        try (Connection connection = database.probes().getConnection()) {
            tell(connection);
            newsOfOthers = Sql.list(connection, "SELECT news" + OTHERS, row -> row.getString(1), database.process());
            long now = System.nanoTime();
            // After an outage of its own, or of the database, all the others would seem silent.
            beatingSince = now - lastBeat > SILENCE.toNanos() / 3 ? now : beatingSince;
            lastBeat = now;
            if (now - beatingSince > SILENCE.toNanos()) {
                Sql.forEach(
                        connection,
                        CUT_OFF,
                        row -> LOG.warn(
                                "The process {} has fallen silent; {} of its connections were ended.",
                                row.getString(1),
                                row.getInt(2)));
            }
        } catch (SQLException | RuntimeException e) {
            LOG.debug("The other processes cannot be told that this one lives.", e);
        }
    }

    private synchronized void tell(Connection connection) throws SQLException {
        long[] held = holds.entrySet().stream()
                .filter(hold -> System.nanoTime() - hold.getValue().begun < FIRST_HOLD.toNanos()
                        || hold.getValue().test.getAsBoolean())
                .mapToLong(Map.Entry::getKey)
                .toArray();
        Sql.update(connection, TELL, database.process(), held, news.get());
    }

    /** Has all processes leave an upload's changes queued while the test holds, and at most until it is {@linkplain #release released}. */
    public void hold(long upload, BooleanSupplier test) {
        holds.put(upload, new Hold(test, System.nanoTime()));
        try (Connection connection = database.probes().getConnection()) {
            tell(connection);
        } catch (SQLException e) {
            LOG.debug("A hold has to wait for the next beat.", e);
        }
    }

    public void release(long upload) {
        holds.remove(upload);
    }

    /** The uploads that any process holds, but for one. */
    long[] held(long except, Connection connection) throws SQLException {
        return Stream.concat(
                        holds.entrySet().stream()
                                .filter(hold -> hold.getValue().test.getAsBoolean())
                                .map(Map.Entry::getKey),
                        Sql.list(connection, "SELECT unnest(holds)" + OTHERS, row -> row.getLong(1), database.process())
                                .stream())
                .mapToLong(Long::longValue)
                .filter(upload -> upload != except)
                .toArray();
    }

    /** What the other living processes had told at the last beat. */
    public List<String> newsOfOthers() {
        return newsOfOthers;
    }

    @Override
    public void close() throws SQLException {
        workers.close();
        try (Connection connection = database.probes().getConnection()) {
            Sql.update(connection, "DELETE FROM pelorus_internal.process WHERE id = ?", database.process());
        }
    }
}
