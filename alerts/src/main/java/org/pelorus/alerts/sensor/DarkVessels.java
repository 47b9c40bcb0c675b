package org.pelorus.alerts.sensor;

import java.sql.Connection;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.pelorus.alerts.log.AlertLog;
import org.pelorus.alerts.log.AlertThreshold;
import org.pelorus.alerts.log.AlertType;
import org.pelorus.alerts.log.Evidence;
import org.pelorus.alerts.log.Finding;
import org.pelorus.alerts.log.Subject;
import org.pelorus.alerts.log.Words;
import org.pelorus.ingest.report.Mmsi;
import org.pelorus.trajectory.database.Sql;
import org.pelorus.trajectory.earth.Span;
import org.pelorus.trajectory.threshold.Thresholds;
import org.pelorus.trajectory.track.Moment;
import org.pelorus.trajectory.track.Movement;

/** Brings the dark-vessel alerts into line with the detections, in its caller's transaction. */
final class DarkVessels {

    private static final int NAMED_IN_MESSAGE = 3;
    private static final int NAMED_IN_EVIDENCE = 10;

    private static final String OVER =
            "SELECT detection_id FROM alert WHERE type = 'dark-vessel' AND ended_at IS NULL AND last_at < ?";
    private static final String BEGUN = "SELECT id FROM detection WHERE id = episode AND detected_at BETWEEN ? AND ?";

    private static final String EPISODES = """
            SELECT first.*, count, sensors, coalesce(mean_length::float8, 'NaN'), last.* FROM unnest(?::text[]) AS wanted,
            LATERAL (SELECT %s FROM detection WHERE id = wanted AND episode = wanted) AS first,
            LATERAL (SELECT count(*), string_agg(DISTINCT sensor, ', ' ORDER BY sensor) AS sensors, avg(length) AS mean_length
                     FROM detection WHERE episode = wanted) AS whole,
            LATERAL (SELECT epoch_ms(detected_at), ST_X(geom), ST_Y(geom) FROM detection WHERE episode = wanted
                     ORDER BY detected_at DESC, id LIMIT 1) AS last""".formatted(Plot.COLUMNS);

    private record Episode(Plot first, long count, String sensors, double length, Moment last) {}

    private final Thresholds limits;
    private final Connection connection;
    private final Instant overBefore;

    DarkVessels(Thresholds limits, Connection connection) {
        this.limits = limits;
        this.connection = connection;
        this.overBefore = Instant.now().minusMillis(limits.millis(AlertThreshold.DARK_END_AFTER));
    }

    boolean areDue() throws SQLException {
        return Sql.exists(connection, OVER, overBefore) || Sql.exists(connection, Sightings.FIRST_UNLINKED);
    }

    /** The span is that on which new AIS bears, by opening or ending gaps. */
    void tell(@Nullable Span newAis) throws SQLException {
        Set<String> due = new HashSet<>(new Sightings(limits, connection).link());
        due.addAll(Sql.list(connection, OVER, row -> row.getString(1), overBefore));
        if (newAis != null) {
            due.addAll(Sql.list(connection, BEGUN, row -> row.getString(1), newAis.start(), newAis.end()));
        }
        Object ids = due.toArray(String[]::new);
        Suspects suspects = new Suspects(limits, connection);
        List<Finding> findings = new ArrayList<>();
        for (Episode episode : Sql.list(
                connection,
                EPISODES,
                row -> new Episode(
                        Plot.read(row),
                        row.getLong(9),
                        row.getString(10),
                        row.getDouble(11),
                        new Moment(row.getLong(12), row.getDouble(13), row.getDouble(14))),
                ids)) {
            findings.add(describe(episode, suspects.of(episode.first, episode.last.millis())));
        }
        AlertLog.replaceWhere(AlertType.DARK_VESSEL, findings, connection, "detection_id = ANY (?)", ids);
    }

    private Finding describe(Episode episode, List<Suspects.Gap> gaps) {
        Plot first = episode.first;
        boolean over = episode.last.millis() < overBefore.toEpochMilli();
        Evidence evidence = new Evidence()
                .position(episode.count == 1 ? "detected" : "last", Subject.NO_VESSEL, episode.last)
                .measured("sensor", episode.sensors)
                .count("detections", episode.count)
                .measured("accuracyMetres", first.accuracy())
                .measured("lengthMetres", episode.length)
                .thresholds(limits, AlertThreshold.DETECTION_LONGEST_AGE, AlertThreshold.DARK_COVERAGE);
        if (episode.count > 1) {
            evidence.position("first", Subject.NO_VESSEL, first.at());
        }
        if (!gaps.isEmpty()) {
            evidence.measured(
                    "couldBe",
                    gaps.stream()
                            .limit(NAMED_IN_EVIDENCE)
                            .map(gap -> Mmsi.format(gap.mmsi()))
                            .collect(Collectors.joining(", ")));
            gaps.stream().limit(NAMED_IN_MESSAGE).forEach(gap -> evidence.position("silent", gap.mmsi(), gap.last()));
        }
        String message = "%s saw a vessel%s with no AIS at %s, at %s%s.%s"
                .formatted(
                        episode.sensors,
                        Double.isNaN(episode.length) ? "" : " of about " + Words.distance(episode.length),
                        Words.place(first.at()),
                        Words.clock(first.millis()),
                        episode.last.millis() == first.millis()
                                ? ""
                                : ", and for " + Words.duration(episode.last.millis() - first.millis()) + " after",
                        couldBe(gaps));
        // Only where no other could explain it does it count among a vessel's own alerts.
        int mmsi = gaps.size() == 1 ? gaps.get(0).mmsi() : Subject.NO_VESSEL;
        return new Finding(
                new Subject(
                        AlertType.DARK_VESSEL, mmsi, null, null, null, AlertType.DARK_VESSEL.severity(), first.id()),
                first.millis(),
                first.millis(),
                episode.last.millis(),
                over,
                over ? episode.last.millis() : Movement.OPEN,
                false,
                message,
                evidence);
    }

    private static String couldBe(List<Suspects.Gap> gaps) {
        return gaps.isEmpty()
                ? ""
                : gaps.stream()
                        .limit(NAMED_IN_MESSAGE)
                        .map(gap -> Words.vessel(gap.mmsi(), gap.profile()) + ", silent since "
                                + Words.clock(gap.last().millis()))
                        .collect(Collectors.joining(
                                "; or ",
                                " It could be ",
                                gaps.size() > NAMED_IN_MESSAGE
                                        ? "; or " + (gaps.size() - NAMED_IN_MESSAGE) + " more."
                                        : "."));
    }
}
