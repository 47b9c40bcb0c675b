package org.pelorus.alerts.vessel;

import org.pelorus.trajectory.track.Step;

/** Follows one unbroken track. */
interface Detector {
    void see(Step step, Scene scene);

    /** Reports what is under way, and changes nothing. */
    void report(Scene scene);
}
