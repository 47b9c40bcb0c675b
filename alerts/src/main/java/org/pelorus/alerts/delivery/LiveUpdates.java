package org.pelorus.alerts.delivery;

import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.pelorus.ingest.text.BoundingBox;
import org.pelorus.trajectory.chore.Workers;
import org.pelorus.trajectory.database.Sql;
import org.pelorus.trajectory.picture.CurrentPicture;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * New positions and events, for any number of subscribers. It reads them from the database, so it hears of every
 * process's work and no subscriber can hold up a writer. One that is slow skips positions, and never an event.
 */
public final class LiveUpdates implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(LiveUpdates.class);
    private static final Duration BETWEEN_EVENTS = Duration.ofMillis(25);
    private static final Duration BETWEEN_POSITIONS = Duration.ofMillis(250);

    /** Under a heavy feed, positions come less often, and take no more than a quarter of one processor. */
    private static final int REST_PER_WORK = 3;

    private static final int EVENTS_AT_A_TIME = 500;

    /** The positions are GeoJSON features. */
    public record News(List<Event> events, Collection<String> positions) {}

    /** Used by one thread. */
    public final class Subscription implements AutoCloseable {
        private final @Nullable BoundingBox wanted;
        private final Map<Integer, String> positions = new ConcurrentHashMap<>();
        private final Semaphore wake = new Semaphore(1);
        private long lastEvent;

        private Subscription(@Nullable BoundingBox wanted, long lastEvent) {
            this.wanted = wanted;
            this.lastEvent = lastEvent;
        }

        public long lastEvent() {
            return lastEvent;
        }

        /** Ends the wait for news, from any thread. */
        public void wake() {
            wake.release();
        }

        /** Waits for news, but no longer than the given time. */
        public News next(Duration patience) throws InterruptedException, SQLException {
            if (wake.tryAcquire(patience.toMillis(), TimeUnit.MILLISECONDS)) {
                wake.drainPermits();
            }
            List<Event> events = List.of();
            if (lastEvent < newestEvent.get()) {
                try (Connection connection = database.getConnection()) {
                    events = Event.after(lastEvent, EVENTS_AT_A_TIME, connection);
                }
            }
            if (!events.isEmpty()) {
                lastEvent = events.get(events.size() - 1).id();
                wake.release();
            }
            return new News(
                    events, positions.keySet().stream().map(positions::remove).toList());
        }

        @Override
        public void close() {
            subscriptions.remove(this);
        }
    }

    private final DataSource database;
    private final CurrentPicture picture;
    private final Set<Subscription> subscriptions = ConcurrentHashMap.newKeySet();
    private final Workers workers = new Workers();
    private @Nullable String snapshot;
    private final AtomicLong newestEvent = new AtomicLong();

    public LiveUpdates(DataSource database) {
        this.database = database;
        this.picture = new CurrentPicture(database);
    }

    public LiveUpdates start() {
        repeat("live-events", BETWEEN_EVENTS, 0, () -> {
            if (!subscriptions.isEmpty()) {
                readEvents();
            }
        });
        repeat("live-positions", BETWEEN_POSITIONS, REST_PER_WORK, () -> {
            if (arePositionsWanted()) {
                readPositions();
            }
        });
        return this;
    }

    private void repeat(String name, Duration pause, int restPerWork, Sql.Statements poll) {
        workers.repeat(name, pause, () -> {
            long start = System.nanoTime();
            try {
                poll.run();
            } catch (SQLException e) {
                LOG.debug("Live updates wait for the database.", e);
                return BETWEEN_POSITIONS;
            }
            return Duration.ofNanos(Math.max(pause.toNanos(), restPerWork * (System.nanoTime() - start)));
        });
    }

    /** To any box's positions from now on, and to the events after the given one, or from now on too. */
    public Subscription subscribe(@Nullable BoundingBox positions, @Nullable Long lastEvent) throws SQLException {
        long newest = readEvents();
        Subscription subscription =
                new Subscription(positions, lastEvent == null ? newest : Math.min(lastEvent, newest));
        if (positions == null) {
            subscriptions.add(subscription);
        } else {
            addWithPositions(subscription);
        }
        return subscription;
    }

    private synchronized void addWithPositions(Subscription subscription) throws SQLException {
        if (!arePositionsWanted()) {
            snapshot = null;
        }
        readPositions();
        subscriptions.add(subscription);
    }

    private boolean arePositionsWanted() {
        return subscriptions.stream().anyMatch(subscription -> subscription.wanted != null);
    }

    private synchronized void readPositions() throws SQLException {
        snapshot = picture.updatesSince(snapshot, update -> {
            for (Subscription subscription : subscriptions) {
                if (subscription.wanted != null
                        && subscription.wanted.contains(
                                update.place().lon(), update.place().lat())) {
                    subscription.positions.put(update.mmsi(), update.geoJson());
                }
            }
        });
        subscriptions.stream()
                .filter(subscription -> !subscription.positions.isEmpty())
                .forEach(Subscription::wake);
    }

    private long readEvents() throws SQLException {
        try (Connection connection = database.getConnection()) {
            long newest = Event.newestId(connection);
            if (newestEvent.getAndSet(newest) != newest) {
                subscriptions.forEach(Subscription::wake);
            }
            return newest;
        }
    }

    @Override
    public void close() {
        workers.close();
    }
}
