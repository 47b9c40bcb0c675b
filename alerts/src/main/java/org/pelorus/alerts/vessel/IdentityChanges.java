package org.pelorus.alerts.vessel;

import static org.pelorus.alerts.log.AlertThreshold.IDENTITY_END_AFTER;
import static org.pelorus.alerts.log.AlertThreshold.IDENTITY_SILENCE;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;
import org.pelorus.alerts.log.AlertType;
import org.pelorus.alerts.log.Evidence;
import org.pelorus.alerts.log.Finding;
import org.pelorus.alerts.log.Subject;
import org.pelorus.ingest.report.Mmsi;
import org.pelorus.trajectory.analysis.StoredFixes;
import org.pelorus.trajectory.database.Sql;
import org.pelorus.trajectory.feature.Feature;
import org.pelorus.trajectory.threshold.Thresholds;
import org.pelorus.trajectory.track.TrackPoint;

/** An MMSI gives another name, call sign or IMO number than shortly before. This needs no position. */
final class IdentityChanges {
    private static final Map<String, String> ITEMS =
            Map.of("name", "name", "callSign", "call sign", "imo", "IMO number");

    /** What a register says is dated 1970, and so is never shortly before. */
    private static final String CHANGES = """
            SELECT mmsi, item, epoch_ms(valid_from), was, value, fix.*
            FROM (SELECT *, lag(value) OVER (PARTITION BY mmsi, item ORDER BY valid_from) AS was
                  FROM vessel_history
                  WHERE mmsi = ANY (?::integer[]) AND item IN ('name', 'callSign', 'imo')) AS change
            LEFT JOIN LATERAL (SELECT %s FROM vessel_position
                               WHERE mmsi = change.mmsi AND NOT wild
                                 AND reported_at < valid_from AND reported_at > valid_from - interval '1 day'
                               ORDER BY reported_at DESC, place DESC LIMIT 1) AS fix ON true
            WHERE was IS NOT NULL AND EXISTS (
                SELECT FROM pelorus_internal.static_report
                WHERE mmsi = change.mmsi AND reported_at < valid_from AND reported_at >= valid_from - make_interval(secs => ?))
            ORDER BY mmsi, valid_from, item DESC""".formatted(StoredFixes.COLUMNS);

    private record Change(
            int mmsi,
            String item,
            long millis,
            String was,
            String now,

            @Nullable TrackPoint fix) {
        /** Sources cut and space a name differently, and a name may come in two parts. */
        boolean isReal() {
            String before = Feature.simplified(was);
            String after = Feature.simplified(now);
            return !before.equals(after)
                    && !(item.equals("name") && (isCut(was, before, after) || isCut(now, after, before)));
        }

        private static boolean isCut(String name, String letters, String other) {
            return name.length() >= SHORTEST_CUT_NAME && other.startsWith(letters);
        }
    }

    /** AIS has room for 20 letters, the last of which may be a space. */
    private static final int SHORTEST_CUT_NAME = 19;

    private IdentityChanges() {}

    /** All of these vessels', late where before a vessel's time. Changes that follow each other closely are one episode. */
    static List<Finding> of(Map<Integer, Long> vessels, Thresholds limits, Connection connection) throws SQLException {
        if (vessels.isEmpty()) {
            return List.of();
        }
        List<Change> changes = Sql.list(
                        connection,
                        CHANGES,
                        row -> new Change(
                                row.getInt(1),
                                row.getString(2),
                                row.getLong(3),
                                row.getString(4),
                                row.getString(5),
                                row.getObject(6) == null ? null : StoredFixes.read(row, 6)),
                        Sql.integers(vessels.keySet()),
                        limits.of(IDENTITY_SILENCE) / 1000)
                .stream()
                .filter(Change::isReal)
                .toList();
        List<Finding> findings = new ArrayList<>();
        int first = 0;
        for (int next = 1; next <= changes.size(); next++) {
            Change last = changes.get(next - 1);
            if (next == changes.size()
                    || changes.get(next).mmsi != last.mmsi
                    || changes.get(next).millis - last.millis > limits.millis(IDENTITY_END_AFTER)) {
                findings.add(describe(changes.subList(first, next), vessels.getOrDefault(last.mmsi, 0L), limits));
                first = next;
            }
        }
        return findings;
    }

    private static Finding describe(List<Change> episode, long lateBefore, Thresholds limits) {
        Change first = episode.get(0);
        Evidence evidence = new Evidence()
                .count("changes", episode.size())
                .thresholds(limits, IDENTITY_SILENCE, IDENTITY_END_AFTER);
        Set<String> told = new HashSet<>();
        StringJoiner what = new StringJoiner(", and ");
        for (Change change : episode) {
            if (told.add(change.item)) {
                what.add("its %s from %s to %s".formatted(ITEMS.get(change.item), change.was, change.now));
                evidence.measured(change.item + "Before", change.was).measured(change.item + "After", change.now);
            }
        }
        if (first.fix != null) {
            evidence.position("before", first.mmsi, first.fix);
        }
        int more = episode.size() - told.size();
        return new Finding(
                Subject.of(AlertType.IDENTITY_CHANGE, first.mmsi),
                first.millis,
                first.millis,
                episode.get(episode.size() - 1).millis,
                true,
                first.millis,
                first.millis < lateBefore,
                "%s changed %s%s."
                        .formatted(
                                Mmsi.format(first.mmsi),
                                what,
                                more == 0 ? "" : ", and made " + more + (more == 1 ? " more change" : " more changes")),
                evidence);
    }
}
