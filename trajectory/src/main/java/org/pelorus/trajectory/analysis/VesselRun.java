package org.pelorus.trajectory.analysis;

import static java.util.Objects.requireNonNullElse;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongFunction;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.pelorus.trajectory.chore.Change;
import org.pelorus.trajectory.earth.Grid;
import org.pelorus.trajectory.earth.Span;
import org.pelorus.trajectory.track.Lookout;
import org.pelorus.trajectory.track.Movement;
import org.pelorus.trajectory.track.Profile;
import org.pelorus.trajectory.track.TrackPoint;
import org.pelorus.trajectory.track.Tracker;

/** Takes one vessel's analysis forward from a checkpoint, and collects what is to be stored. */
final class VesselRun {
    /** A late fix costs a replay of about so many; each checkpoint costs as much space as three positions. */
    private static final int FIXES_PER_CHECKPOINT = 128;

    /** A fix dated further ahead than this comes from a wrong clock, or from a replay that is meant to run ahead. */
    private static final long CLOCK_ERROR_MILLIS = 3_600_000;

    private static final int MOST_MISDATED = 10;

    /** A prime, which puts neighbouring MMSIs far apart. */
    private static final long SCATTER = 185_401;

    /**
     * All that the next run needs to go on from this one.
     *
     * @param storedAsOf the time up to which the vessel's rows and head are written
     * @param news the span of the fixes since
     */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    record Paused(
            Tracker.State track,
            Lookout lookout,
            LongFunction<Profile> profiles,
            long asOf,
            int unsaved,
            long storedAsOf,
            @Nullable Span news,
            long @Nullable [] outline) {}

    private final int mmsi;
    private final long origin;
    private final Tracker tracker;
    private final Lookout lookout;
    private final LongFunction<Profile> profiles;
    private final Change change;
    private final List<Checkpoint> checkpoints = new ArrayList<>();
    private final Map<List<Number>, TrackPoint> corrections = new HashMap<>();
    private long @Nullable [] storedOutline;
    private long asOf;
    private int unsaved;
    private boolean replayed;
    private boolean reachedNewest;
    private boolean finished;
    private @Nullable Span news;

    VesselRun(Checkpoint origin, Tracker.Setting setting, Lookout lookout, Change change) {
        this.mmsi = origin.mmsi();
        this.origin = origin.asOf();
        this.tracker = new Tracker(mmsi, origin.track(), setting, lookout);
        this.lookout = lookout;
        this.profiles = setting.profiles();
        this.change = change;
        this.asOf = origin.asOf();
        this.unsaved = origin.unsaved();
    }

    VesselRun(int mmsi, Paused before, Tracker.Setting setting, Lookout lookout, Change change) {
        this.mmsi = mmsi;
        this.origin = before.storedAsOf;
        this.tracker = new Tracker(mmsi, before.track, setting, lookout);
        this.lookout = lookout;
        this.profiles = setting.profiles();
        this.change = change;
        this.asOf = before.asOf;
        this.unsaved = before.unsaved;
        this.news = before.news;
        this.storedOutline = before.outline;
    }

    /** With the next of the fixes that were stored after its head. */
    void catchUp(TrackPoint stored) {
        readd(stored, Span.ALWAYS);
    }

    /** Has the chores hear of fixes that they were never told of. */
    void alsoTell(Span fixes) {
        news = news == null ? fixes : news.union(fixes);
    }

    /** With fixes that are newer than all before and not yet stored. Gives them as they are to be stored. */
    List<TrackPoint> extend(List<TrackPoint> fixes) {
        for (TrackPoint fix : fixes) {
            add(fix, true);
        }
        List<TrackPoint> judged = new ArrayList<>(fixes.size());
        for (TrackPoint fix : fixes) {
            judged.add(tracker.results().takeVerdict(fix));
        }
        reachNewest();
        return judged;
    }

    /**
     * With stored fixes, through a span and on until the state is again what it was.
     *
     * @param now the wall clock. Where the span is of the present, a few fixes dated in the future are flagged as wild
     */
    void replay(Span changed, long now, Connection connection) throws SQLException {
        replayed = true;
        long horizon = now + CLOCK_ERROR_MILLIS;
        boolean live = changed.until() <= horizon && changed.until() >= now - CLOCK_ERROR_MILLIS;
        List<TrackPoint> ahead = live
                ? StoredFixes.first(mmsi, new Span(horizon + 1, Span.LAST), MOST_MISDATED + 1, connection)
                : List.of();
        boolean misdated = !ahead.isEmpty() && ahead.size() <= MOST_MISDATED;
        for (long skipped = 0; ; skipped = 2 * skipped + 1) {
            Checkpoint old =
                    misdated ? null : Checkpoint.from(mmsi, Math.max(asOf, changed.until()) + 1, skipped, connection);
            long until = old != null ? old.asOf() : misdated ? horizon : Span.LAST;
            StoredFixes.forEach(mmsi, new Span(asOf + 1, until), stored -> readd(stored, changed), connection);
            if (old == null) {
                ahead.stream()
                        .filter(fix -> misdated && !fix.wild())
                        .forEach(fix -> correct(fix.asReported().flaggedWild()));
                reachNewest();
                return;
            }
            asOf = old.asOf();
            if (tracker.isCalm() && checkpoint().hasStateOf(old)) {
                return;
            }
        }
    }

    private void readd(TrackPoint stored, Span changed) {
        // The first fix after the span counts too: the leg that leads to it is new.
        add(stored.asReported(), stored.millis() >= changed.since() && asOf <= changed.until());
        TrackPoint judged = tracker.results().takeVerdict(stored);
        if (!judged.equals(stored)) {
            correct(judged);
        }
    }

    private void add(TrackPoint fix, boolean isNews) {
        // A replay could not judge anew the fixes that wait for a verdict at its checkpoint.
        if (unsaved >= FIXES_PER_CHECKPOINT && fix.millis() > asOf && tracker.isCalm()) {
            checkpoint();
        }
        TrackPoint before = tracker.last();
        if (isNews) {
            note(fix);
            if (before != null && fix.millis() - before.millis() <= Grid.SLICE_MILLIS) {
                change.add(before);
            }
        }
        tracker.add(fix);
        asOf = fix.millis();
        unsaved++;
    }

    private Checkpoint checkpoint() {
        unsaved = 0;
        Checkpoint checkpoint = state();
        checkpoints.add(checkpoint);
        return checkpoint;
    }

    private Checkpoint state() {
        return new Checkpoint(mmsi, asOf, tracker.save(), lookout.save(), unsaved);
    }

    private void reachNewest() {
        reachedNewest = true;
        tracker.reportOpen();
    }

    private void correct(TrackPoint judged) {
        corrections.put(List.of(judged.millis(), judged.place()), judged);
        note(judged);
    }

    private void note(TrackPoint fix) {
        alsoTell(new Span(fix.millis(), fix.millis()));
        change.add(fix);
    }

    /**
     * Whether its rows can be written later: they have only grown, and by less than a slice. Each vessel has slices of
     * its own for this, so that not all are written at once.
     */
    boolean canWait() {
        TrackPoint last = tracker.last();
        long phase = Math.floorMod(mmsi * SCATTER, Grid.SLICE_MILLIS);
        return storedOutline != null
                && Grid.slice(origin + phase) == Grid.slice(asOf + phase)
                && last != null
                && last.millis() == asOf
                && tracker.isCalm()
                && movement().verdicts().isEmpty()
                && Arrays.equals(storedOutline, movement().outline())
                && !lookout.hasNews();
    }

    Paused pause() {
        return finished
                ? new Paused(
                        tracker.state(),
                        lookout,
                        profiles,
                        asOf,
                        unsaved,
                        asOf,
                        null,
                        movement().outline())
                : new Paused(tracker.state(), lookout, profiles, asOf, unsaved, origin, news, storedOutline);
    }

    /** Corrects the stored fixes that are now judged otherwise, and notes the vessel in the change. */
    Pass finish(long lateBefore, Connection connection) throws SQLException {
        finished = true;
        tracker.results().verdicts().forEach(this::correct);
        StoredFixes.correct(mmsi, corrections.values(), connection);
        long since = LongStream.concat(
                        movement().trajectories().stream()
                                .mapToLong(row -> row.stretch().start()),
                        movement().segments().stream().mapToLong(Movement.Segment::trajectoryStart))
                .reduce(Math.max(origin, 0), Math::min);
        change.add(
                mmsi, new Span(since, asOf), requireNonNullElse(news, new Span(Math.max(asOf, 0), Math.max(asOf, 0))));
        return new Pass(mmsi, origin, reachedNewest ? Movement.OPEN : asOf, replayed, lateBefore);
    }

    Movement movement() {
        return tracker.results();
    }

    List<Checkpoint> checkpoints() {
        return checkpoints;
    }

    /** Null, as is the current position, where it has stopped short of the newest fix. */
    @Nullable
    Checkpoint head() {
        return reachedNewest ? state() : null;
    }

    boolean hasWrittenHead() {
        return finished && reachedNewest;
    }

    @Nullable
    TrackPoint current() {
        return reachedNewest ? tracker.last() : null;
    }
}
