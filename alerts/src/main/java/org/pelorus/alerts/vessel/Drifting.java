package org.pelorus.alerts.vessel;

import static org.pelorus.alerts.log.AlertThreshold.DRIFTING_ANGLE;
import static org.pelorus.alerts.log.AlertThreshold.DRIFTING_DISTANCE;
import static org.pelorus.alerts.log.AlertThreshold.DRIFTING_DURATION;
import static org.pelorus.alerts.log.AlertThreshold.DRIFTING_END_AFTER;
import static org.pelorus.alerts.log.AlertThreshold.DRIFTING_END_ANGLE;
import static org.pelorus.alerts.log.AlertThreshold.DRIFTING_LEAST_SPEED;
import static org.pelorus.alerts.log.AlertThreshold.DRIFTING_LENGTH;
import static org.pelorus.alerts.log.AlertThreshold.DRIFTING_TOP_SPEED;

import org.pelorus.alerts.log.AlertType;
import org.pelorus.alerts.log.Words;
import org.pelorus.trajectory.earth.Earth;
import org.pelorus.trajectory.track.Step;
import org.pelorus.trajectory.track.TrackPoint;

/** A ship moves slowly and sideways. */
final class Drifting extends SpellDetector {
    private static final int FEWEST_FIXES = 3;

    @Override
    boolean begins(Step step, Scene scene) {

        return measure(step) > scene.limits.of(DRIFTING_ANGLE)
                && step.knots() >= scene.limits.of(DRIFTING_LEAST_SPEED)
                && step.knots() <= scene.limits.of(DRIFTING_TOP_SPEED)
                && !step.hasReasonToDawdle()
                && !step.profile().isShorterThan(scene.limits.of(DRIFTING_LENGTH));
    }

    @Override
    boolean holds(Step step, Spell spell, Scene scene) {
        return spell.raised == null
                ? begins(step, scene)
                : measure(step) > scene.limits.of(DRIFTING_END_ANGLE)
                        && step.knots() >= scene.limits.of(DRIFTING_LEAST_SPEED) / 2
                        && step.knots() <= scene.limits.of(DRIFTING_TOP_SPEED) + 1;
    }

    @Override
    long patience(Spell spell, Scene scene) {
        return spell.raised == null ? 0 : scene.limits.millis(DRIFTING_END_AFTER);
    }

    @Override
    boolean isRipe(Spell spell, Scene scene) {
        return spell.millis() >= scene.limits.millis(DRIFTING_DURATION)
                && spell.extentMetres > scene.limits.of(DRIFTING_DISTANCE)
                && spell.fixes >= FEWEST_FIXES;
    }

    /** The angle between the course and the keel line: going astern is not drifting. */
    @Override
    double measure(Step step) {
        TrackPoint fix = step.point();
        double angle =
                fix.heading() == TrackPoint.UNKNOWN ? Double.NaN : Earth.angleBetween(fix.course(), fix.heading());
        return Math.min(angle, 180 - angle);
    }

    @Override
    void describe(Spell spell, Scene scene) {
        scene.report(
                AlertType.DRIFTING,
                spell,
                "%s %s in %s, with its course up to %s off its heading; the threshold is %s for %s and %s."
                        .formatted(
                                scene.tense("has drifted", "drifted"),
                                Words.distance(spell.extentMetres),
                                Words.duration(spell.millis()),
                                Words.angle(spell.peak),
                                Words.angle(scene.limits.of(DRIFTING_ANGLE)),
                                Words.duration(scene.limits.millis(DRIFTING_DURATION)),
                                Words.distance(scene.limits.of(DRIFTING_DISTANCE))),
                spell.evidence(scene.mmsi)
                        .measured("maxAngleDegrees", spell.peak)
                        .measured("distanceMetres", spell.extentMetres)
                        .thresholds(
                                scene.limits,
                                DRIFTING_ANGLE,
                                DRIFTING_DURATION,
                                DRIFTING_DISTANCE,
                                DRIFTING_LEAST_SPEED,
                                DRIFTING_TOP_SPEED));
    }
}
