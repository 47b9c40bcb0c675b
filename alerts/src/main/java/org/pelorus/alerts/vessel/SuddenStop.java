package org.pelorus.alerts.vessel;

import static java.util.Objects.requireNonNull;
import static org.pelorus.alerts.log.AlertThreshold.SUDDEN_STOP_DURATION;
import static org.pelorus.alerts.log.AlertThreshold.SUDDEN_STOP_END_SPEED;
import static org.pelorus.alerts.log.AlertThreshold.SUDDEN_STOP_FROM;
import static org.pelorus.alerts.log.AlertThreshold.SUDDEN_STOP_LENGTH;
import static org.pelorus.alerts.log.AlertThreshold.SUDDEN_STOP_LONGEST_INTERVAL;
import static org.pelorus.alerts.log.AlertThreshold.SUDDEN_STOP_TO;
import static org.pelorus.alerts.log.AlertThreshold.SUDDEN_STOP_WITHIN;

import org.jspecify.annotations.Nullable;
import org.pelorus.alerts.log.AlertType;
import org.pelorus.alerts.log.Words;
import org.pelorus.trajectory.earth.Earth;
import org.pelorus.trajectory.track.ShipKind;
import org.pelorus.trajectory.track.Step;
import org.pelorus.trajectory.track.TrackPoint;

/** A ship goes from speed to rest faster than its engines could make it, as in a grounding or a collision. */
final class SuddenStop extends SpellDetector {
    private static final double SLACK_METRES = 30;
    private static final long RUN_UP_MILLIS = 60_000;

    /** Since when its positions have shown it under way; 0 while they do not. */
    private long runningSince;

    /** The last fix at speed, for as long as it matters. */
    private @Nullable TrackPoint fast;

    /** The time of the fix after that. */
    private long slowingSince;

    @Override
    boolean begins(Step step, Scene scene) {
        double from = scene.limits.of(SUDDEN_STOP_FROM);
        runningSince = !(step.madeGoodKnots() > from / 2)
                ? 0
                : runningSince > 0
                        ? runningSince
                        : requireNonNull(step.previous()).millis();
        // Both the report and the positions must say so, and for longer than one bad fix could.
        if (step.knots() > from
                && runningSince > 0
                && step.millis() - runningSince >= RUN_UP_MILLIS
                && !(step.point().speedDerived() && step.stopped())) {
            fast = step.point();
        } else if (fast != null) {
            slowingSince = fast.equals(step.previous()) ? step.millis() : slowingSince;
            fast = mayBeSudden(step, fast, scene) ? fast : null;
        }
        int type = step.profile().shipType();
        return fast != null
                && step.knots() <= scene.limits.of(SUDDEN_STOP_TO)
                && step.profile().isShipOf(scene.limits.of(SUDDEN_STOP_LENGTH))
                && !ShipKind.isWorkboat(type)
                && !ShipKind.isLeisure(type)
                && !ShipKind.HIGH_SPEED.includes(type);
    }

    /** Only the fixes between speed and rest show how long it took; a sparse track may have none. */
    private boolean mayBeSudden(Step step, TrackPoint atSpeed, Scene scene) {
        long within = scene.limits.millis(SUDDEN_STOP_WITHIN);
        double to = scene.limits.of(SUDDEN_STOP_TO);
        // From a higher speed, the same braking takes longer.
        double longest = scene.limits.of(SUDDEN_STOP_LONGEST_INTERVAL)
                * (atSpeed.knots() - to)
                / (scene.limits.of(SUDDEN_STOP_FROM) - to);
        TrackPoint previous = requireNonNull(step.previous());
        // One that has not moved since its last fix came to rest there, however many reports were lost since.
        boolean rested = !previous.equals(atSpeed) && Earth.metres(previous, step.point()) <= SLACK_METRES;
        return previous.millis() - slowingSince < within
                && (rested ? previous.millis() : step.millis()) - atSpeed.millis()
                        <= Math.max((double) within, longest);
    }

    @Override
    boolean holds(Step step, Spell spell, Scene scene) {
        if (spell.raised != null) {
            return !(step.knots() > scene.limits.of(SUDDEN_STOP_END_SPEED));
        }
        double knots = scene.limits.of(SUDDEN_STOP_TO);
        return step.knots() <= knots
                && Earth.metres(spell.first, step.point())
                        <= SLACK_METRES + Earth.metresRun(knots, step.millis() - spell.first.millis());
    }

    @Override
    long patience(Spell spell, Scene scene) {
        return 0;
    }

    @Override
    boolean isRipe(Spell spell, Scene scene) {
        return spell.millis() >= scene.limits.millis(SUDDEN_STOP_DURATION);
    }

    @Override
    double measure(Step step) {
        return step.knots();
    }

    @Override
    void describe(Spell spell, Scene scene) {
        TrackPoint before = requireNonNull(fast);
        long braking = spell.first.millis() - before.millis();
        scene.report(
                AlertType.SUDDEN_STOP,
                spell,
                "went from %s to %s in %s, and %s for %s; the threshold is from %s to %s in %s, as far as the reports can show."
                        .formatted(
                                Words.speed(before.knots()),
                                Words.speed(spell.first.knots()),
                                Words.duration(braking),
                                scene.tense("has lain still", "lay still"),
                                Words.duration(spell.millis()),
                                Words.speed(scene.limits.of(SUDDEN_STOP_FROM)),
                                Words.speed(scene.limits.of(SUDDEN_STOP_TO)),
                                Words.duration(scene.limits.millis(SUDDEN_STOP_WITHIN))),
                spell.evidence(scene.mmsi)
                        .position("before", scene.mmsi, before)
                        .measured("fromKnots", before.knots())
                        .measured("toKnots", spell.first.knots())
                        .seconds("withinSeconds", braking)
                        .thresholds(
                                scene.limits,
                                SUDDEN_STOP_FROM,
                                SUDDEN_STOP_TO,
                                SUDDEN_STOP_WITHIN,
                                SUDDEN_STOP_LONGEST_INTERVAL,
                                SUDDEN_STOP_DURATION));
    }
}
