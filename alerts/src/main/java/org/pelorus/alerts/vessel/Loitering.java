package org.pelorus.alerts.vessel;

import static org.pelorus.alerts.log.AlertThreshold.LOITERING_DISTANCE;
import static org.pelorus.alerts.log.AlertThreshold.LOITERING_DURATION;
import static org.pelorus.alerts.log.AlertThreshold.LOITERING_END_AFTER;
import static org.pelorus.alerts.log.AlertThreshold.LOITERING_END_SPEED;
import static org.pelorus.alerts.log.AlertThreshold.LOITERING_SPEED;

import org.pelorus.alerts.log.AlertType;
import org.pelorus.alerts.log.Words;
import org.pelorus.trajectory.threshold.TrackThreshold;
import org.pelorus.trajectory.track.Step;
import org.pelorus.trajectory.track.TrackPoint;

/** A vessel moves about slowly for a long time, outside any port, and has no work that explains it. */
final class Loitering extends SpellDetector {
    /** One that is stopped and reports less lies at a berth or an anchor, whatever its status says. */
    private static final double MAKING_WAY_KNOTS = 0.3;

    private static final double LEAST_SHARE_HELD = 0.75;
    private static final int FEWEST_FIXES = 3;

    @Override
    boolean begins(Step step, Scene scene) {
        return step.knots() <= scene.limits.of(LOITERING_SPEED) && isIdle(step);
    }

    @Override
    boolean holds(Step step, Spell spell, Scene scene) {
        return step.knots() <= scene.limits.of(spell.raised == null ? LOITERING_SPEED : LOITERING_END_SPEED)
                && isIdle(step);
    }

    private static boolean isIdle(Step step) {
        TrackPoint fix = step.point();

        boolean makesWay = !step.stopped() || (!fix.speedDerived() && step.knots() >= MAKING_WAY_KNOTS);
        return makesWay && !fix.liesFast() && !step.hasReasonToDawdle();
    }

    @Override
    long patience(Spell spell, Scene scene) {
        return scene.limits.millis(LOITERING_END_AFTER);
    }

    @Override
    boolean isRipe(Spell spell, Scene scene) {
        return spell.millis() >= scene.limits.millis(LOITERING_DURATION)
                && spell.heldMillis >= LEAST_SHARE_HELD * spell.millis()
                && spell.fixes >= FEWEST_FIXES
                && spell.runMetres >= scene.limits.of(LOITERING_DISTANCE)
                && spell.extentMetres > 2 * scene.limits.of(TrackThreshold.STOP_RADIUS);
    }

    @Override
    double measure(Step step) {
        return step.knots();
    }

    @Override
    void describe(Spell spell, Scene scene) {
        scene.report(
                AlertType.LOITERING,
                spell,
                "%s for %s within %s, at no more than %s; the threshold is %s for %s."
                        .formatted(
                                scene.tense("has loitered", "loitered"),
                                Words.duration(spell.millis()),
                                Words.distance(spell.extentMetres),
                                Words.speed(spell.peak),
                                Words.speed(scene.limits.of(LOITERING_SPEED)),
                                Words.duration(scene.limits.millis(LOITERING_DURATION))),
                spell.evidence(scene.mmsi)
                        .measured("maxSpeedKnots", spell.peak)
                        .measured("distanceMetres", spell.runMetres)
                        .measured("extentMetres", spell.extentMetres)
                        .thresholds(scene.limits, LOITERING_SPEED, LOITERING_DURATION, LOITERING_DISTANCE));
    }
}
