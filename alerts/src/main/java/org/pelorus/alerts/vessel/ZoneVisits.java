package org.pelorus.alerts.vessel;

import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.pelorus.alerts.log.AlertThreshold;
import org.pelorus.alerts.zone.Zone;
import org.pelorus.trajectory.earth.Area;
import org.pelorus.trajectory.earth.Span;
import org.pelorus.trajectory.threshold.TrackThreshold;
import org.pelorus.trajectory.track.Moment;
import org.pelorus.trajectory.track.Step;
import org.pelorus.trajectory.track.TrackPoint;

/**
 * Follows a vessel into and out of zones. It enters at the edge, and has left only once it is clear of it by a margin.
 * Switching off for a while neither hides a crossing nor ends a stay.
 */
final class ZoneVisits {
    private SortedMap<Long, ZoneStay> stays = new TreeMap<>();

    /** The last fix before a gap. */
    private @Nullable TrackPoint lost;

    /** The first after it. It waits for a second, since a lone fix may yet turn out wild. */
    private @Nullable Step found;

    void see(Step step, Scene scene) {
        bridge(scene);
        if (lost != null && step.millis() - lost.millis() > scene.limits.millis(TrackThreshold.GAP_LONGEST)) {
            leaveAll(scene);
        }
        if (lost != null
                && (!stays.isEmpty()
                        || step.millis() - lost.millis() <= scene.limits.millis(AlertThreshold.ZONE_LONGEST_LEG))) {
            found = new Step(
                    step.point(),
                    lost,
                    step.knots(),
                    step.madeGoodKnots(),
                    step.stopped(),
                    step.inPort(),
                    step.profile());
        } else {
            lost = null;
            follow(step, scene);
        }
    }

    private void bridge(Scene scene) {
        if (found != null) {
            follow(found, scene);
            found = null;
            lost = null;
        }
    }

    void lose(TrackPoint last, Scene scene) {
        bridge(scene);
        lost = last;
    }

    /** Takes back the only fix since the last gap. */
    void retract() {
        if (found == null) {
            stays.clear();
        }
        found = null;
    }

    void leaveAll(Scene scene) {
        report(scene);
        stays.clear();
        lost = null;
    }

    private void follow(Step step, Scene scene) {
        TrackPoint fix = step.point();
        TrackPoint previous = step.previous();
        TrackPoint from = previous != null
                        && fix.millis() - previous.millis() <= scene.limits.millis(AlertThreshold.ZONE_LONGEST_LEG)
                ? previous
                : fix;
        for (Zone zone : scene.zones.near(from, fix)) {
            touch(zone, from, step, scene);
        }
        stays.entrySet().removeIf(stay -> isOver(stay.getKey(), stay.getValue(), fix, scene));
    }

    private void touch(Zone zone, TrackPoint from, Step step, Scene scene) {
        TrackPoint fix = step.point();
        ZoneStay stay = stays.get(zone.id());
        boolean inside = zone.rules().isValidAt(fix.millis()) && zone.area().covers(fix);
        Moment enters = Moment.of(fix);
        Moment leaves = enters;
        if (stay == null || !inside) {
            Area.Crossing crossing = zone.area().crossing(from, fix);
            if (crossing != null) {
                enters = Moment.of(from).towards(Moment.of(fix), crossing.enters());
                leaves = inside ? leaves : Moment.of(from).towards(Moment.of(fix), crossing.leaves());
            } else if (!inside) {
                return;
            }
        }
        Span valid = zone.rules().validity();
        if (!valid.overlaps(enters.millis(), leaves.millis())) {
            return;
        }
        if (stay == null) {
            stay = new ZoneStay(within(valid, enters, leaves, enters), step.previous());
            stays.put(zone.id(), stay);
        }
        stay.extend(zone, within(valid, enters, leaves, leaves), inside, step, scene);
    }

    /** An end of a part of a leg; or, where the zone is not valid then, the nearest moment of the part at which it is. */
    private static Moment within(Span valid, Moment enters, Moment leaves, Moment end) {
        long millis = Math.max(valid.since(), Math.min(valid.until(), end.millis()));
        return millis == end.millis()
                ? end
                : enters.towards(leaves, (double) (millis - enters.millis()) / (leaves.millis() - enters.millis()));
    }

    private static boolean isOver(long id, ZoneStay stay, TrackPoint fix, Scene scene) {
        Zone zone = scene.zones.find(id);
        if (zone == null) {
            return true;
        }
        boolean over = !stay.wasInsideAt(fix.millis())
                && !(zone.rules().isValidAt(fix.millis())
                        && zone.area().isWithin(scene.limits.of(AlertThreshold.ZONE_END_MARGIN), fix));
        if (over) {
            stay.report(zone, scene);
        }
        return over;
    }

    /** Reports the stays as they stand, and changes nothing. */
    void report(Scene scene) {
        stays.forEach((id, stay) -> {
            Zone zone = scene.zones.find(id);
            if (zone != null) {
                stay.report(zone, scene);
            }
        });
    }
}
