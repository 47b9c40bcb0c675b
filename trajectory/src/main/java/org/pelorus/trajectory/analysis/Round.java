package org.pelorus.trajectory.analysis;

import static java.util.Objects.requireNonNull;

import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.LongFunction;
import java.util.stream.Collectors;
import org.pelorus.ingest.kafka.TopicRecord;
import org.pelorus.trajectory.chore.Change;
import org.pelorus.trajectory.database.Sql;
import org.pelorus.trajectory.earth.Span;
import org.pelorus.trajectory.port.PortIndex;
import org.pelorus.trajectory.threshold.TrackThreshold;
import org.pelorus.trajectory.track.Movement;
import org.pelorus.trajectory.track.Profile;
import org.pelorus.trajectory.track.TrackPoint;
import org.pelorus.trajectory.track.Tracker;

/**
 * The analysis of one transaction. Its results depend on the stored positions alone, not on how they were batched: a
 * vessel's new fixes extend its state where they are its newest, and otherwise its fixes are replayed from a checkpoint.
 *
 * <p>A busy writer puts off the rows of a feed's vessels that have only grown; see {@link VesselRun#canWait}.
 */
public final class Round {

    /** Two reports further apart than this are not one transmission. */
    public static final long ECHO_MILLIS = 10_000;

    /** Fixes that wait for a verdict can be this much older than a checkpoint. */
    private static final long PROFILE_MARGIN_MILLIS = Duration.ofDays(7).toMillis();

    /** A vessel as this transaction found it. */
    private record Found(long newest, long storedBy, boolean classed, boolean behind, Trail trail) {}

    private final Analysis analysis;
    private final Residents residents;
    private final Connection connection;
    private final PortIndex ports;
    private final Watch.Shift watch;
    private final long horizon;
    private final long now = System.currentTimeMillis();
    private final Map<Integer, Span> replays = new HashMap<>();
    private final Set<Integer> declared = new HashSet<>();
    private final Map<Integer, Found> found = new HashMap<>();
    private final Map<Integer, Head> heads = new HashMap<>();
    private final Map<Integer, VesselRun> runs = new TreeMap<>();
    private final Map<Long, Change> changes = new HashMap<>();
    private Map<Integer, List<TrackPoint>> fresh = Map.of();
    private Map<Integer, Long> uploads = Map.of();
    private Span only = Span.ALWAYS;
    private boolean reprocessing;
    private long transaction;

    Round(
            Analysis analysis,
            Residents residents,
            long horizon,
            PortIndex ports,
            Watch.Shift watch,
            Connection connection) {
        this.analysis = analysis;
        this.residents = residents;
        this.horizon = horizon;
        this.ports = ports;
        this.watch = watch;
        this.connection = connection;
    }

    /** See {@link Analysis#horizon}. */
    public long horizon() {
        return horizon;
    }

    /**
     * Whether memory alone shows that a vessel's row is complete, and that a fix is its newest and no echo of a stored
     * one. Should memory be wrong, {@link #finish} fails, provided that the vessel has only such fixes and no static data.
     */
    public boolean isSurelyNew(int mmsi, long millis, int place) {
        Resident resident = residents.peek(mmsi);
        return resident != null
                && resident.classed()
                && millis > resident.run().asOf()
                && resident.trail().lacks(millis, place);
    }

    /** Runs statements that change vessels' static data, each from a time on, and notes which fixes that concerns. */
    public void changeStaticData(Map<Integer, Long> since, Sql.Statements change) throws SQLException {
        Profiles before = Profiles.load(since, connection);
        change.run();
        Profiles after = Profiles.load(since, connection);
        since.forEach((mmsi, millis) -> {
            Span different = before.differences(after, mmsi, millis);
            if (different != null) {
                replays.put(mmsi, different);
            }
        });
        declared.addAll(since.keySet());
    }

    /**
     * Takes new fixes, each vessel's in order, and gives them as they are to be stored. Store them before {@link #finish}.
     *
     * @param uploadOfVessel the upload that brought each vessel's
     */
    public Map<Integer, List<TrackPoint>> judge(Map<Integer, List<TrackPoint>> fixes, Map<Integer, Long> uploadOfVessel)
            throws SQLException {
        fresh = fixes;
        uploads = uploadOfVessel;
        Set<Integer> vessels = new HashSet<>(fixes.keySet());
        vessels.addAll(declared);
        Map<Integer, List<TrackPoint>> judged = new HashMap<>(fixes);
        bringUp(vessels);
        runs.forEach((mmsi, run) -> judged.put(mmsi, run.extend(fixes.getOrDefault(mmsi, List.of()))));
        return judged;
    }

    /** Writes what is owed of these vessels. */
    void settle(Set<Integer> vessels) throws SQLException {
        bringUp(vessels);
        runs.values().forEach(run -> run.extend(List.of()));
        finish();
    }

    /** Analyses the vessels' fixes in a span again. The changes are queued as if the job were an upload. */
    void redo(Set<Integer> vessels, Span span, long job) throws SQLException {
        uploads = vessels.stream().collect(Collectors.toMap(mmsi -> mmsi, mmsi -> job));
        reprocessing = true;
        only = span;
        declared.addAll(vessels);
        load(vessels);
        vessels.forEach(mmsi -> replays.put(mmsi, span));
        finish();
    }

    /** Begins a run, at the newest stored fix, for each vessel that has something to do and needs no replay. */
    private void bringUp(Set<Integer> vessels) throws SQLException {
        Set<Integer> absent = new HashSet<>();
        for (int mmsi : vessels) {
            Resident resident = residents.take(mmsi);
            if (resident == null
                    || declared.contains(mmsi)
                    || hasFixUpTo(mmsi, resident.run().asOf())) {
                absent.add(mmsi);
            } else {
                carryOn(mmsi, resident);
            }
        }
        load(absent);
        replays.entrySet()
                .removeIf(replay ->
                        replay.getValue().since() > found(replay.getKey()).newest());
        List<Checkpoint> extended = new ArrayList<>();
        Map<Integer, Span> arrears = new HashMap<>();
        heads.forEach((mmsi, head) -> {
            List<TrackPoint> fixes = fresh.get(mmsi);
            if (fixes != null && (hasFixUpTo(mmsi, head.newest()) || replays.containsKey(mmsi))) {
                replays.merge(
                        mmsi,
                        new Span(
                                fixes.get(0).millis(),
                                fixes.get(fixes.size() - 1).millis()),
                        Span::union);
            } else if (!replays.containsKey(mmsi) && (fixes != null || head.isBehind())) {
                extended.add(head.saved());
                arrears.compute(mmsi, (key, none) -> head.isBehind() ? head.arrears() : null);
            }
        });
        Map<Integer, VesselRun> begun = begin(extended);
        StoredFixes.forEach(
                arrears, (mmsi, fix) -> requireNonNull(begun.get(mmsi)).catchUp(fix), connection);
    }

    private boolean hasFixUpTo(int mmsi, long millis) {
        List<TrackPoint> fixes = fresh.get(mmsi);
        return fixes != null && fixes.get(0).millis() <= millis;
    }

    private void load(Set<Integer> vessels) throws SQLException {
        long earliest = fresh.values().stream()
                .mapToLong(fixes -> fixes.get(0).millis())
                .min()
                .orElse(now);
        heads.putAll(Head.of(vessels, Instant.ofEpochMilli(earliest - ECHO_MILLIS), connection));
        heads.forEach((mmsi, head) -> found.put(
                mmsi,
                new Found(
                        head.newest(),
                        head.storedBy(),
                        head.classed(),
                        head.isBehind(),
                        new Trail(head.latest(), List.of()))));
    }

    private void carryOn(int mmsi, Resident resident) {
        VesselRun.Paused before = resident.run();
        found.put(mmsi, new Found(before.asOf(), resident.storedBy(), resident.classed(), true, resident.trail()));
        runs.put(
                mmsi,
                new VesselRun(
                        mmsi,
                        before,
                        setting(mmsi, before.profiles()),
                        watch.carryOn(mmsi, before.lookout()),
                        change(mmsi)));
    }

    private Map<Integer, VesselRun> begin(List<Checkpoint> origins) throws SQLException {
        Profiles profiles = Profiles.load(
                origins.stream()
                        .collect(Collectors.toMap(Checkpoint::mmsi, origin -> origin.asOf() - PROFILE_MARGIN_MILLIS)),
                connection);
        Map<Integer, VesselRun> begun = new HashMap<>();
        for (Checkpoint origin : origins) {
            int mmsi = origin.mmsi();
            begun.put(
                    mmsi,
                    new VesselRun(
                            origin,
                            setting(mmsi, profiles.ofVessel(mmsi)),
                            watch.resume(mmsi, origin.watch()),
                            change(mmsi)));
        }
        runs.putAll(begun);
        return begun;
    }

    private Tracker.Setting setting(int mmsi, LongFunction<Profile> profiles) {
        long lateBefore = lateBefore(mmsi);
        Span replay = replays.getOrDefault(mmsi, Span.ALWAYS);
        return new Tracker.Setting(
                analysis.thresholds(), ports, profiles, millis -> millis < lateBefore && replay.includes(millis));
    }

    private Change change(int mmsi) {
        return changes.computeIfAbsent(upload(mmsi), upload -> new Change());
    }

    private long upload(int mmsi) {
        return uploads.getOrDefault(mmsi, TopicRecord.NO_UPLOAD);
    }

    /**
     * Writes what the round has found.
     *
     * @throws Overtaken where a vessel's state was not its newest
     */
    public void finish() throws SQLException {
        replay();
        boolean busy = residents.isBusyWith(runs.size());
        List<Pass> passes = new ArrayList<>();
        List<Movement> written = new ArrayList<>();
        List<Movement> waiting = new ArrayList<>();
        List<Checkpoint> checkpoints = new ArrayList<>();
        List<Checkpoint> newHeads = new ArrayList<>();
        List<CurrentPositions.Row> current = new ArrayList<>();
        for (Map.Entry<Integer, VesselRun> entry : runs.entrySet()) {
            int mmsi = entry.getKey();
            VesselRun run = entry.getValue();
            if (busy && fresh.containsKey(mmsi) && upload(mmsi) == TopicRecord.NO_UPLOAD && run.canWait()) {
                waiting.add(run.movement());
            } else {
                passes.add(run.finish(lateBefore(mmsi), connection));
                written.add(run.movement());
                Optional.ofNullable(run.head()).ifPresent(newHeads::add);
            }
            checkpoints.addAll(run.checkpoints());
            Optional.ofNullable(run.current())
                    .ifPresent(fix -> current.add(
                            new CurrentPositions.Row(mmsi, fix, found(mmsi).storedBy())));
        }
        transaction = CurrentPositions.renew(current, connection);
        MovementTables.store(written, waiting, passes, connection);
        Checkpoint.store(checkpoints, newHeads, passes, connection);
        for (Map.Entry<Long, Change> change : changes.entrySet()) {
            change.getValue().enqueue(analysis.chores(), change.getKey(), connection);
        }
        watch.store(
                passes, declared.stream().collect(Collectors.toMap(mmsi -> mmsi, this::lateBefore)), only, connection);
    }

    private void replay() throws SQLException {
        Map<Integer, Checkpoint> origins = Checkpoint.before(replays, horizon, connection);
        Map<Integer, VesselRun> replayed = begin(replays.keySet().stream()
                .map(mmsi -> origins.getOrDefault(mmsi, Checkpoint.beforeAll(mmsi)))
                .toList());
        for (Map.Entry<Integer, VesselRun> entry : replayed.entrySet()) {
            VesselRun run = entry.getValue();
            run.replay(requireNonNull(replays.get(entry.getKey())), now, connection);
            Head head = requireNonNull(heads.get(entry.getKey()));
            if (head.isBehind() && run.current() != null) {
                run.alsoTell(head.arrears());
            }
        }
    }

    /** Call it once the transaction has been committed, and not otherwise. */
    public void remember() {
        found.forEach((mmsi, was) -> {
            VesselRun run = runs.get(mmsi);
            boolean extended = run != null && !replays.containsKey(mmsi);
            residents.setOwed(mmsi, run == null ? was.behind : !run.hasWrittenHead() && (extended || was.behind));
            List<TrackPoint> fixes = fresh.get(mmsi);
            if (run != null && extended && (fixes != null || !heads.containsKey(mmsi))) {
                residents.keep(
                        mmsi, run.pause(), fixes == null ? was.trail : was.trail.plus(fixes), was.classed, transaction);
            }
        });
    }

    /** By the vessel's newest fix; or by the wall clock, lest one fix from a wrong clock make all after it late. */
    private long lateBefore(int mmsi) {
        return reprocessing
                ? Long.MAX_VALUE
                : Math.min(found(mmsi).newest(), now) - analysis.thresholds().millis(TrackThreshold.LATE_AFTER);
    }

    private Found found(int mmsi) {
        return requireNonNull(found.get(mmsi));
    }
}
