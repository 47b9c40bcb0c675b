package org.pelorus.trajectory.analysis;

import java.sql.Connection;
import java.util.List;
import java.util.Map;
import org.pelorus.trajectory.earth.Span;
import org.pelorus.trajectory.track.Lookout;
import org.pelorus.trajectory.track.Profile;
import org.pelorus.trajectory.track.Step;
import org.pelorus.trajectory.track.TrackPoint;

/** The shift, and the lookout, of {@link Watch#NONE}. */
final class Idle implements Watch.Shift, Lookout {
    @Override
    public Lookout resume(int mmsi, byte[] saved) {
        return this;
    }

    @Override
    public void store(List<Pass> passes, Map<Integer, Long> declared, Span only, Connection connection) {}

    @Override
    public void advanceTo(long millis) {}

    @Override
    public void see(Step step) {}

    @Override
    public void seeRival(TrackPoint stray, TrackPoint own, int turns, TrackPoint first, Profile profile) {}

    @Override
    public void seeJump(TrackPoint from, TrackPoint to, TrackPoint confirming, int turns, Profile profile) {}

    @Override
    public void lose(TrackPoint last) {}

    @Override
    public void retract() {}

    @Override
    public byte[] save() {
        return new byte[0];
    }

    @Override
    public Lookout carryOn(int mmsi, Lookout earlier) {
        return this;
    }

    @Override
    public boolean hasNews() {
        return false;
    }
}
