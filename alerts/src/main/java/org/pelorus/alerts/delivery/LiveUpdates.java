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
import java.util.function.Predicate;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.pelorus.trajectory.chore.Workers;
import org.pelorus.trajectory.earth.LonLat;
import org.pelorus.trajectory.picture.CurrentPicture;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * New positions and events, for any number of subscribers. It reads them from the database, so it hears of every
 * process's work and no subscriber can hold up a writer. One that is slow skips positions, and never an event.
 */
public final class LiveUpdates implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(LiveUpdates.class);
    private static final Duration PAUSE = Duration.ofMillis(250);
    private static final int EVENTS_AT_A_TIME = 500;

    /** The positions are GeoJSON features. */
    public record News(List<Event> events, Collection<String> positions) {}

    /** Used by one thread. */
    public final class Subscription implements AutoCloseable {
        private final Predicate<LonLat> wanted;
        private final Map<Integer, String> positions = new ConcurrentHashMap<>();
        private final Semaphore wake = new Semaphore(1);
        private long lastEvent;

        private Subscription(Predicate<LonLat> wanted, long lastEvent) {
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
            if (lastEvent < newestEvent) {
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
    private volatile long newestEvent;

    public LiveUpdates(DataSource database) {
        this.database = database;
        this.picture = new CurrentPicture(database);
    }

    public LiveUpdates start() {
        workers.repeat("live-updates", PAUSE, () -> {
            try {
                poll();
            } catch (SQLException e) {
                LOG.debug("Live updates wait for the database.", e);
            }
            return PAUSE;
        });
        return this;
    }

    /** To the positions from now on, and to the events after the given one, or from now on too. */
    public synchronized Subscription subscribe(Predicate<LonLat> positions, @Nullable Long lastEvent)
            throws SQLException {
        if (subscriptions.isEmpty()) {
            snapshot = null;
        }
        read();
        Subscription subscription =
                new Subscription(positions, lastEvent == null ? newestEvent : Math.min(lastEvent, newestEvent));
        subscriptions.add(subscription);
        return subscription;
    }

    private synchronized void poll() throws SQLException {
        if (!subscriptions.isEmpty()) {
            read();
        }
    }

    private void read() throws SQLException {
        snapshot = picture.updatesSince(
                snapshot,
                update -> subscriptions.stream()
                        .filter(subscription -> subscription.wanted.test(update.place()))
                        .forEach(subscription -> subscription.positions.put(update.mmsi(), update.geoJson())));
        long before = newestEvent;
        try (Connection connection = database.getConnection()) {
            newestEvent = Event.newestId(connection);
        }
        subscriptions.stream()
                .filter(subscription -> newestEvent != before || !subscription.positions.isEmpty())
                .forEach(subscription -> subscription.wake.release());
    }

    @Override
    public void close() {
        workers.close();
    }
}
