package org.pelorus.alerts.vessel;

import org.jspecify.annotations.Nullable;
import org.pelorus.trajectory.track.Step;

/** Raises an episode once a condition has held for long enough, and ends it once a looser one has lapsed for a while. */
abstract class SpellDetector implements Detector {
    private @Nullable Spell spell;

    abstract boolean begins(Step step, Scene scene);

    abstract boolean holds(Step step, Spell spell, Scene scene);

    /** For how long the condition may lapse. */
    abstract long patience(Spell spell, Scene scene);

    abstract boolean isRipe(Spell spell, Scene scene);

    /** The spell keeps the highest. */
    abstract double measure(Step step);

    abstract void describe(Spell spell, Scene scene);

    @Override
    public final void see(Step step, Scene scene) {
        boolean holds = spell != null && holds(step, spell, scene);
        if (spell != null && !holds && step.millis() - spell.last.millis() >= patience(spell, scene)) {
            report(scene);
            spell = null;
        }
        if (spell == null && begins(step, scene)) {
            spell = new Spell(step.point());
            holds = true;
        }
        if (spell != null && holds) {
            spell.extend(step, measure(step));
            if (spell.raised == null && isRipe(spell, scene)) {
                spell.raise(step, scene.mmsi);
            }
        }
    }

    @Override
    public final void report(Scene scene) {
        if (spell != null && spell.raised != null) {
            describe(spell, scene);
        }
    }
}
