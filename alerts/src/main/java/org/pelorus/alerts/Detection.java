package org.pelorus.alerts;

import java.util.List;
import org.pelorus.alerts.routine.Routine;
import org.pelorus.alerts.rule.Backlog;
import org.pelorus.alerts.traffic.PairChore;
import org.pelorus.alerts.traffic.Silences;
import org.pelorus.alerts.vessel.VesselWatch;
import org.pelorus.trajectory.analysis.Analysis;
import org.pelorus.trajectory.chore.Chore;
import org.pelorus.trajectory.chore.ShapeDrawing;
import org.pelorus.trajectory.threshold.Thresholds;

/** All detectors, with one set of thresholds. */
public final class Detection {
    private final List<Chore> chores;
    private final Analysis analysis;

    public Detection(Thresholds thresholds) {
        this.chores = List.of(
                PairChore.collisionRisks(thresholds),
                PairChore.encounters(thresholds),
                new Silences(thresholds),
                new ShapeDrawing(),
                new Routine(thresholds),
                new Backlog());
        this.analysis = new Analysis(
                thresholds,
                new VesselWatch(thresholds),
                chores.stream().map(Chore::name).toList());
    }

    /** For the writers. */
    public Analysis analysis() {
        return analysis;
    }

    public List<Chore> chores() {
        return chores;
    }
}
