package org.pelorus.alerts.traffic;

import static java.util.Objects.requireNonNull;
import static org.pelorus.alerts.log.AlertThreshold.COLLISION_CPA;
import static org.pelorus.alerts.log.AlertThreshold.COLLISION_CROWD;
import static org.pelorus.alerts.log.AlertThreshold.COLLISION_DURATION;
import static org.pelorus.alerts.log.AlertThreshold.COLLISION_END_AFTER;
import static org.pelorus.alerts.log.AlertThreshold.COLLISION_END_CPA;
import static org.pelorus.alerts.log.AlertThreshold.COLLISION_LENGTH;
import static org.pelorus.alerts.log.AlertThreshold.COLLISION_SPEED;
import static org.pelorus.alerts.log.AlertThreshold.COLLISION_TCPA;
import static org.pelorus.alerts.log.AlertThreshold.COLLISION_TURN;
import static org.pelorus.alerts.log.AlertThreshold.HARBOUR_RADIUS;

import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.pelorus.alerts.log.AlertType;
import org.pelorus.alerts.log.Evidence;
import org.pelorus.alerts.log.Words;
import org.pelorus.ingest.report.Mmsi;
import org.pelorus.trajectory.analysis.Samples;
import org.pelorus.trajectory.analysis.StoredFixes;
import org.pelorus.trajectory.chore.Change;
import org.pelorus.trajectory.database.Sql;
import org.pelorus.trajectory.earth.BoxIndex;
import org.pelorus.trajectory.earth.Earth;
import org.pelorus.trajectory.earth.Grid;
import org.pelorus.trajectory.earth.Span;
import org.pelorus.trajectory.threshold.Thresholds;
import org.pelorus.trajectory.threshold.TrackThreshold;
import org.pelorus.trajectory.track.Moment;
import org.pelorus.trajectory.track.Profile;
import org.pelorus.trajectory.track.Sample;
import org.pelorus.trajectory.track.ShipKind;
import org.pelorus.trajectory.track.TrackPoint;

/** Two vessels will pass very close, soon, and neither gives way. Judged at fixed ticks of the reports' time. */
final class CollisionRisks implements PairDetector {
    private static final long TICK_MILLIS = 15_000;

    /** Less than a slice, so that a new fix bears on no tick outside its own slice and that of the fix before it. */
    private static final long LONGEST_LEG_MILLIS = 240_000;

    private static final int SLICES_AT_A_TIME = 6;
    private static final int SLICES_OF_BERTHS = 2;

    /** Of two that are as near as this when they are first found closing, one is coming alongside on purpose. */
    private static final double ALONGSIDE_METRES = 300;

    /** Unless it is known to be long, one that makes more is a craft that can turn away at the last moment. */
    private static final double NIMBLE_KNOTS = 25;

    private static final String FIXES = """
            SELECT vessel, fix.* FROM unnest(?::integer[]) AS vessel,
            LATERAL (SELECT %s FROM vessel_position
                     WHERE mmsi = vessel AND reported_at BETWEEN ? AND ? AND NOT wild
                     ORDER BY reported_at, place) AS fix""".formatted(StoredFixes.COLUMNS);

    private final Thresholds limits;

    CollisionRisks(Thresholds limits) {
        this.limits = limits;
    }

    @Override
    public AlertType type() {
        return AlertType.COLLISION_RISK;
    }

    @Override
    public Duration pause() {
        return Duration.ofSeconds(2);
    }

    @Override
    public List<Change.Block> reach(Change change) {
        return change.blocks(SLICES_AT_A_TIME, 0).stream()
                .map(block ->
                        new Change.Block(block.first(), block.last() + SLICES_OF_BERTHS, block.cells()).widened(0, 1))
                .toList();
    }

    @Override
    public List<Contact> find(Change.Block block, Connection connection) throws SQLException {
        List<Sample> samples = Samples.within(
                block.first() - SLICES_OF_BERTHS, block.last(), Grid.widen(block.cells(), 1), connection);
        List<Sample> underWay = samples.stream().filter(this::isWatched).toList();
        Map<Integer, Map<Integer, Sample>> watched = Crowds.outside(underWay, limits.of(COLLISION_CROWD)).stream()
                .collect(Collectors.groupingBy(Sample::mmsi, Collectors.toMap(Sample::slice, sample -> sample)));
        if (watched.size() < 2) {
            return List.of();
        }
        Span span = block.span();
        Map<Integer, List<TrackPoint>> tracks = new TreeMap<>();
        Sql.forEach(
                connection,
                FIXES,
                row -> tracks.computeIfAbsent(row.getInt(1), mmsi -> new ArrayList<>())
                        .add(StoredFixes.read(row, 2)),
                Sql.integers(watched.keySet()),
                span.start().minusMillis(LONGEST_LEG_MILLIS),
                span.end().plusMillis(LONGEST_LEG_MILLIS));
        Map<Long, List<Reckoning>> byTick = new TreeMap<>();
        tracks.forEach((mmsi, fixes) -> reckon(fixes, requireNonNull(watched.get(mmsi)), span, byTick));
        List<Contact> contacts = new ArrayList<>();
        Berths berths = new Berths(
                samples.stream()
                        .filter(sample -> sample.status() != TrackPoint.AT_ANCHOR)
                        .toList(),
                SLICES_OF_BERTHS * Grid.SLICE_MILLIS,
                limits);
        byTick.forEach((tick, vessels) -> compare(tick, vessels, berths, contacts));
        return contacts;
    }

    /** A ship is in the way even when it lies still. */
    private boolean isWatched(Sample sample) {
        return (!(sample.knots() < limits.of(COLLISION_SPEED))
                        || (isLarge(sample) && sample.status() != TrackPoint.MOORED))
                && !sample.inPort()
                && !ShipKind.isWorkboat(sample.shipType())
                && Mmsi.beacon(sample.mmsi()) == null;
    }

    /** Places a vessel at each tick that lies on a short leg of its track. */
    private void reckon(
            List<TrackPoint> fixes, Map<Integer, Sample> samples, Span span, Map<Long, List<Reckoning>> byTick) {
        for (int i = 0; i + 1 < fixes.size(); i++) {
            TrackPoint fix = fixes.get(i);
            long next = fixes.get(i + 1).millis();
            Sample sample = samples.get(Grid.slice(fix.millis()));
            if (sample == null
                    || next - fix.millis() > LONGEST_LEG_MILLIS
                    || (isSlow(fix) && !isLarge(sample))
                    || fix.knots() > limits.of(TrackThreshold.WILD_SPEED)) {
                continue;
            }
            long first = -Math.floorDiv(-Math.max(fix.millis(), span.since()), TICK_MILLIS) * TICK_MILLIS;
            for (long tick = first; tick < next && tick <= span.until(); tick += TICK_MILLIS) {
                Reckoning reckoned = Reckoning.at(tick, fix, sample);
                if (reckoned != null) {
                    byTick.computeIfAbsent(tick, key -> new ArrayList<>()).add(reckoned);
                }
            }
        }
    }

    private void compare(long tick, List<Reckoning> vessels, Berths berths, List<Contact> contacts) {
        double horizon = limits.of(COLLISION_TCPA) / 1000;
        double margin = limits.of(COLLISION_END_CPA);
        BoxIndex<Reckoning> index = new BoxIndex<>(vessels, vessel -> vessel.sweep(horizon, 0));
        for (Reckoning one : vessels) {
            for (Reckoning other : index.meeting(one.sweep(horizon, margin))) {
                if (one.sample().mmsi() >= other.sample().mmsi() || !isOfConcern(one, other)) {
                    continue;
                }
                Reckoning.Approach approach = one.approach(other);
                if (approach.seconds() > 0 && approach.seconds() <= horizon && approach.closestMetres() <= margin) {
                    boolean begins = approach.closestMetres() <= limits.of(COLLISION_CPA)
                            && approach.closingKnots() >= limits.of(COLLISION_SPEED)
                            && Stream.of(one, other)
                                    .noneMatch(vessel -> berths.isHarbour(
                                            new Moment(
                                                    tick,
                                                    vessel.place().lon(),
                                                    vessel.place().lat()),
                                            limits.of(HARBOUR_RADIUS),
                                            List.of(
                                                    one.sample().mmsi(),
                                                    other.sample().mmsi())));
                    contacts.add(new Contact(
                            tick,
                            new Contact.Party(one.sample().mmsi(), one.fix()),
                            new Contact.Party(other.sample().mmsi(), other.fix()),
                            begins,
                            false,
                            one.sample().late() || other.sample().late(),
                            approach.metres(),
                            approach.closestMetres(),
                            approach.seconds()));
                }
            }
        }
    }

    /** A small craft counts only against a ship under way. */
    private boolean isOfConcern(Reckoning one, Reckoning other) {
        return !(isSlow(one.fix()) && isSlow(other.fix()))
                && (!isSmall(one) || (isLarge(other.sample()) && !isSlow(other.fix())))
                && (!isSmall(other) || (isLarge(one.sample()) && !isSlow(one.fix())));
    }

    private boolean isSlow(TrackPoint fix) {
        return fix.knots() < limits.of(COLLISION_SPEED);
    }

    private boolean isLarge(Sample sample) {
        return new Profile("", sample.shipType(), sample.lengthMetres()).isShipOf(limits.of(COLLISION_LENGTH));
    }

    private boolean isSmall(Reckoning vessel) {
        return !isLarge(vessel.sample())
                && (vessel.sample().lengthMetres() > 0
                        || ShipKind.isLeisure(vessel.sample().shipType())
                        || vessel.fix().knots() > NIMBLE_KNOTS);
    }

    /** Both must have reported again meanwhile, and be holding on: one that turns is giving way, or follows a channel. */
    @Override
    public boolean raises(Contact first, Contact last) {
        return last.millis() - first.millis() >= limits.millis(COLLISION_DURATION)
                && first.metres() >= ALONGSIDE_METRES
                && first.both(
                        last,
                        (from, to) -> isSlow(to)
                                || (to.millis() > from.millis()
                                        && Earth.angleBetween(Reckoning.course(from), Reckoning.course(to))
                                                <= limits.of(COLLISION_TURN)));
    }

    @Override
    public boolean hasEnded(Contact contact, long millis, Connection connection) {
        return millis - contact.millis() > limits.millis(COLLISION_END_AFTER);
    }

    @Override
    public long longestSilence() {
        return limits.millis(COLLISION_END_AFTER) + LONGEST_LEG_MILLIS;
    }

    @Override
    public Account describe(Episode episode, String one, String other) {
        Contact raised = episode.raised();
        Contact nearest = Collections.min(episode.contacts(), Comparator.comparingDouble(Contact::metres));
        long ahead = Math.round(raised.closestSeconds() * 1000);
        Evidence evidence = nearest.addTo(raised.addTo(new Evidence(), "raised"), "nearest")
                .measured("cpaMetres", raised.closestMetres())
                .seconds("tcpaSeconds", ahead)
                .measured("rangeMetres", raised.metres())
                .measured("leastRangeMetres", nearest.metres())
                .thresholds(limits, COLLISION_CPA, COLLISION_TCPA, COLLISION_DURATION, COLLISION_SPEED);
        return new Account(
                "%s and %s, %s apart at %s, %s set to pass within %s in %s; the threshold is %s in %s."
                        .formatted(
                                one,
                                other,
                                Words.distance(raised.metres()),
                                Words.clock(raised.millis()),
                                episode.closed() ? "were" : "are",
                                Words.distance(raised.closestMetres()),
                                Words.duration(ahead),
                                Words.distance(limits.of(COLLISION_CPA)),
                                Words.duration(limits.millis(COLLISION_TCPA))),
                evidence);
    }
}
