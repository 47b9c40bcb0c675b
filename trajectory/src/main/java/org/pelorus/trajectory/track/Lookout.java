package org.pelorus.trajectory.track;

/** Follows one vessel's track. What it concludes must depend on nothing but its saved state and what it is told. */
public interface Lookout {
    /** Comes before all that a fix causes. What ends before the next call was settled at this time. */
    void advanceTo(long millis);

    void see(Step step);

    /**
     * A fix that belongs to another track under the same MMSI.
     *
     * @param turns how often that track and the vessel's own have alternated
     * @param first the other track's first fix
     */
    void seeRival(TrackPoint stray, TrackPoint own, int turns, TrackPoint first, Profile profile);

    /** The track has broken off, and goes on at a place that the vessel cannot have reached. Turns are as above. */
    void seeJump(TrackPoint from, TrackPoint to, TrackPoint confirming, int turns, Profile profile);

    /** The track has ended with the last step, which was at this fix. */
    void lose(TrackPoint last);

    /** The track's only step has turned out wild. */
    void retract();

    /**
     * Whether anything has begun or ended since the lookout that it carries on from. Ask after the vessel's newest
     * fix, and tell it nothing more.
     */
    boolean hasNews();

    byte[] save();
}
