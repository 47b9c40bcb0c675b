package org.pelorus.alerts.vessel;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonProperty;
import org.jspecify.annotations.Nullable;
import org.pelorus.alerts.log.Evidence;
import org.pelorus.alerts.log.Words;
import org.pelorus.trajectory.earth.Earth;
import org.pelorus.trajectory.earth.Span;
import org.pelorus.trajectory.track.Step;
import org.pelorus.trajectory.track.TrackPoint;

/** A run of fixes at which a condition has held. It is an episode once it has been raised. */
final class Spell {
    final TrackPoint first;
    TrackPoint last;

    @Nullable
    TrackPoint raised;

    /** The vessel, as it was called when the episode was raised. */
    String who = "";

    /** The highest of the detector's own measure. */
    double peak;

    int fixes;

    /** The time and the distance in legs at both ends of which the condition held. */
    long heldMillis;

    double runMetres;

    /** The furthest that it has been from its first fix. */
    double extentMetres;

    @JsonCreator
    Spell(@JsonProperty("first") TrackPoint first) {
        this.first = first;
        this.last = first;
    }

    void extend(Step step, double measure) {
        if (last.equals(step.previous())) {
            heldMillis += step.millis() - last.millis();
            runMetres +=
                    step.madeGoodKnots() > 0 ? Earth.metresRun(step.madeGoodKnots(), step.millis() - last.millis()) : 0;
        }
        last = step.point();
        fixes++;
        peak = measure > peak ? measure : peak;
        extentMetres = Math.max(extentMetres, Earth.metres(first, last));
    }

    void raise(Step step, int mmsi) {
        raised = step.point();
        who = Words.vessel(mmsi, step.profile());
    }

    long millis() {
        return last.millis() - first.millis();
    }

    Span span() {
        return new Span(first.millis(), last.millis());
    }

    /** With its duration and its three positions. */
    Evidence evidence(int mmsi) {
        return new Evidence()
                .seconds("durationSeconds", millis())
                .position("raised", mmsi, requireNonNull(raised))
                .position("first", mmsi, first)
                .position("last", mmsi, last);
    }
}
