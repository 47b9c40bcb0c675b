package org.pelorus.alerts.sensor;

import java.sql.Connection;
import java.sql.SQLException;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.pelorus.alerts.log.AlertThreshold;
import org.pelorus.trajectory.analysis.StoredFixes;
import org.pelorus.trajectory.database.Sql;
import org.pelorus.trajectory.earth.Earth;
import org.pelorus.trajectory.earth.Grid;
import org.pelorus.trajectory.earth.Span;
import org.pelorus.trajectory.threshold.Thresholds;
import org.pelorus.trajectory.track.Profile;
import org.pelorus.trajectory.track.TrackPoint;

/** The vessels that had fallen silent at sea, and can have come to where a dark one was seen. */
final class Suspects {

    private static final double LEAST_KNOTS = 10;
    private static final double FASTER_THAN_SEEN = 1.25;
    private static final double MOST_LENGTH_MISFIT = 9;

    private static final String GAPS = """
            SELECT t.mmsi, top_speed, coalesce(epoch_ms(back), %1$s), coalesce(name, ''), coalesce(vessel.length, 0), last.*
            FROM trajectory AS t JOIN vessel USING (mmsi)
            JOIN pelorus_internal.sample ON sample.mmsi = t.mmsi AND slice = epoch_ms(ended_at) / %2$s AND NOT in_port,
            LATERAL (SELECT min(started_at) FROM trajectory WHERE mmsi = t.mmsi AND started_at > t.ended_at) AS next(back),
            LATERAL (SELECT %3$s FROM vessel_position WHERE mmsi = t.mmsi AND reported_at = ended_at AND NOT wild ORDER BY place LIMIT 1) AS last,
            tstzrange(?, ?) AS began
            WHERE cover && began AND ended_at <@ began AND (back IS NULL OR back > ?)""".formatted(Span.LAST, Grid.SLICE_MILLIS, StoredFixes.COLUMNS);

    /** A silence, from a vessel's last fix until it was back. */
    record Gap(int mmsi, double topKnots, long back, Profile profile, TrackPoint last) {

        /** From where it would have been, had it held its course and speed. */
        double metresOff(Plot plot) {
            double run = Earth.metresRun(last.knots(), plot.millis() - last.millis());
            return Earth.metres(
                    Double.isNaN(run + last.course()) ? last : Earth.moved(last, last.course(), run), plot.at());
        }
    }

    private final Thresholds limits;
    private final Connection connection;
    private final Map<Integer, List<Gap>> bySlice = new HashMap<>();

    Suspects(Thresholds limits, Connection connection) {
        this.limits = limits;
        this.connection = connection;
    }

    /** Of the episode from a plot until a time; the likeliest first. One that turns is dark before its last fix is too old. */
    List<Gap> of(Plot plot, long until) throws SQLException {
        int slice = Grid.slice(plot.millis());
        long longest = limits.millis(AlertThreshold.DARK_LONGEST_GAP);
        List<Gap> gaps = bySlice.get(slice);
        if (gaps == null) {
            Instant start = Instant.ofEpochMilli(Grid.start(slice));
            gaps = Sql.list(
                    connection,
                    GAPS,
                    row -> new Gap(
                            row.getInt(1),
                            row.getDouble(2),
                            row.getLong(3),
                            new Profile(row.getString(4), 0, (int) row.getDouble(5)),
                            StoredFixes.read(row, 6)),
                    start.minusMillis(longest),
                    start.plusMillis(Grid.SLICE_MILLIS),
                    start);
            bySlice.put(slice, gaps);
        }
        return gaps.stream()
                .filter(gap -> {
                    long silent = plot.millis() - gap.last.millis();
                    long lost = gap.last.millis()
                            + AisTrack.lasts(gap.last, limits.millis(AlertThreshold.DETECTION_LONGEST_AGE));
                    return silent > 0
                            && until > lost
                            && silent <= longest
                            && gap.back > Math.max(plot.millis(), lost)
                            && Association.lengthMisfit(plot.length(), gap.profile.lengthMetres()) <= MOST_LENGTH_MISFIT
                            && Earth.metres(gap.last, plot.at())
                                    <= Plot.GATE * plot.accuracy()
                                            + Earth.metresRun(
                                                    Math.max(LEAST_KNOTS, FASTER_THAN_SEEN * gap.topKnots), silent);
                })
                .sorted(Comparator.<Gap>comparingDouble(gap -> gap.metresOff(plot))
                        .thenComparingInt(Gap::mmsi))
                .toList();
    }
}
