package org.pelorus.alerts.traffic;

import static org.pelorus.alerts.log.AlertThreshold.ENCOUNTER_DISTANCE;
import static org.pelorus.alerts.log.AlertThreshold.ENCOUNTER_DRIFT;
import static org.pelorus.alerts.log.AlertThreshold.ENCOUNTER_DURATION;
import static org.pelorus.alerts.log.AlertThreshold.ENCOUNTER_END_AFTER;
import static org.pelorus.alerts.log.AlertThreshold.ENCOUNTER_END_DISTANCE;
import static org.pelorus.alerts.log.AlertThreshold.ENCOUNTER_END_SILENCE;
import static org.pelorus.alerts.log.AlertThreshold.ENCOUNTER_END_SPEED;
import static org.pelorus.alerts.log.AlertThreshold.ENCOUNTER_LONGEST_LEG;
import static org.pelorus.alerts.log.AlertThreshold.ENCOUNTER_SOLITUDE;
import static org.pelorus.alerts.log.AlertThreshold.ENCOUNTER_SPEED;
import static org.pelorus.alerts.log.AlertThreshold.HARBOUR_RADIUS;

import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;
import org.pelorus.alerts.log.AlertType;
import org.pelorus.alerts.log.Evidence;
import org.pelorus.alerts.log.Words;
import org.pelorus.ingest.report.Mmsi;
import org.pelorus.trajectory.analysis.Samples;
import org.pelorus.trajectory.chore.Change;
import org.pelorus.trajectory.database.Sql;
import org.pelorus.trajectory.earth.Area;
import org.pelorus.trajectory.earth.BoxIndex;
import org.pelorus.trajectory.earth.Earth;
import org.pelorus.trajectory.earth.Grid;
import org.pelorus.trajectory.threshold.Thresholds;
import org.pelorus.trajectory.track.Moment;
import org.pelorus.trajectory.track.Sample;
import org.pelorus.trajectory.track.ShipKind;
import org.pelorus.trajectory.track.TrackPoint;

/** Two vessels lie together at sea: they drift together, or nobody else lies anywhere near. Others lie at a quay. */
final class Encounters implements PairDetector {
    private static final int SLICES_AT_A_TIME = 72;

    private static final int CROWD = 6;

    /** One has made off, or is moored (status 5), or both lie at their own anchors (status 1), or they are apart. */
    private static final String SEEN_APART = """
            SELECT FROM pelorus_internal.sample AS one
            LEFT JOIN pelorus_internal.sample AS other ON other.mmsi = ? AND other.slice = one.slice
            WHERE one.mmsi IN (?, ?) AND one.slice BETWEEN ? AND ? AND one.millis > ? AND one.millis <= ?
              AND (one.knots > ? AND one.knots <> 'NaN' OR one.in_port
                   OR one.status = 5 OR (one.status = 1 AND other.status = 1 AND one.mmsi <> other.mmsi)
                   OR ST_DistanceSphere(ST_MakePoint(one.lon, one.lat), ST_MakePoint(other.lon, other.lat)) > ?)
            LIMIT 1""";

    /** A vessel's slow samples, by time. */
    private record Idler(int mmsi, NavigableMap<Long, Sample> samples) {
        Envelope box() {
            Envelope box = new Envelope();
            Moment first = samples.firstEntry().getValue().at();
            samples.values().forEach(sample -> box.expandToInclude(Area.box(first, sample.at())));
            return box;
        }
    }

    private final Thresholds limits;
    private final long longestLeg;
    private final int legSlices;

    Encounters(Thresholds limits) {
        this.limits = limits;
        this.longestLeg = limits.millis(ENCOUNTER_LONGEST_LEG);
        this.legSlices = Grid.slice(longestLeg) + 1;
    }

    @Override
    public AlertType type() {
        return AlertType.ENCOUNTER;
    }

    @Override
    public Duration pause() {
        return Duration.ofSeconds(15);
    }

    @Override
    public List<Change.Block> reach(Change change) {
        return change.blocks(SLICES_AT_A_TIME, 2 * legSlices).stream()
                .map(block -> block.widened(legSlices, 1))
                .toList();
    }

    @Override
    public List<Contact> find(Change.Block block, Connection connection) throws SQLException {
        Change.Block read = block.widened(legSlices, 1);
        List<Sample> slow = Samples.notFasterThan(
                limits.of(ENCOUNTER_END_SPEED), read.first(), read.last(), read.cells(), connection);
        Map<Integer, Idler> idlers = new TreeMap<>();
        slow.forEach(sample -> idlers.computeIfAbsent(sample.mmsi(), mmsi -> new Idler(mmsi, new TreeMap<>()))
                .samples
                .put(sample.millis(), sample));
        BoxIndex<Idler> index = new BoxIndex<>(idlers.values(), Idler::box);
        Berths berths = new Berths(slow, longestLeg, limits);
        List<Contact> contacts = new ArrayList<>();
        for (Sample sample : Crowds.outside(slow, CROWD)) {
            // Two that are both at anchor are neighbours, so one of a pair is not.
            if (block.span().includes(sample.millis()) && mayMeet(sample) && sample.status() != TrackPoint.AT_ANCHOR) {
                index.meeting(Earth.around(sample.at(), limits.of(ENCOUNTER_END_DISTANCE))).stream()
                        .filter(other -> other.mmsi != sample.mmsi())
                        .flatMap(other -> contact(sample, other, berths).stream())
                        .forEach(contacts::add);
            }
        }
        return contacts;
    }

    private static boolean mayMeet(Sample sample) {
        return !sample.inPort()
                && sample.status() != TrackPoint.MOORED
                && Mmsi.beacon(sample.mmsi()) == null
                && !ShipKind.isWorkboat(sample.shipType());
    }

    private Optional<Contact> contact(Sample sample, Idler other, Berths berths) {
        Sample before = value(other.samples.floorEntry(sample.millis()));
        Sample after = value(other.samples.ceilingEntry(sample.millis()));
        if (before == null
                || after == null
                || !mayMeet(before)
                || !isSlowLeg(before, after, sample.millis())
                || (ShipKind.isLeisure(sample.shipType()) && ShipKind.isLeisure(before.shipType()))) {
            return Optional.empty();
        }
        Moment there = before.equals(after)
                ? before.at()
                : before.at()
                        .towards(
                                after.at(),
                                (double) (sample.millis() - before.millis()) / (after.millis() - before.millis()));
        double metres = Earth.metres(sample.at(), there);
        if (metres > limits.of(ENCOUNTER_END_DISTANCE)) {
            return Optional.empty();
        }
        double slow = limits.of(ENCOUNTER_SPEED);
        List<Integer> pair = List.of(sample.mmsi(), other.mmsi);
        boolean begins = metres <= limits.of(ENCOUNTER_DISTANCE)
                && !(sample.knots() > slow)
                && !(before.knots() > slow)
                && !berths.isHarbour(sample.at(), limits.of(HARBOUR_RADIUS), pair);
        boolean alone = begins && berths.near(sample.at(), limits.of(ENCOUNTER_SOLITUDE), pair) == 0;
        List<Contact.Party> parties = Stream.of(sample, before)
                .sorted(Comparator.comparingInt(Sample::mmsi))
                .map(party -> new Contact.Party(party.mmsi(), party.asPoint()))
                .toList();
        return Optional.of(new Contact(
                sample.millis(),
                parties.get(0),
                parties.get(1),
                begins,
                alone,
                sample.late() || before.late(),
                metres,
                metres,
                0));
    }

    /** Whether both ends are near the time, with no sample between them that was too fast to be read. */
    private boolean isSlowLeg(Sample before, Sample after, long millis) {
        return millis - before.millis() <= longestLeg
                && after.millis() - millis <= longestLeg
                && (before.equals(after) || Grid.slice(after.previousMillis()) == before.slice());
    }

    private static @Nullable Sample value(Map.@Nullable Entry<Long, Sample> entry) {
        return entry == null ? null : entry.getValue();
    }

    @Override
    public boolean raises(Contact first, Contact last) {
        return last.millis() - first.millis() >= limits.millis(ENCOUNTER_DURATION)
                && ((first.alone() && last.alone())
                        || first.both(last, (from, to) -> Earth.metres(from, to) >= limits.of(ENCOUNTER_DRIFT)));
    }

    /** A silence alone does not part them, unless it is very long. */
    @Override
    public boolean hasEnded(Contact contact, long millis, Connection connection) throws SQLException {
        long apart = millis - contact.millis();
        if (apart <= limits.millis(ENCOUNTER_END_AFTER) || apart > longestSilence()) {
            return apart > longestSilence();
        }
        Contact.Pair pair = contact.pair();
        return Sql.exists(
                connection,
                SEEN_APART,
                pair.other(),
                pair.mmsi(),
                pair.other(),
                Grid.slice(contact.millis()),
                Grid.slice(millis),
                contact.millis(),
                millis,
                limits.of(ENCOUNTER_END_SPEED),
                limits.of(ENCOUNTER_END_DISTANCE));
    }

    @Override
    public long longestSilence() {
        return limits.millis(ENCOUNTER_END_SILENCE);
    }

    @Override
    public Account describe(Episode episode, String one, String other) {
        long millis = episode.last().millis() - episode.first().millis();
        double median = episode.contacts().stream()
                .mapToDouble(Contact::metres)
                .sorted()
                .toArray()[episode.contacts().size() / 2];
        Evidence evidence = episode.last()
                .addTo(episode.first().addTo(episode.raised().addTo(new Evidence(), "raised"), "first"), "last")
                .seconds("durationSeconds", millis)
                .measured("medianDistanceMetres", median)
                .thresholds(
                        limits,
                        ENCOUNTER_DISTANCE,
                        ENCOUNTER_SPEED,
                        ENCOUNTER_DURATION,
                        ENCOUNTER_DRIFT,
                        ENCOUNTER_SOLITUDE);
        return new Account(
                "%s and %s %s together for %s, about %s apart; the threshold is %s for %s, at up to %s."
                        .formatted(
                                one,
                                other,
                                episode.closed() ? "lay" : "have lain",
                                Words.duration(millis),
                                Words.distance(median),
                                Words.distance(limits.of(ENCOUNTER_DISTANCE)),
                                Words.duration(limits.millis(ENCOUNTER_DURATION)),
                                Words.speed(limits.of(ENCOUNTER_SPEED))),
                evidence);
    }
}
