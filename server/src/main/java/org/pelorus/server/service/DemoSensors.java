package org.pelorus.server.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.pelorus.alerts.sensor.PlotReader;
import org.pelorus.replay.Radar;
import org.pelorus.replay.Swell;
import org.pelorus.trajectory.grid.Grids;
import org.pelorus.trajectory.grid.Lattice;
import org.pelorus.trajectory.grid.Variable;

/** The demo's radar and its wave forecast. */
final class DemoSensors {

    private static final double CELL_DEGREES = 0.05;
    private static final Lattice BIGHT =
            new Lattice(60, 27, List.of(5.5, CELL_DEGREES, 0.0, 55.2, 0.0, -CELL_DEGREES), "");
    private static final int HOURS_BACK = 3;
    private static final int HOURS = 24;
    private static final Duration LOOK_BACK = Duration.ofMinutes(30);

    private final Service service;
    private final Radar radar;
    private final Instant peak = Instant.now().truncatedTo(ChronoUnit.HOURS);
    private Instant forecastDue = peak;
    private Instant seenUntil = Instant.now().minus(LOOK_BACK);

    DemoSensors(Service service, Radar radar) {
        this.service = service;
        this.radar = radar;
    }

    /** The AIS up to that time must have been sent. */
    void advanceTo(Instant now) throws IOException, SQLException, InterruptedException {
        if (!now.isBefore(forecastDue)) {
            forecast(now.truncatedTo(ChronoUnit.HOURS).minus(Duration.ofHours(HOURS_BACK)));
            forecastDue = now.plus(Duration.ofHours(HOURS / 2));
        }
        String plots = radar.plots(seenUntil, now);
        if (plots.lines().count() > 1) {
            service.sensing()
                    .take(service.sensing()
                            .read(
                                    plots.getBytes(UTF_8),
                                    new PlotReader("", PlotReader.USUAL_ACCURACY, ZoneOffset.UTC, null))
                            .accepted());
        }
        seenUntil = now;
    }

    private void forecast(Instant first) throws IOException, SQLException {
        long hours = Duration.between(peak, first).toHours();
        new Grids(service.database().owner())
                .store(
                        List.of(new Variable(
                                "simulated-waves",
                                "Simulated significant wave height",
                                "m",
                                true,
                                BIGHT,
                                IntStream.range(0, HOURS)
                                        .mapToObj(step -> first.plus(Duration.ofHours(step)))
                                        .toList(),
                                (step, row, into) -> Arrays.setAll(
                                        into,
                                        column -> Swell.metres(
                                                BIGHT.affine().get(0) + (column + 0.5) * CELL_DEGREES,
                                                BIGHT.affine().get(3) - (row + 0.5) * CELL_DEGREES,
                                                (double) (hours + step))))),
                        null);
        service.sensing().followZonesAndGrids();
    }
}
