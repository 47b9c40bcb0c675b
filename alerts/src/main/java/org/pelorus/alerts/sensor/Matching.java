package org.pelorus.alerts.sensor;

import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pelorus.alerts.log.AlertThreshold;
import org.pelorus.alerts.log.AlertType;
import org.pelorus.trajectory.analysis.Analysis;
import org.pelorus.trajectory.chore.Change;
import org.pelorus.trajectory.chore.Chore;
import org.pelorus.trajectory.database.AdvisoryLock;
import org.pelorus.trajectory.database.Sql;
import org.pelorus.trajectory.earth.Grid;
import org.pelorus.trajectory.earth.Span;
import org.pelorus.trajectory.threshold.Thresholds;

/** Judges detections as they come, and again when AIS of their time and place does. */
public final class Matching implements Chore {

    private static final AdvisoryLock LOCK = new AdvisoryLock("detections");

    /** New fixes bear on the time from the vessel's fix before them to its fix after them. */
    private static final String AFFECTED = """
            SELECT cell, min(earliest), max(latest) FROM unnest(?::integer[], ?::bigint[], ?::bigint[]) AS news(vessel, since, until),
                (SELECT ?::bigint) AS given(lasts),
                LATERAL (SELECT coalesce((SELECT epoch_ms(max(reported_at)) FROM vessel_position WHERE mmsi = vessel AND NOT wild
                                          AND reported_at >= time_of_ms(since - lasts) AND reported_at < time_of_ms(since)), since - lasts),
                                coalesce((SELECT epoch_ms(min(reported_at)) FROM vessel_position WHERE mmsi = vessel AND NOT wild
                                          AND reported_at > time_of_ms(until) AND reported_at <= time_of_ms(until + lasts)), until + lasts)
                         OFFSET 0) AS bounds(earliest, latest),
                LATERAL (SELECT DISTINCT cell FROM pelorus_internal.sample
                         WHERE mmsi = vessel AND slice BETWEEN since / %1$s - 1 AND until / %1$s) AS places
            GROUP BY cell""".formatted(Grid.SLICE_MILLIS);

    private static final String SCANS =
            "SELECT DISTINCT epoch_ms(detected_at) / %s, sensor, epoch_ms(detected_at) / ? FROM "
                    .formatted(Grid.SLICE_MILLIS);

    private static final String OF_SCANS = """
            SELECT %s FROM detection WHERE detected_at >= ? AND detected_at < ?
              AND (sensor, epoch_ms(detected_at) / ?) IN (SELECT * FROM unnest(?::text[], ?::bigint[])) ORDER BY detected_at""".formatted(Plot.COLUMNS);

    private static final String JUDGED =
            "judged.status, judged.mmsi, round(judged.confidence, 3), round(judged.metres, 1), round(judged.age / 1000, 1)";

    private static final String STORE = """
            UPDATE detection AS stored SET (status, mmsi, confidence, metres_off, fix_age) = (%1$s)
            FROM unnest(?::text[], ?::text[], ?::integer[], ?::numeric[], ?::numeric[], ?::numeric[]) AS judged(id, status, mmsi, confidence, metres, age)
            WHERE stored.id = judged.id AND (stored.status, stored.mmsi, stored.confidence, metres_off, fix_age) IS DISTINCT FROM (%1$s)""".formatted(JUDGED);

    private record Scan(int slice, String sensor, long number) {}

    private final Thresholds limits;
    private final long scanMillis;

    public Matching(Thresholds limits) {
        this.limits = limits;
        this.scanMillis = limits.millis(AlertThreshold.DETECTION_SCAN);
    }

    @Override
    public String name() {
        return AlertType.DARK_VESSEL.label();
    }

    @Override
    public Duration pause() {
        return Duration.ofSeconds(10);
    }

    @Override
    public boolean judgesAbsence() {
        return true;
    }

    @Override
    public void run(Change change, Steps steps, Connection connection) throws SQLException {
        long lasts = AisTrack.AGE_AT_REST * limits.millis(AlertThreshold.DETECTION_LONGEST_AGE);
        Span news = change.news().values().stream().reduce(Span::union).orElse(null);
        Span bearing = news == null
                ? null
                : new Span(
                        Math.max(Analysis.horizon(connection), news.since() - lasts),
                        Math.min(
                                Span.LAST,
                                news.until() + Math.max(lasts, limits.millis(AlertThreshold.DARK_LONGEST_GAP))));
        if (bearing == null
                || !Sql.exists(
                        connection,
                        "SELECT FROM detection WHERE detected_at BETWEEN ? AND ? LIMIT 1",
                        bearing.start(),
                        bearing.end())) {
            return;
        }
        Map<Integer, Span> cells = new HashMap<>();
        Object[] vessels = Change.columns(change.news());
        Sql.forEach(
                connection,
                AFFECTED,
                row -> {
                    Span span = new Span(Math.max(bearing.since(), row.getLong(2)), row.getLong(3));
                    Grid.widen(List.of(row.getInt(1)), 1).forEach(cell -> cells.merge(cell, span, Span::union));
                },
                vessels[0],
                vessels[1],
                vessels[2],
                lasts);
        Object[] places = Change.columns(cells);
        Set<Scan> due = scans(
                connection,
                "unnest(?::integer[], ?::bigint[], ?::bigint[]) AS changed(cell, since, until) JOIN detection USING (cell) WHERE detected_at BETWEEN time_of_ms(since) AND time_of_ms(until)",
                places);
        for (Change.Block block : change.blocks(Integer.MAX_VALUE, 0)) {
            long heard = limits.millis(AlertThreshold.DARK_COVERAGE_TIME);
            due.addAll(scans(
                    connection,
                    "detection WHERE status = 'uncovered' AND detected_at BETWEEN ? AND ?",
                    Instant.ofEpochMilli(Math.max(bearing.since(), block.span().since() - heard)),
                    block.span().end().plusMillis(heard)));
        }
        judge(due, bearing, steps, connection);
    }

    /** Whether {@link #settle} has anything to do. */
    public boolean isDue(Connection connection) throws SQLException {
        return Sql.exists(connection, "SELECT FROM detection WHERE status = 'pending' LIMIT 1")
                || new DarkVessels(limits, connection).areDue();
    }

    /** Judges those that are pending, and ends the episodes that are over. The connection is outside a transaction. */
    public void settle(Connection connection) throws SQLException {
        judge(scans(connection, "detection WHERE status = 'pending'"), null, Sql.Statements::run, connection);
    }

    private Set<Scan> scans(Connection connection, String source, Object... parameters) throws SQLException {
        return new HashSet<>(Sql.list(
                connection,
                SCANS + source,
                row -> new Scan(row.getInt(1), row.getString(2), row.getLong(3)),
                Stream.concat(Stream.of(scanMillis), Stream.of(parameters)).toArray()));
    }

    /** Alerts change only at the end, so that none is raised of a state in between. */
    private void judge(Set<Scan> due, @Nullable Span newAis, Steps steps, Connection connection) throws SQLException {
        try (AdvisoryLock.Hold alone = LOCK.hold(connection)) {
            for (List<Scan> ofSlice : due.stream()
                    .collect(Collectors.groupingBy(Scan::slice, TreeMap::new, Collectors.toList()))
                    .values()) {
                steps.take(() -> judge(ofSlice, connection));
            }
            steps.take(() -> Sql.transact(connection, () -> new DarkVessels(limits, connection).tell(newAis)));
        }
    }

    private void judge(List<Scan> scans, Connection connection) throws SQLException {
        int slice = scans.get(0).slice;
        List<Plot> plots = Sql.list(
                connection,
                OF_SCANS,
                Plot::read,
                Instant.ofEpochMilli(Grid.start(slice)),
                Instant.ofEpochMilli(Grid.start(slice + 1)),
                scanMillis,
                Sql.column(scans, Scan::sensor),
                Sql.column(scans, Scan::number));
        if (plots.isEmpty()) {
            return;
        }
        Surroundings ais = new Surroundings(plots, limits, connection);
        Map<String, Association.Match> matches = new HashMap<>();
        Plot.scans(plots, scanMillis).forEach(scan -> matches.putAll(Association.of(scan, ais.tracks())));
        Set<String> fixed = Structures.explaining(
                plots.stream().filter(plot -> !matches.containsKey(plot.id())).toList(),
                limits.of(AlertThreshold.DARK_STRUCTURE),
                connection);
        long horizon = Analysis.horizon(connection);
        Function<Function<Association.Match, Object>, Object> ofMatch = part -> Sql.column(
                plots,
                plot -> Optional.ofNullable(matches.get(plot.id())).map(part).orElse(null));
        Sql.update(
                connection,
                STORE,
                Sql.column(plots, Plot::id),
                Sql.column(
                        plots,
                        plot -> matches.containsKey(plot.id())
                                ? "matched"
                                : fixed.contains(plot.id())
                                        ? "structure"
                                        : plot.millis() >= horizon && ais.covers(plot) ? "dark" : "uncovered"),
                ofMatch.apply(Association.Match::mmsi),
                ofMatch.apply(Association.Match::confidence),
                ofMatch.apply(Association.Match::metres),
                ofMatch.apply(Association.Match::ageMillis));
    }
}
