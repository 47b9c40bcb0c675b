package org.pelorus.replay;

/** Where a vessel is at a moment, and how it moves. */
record Motion(Place place, double knots, double course, double heading, boolean turning) {
    /** With the bow along the course. */
    Motion(Place place, double knots, double course, boolean turning) {
        this(place, knots, course, course, turning);
    }
}
