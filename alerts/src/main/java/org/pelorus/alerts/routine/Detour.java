package org.pelorus.alerts.routine;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.pelorus.alerts.log.AlertThreshold;
import org.pelorus.trajectory.earth.Located;
import org.pelorus.trajectory.threshold.Thresholds;
import org.pelorus.trajectory.track.Moment;

/**
 * A stretch of a trip that stays far from where it is expected.
 *
 * @param raised the first fix at which it had lasted long enough
 * @param metres at its farthest
 * @param over whether a fix has been near again
 */
record Detour(Moment first, Moment raised, Moment last, double metres, boolean over) {
    /** One ends only this much nearer than it begins. */
    private static final double END_SHARE = 0.75;

    static List<Detour> along(List<Routine.Fix> fixes, ToDoubleFunction<Located> distance, Thresholds limits) {
        double far = limits.of(AlertThreshold.OFF_ROUTE_DISTANCE);
        double[] metres =
                fixes.stream().map(Routine.Fix::at).mapToDouble(distance).toArray();
        List<Detour> detours = new ArrayList<>();
        for (int first = 0, next; first < metres.length; first = next) {
            next = first + 1;
            if (metres[first] > far) {
                while (next < metres.length && metres[next] > END_SHARE * far) {
                    next++;
                }
                Moment start = fixes.get(first).at();
                Optional<Moment> raised = fixes.subList(first, next).stream()
                        .map(Routine.Fix::at)
                        .filter(at -> at.millis() - start.millis() >= limits.millis(AlertThreshold.OFF_ROUTE_DURATION))
                        .findFirst();
                if (raised.isPresent()) {
                    detours.add(new Detour(
                            start,
                            raised.get(),
                            fixes.get(next - 1).at(),
                            Arrays.stream(metres, first, next).max().orElseThrow(),
                            next < metres.length));
                }
            }
        }
        return detours;
    }
}
