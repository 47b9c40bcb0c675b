package org.pelorus.trajectory.track;

import java.util.function.LongFunction;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;
import org.pelorus.trajectory.earth.Earth;
import org.pelorus.trajectory.earth.Grid;
import org.pelorus.trajectory.port.Port;
import org.pelorus.trajectory.port.PortIndex;
import org.pelorus.trajectory.threshold.Thresholds;
import org.pelorus.trajectory.threshold.TrackThreshold;

/**
 * Analyses one vessel's fixes, which must come in the order of time and place. It can be saved and resumed between any
 * two without a difference to the results.
 */
public final class Tracker {
    /** All that is saved. */
    public static final class State {
        @Nullable
        TrackPoint last;

        Sieve sieve = new Sieve();
        Pace pace = new Pace();
        Segmenter segmenter = new Segmenter();
        PortStay stay = new PortStay();
    }

    /**
     * What it reads besides the fixes.
     *
     * @param profiles what the vessel had said of itself by a time
     * @param late whether a fix at a time has come late
     */
    public record Setting(Thresholds limits, PortIndex ports, LongFunction<Profile> profiles, LongPredicate late) {}

    private final State state;
    private final Setting setting;
    private final Thresholds limits;
    private final Lookout lookout;
    private final Movement out;

    public Tracker(int mmsi, byte[] saved, Setting setting, Lookout lookout) {
        this(mmsi, SavedState.read(saved, State.class), setting, lookout);
    }

    /** Goes on with the {@link #state} of one that is no longer used. */
    public Tracker(int mmsi, State state, Setting setting, Lookout lookout) {
        this.state = state;
        this.setting = setting;
        this.limits = setting.limits;
        this.lookout = lookout;
        this.out = new Movement(mmsi);
    }

    public void add(TrackPoint fix) {
        out.now = fix.millis();
        lookout.advanceTo(fix.millis());
        TrackPoint own = state.last;
        Sieve.Rival rival = own == null ? null : state.sieve.sort(fix, own, limits);
        if (own == null || rival == null) {
            follow(fix);
        } else if (state.sieve.takesOver(rival, own, state.pace.longestInterval(), limits)) {
            changeTrack(own, rival);
        } else {
            out.judge(fix.flaggedWild());
            lookout.seeRival(fix, own, rival.turns, rival.first, profile(fix));
        }
    }

    private void changeTrack(TrackPoint own, Sieve.Rival rival) {
        if (state.pace.longestInterval() == 0) {
            out.retract(own);
            lookout.retract();
            beginTrack();
        } else {
            endTrack(own, null);
            lookout.seeJump(own, rival.run.get(0), rival.last, rival.turns, profile(rival.last));
        }
        state.last = null;
        rival.run.forEach(this::follow);
    }

    private void follow(TrackPoint fix) {
        TrackPoint last = state.last;
        if (last != null && last.millis() == fix.millis()) {
            out.judge(fix);
            return;
        }
        TrackPoint previous = last;
        if (last != null && isGap(last, fix)) {
            endTrack(last, overdue(last));
            previous = null;
        }
        Pace.Measured measured = state.pace.measure(fix, previous, limits);
        TrackPoint point = measured.point();
        Port port = setting.ports.at(point);
        if (last != null && state.segmenter.stopPlace() == null) {
            long silence = point.millis() - last.millis();
            state.stay.check(point, silence, setting.ports, limits, out);
            if (previous == null
                    && port != null
                    && port.equals(setting.ports.at(last))
                    && silence <= limits.millis(TrackThreshold.PORT_END_SILENCE)) {
                // Many switch off as soon as they are alongside, before a stop can be seen.
                state.stay.stopAt(port.id(), Stretch.at(last.millis()).plus(Stretch.at(point.millis())), out);
            }
        }
        state.segmenter.add(measured, previous, port, limits, out);
        Long stopPort = state.segmenter.stopPort();
        if (stopPort != null) {
            state.stay.stopAt(stopPort, state.segmenter.segment(), out);
        }
        state.last = point;
        out.judge(point);
        Step step = new Step(
                point,
                previous,
                measured.knots(),
                measured.madeGoodKnots(),
                state.segmenter.stopPlace() != null,
                port != null,
                profile(point));
        if (last == null || Grid.slice(last.millis()) != Grid.slice(point.millis())) {
            sample(step, last == null ? 0 : last.millis());
        }
        lookout.see(step);
    }

    /** A vessel that is found where it had stopped is taken to have stayed. */
    private boolean isGap(TrackPoint last, TrackPoint fix) {
        long silence = fix.millis() - last.millis();
        if (silence <= limits.millis(TrackThreshold.GAP_SHORTEST)) {
            return false;
        }
        Moment stop = state.segmenter.stopPlace();
        boolean stayed = stop != null && Earth.metres(stop, fix) <= limits.of(TrackThreshold.STOP_END_RADIUS);
        return silence > (stayed ? limits.millis(TrackThreshold.GAP_LONGEST) : state.pace.allowedSilence(limits));
    }

    private long overdue(TrackPoint last) {
        return last.millis() + state.pace.allowedSilence(limits);
    }

    private void endTrack(TrackPoint last, @Nullable Long overdue) {
        state.segmenter.report(overdue, out.now, out);
        lookout.lose(last);
        beginTrack();
    }

    private void beginTrack() {
        state.pace = new Pace();
        state.segmenter = new Segmenter();
    }

    private void sample(Step step, long previousMillis) {
        Sample sample = new Sample(
                out.mmsi,
                Moment.of(step.point()),
                previousMillis,
                step.knots(),
                step.point().status(),
                step.profile().shipType(),
                step.profile().lengthMetres(),
                step.inPort(),
                setting.late.test(step.millis()));
        out.samples.put(sample.slice(), sample);
    }

    private Profile profile(TrackPoint fix) {
        return setting.profiles.apply(fix.millis());
    }

    /** The newest plausible fix. */
    public @Nullable TrackPoint last() {
        return state.last;
    }

    /** Whether no later fix can change the verdict on one so far. */
    public boolean isCalm() {
        return state.sieve.isCalm() && state.pace.longestInterval() > 0;
    }

    public State state() {
        return state;
    }

    public byte[] save() {
        return SavedState.write(state);
    }

    /** Adds what is still growing to the results. Call it after the vessel's newest fix. */
    public void reportOpen() {
        if (state.last != null) {
            state.segmenter.report(overdue(state.last), Movement.OPEN, out);
            state.stay.report(Movement.OPEN, out);
        }
    }

    public Movement results() {
        return out;
    }
}
