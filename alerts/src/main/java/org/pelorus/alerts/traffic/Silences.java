package org.pelorus.alerts.traffic;

import static org.pelorus.alerts.log.AlertThreshold.GAP_COVERAGE;
import static org.pelorus.alerts.log.AlertThreshold.GAP_SPEED;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.pelorus.alerts.log.AlertLog;
import org.pelorus.alerts.log.AlertType;
import org.pelorus.alerts.log.Evidence;
import org.pelorus.alerts.log.Finding;
import org.pelorus.alerts.log.Subject;
import org.pelorus.alerts.log.Words;
import org.pelorus.ingest.report.Mmsi;
import org.pelorus.trajectory.analysis.Profiles;
import org.pelorus.trajectory.analysis.Samples;
import org.pelorus.trajectory.analysis.StoredFixes;
import org.pelorus.trajectory.chore.Change;
import org.pelorus.trajectory.chore.Chore;
import org.pelorus.trajectory.database.Sql;
import org.pelorus.trajectory.earth.Earth;
import org.pelorus.trajectory.earth.Grid;
import org.pelorus.trajectory.earth.Span;
import org.pelorus.trajectory.threshold.Thresholds;
import org.pelorus.trajectory.threshold.TrackThreshold;
import org.pelorus.trajectory.track.Profile;
import org.pelorus.trajectory.track.ShipKind;
import org.pelorus.trajectory.track.TrackPoint;

/** Raises ais-gap where a vessel under way falls silent although it could have been heard. */
public final class Silences implements Chore {
    private static final int SLICES_AT_A_TIME = 288;
    private static final int REGION_PER_COVERAGE = 4;
    private static final int RECENT_FIXES = 30;
    private static final int BRIEF_SILENCES_IN_A_GAP = 20;
    private static final int FEWEST_SPARSE_INTERVALS = 3;
    private static final int MISSED_REPORTS = 3;

    /** One that is heard again only after longer has ended a voyage, or is in another year's file. */
    private static final long LONGEST_PASSAGE_MILLIS = Duration.ofDays(7).toMillis();

    /** Of trajectories that ended under way, and after which anything was heard at all. */
    private static final String WITH_LAST_FIX = """
            SELECT %1$s, epoch_ms(t.overdue_at), last.*, next.*
            FROM (SELECT * FROM (%%s) AS ended
                  WHERE (SELECT min(slice) FROM pelorus_internal.sample WHERE slice >= overdue_slice)
                        <= overdue_slice + (epoch_ms(overdue_at) - epoch_ms(ended_at)) / %3$s + 2
                  OFFSET 0) AS t
            JOIN LATERAL (SELECT %2$s FROM vessel_position
                          WHERE mmsi = t.mmsi AND reported_at = t.ended_at AND NOT wild AND speed >= ?
                          ORDER BY place LIMIT 1) AS last ON true
            JOIN pelorus_internal.sample ON sample.mmsi = t.mmsi AND slice = epoch_ms(t.ended_at) / %3$s
            LEFT JOIN LATERAL (SELECT %2$s FROM vessel_position
                               WHERE mmsi = t.mmsi AND reported_at > t.ended_at AND NOT wild
                               ORDER BY reported_at, place LIMIT 1) AS next ON true""".formatted(Samples.COLUMNS, StoredFixes.COLUMNS, Grid.SLICE_MILLIS);

    private static final String OF_VESSELS = WITH_LAST_FIX.formatted("""
            SELECT found.* FROM unnest(?::integer[], ?::bigint[], ?::bigint[]) AS changed(vessel, since, until),
            LATERAL (SELECT * FROM trajectory
                     WHERE mmsi = vessel AND ended_at BETWEEN to_timestamp(since / 1000.0) AND to_timestamp(until / 1000.0)
                       OFFSET 0) AS found""");

    private static final String OVERDUE = WITH_LAST_FIX.formatted("""
            SELECT * FROM trajectory
            WHERE overdue_slice BETWEEN ? AND least(?, (SELECT max(slice) FROM pelorus_internal.sample))""");

    private final Thresholds limits;

    public Silences(Thresholds limits) {
        this.limits = limits;
    }

    @Override
    public String name() {
        return AlertType.AIS_GAP.label();
    }

    @Override
    public Duration pause() {
        return Duration.ofSeconds(15);
    }

    @Override
    public boolean judgesAbsence() {
        return true;
    }

    /** Judges anew the silences of the vessels that have changed, and those on which the changed slices bear. */
    @Override
    public void run(Change change, Steps steps, Connection connection) throws SQLException {
        steps.take(() -> judgeAll(change, connection));
    }

    private void judgeAll(Change change, Connection connection) throws SQLException {
        Object[] vessels = change.vesselColumns();
        double knots = limits.of(GAP_SPEED);
        Set<Silence> silences = new LinkedHashSet<>(
                Sql.list(connection, OF_VESSELS, Silences::read, vessels[0], vessels[1], vessels[2], knots));
        int longest = Grid.slice(limits.millis(TrackThreshold.GAP_LONGEST)) + 2;
        for (Change.Block block : change.blocks(SLICES_AT_A_TIME, longest)) {
            Sql.list(
                            connection,
                            OVERDUE,
                            Silences::read,
                            block.first() - longest,
                            block.last() + longest + Grid.slice(Reception.MEMORY_MILLIS),
                            knots)
                    .stream()
                    .filter(silence -> block.span()
                            .overlaps(
                                    silence.last().millis() - Reception.MEMORY_MILLIS - Grid.SLICE_MILLIS,
                                    silence.judgedUntil()))
                    .forEach(silences::add);
        }
        List<AlertLog.Scope> scopes = new ArrayList<>();
        change.vessels()
                .forEach((mmsi, span) -> scopes.add(new AlertLog.Scope(mmsi, null, span.since() - 1, span.until())));
        List<Finding> findings = new ArrayList<>();
        Profiles profiles = Profiles.load(
                silences.stream()
                        .collect(Collectors.toMap(
                                Silence::mmsi, silence -> silence.last().millis(), Math::min)),
                connection);
        SampleCache samples = new SampleCache(connection);
        for (Silence silence : silences.stream()
                .sorted(Comparator.comparingLong(one -> one.last().millis()))
                .toList()) {
            long start = silence.last().millis();
            samples.forgetBefore(start - Reception.MEMORY_MILLIS);
            scopes.add(new AlertLog.Scope(silence.mmsi(), null, start - 1, start));
            judge(silence, profiles.at(silence.mmsi(), start), samples, connection)
                    .ifPresent(findings::add);
        }
        Sql.transact(
                connection,
                () -> AlertLog.replace(Set.of(AlertType.AIS_GAP), scopes, Span.ALWAYS, findings, connection));
    }

    private static Silence read(ResultSet row) throws SQLException {
        int overdue = Samples.COLUMN_COUNT + 1;
        int next = overdue + 1 + StoredFixes.COLUMN_COUNT;
        return new Silence(
                Samples.read(row),
                StoredFixes.read(row, overdue + 1),
                row.getLong(overdue),
                row.getObject(next) == null ? null : StoredFixes.read(row, next));
    }

    private Optional<Finding> judge(Silence silence, Profile profile, SampleCache samples, Connection connection)
            throws SQLException {
        TrackPoint last = silence.last();
        if (!isObliged(silence, profile)
                || Double.isNaN(last.course())
                || (silence.next() != null && silence.next().millis() <= silence.overdue())) {
            return Optional.empty();
        }
        double coverage = limits.of(GAP_COVERAGE);
        Witness witness = Witness.of(
                silence, Grid.cells(Earth.around(last, REGION_PER_COVERAGE * coverage)), samples, connection);
        if (witness == null || !wasHeardSteadily(silence, connection)) {
            return Optional.empty();
        }
        Reception reception = new Reception(silence, coverage, samples);
        if (reception.losesOthers(limits.of(GAP_SPEED))) {
            return Optional.empty();
        }
        long back = silence.next() == null ? Long.MAX_VALUE : silence.next().millis();
        boolean late = silence.sample().late() || witness.late();
        if (reception.coversCourse() && !reception.isAtHarbour(limits)) {
            return Optional.of(describe(
                    silence, profile, Math.min(witness.millis(), back), late, "others were heard around its course"));
        }
        return silence.wentOn() && back - last.millis() <= LONGEST_PASSAGE_MILLIS
                ? Optional.of(describe(silence, profile, back, late, "it went on along its course meanwhile"))
                : Optional.empty();
    }

    /** One that was fading in and out has gone out of range. A sparse track is steady if it is regular. */
    private boolean wasHeardSteadily(Silence silence, Connection connection) throws SQLException {
        long last = silence.last().millis();
        // At rest it reported more seldom, and that is no sign of poor reception.
        List<Long> times = Sql.list(
                        connection,
                        """
                SELECT CASE WHEN speed < ? THEN 0 ELSE epoch_ms(reported_at) END FROM vessel_position
                WHERE mmsi = ? AND reported_at BETWEEN ? AND ? AND NOT wild ORDER BY reported_at DESC LIMIT ?""",
                        row -> row.getLong(1),
                        limits.of(GAP_SPEED),
                        silence.mmsi(),
                        Instant.ofEpochMilli(last - 2 * silence.allowedMillis()),
                        Instant.ofEpochMilli(last),
                        RECENT_FIXES)
                .stream()
                .takeWhile(millis -> millis > 0)
                .toList();
        long[] intervals = IntStream.range(1, times.size())
                .mapToLong(i -> times.get(i - 1) - times.get(i))
                .sorted()
                .toArray();
        long brief = limits.millis(TrackThreshold.GAP_SHORTEST) / BRIEF_SILENCES_IN_A_GAP;
        if (intervals.length == 0 || (times.size() < RECENT_FIXES && last - times.get(times.size() - 1) < brief)) {
            return false;
        }
        long median = intervals.length < FEWEST_SPARSE_INTERVALS ? 0 : intervals[(intervals.length - 1) / 2];
        long usual = Math.max(brief, MISSED_REPORTS * median);
        // Even good reception has one longer hole now and then; but one at the very end is the fading itself.
        return last - times.get(1) <= Math.max(brief, 2 * median)
                && intervals[intervals.length - 1] <= 2 * usual
                && LongStream.of(intervals).filter(interval -> interval > usual).count() <= 1;
    }

    /** Leisure craft need not carry AIS, and navies and police may switch it off. */
    private static boolean isObliged(Silence silence, Profile profile) {
        int type = profile.shipType();
        return !silence.sample().inPort()
                && Mmsi.beacon(silence.mmsi()) == null
                && !ShipKind.isLeisure(type)
                && !ShipKind.MILITARY.includes(type)
                && !ShipKind.LAW_ENFORCEMENT.includes(type);
    }

    private Finding describe(Silence silence, Profile profile, long raisedAt, boolean late, String reason) {
        TrackPoint last = silence.last();
        TrackPoint next = silence.next();
        String who = Words.vessel(silence.mmsi(), profile);
        String threshold = "%s, and the threshold is %s.".formatted(reason, Words.duration(silence.allowedMillis()));
        Evidence evidence = new Evidence()
                .position("last", silence.mmsi(), last)
                .measured("speedKnots", last.knots())
                .seconds("allowedSilenceSeconds", silence.allowedMillis())
                .thresholds(limits, TrackThreshold.GAP_SHORTEST, TrackThreshold.GAP_LONGEST, GAP_SPEED, GAP_COVERAGE);
        String message = "%s has been silent since %s, when it made %s; %s"
                .formatted(who, Words.clock(last.millis()), Words.speed(last.knots()), threshold);
        if (next != null) {
            long millis = next.millis() - last.millis();
            double metres = Earth.metres(last, next);
            evidence.position("next", silence.mmsi(), next)
                    .seconds("durationSeconds", millis)
                    .measured("distanceMetres", metres);
            message = "%s was silent for %s and reappeared %s away; %s"
                    .formatted(who, Words.duration(millis), Words.distance(metres), threshold);
        }
        return new Finding(
                Subject.of(AlertType.AIS_GAP, silence.mmsi()),
                last.millis(),
                raisedAt,
                next == null ? raisedAt : next.millis(),
                next != null,
                last.millis(),
                late,
                message,
                evidence);
    }
}
