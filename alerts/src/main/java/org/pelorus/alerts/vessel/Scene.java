package org.pelorus.alerts.vessel;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.function.LongFunction;
import org.pelorus.alerts.log.AlertType;
import org.pelorus.alerts.log.Evidence;
import org.pelorus.alerts.log.Finding;
import org.pelorus.alerts.log.Subject;
import org.pelorus.alerts.zone.ZoneIndex;
import org.pelorus.trajectory.earth.Span;
import org.pelorus.trajectory.threshold.Thresholds;
import org.pelorus.trajectory.track.Movement;

/** What one vessel's detectors read besides its steps, and where they leave what they find. */
final class Scene {
    record Visit(int mmsi, long zone, long start, long end, long settled) {}

    final int mmsi;
    final Thresholds limits;
    final ZoneIndex zones;
    final List<Visit> visits = new ArrayList<>();
    private final List<LongFunction<Finding>> findings = new ArrayList<>();

    /** The time of the fix in hand; or {@link Movement#OPEN}, while what still goes on is reported. */
    long settled;

    Scene(int mmsi, Thresholds limits, ZoneIndex zones) {
        this.mmsi = mmsi;
        this.limits = limits;
        this.zones = zones;
    }

    boolean isOngoing() {
        return settled == Movement.OPEN;
    }

    /** A verb as it fits an episode that goes on, or one that is over. */
    String tense(String ongoing, String over) {
        return isOngoing() ? ongoing : over;
    }

    void report(Subject subject, Span span, long raisedAt, String message, Evidence evidence) {
        long at = settled;
        findings.add(lateBefore -> new Finding(
                subject,
                span.since(),
                raisedAt,
                span.until(),
                at != Movement.OPEN,
                at,
                raisedAt < lateBefore,
                message,
                evidence));
    }

    void report(AlertType type, Spell spell, String predicate, Evidence evidence) {
        report(
                Subject.of(type, mmsi),
                spell.span(),
                requireNonNull(spell.raised).millis(),
                spell.who + " " + predicate,
                evidence);
    }

    /** Those raised before the time are late. */
    List<Finding> findings(long lateBefore) {
        return findings.stream().map(finding -> finding.apply(lateBefore)).toList();
    }

    /** Whether a visit or an episode has ended. */
    boolean hasSettled() {
        return visits.stream().anyMatch(visit -> visit.settled != Movement.OPEN)
                || findings(0).stream().anyMatch(Finding::closed);
    }

    /** The visits and episodes that go on, each by what it is and when it began. */
    List<Object> open() {
        List<Object> open = new ArrayList<>();
        for (Visit visit : visits) {
            if (visit.settled == Movement.OPEN) {
                open.add(List.of(visit.zone, visit.start));
            }
        }
        for (Finding finding : findings(0)) {
            if (!finding.closed()) {
                open.add(List.of(finding.subject(), finding.start()));
            }
        }
        return List.copyOf(open);
    }
}
