package org.pelorus.alerts.log;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.pelorus.trajectory.earth.Span;

/**
 * Keeps the alerts that began before retention's horizon. The positions behind them are gone, so a detector that looks
 * again finds less than there was. Such an alert can only go on, or end.
 */
final class ClosedPast {
    private ClosedPast() {}

    /** Deals with such alerts, and takes them out of the candidates, and what was found of their time out of the findings. */
    static void settle(long horizon, Set<Alert> candidates, Map<String, Finding> findings, Revision revision) {
        List<Alert> old = candidates.stream()
                .filter(alert -> alert.content().start() < horizon)
                .toList();
        for (Alert alert : old) {
            candidates.remove(alert);
            Alert.Content was = alert.content();
            Finding same = findings.remove(alert.id());
            Finding sequel = same != null ? same : takeSequel(alert, findings);
            if (was.closed()) {
                continue;
            }
            if (same != null) {
                revision.update(alert, Alert.Content.of(same));
            } else if (sequel == null) {
                revision.update(alert, was.ended());
            } else {
                revision.update(
                        alert,
                        new Alert.Content(
                                was.subject(),
                                was.start(),
                                was.raisedAt(),
                                Math.max(was.last(), sequel.last()),
                                sequel.closed(),
                                sequel.settled(),
                                was.message(),
                                was.evidence(),
                                was.place()));
            }
        }
        findings.values().removeIf(finding -> finding.closed() && finding.last() < horizon);
    }

    private static @Nullable Finding takeSequel(Alert alert, Map<String, Finding> findings) {
        Alert.Content was = alert.content();
        Finding sequel = findings.values().stream()
                .filter(finding -> !alert.withdrawn()
                        && finding.subject().equals(was.subject())
                        && new Span(finding.start(), finding.last()).overlaps(was.start(), was.last()))
                .findFirst()
                .orElse(null);
        findings.values().remove(sequel);
        return sequel;
    }
}
