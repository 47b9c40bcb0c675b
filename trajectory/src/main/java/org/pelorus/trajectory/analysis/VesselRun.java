package org.pelorus.trajectory.analysis;

import static java.util.Objects.requireNonNullElse;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.pelorus.trajectory.chore.Change;
import org.pelorus.trajectory.earth.Grid;
import org.pelorus.trajectory.earth.Span;
import org.pelorus.trajectory.track.Lookout;
import org.pelorus.trajectory.track.Movement;
import org.pelorus.trajectory.track.TrackPoint;
import org.pelorus.trajectory.track.Tracker;

/** Takes one vessel's analysis forward from a checkpoint, and collects what is to be stored. */
final class VesselRun {
    /** A late fix costs a replay of about so many; each checkpoint costs as much space as three positions. */
    private static final int FIXES_PER_CHECKPOINT = 128;

    /** A fix dated further ahead than this comes from a wrong clock, or from a replay that is meant to run ahead. */
    private static final long CLOCK_ERROR_MILLIS = 3_600_000;

    private static final int MOST_MISDATED = 10;

    private final Checkpoint origin;
    private final Tracker tracker;
    private final Lookout lookout;
    private final Change change;
    private final List<Checkpoint> checkpoints = new ArrayList<>();
    private final Map<List<Number>, TrackPoint> corrections = new HashMap<>();
    private long asOf;
    private int unsaved;
    private boolean replayed;
    private @Nullable Checkpoint head;
    private @Nullable Span news;

    VesselRun(Checkpoint origin, Tracker.Setting setting, Lookout lookout, Change change) {
        this.origin = origin;
        this.tracker = new Tracker(origin.mmsi(), origin.track(), setting, lookout);
        this.lookout = lookout;
        this.change = change;
        this.asOf = origin.asOf();
        this.unsaved = origin.unsaved();
    }

    /** With fixes that are newer than all before and not yet stored. Gives them as they are to be stored. */
    List<TrackPoint> extend(List<TrackPoint> fixes) {
        for (TrackPoint fix : fixes) {
            add(fix, true);
        }
        List<TrackPoint> judged =
                fixes.stream().map(tracker.results()::takeVerdict).toList();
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
                ? StoredFixes.first(origin.mmsi(), new Span(horizon + 1, Span.LAST), MOST_MISDATED + 1, connection)
                : List.of();
        boolean misdated = !ahead.isEmpty() && ahead.size() <= MOST_MISDATED;
        for (long skipped = 0; ; skipped = 2 * skipped + 1) {
            Checkpoint old = misdated
                    ? null
                    : Checkpoint.from(origin.mmsi(), Math.max(asOf, changed.until()) + 1, skipped, connection);
            long until = old != null ? old.asOf() : misdated ? horizon : Span.LAST;
            StoredFixes.forEach(origin.mmsi(), new Span(asOf + 1, until), stored -> readd(stored, changed), connection);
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
        return new Checkpoint(origin.mmsi(), asOf, tracker.save(), lookout.save(), unsaved);
    }

    private void reachNewest() {
        head = state();
        tracker.reportOpen();
    }

    private void correct(TrackPoint judged) {
        corrections.put(List.of(judged.millis(), judged.place()), judged);
        note(judged);
    }

    private void note(TrackPoint fix) {
        Span moment = new Span(fix.millis(), fix.millis());
        news = news == null ? moment : news.union(moment);
        change.add(fix);
    }

    /** Corrects the stored fixes that are now judged otherwise, and notes the vessel in the change. */
    Pass finish(long lateBefore, Connection connection) throws SQLException {
        tracker.results().verdicts().forEach(this::correct);
        StoredFixes.correct(origin.mmsi(), corrections.values(), connection);
        long since = LongStream.concat(
                        movement().trajectories().stream()
                                .mapToLong(row -> row.stretch().start()),
                        movement().segments().stream().mapToLong(Movement.Segment::trajectoryStart))
                .reduce(Math.max(origin.asOf(), 0), Math::min);
        change.add(
                origin.mmsi(),
                new Span(since, asOf),
                requireNonNullElse(news, new Span(Math.max(asOf, 0), Math.max(asOf, 0))));
        return new Pass(origin.mmsi(), origin.asOf(), head == null ? asOf : Movement.OPEN, replayed, lateBefore);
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
        return head;
    }

    @Nullable
    TrackPoint current() {
        return head == null ? null : tracker.last();
    }
}
