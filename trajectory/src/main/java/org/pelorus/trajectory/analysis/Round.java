package org.pelorus.trajectory.analysis;

import static java.util.Objects.requireNonNull;

import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.pelorus.ingest.kafka.TopicRecord;
import org.pelorus.trajectory.chore.Change;
import org.pelorus.trajectory.database.Sql;
import org.pelorus.trajectory.earth.Span;
import org.pelorus.trajectory.port.PortIndex;
import org.pelorus.trajectory.threshold.TrackThreshold;
import org.pelorus.trajectory.track.TrackPoint;
import org.pelorus.trajectory.track.Tracker;

/**
 * The analysis of one transaction. Its results depend on the stored positions alone, not on how they were batched: a
 * vessel's new fixes extend its state where they are its newest, and otherwise its fixes are replayed from a checkpoint.
 */
public final class Round {
    /** Fixes that wait for a verdict can be this much older than a checkpoint. */
    private static final long PROFILE_MARGIN_MILLIS = Duration.ofDays(7).toMillis();

    private final Analysis analysis;
    private final Connection connection;
    private final PortIndex ports;
    private final Watch.Shift watch;
    private final long now = System.currentTimeMillis();
    private final Map<Integer, Span> replays = new HashMap<>();
    private final Set<Integer> declared = new HashSet<>();
    private final Map<Integer, VesselRun> runs = new TreeMap<>();
    private final Map<Long, Change> changes = new HashMap<>();
    private Map<Integer, Checkpoint> heads = Map.of();
    private Map<Integer, Long> uploads = Map.of();
    private Span only = Span.ALWAYS;
    private boolean reprocessing;

    private final long horizon;

    Round(Analysis analysis, long horizon, PortIndex ports, Watch.Shift watch, Connection connection) {
        this.horizon = horizon;
        this.analysis = analysis;
        this.ports = ports;
        this.watch = watch;
        this.connection = connection;
    }

    /** See {@link Analysis#horizon}. */
    public long horizon() {
        return horizon;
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
    public Map<Integer, List<TrackPoint>> judge(Map<Integer, List<TrackPoint>> fresh, Map<Integer, Long> uploadOfVessel)
            throws SQLException {
        uploads = uploadOfVessel;
        Set<Integer> vessels = new HashSet<>(fresh.keySet());
        vessels.addAll(declared);
        heads = vessels.isEmpty() ? Map.of() : Checkpoint.heads(vessels, connection);
        replays.entrySet()
                .removeIf(replay ->
                        replay.getValue().since() > head(replay.getKey()).asOf());
        List<Checkpoint> extended = new ArrayList<>();
        fresh.forEach((mmsi, fixes) -> {
            Span span =
                    new Span(fixes.get(0).millis(), fixes.get(fixes.size() - 1).millis());
            if (span.since() <= head(mmsi).asOf() || replays.containsKey(mmsi)) {
                replays.merge(mmsi, span, Span::union);
            } else {
                extended.add(head(mmsi));
            }
        });
        Map<Integer, List<TrackPoint>> judged = new HashMap<>(fresh);
        begin(extended).forEach((mmsi, run) -> judged.put(mmsi, run.extend(requireNonNull(fresh.get(mmsi)))));
        return judged;
    }

    /** Analyses the vessels' fixes in a span again. The changes are queued as if the job were an upload. */
    void redo(Set<Integer> vessels, Span span, long job) throws SQLException {
        uploads = vessels.stream().collect(Collectors.toMap(mmsi -> mmsi, mmsi -> job));
        reprocessing = true;
        only = span;
        declared.addAll(vessels);
        vessels.forEach(mmsi -> replays.put(mmsi, span));
        finish();
    }

    public void finish() throws SQLException {
        Map<Integer, Checkpoint> origins = Checkpoint.before(replays, horizon, connection);
        Map<Integer, VesselRun> replayed = begin(replays.keySet().stream()
                .map(mmsi -> origins.getOrDefault(mmsi, Checkpoint.beforeAll(mmsi)))
                .toList());
        for (Map.Entry<Integer, VesselRun> run : replayed.entrySet()) {
            run.getValue().replay(requireNonNull(replays.get(run.getKey())), now, connection);
        }
        List<Pass> passes = new ArrayList<>();
        Map<Integer, TrackPoint> current = new TreeMap<>();
        for (Map.Entry<Integer, VesselRun> run : runs.entrySet()) {
            passes.add(run.getValue().finish(lateBefore(run.getKey()), connection));
            current.compute(run.getKey(), (mmsi, none) -> run.getValue().current());
        }
        StoredFixes.makeCurrent(current, connection);
        MovementTables.store(runs.values().stream().map(VesselRun::movement).toList(), passes, connection);
        Checkpoint.store(
                runs.values().stream()
                        .flatMap(run -> run.checkpoints().stream())
                        .toList(),
                runs.values().stream()
                        .flatMap(run -> Stream.ofNullable(run.head()))
                        .toList(),
                passes,
                connection);
        for (Map.Entry<Long, Change> change : changes.entrySet()) {
            change.getValue().enqueue(analysis.chores(), change.getKey(), connection);
        }
        watch.store(
                passes, declared.stream().collect(Collectors.toMap(mmsi -> mmsi, this::lateBefore)), only, connection);
    }

    private Map<Integer, VesselRun> begin(List<Checkpoint> origins) throws SQLException {
        Profiles profiles = Profiles.load(
                origins.stream()
                        .collect(Collectors.toMap(Checkpoint::mmsi, origin -> origin.asOf() - PROFILE_MARGIN_MILLIS)),
                connection);
        Map<Integer, VesselRun> begun = new HashMap<>();
        for (Checkpoint origin : origins) {
            int mmsi = origin.mmsi();
            long lateBefore = lateBefore(mmsi);
            Span replay = replays.getOrDefault(mmsi, Span.ALWAYS);
            Tracker.Setting setting = new Tracker.Setting(
                    analysis.thresholds(),
                    ports,
                    millis -> profiles.at(mmsi, millis),
                    millis -> millis < lateBefore && replay.includes(millis));
            Change change =
                    changes.computeIfAbsent(uploads.getOrDefault(mmsi, TopicRecord.NO_UPLOAD), upload -> new Change());
            begun.put(mmsi, new VesselRun(origin, setting, watch.resume(mmsi, origin.watch()), change));
        }
        runs.putAll(begun);
        return begun;
    }

    /** By the vessel's newest fix; or by the wall clock, lest one fix from a wrong clock make all after it late. */
    private long lateBefore(int mmsi) {
        return reprocessing
                ? Long.MAX_VALUE
                : Math.min(head(mmsi).asOf(), now) - analysis.thresholds().millis(TrackThreshold.LATE_AFTER);
    }

    private Checkpoint head(int mmsi) {
        Checkpoint head = heads.get(mmsi);
        return head == null ? Checkpoint.beforeAll(mmsi) : head;
    }
}
