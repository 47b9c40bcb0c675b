package org.pelorus.server.service;

import com.google.common.collect.Iterables;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.pelorus.ingest.feed.FeedStatus;
import org.pelorus.ingest.format.ReadOptions;
import org.pelorus.replay.Fact;
import org.pelorus.replay.Simulator;
import org.pelorus.trajectory.picture.CurrentPicture;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Feeds a service from the simulator, as NMEA like any other: first the recent past, then the present. */
public final class DemoTraffic implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(DemoTraffic.class);
    private static final Duration STEP = Duration.ofSeconds(1);

    private static final String SOURCE = "simulator";

    /** Enough departures to learn its route from, and then a detour. */
    private static final Duration FERRYS_PAST = Duration.ofHours(21);

    private interface Sender {
        void send(InputStream nmea) throws IOException;
    }

    private final Service service;
    private final Simulator simulator;
    private final Duration history;
    private final DemoSensors sensors;
    private final ScheduledExecutorService clock =
            Executors.newSingleThreadScheduledExecutor(task -> new Thread(task, "demo-traffic"));
    private Instant sentUntil;
    private long sent;

    /** Goes on where an earlier demo on this data stopped, or begins as far back as the history reaches. */
    public DemoTraffic(Service service, Simulator simulator, Duration history) throws SQLException {
        this.service = service;
        this.simulator = simulator;
        this.history = history;
        this.sensors = new DemoSensors(service, simulator.radar());

        this.sentUntil =
                new CurrentPicture(service.database().owner()).newestSimulated().orElse(Instant.EPOCH);
    }

    /** The first time, adds the chart, the statements and some vessels' past. Later the chart is the user's to change. */
    public void chart() throws SQLException, IOException {
        if (sentUntil.equals(Instant.EPOCH)) {
            DemoChart.draw(service, SOURCE);
            sentUntil = Instant.now().truncatedTo(ChronoUnit.SECONDS).minus(history);
            store(Simulator.ofStrayingFerry().stream(sentUntil.minus(FERRYS_PAST), sentUntil));
            addMeeting();
        }
    }

    /** The last that is over, also where it lies before the history, with the owners of its vessels. */
    private void addMeeting() throws SQLException, IOException {
        Instant now = Instant.now();
        Fact meeting = Iterables.getLast(
                simulator.facts(now.minus(Duration.ofDays(1)), now).stream()
                        .filter(fact -> fact.type().equals("encounter")
                                && !fact.nearMiss()
                                && fact.end().isBefore(now))
                        .toList(),
                null);
        if (meeting != null) {
            if (meeting.start().isBefore(sentUntil)) {
                store(simulator.only(meeting.vessels()).stream(meeting.start(), sentUntil));
            }
            DemoRegistry.store(meeting.vessels(), service);
        }
    }

    /** Stores and analyses all up to now. */
    public void catchUp() throws IOException, SQLException, InterruptedException {
        send(this::store);
        sensors.advanceTo(sentUntil);
    }

    private void store(InputStream nmea) throws IOException {
        service.uploads().store(SOURCE, nmea, ReadOptions.DEFAULTS, Double.POSITIVE_INFINITY, clock::isShutdown);
    }

    private void send(Sender sender) throws IOException {
        Instant now = Instant.now().truncatedTo(ChronoUnit.SECONDS);
        Instant from = Collections.max(List.of(sentUntil, now.minus(history)));
        try (PushbackInputStream nmea = new PushbackInputStream(simulator.stream(from, now))) {
            int first = nmea.read();
            if (first >= 0) {
                nmea.unread(first);
                sender.send(nmea);
            }
        }
        sentUntil = now;
    }

    @SuppressWarnings("FutureReturnValueIgnored") // Each step deals with its own failure.
    public void runLive() {
        clock.scheduleWithFixedDelay(this::step, 0, STEP.toMillis(), TimeUnit.MILLISECONDS);
    }

    private void step() {
        try {
            send(nmea -> showAsFeed(service.uploads().pass(SOURCE, nmea)));
            sensors.advanceTo(sentUntil);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } catch (IOException | SQLException | RuntimeException e) {
            if (!clock.isShutdown()) {
                LOG.warn("Simulated traffic is held up: {}", e.getMessage(), e);
            }
        }
    }

    private void showAsFeed(long positions) {
        Instant now = Instant.now().truncatedTo(ChronoUnit.SECONDS);
        double rate = (double) positions
                / Math.max(1, Duration.between(sentUntil, now).toSeconds());
        sent += positions;
        service.feeds()
                .noteRelayed(
                        new FeedStatus(SOURCE, SOURCE, "connected", rate, sent, now.toString(), Map.of(), 0, 0, null));
    }

    @Override
    public void close() {
        clock.shutdownNow();
    }
}
