package org.pelorus.alerts;

import java.util.List;
import org.pelorus.alerts.routine.Routine;
import org.pelorus.alerts.rule.Backlog;
import org.pelorus.alerts.sea.ClosureAlerts;
import org.pelorus.alerts.sensor.Matching;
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
    private final Matching matching;

    public Detection(Thresholds thresholds) {
        this.matching = new Matching(thresholds);
        this.chores = List.of(
                PairChore.collisionRisks(thresholds),
                PairChore.encounters(thresholds),
                new Silences(thresholds),
                matching,
                new ClosureAlerts(),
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

    /** For detections as they come. */
    public Matching matching() {
        return matching;
    }
}
