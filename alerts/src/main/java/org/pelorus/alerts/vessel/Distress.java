package org.pelorus.alerts.vessel;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.TextNode;
import org.pelorus.alerts.log.AlertType;
import org.pelorus.alerts.log.Words;
import org.pelorus.ingest.report.Mmsi;
import org.pelorus.trajectory.threshold.TrackThreshold;
import org.pelorus.trajectory.track.Step;

/** A distress beacon transmits. */
final class Distress extends SpellDetector {
    private static final int ACTIVE = 14;

    @Override
    boolean begins(Step step, Scene scene) {
        return true;
    }

    @Override
    boolean holds(Step step, Spell spell, Scene scene) {
        return step.millis() - spell.last.millis() <= scene.limits.millis(TrackThreshold.GAP_SHORTEST);
    }

    @Override
    long patience(Spell spell, Scene scene) {
        return 0;
    }

    @Override
    boolean isRipe(Spell spell, Scene scene) {
        return true;
    }

    @Override
    double measure(Step step) {
        return step.point().status() == ACTIVE ? 1 : 0;
    }

    @Override
    void describe(Spell spell, Scene scene) {
        String beacon = requireNonNull(Mmsi.beacon(scene.mmsi));
        scene.report(
                AlertType.DISTRESS,
                spell,
                "is %s, last heard at %s at %s; %s."
                        .formatted(
                                beacon,
                                Words.clock(spell.last.millis()),
                                Words.place(spell.last),
                                spell.peak > 0
                                        ? "it reports itself active"
                                        : "it does not report itself active, so this may be a test"),
                spell.evidence(scene.mmsi)
                        .measured("beacon", beacon)
                        .measured("active", String.valueOf(spell.peak > 0))
                        .rule(
                                "mmsiPrefix",
                                TextNode.valueOf(Mmsi.format(scene.mmsi).substring(0, 3))));
    }
}
