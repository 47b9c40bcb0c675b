package org.pelorus.alerts.vessel;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pelorus.ingest.report.Mmsi;
import org.pelorus.trajectory.track.Lookout;
import org.pelorus.trajectory.track.Movement;
import org.pelorus.trajectory.track.Profile;
import org.pelorus.trajectory.track.SavedState;
import org.pelorus.trajectory.track.Step;
import org.pelorus.trajectory.track.TrackPoint;

/** All of one vessel's detectors. */
final class VesselLookout implements Lookout {
    /** Those that begin anew with each track. */
    static final class OfTrack {

        Loitering loitering = new Loitering();
        Drifting drifting = new Drifting();
        SuddenStop suddenStop = new SuddenStop();
        Distress distress = new Distress();
    }

    /** All that is saved. */
    static final class State {
        OfTrack track = new OfTrack();
        ZoneVisits zones = new ZoneVisits();
        Impostors impostors = new Impostors();
    }

    private final State state;
    private final Scene scene;
    private final boolean isBeacon;
    private final @Nullable List<Object> openBefore;
    private @Nullable List<Object> open;
    private boolean retracted;
    private boolean concluded;

    VesselLookout(byte[] saved, Scene scene) {
        this(SavedState.read(saved, State.class), null, scene);
    }

    private VesselLookout(State state, @Nullable List<Object> openBefore, Scene scene) {
        this.state = state;
        this.openBefore = openBefore;
        this.scene = scene;
        this.isBeacon = Mmsi.beacon(scene.mmsi) != null;
    }

    VesselLookout carryOn(Scene next) {
        return new VesselLookout(state, open, next);
    }

    private List<Detector> detectors() {
        OfTrack track = state.track;
        return isBeacon ? List.of(track.distress) : List.of(track.loitering, track.drifting, track.suddenStop);
    }

    @Override
    public void advanceTo(long millis) {
        scene.settled = millis;
        state.impostors.advanceTo(millis, scene);
    }

    @Override
    public void see(Step step) {
        for (Detector detector : detectors()) {
            detector.see(step, scene);
        }
        if (!isBeacon) {
            state.zones.see(step, scene);
        }
    }

    @Override
    public void seeRival(TrackPoint stray, TrackPoint own, int turns, TrackPoint first, Profile profile) {
        retracted |= state.impostors.seeRival(stray, own, turns, first, profile, scene);
    }

    @Override
    public void seeJump(TrackPoint from, TrackPoint to, TrackPoint confirming, int turns, Profile profile) {
        state.zones.leaveAll(scene);
        state.impostors.seeJump(from, to, confirming, turns, profile, scene);
    }

    @Override
    public void lose(TrackPoint last) {
        state.zones.lose(last, scene);
        detectors().forEach(detector -> detector.report(scene));
        state.track = new OfTrack();
    }

    @Override
    public void retract() {
        state.track = new OfTrack();
        state.zones.retract();
        retracted = true;
    }

    @Override
    public byte[] save() {
        return SavedState.write(state);
    }

    @Override
    public boolean hasNews() {
        conclude(true);
        return retracted || scene.hasSettled() || !requireNonNull(open).equals(openBefore);
    }

    /** Whether something that it had reported as open may have gone without being closed. */
    boolean hasRetracted() {
        return retracted;
    }

    /** What it has found; with what still goes on, where it has seen the newest fix. */
    Scene conclude(boolean reachedNewest) {
        if (reachedNewest && !concluded) {
            concluded = true;
            scene.settled = Movement.OPEN;
            detectors().forEach(detector -> detector.report(scene));
            state.zones.report(scene);
            state.impostors.report(scene);
            open = scene.open();
        }
        return scene;
    }
}
