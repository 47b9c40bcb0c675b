package org.pelorus.server.service;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import javax.sql.DataSource;
import org.pelorus.alerts.sea.SeaStates;
import org.pelorus.alerts.sensor.Matching;
import org.pelorus.alerts.sensor.Plot;
import org.pelorus.alerts.sensor.PlotReader;
import org.pelorus.alerts.sensor.Plots;
import org.pelorus.ingest.text.UnreadableInput;
import org.pelorus.server.gis.GisFile;
import org.pelorus.trajectory.chore.Chores;
import org.pelorus.trajectory.chore.Workers;
import org.pelorus.trajectory.database.Sql;
import org.pelorus.trajectory.feature.Intake;
import org.pelorus.trajectory.feature.Reprojection;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Takes detections in, and keeps what follows from them and from the weather up to date. */
public final class Sensing implements AutoCloseable {

    private static final Logger LOG = LoggerFactory.getLogger(Sensing.class);
    private static final Duration PAUSE = Duration.ofSeconds(2);

    /** Of some detections: how many were new, and how many have each status. */
    public record Outcome(int stored, Map<String, Long> statuses) {}

    private final DataSource database;
    private final Matching matching;
    private final SeaStates seaStates;
    private final Chores.Backlog backlog;
    private final Workers workers = new Workers();
    private final Map<String, String> troubles = new ConcurrentHashMap<>();

    Sensing(DataSource database, Matching matching, Chores.Backlog backlog) {
        this.database = database;
        this.matching = matching;
        this.seaStates = new SeaStates(database);
        this.backlog = backlog;
    }

    private interface Task {
        void run() throws SQLException, IOException, InterruptedException;
    }

    /** Follows the clock, other processes' changes, and the topic. */
    void start(DetectionTopic topic) {
        repeat("sea state", PAUSE, this::followZonesAndGrids);
        repeat("matching of detections", PAUSE, this::match);
        repeat("topic of detections", Duration.ZERO, topic::storeNext);
    }

    private void repeat(String name, Duration pause, Task task) {
        workers.repeat(name, PAUSE, () -> {
            try {
                task.run();
                troubles.remove(name);
                return pause;
            } catch (SQLException | IOException | RuntimeException e) {
                if (!workers.isStopping() && troubles.put(name, String.valueOf(e.getMessage())) == null) {
                    LOG.warn("The {} is held up: {}", name, e.getMessage(), e);
                }
                return PAUSE;
            }
        });
    }

    Optional<String> trouble() {
        return troubles.entrySet().stream()
                .map(trouble -> "The %s is held up: %s"
                        .formatted(
                                trouble.getKey(),
                                trouble.getValue().lines().findFirst().orElse("")))
                .findFirst();
    }

    /** Returns once closures and their alerts are those of the zones and grids as they are now. */
    public void followZonesAndGrids() throws SQLException {
        seaStates.refresh(Instant.now());
    }

    /** CSV or GeoJSON. A document that cannot be read at all is refused with an {@link UnreadableInput}. */
    public Intake<Plot> read(byte[] document, PlotReader reader) throws IOException, SQLException {
        JsonNode features = GisFile.parse(document);
        try (Connection connection = database.getConnection()) {
            Reprojection.toWgs84(features, connection);
            return reader.read(features);
        } catch (IllegalArgumentException e) {
            throw new UnreadableInput(String.valueOf(e.getMessage()), e);
        }
    }

    /** Returns once they are stored and judged. While the writers lag far behind, they stay pending. */
    public Outcome take(List<Plot> plots) throws SQLException, InterruptedException {
        int stored;
        try (Connection connection = database.getConnection()) {
            stored = Sql.transacted(connection, transaction -> Plots.add(plots, transaction));
        }
        if (backlog.awaitStored()) {
            settle();
        }
        try (Connection connection = database.getConnection()) {
            return new Outcome(stored, Plots.count(plots, connection));
        }
    }

    private void match() throws SQLException, InterruptedException {
        boolean due;
        try (Connection connection = database.getConnection()) {
            due = matching.isDue(connection);
        }
        // AIS that waits in Kafka must not make a vessel seem dark.
        if (due && backlog.awaitStored()) {
            settle();
        }
    }

    /** Threads wait for their turn without taking a connection. */
    private synchronized void settle() throws SQLException {
        try (Connection connection = database.getConnection()) {
            matching.settle(connection);
        }
    }

    @Override
    public void close() {
        workers.close();
    }
}
