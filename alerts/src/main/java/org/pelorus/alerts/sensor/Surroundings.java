package org.pelorus.alerts.sensor;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.pelorus.alerts.log.AlertThreshold;
import org.pelorus.trajectory.analysis.Samples;
import org.pelorus.trajectory.analysis.StoredFixes;
import org.pelorus.trajectory.database.Sql;
import org.pelorus.trajectory.earth.BoxIndex;
import org.pelorus.trajectory.earth.Earth;
import org.pelorus.trajectory.earth.Grid;
import org.pelorus.trajectory.earth.Span;
import org.pelorus.trajectory.threshold.Thresholds;
import org.pelorus.trajectory.track.Sample;
import org.pelorus.trajectory.track.TrackPoint;

/** What AIS had of the waters around the detections of one slice. */
final class Surroundings {

    /** No vessel is looked for that would have had to be faster, unless it said so itself. */
    private static final double TOP_KNOTS = 45;

    private static final double MARGIN_METRES = 3_000;
    private static final double ACROSS_A_CELL_METRES = 80_000;

    private static final String FIXES = """
            SELECT vessel, fix.* FROM unnest(?::integer[]) AS vessel, LATERAL (
                (%1$s reported_at >= ? AND reported_at < ? ORDER BY reported_at DESC, place LIMIT 1)
                UNION ALL (%1$s reported_at BETWEEN ? AND ? ORDER BY reported_at, place)
                UNION ALL (%1$s reported_at > ? AND reported_at <= ? ORDER BY reported_at, place LIMIT 1)) AS fix""".formatted(
                    "SELECT " + StoredFixes.COLUMNS + " FROM vessel_position WHERE mmsi = vessel AND NOT wild AND");

    private final Thresholds limits;
    private final BoxIndex<Sample> heard;
    private final BoxIndex<AisTrack> tracks;

    /** The detections are in the order of time. */
    Surroundings(List<Plot> plots, Thresholds limits, Connection connection) throws SQLException {
        this.limits = limits;
        Span span = new Span(plots.get(0).millis(), plots.get(plots.size() - 1).millis());
        long longestAge = limits.millis(AlertThreshold.DETECTION_LONGEST_AGE);
        Span around = new Span(
                span.since() - AisTrack.AGE_AT_REST * longestAge, span.until() + AisTrack.AGE_AT_REST * longestAge);
        double radius = Math.max(limits.of(AlertThreshold.DARK_COVERAGE), Earth.metresRun(TOP_KNOTS, longestAge))
                + ACROSS_A_CELL_METRES;
        Set<Integer> cells = new HashSet<>();
        plots.stream()
                .collect(Collectors.toMap(plot -> Grid.cell(plot.at()), Plot::at, (first, other) -> first))
                .values()
                .forEach(place -> cells.addAll(Grid.cells(Earth.around(place, radius))));
        List<Sample> samples =
                Samples.within(Grid.slice(around.since()), Grid.slice(around.until()), cells, connection);
        this.heard = new BoxIndex<>(samples, sample -> Earth.around(sample.at(), 0));

        Map<Integer, Integer> lengths = inReach(plots, samples, span);
        Map<Integer, AisTrack> found = new TreeMap<>();
        Sql.forEach(
                connection,
                FIXES,
                row -> {
                    TrackPoint fix = StoredFixes.read(row, 2);
                    found.computeIfAbsent(
                                    row.getInt(1),
                                    mmsi -> new AisTrack(
                                            mmsi, lengths.getOrDefault(mmsi, 0), new TreeMap<>(), longestAge))
                            .fixes()
                            .putIfAbsent(fix.millis(), fix);
                },
                Sql.integers(lengths.keySet()),
                around.start(),
                span.start(),
                span.start(),
                span.end(),
                span.end(),
                around.end());
        this.tracks = new BoxIndex<>(found.values(), track -> track.reach(span));
    }

    /** The vessels that can have been at any of the detections, with their lengths. */
    private static Map<Integer, Integer> inReach(List<Plot> plots, List<Sample> samples, Span span) {
        BoxIndex<Plot> gates = new BoxIndex<>(plots, plot -> Earth.around(plot.at(), Plot.GATE * plot.accuracy()));
        Map<Integer, Integer> lengths = new HashMap<>();
        samples.stream().collect(Collectors.groupingBy(Sample::mmsi)).forEach((mmsi, own) -> {
            Sample nearest = Collections.min(own, Comparator.comparingLong(sample -> away(sample, span)));
            double knots = nearest.knots() > TOP_KNOTS ? nearest.knots() : TOP_KNOTS;
            if (!gates.meeting(Earth.around(nearest.at(), MARGIN_METRES + Earth.metresRun(knots, away(nearest, span))))
                    .isEmpty()) {
                lengths.put(
                        mmsi, own.stream().mapToInt(Sample::lengthMetres).max().orElse(0));
            }
        });
        return lengths;
    }

    private static long away(Sample sample, Span span) {
        return Math.max(Math.abs(sample.millis() - span.since()), Math.abs(sample.millis() - span.until()));
    }

    BoxIndex<AisTrack> tracks() {
        return tracks;
    }

    /** Whether any vessel was heard near its place and time, so that it would have been too. */
    boolean covers(Plot plot) {
        double metres = limits.of(AlertThreshold.DARK_COVERAGE);
        long millis = limits.millis(AlertThreshold.DARK_COVERAGE_TIME);
        return heard.meeting(Earth.around(plot.at(), metres)).stream()
                .anyMatch(sample -> Math.abs(sample.millis() - plot.millis()) <= millis
                        && Earth.metres(sample.at(), plot.at()) <= metres);
    }
}
