package org.pelorus.alerts.delivery;

import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.pelorus.trajectory.chore.Workers;
import org.pelorus.trajectory.database.AdvisoryLock;
import org.pelorus.trajectory.database.Sql;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Serves each receiver from the outbox on a thread of its own: in order, at least once, and for as long as it takes.
 * Across all processes, a receiver is served from one place at a time.
 */
public final class Deliveries implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Deliveries.class);
    private static final Duration IDLE_PAUSE = Duration.ofMillis(250);
    private static final Duration FIRST_RETRY = Duration.ofSeconds(1);
    private static final Duration LONGEST_RETRY = Duration.ofSeconds(60);
    private static final int EVENTS_AT_A_TIME = 500;

    /** Retries are counted since the start of this process. */
    public record Status(
            String receiver,
            long pending,
            long retries,
            @Nullable String lastError) {}

    private record Failure(String message, Duration pause) {}

    private final List<Receiver> receivers;
    private final DataSource database;
    private final Workers workers = new Workers();
    private final Map<String, Failure> failing = new ConcurrentHashMap<>();
    private final Map<String, Long> retries = new ConcurrentHashMap<>();

    /** A receiver that is new gets the events from now on. */
    public Deliveries(List<Receiver> receivers, DataSource database) throws SQLException {
        this.receivers = List.copyOf(receivers);
        this.database = database;
        try (Connection connection = database.getConnection()) {
            Sql.update(
                    connection,
                    "INSERT INTO pelorus_internal.delivery SELECT unnest(?::text[]), ? ON CONFLICT DO NOTHING",
                    Sql.column(receivers, Receiver::name),
                    Event.newestId(connection));
        }
    }

    public Deliveries start() {
        receivers.forEach(receiver -> workers.repeat("delivery", IDLE_PAUSE, () -> turn(receiver)));
        return this;
    }

    private Duration turn(Receiver receiver) throws InterruptedException {
        try {
            receiver.open();
            boolean busy = serve(receiver);
            failing.remove(receiver.name());
            return busy ? Duration.ZERO : IDLE_PAUSE;
        } catch (IOException | SQLException | RuntimeException e) {
            Failure before = failing.get(receiver.name());
            Duration pause = before == null
                    ? FIRST_RETRY
                    : Collections.min(List.of(LONGEST_RETRY, before.pause.multipliedBy(2)));
            failing.put(receiver.name(), new Failure(String.valueOf(e.getMessage()), pause));
            retries.merge(receiver.name(), 1L, Long::sum);
            if (before == null && !workers.isStopping()) {
                LOG.warn("Alerts for {} wait in the outbox: {}", receiver.name(), e.getMessage());
            }
            return pause;
        }
    }

    private boolean serve(Receiver receiver) throws IOException, SQLException, InterruptedException {
        try (Connection connection = database.getConnection();
                AdvisoryLock.Hold alone = new AdvisoryLock("delivery " + receiver.name()).tryToHold(connection)) {
            List<Event> events =
                    alone == null ? List.of() : Event.after(served(receiver, connection), EVENTS_AT_A_TIME, connection);
            for (int done = 0; done < events.size() && !workers.isStopping(); ) {
                done += receiver.take(events.subList(done, events.size()));
                failing.remove(receiver.name());
                Sql.update(
                        connection,
                        "UPDATE pelorus_internal.delivery SET last_event = ? WHERE receiver = ?",
                        events.get(done - 1).id(),
                        receiver.name());
            }
            return !events.isEmpty();
        }
    }

    private static long served(Receiver receiver, Connection connection) throws SQLException {
        return Long.parseLong(Sql.text(
                connection, "SELECT last_event FROM pelorus_internal.delivery WHERE receiver = ?", receiver.name()));
    }

    public List<Status> status() throws SQLException {
        List<Status> all = new ArrayList<>();
        try (Connection connection = database.getConnection()) {
            for (Receiver receiver : receivers) {
                Failure failure = failing.get(receiver.name());
                String pending = Sql.text(
                        connection,
                        "SELECT count(*) FROM pelorus_internal.alert_event WHERE id > ?",
                        served(receiver, connection));
                all.add(new Status(
                        receiver.name(),
                        Long.parseLong(pending),
                        retries.getOrDefault(receiver.name(), 0L),
                        failure == null ? null : failure.message));
            }
        }
        return all;
    }

    @Override
    public void close() {
        workers.close();
        receivers.forEach(Receiver::close);
    }
}
