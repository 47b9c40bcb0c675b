package org.pelorus.alerts.vessel;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.DoubleNode;
import com.fasterxml.jackson.databind.node.LongNode;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.pelorus.alerts.log.AlertThreshold;
import org.pelorus.alerts.log.AlertType;
import org.pelorus.alerts.log.Evidence;
import org.pelorus.alerts.log.Subject;
import org.pelorus.alerts.log.Words;
import org.pelorus.alerts.zone.Zone;
import org.pelorus.alerts.zone.ZoneRules;
import org.pelorus.trajectory.earth.Earth;
import org.pelorus.trajectory.earth.Span;
import org.pelorus.trajectory.track.Moment;
import org.pelorus.trajectory.track.ShipKind;
import org.pelorus.trajectory.track.Step;
import org.pelorus.trajectory.track.TrackPoint;

/** One visit to a zone, and the rules that it breaks. */
final class ZoneStay {
    /** A rule that is broken from the fix that showed it to the end of the visit. */
    record Breach(String who, TrackPoint raised, int shipType, JsonNode rule) {}

    private static final double NOISE_METRES = 20;
    private static final long SHORTEST_BASELINE_MILLIS = 20_000;

    private final Moment entry;
    private final @Nullable TrackPoint before;
    private Moment last;
    private SortedMap<AlertType, Breach> breaches = new TreeMap<>();
    private @Nullable Spell speeding;
    private double speedLimit;

    @JsonCreator
    ZoneStay(@JsonProperty("entry") Moment entry, @JsonProperty("before") @Nullable TrackPoint before) {
        this.entry = entry;
        this.before = before;
        this.last = entry;
    }

    /** The step's fix is inside, or else the leg to it has touched the zone until the given moment. */
    void extend(Zone zone, Moment until, boolean inside, Step step, Scene scene) {
        boolean passesThrough = !inside
                && step.previous() != null
                && entry.millis() > step.previous().millis();
        ZoneRules rules = zone.rules();
        boolean bound = !rules.exempt().includes(scene.mmsi, step.profile());
        long allowed =
                rules.maxDwell() == null ? Long.MAX_VALUE : rules.maxDwell().toMillis();
        check(bound && rules.noEntry(), AlertType.ZONE_ENTRY, zone.properties().path("noEntry"), zone, step, scene);
        check(
                bound && rules.bannedTypes().includes(scene.mmsi, step.profile()),
                AlertType.ZONE_VESSEL_TYPE,
                zone.properties().path("bannedTypes"),
                zone,
                step,
                scene);
        check(
                bound && until.millis() - entry.millis() > allowed,
                AlertType.ZONE_DWELL,
                LongNode.valueOf(allowed),
                zone,
                step,
                scene);
        last = until;
        if (inside || passesThrough) {
            double limit = requireNonNullElse(bound ? rules.maxSpeedKnots() : null, Double.POSITIVE_INFINITY);
            checkSpeed(zone, inside ? surely(step, limit) : slowest(step), limit, step, scene);
        }
    }

    /** NaN for a derived speed that is over the limit by less than the noise of the positions could make it. */
    private static double surely(Step step, double limit) {
        long baseline = Math.max(
                SHORTEST_BASELINE_MILLIS,
                step.previous() == null ? 0 : step.millis() - step.previous().millis());
        boolean doubtful = step.point().speedDerived()
                && step.knots() > limit
                && step.knots() <= limit + Earth.knots(NOISE_METRES, baseline);
        return doubtful ? Double.NaN : step.knots();
    }

    /** With no fix inside, only the least of what is known of a leg can be held against the vessel. */
    private static double slowest(Step step) {
        TrackPoint from = requireNonNull(step.previous());
        double leg = Earth.knots(Earth.metres(from, step.point()), step.millis() - from.millis());
        return DoubleStream.of(leg, from.knots(), step.knots())
                .filter(Double::isFinite)
                .min()
                .orElseThrow();
    }

    /** A breach ends early where the rule has been changed, or the vessel has turned out exempt. */
    private void check(boolean broken, AlertType type, JsonNode rule, Zone zone, Step step, Scene scene) {
        Breach over = broken ? null : breaches.remove(type);
        if (over != null) {
            describe(type, over, zone, scene);
        }
        if (broken && !breaches.containsKey(type)) {
            breaches.put(
                    type,
                    new Breach(
                            Words.vessel(scene.mmsi, step.profile()),
                            step.point(),
                            step.profile().shipType(),
                            rule));
        }
    }

    private void checkSpeed(Zone zone, double knots, double limit, Step step, Scene scene) {
        if (knots > limit) {
            if (speeding == null) {
                speeding = new Spell(step.point());
                speeding.raise(step, scene.mmsi);
            }
            speedLimit = limit;
            speeding.extend(step, knots);
        } else if (speeding != null
                && knots <= Math.max(limit / 2, limit - scene.limits.of(AlertThreshold.ZONE_SPEED_END_MARGIN))
                && step.millis() - speeding.last.millis() >= scene.limits.millis(AlertThreshold.ZONE_SPEED_END_AFTER)) {
            describeSpeeding(speeding, zone, scene);
            speeding = null;
            speedLimit = 0;
        }
    }

    boolean wasInsideAt(long millis) {
        return last.millis() == millis;
    }

    void report(Zone zone, Scene scene) {
        scene.visits.add(new Scene.Visit(scene.mmsi, zone.id(), entry.millis(), last.millis(), scene.settled));
        breaches.forEach((type, breach) -> describe(type, breach, zone, scene));
        if (speeding != null) {
            describeSpeeding(speeding, zone, scene);
        }
    }

    private void describe(AlertType type, Breach breach, Zone zone, Scene scene) {
        long millis = last.millis() - entry.millis();
        String name = zone.rules().name();
        String stayed =
                millis == 0 ? "" : ", and " + scene.tense("has been", "was") + " inside for " + Words.duration(millis);
        String kind = ShipKind.of(breach.shipType).map(ShipKind::label).orElse("unlisted");
        Evidence evidence = new Evidence()
                .position("entry", scene.mmsi, entry)
                .measured("zone", name)
                .seconds("insideSeconds", millis);
        if (before != null) {
            evidence.position("before", scene.mmsi, before);
        }
        evidence.position("raised", scene.mmsi, breach.raised).position("last", scene.mmsi, last);
        String message = switch (type) {
            case ZONE_ENTRY -> {
                evidence.rule("noEntry", breach.rule);
                yield "%s entered %s, which is closed to traffic, at %s%s."
                        .formatted(breach.who, name, Words.clock(entry.millis()), stayed);
            }
            case ZONE_VESSEL_TYPE -> {
                evidence.rule("bannedTypes", breach.rule).count("shipType", breach.shipType);
                yield "%s entered %s, where its ship type %s (%s) is banned, at %s%s."
                        .formatted(breach.who, name, breach.shipType, kind, Words.clock(entry.millis()), stayed);
            }
            default -> {
                evidence.rule("maxDwellSeconds", LongNode.valueOf(breach.rule.asLong() / 1000));
                yield "%s %s in %s for %s; the limit is %s."
                        .formatted(
                                breach.who,
                                scene.tense("has stayed", "stayed"),
                                name,
                                Words.duration(millis),
                                Words.duration(breach.rule.asLong()));
            }
        };
        scene.report(
                new Subject(type, scene.mmsi, null, zone.id()),
                new Span(entry.millis(), last.millis()),
                breach.raised.millis(),
                message,
                evidence);
    }

    private void describeSpeeding(Spell spell, Zone zone, Scene scene) {
        // Where it passed through between two fixes, the spell's only fix lies beyond the zone.
        Span span = spell.first.millis() > last.millis() ? new Span(entry.millis(), last.millis()) : spell.span();
        scene.report(
                new Subject(AlertType.ZONE_SPEED, scene.mmsi, null, zone.id()),
                span,
                spell.first.millis(),
                "%s %s up to %s in %s; the limit is %s."
                        .formatted(
                                spell.who,
                                scene.tense("has made", "made"),
                                Words.speed(spell.peak),
                                zone.rules().name(),
                                Words.speed(speedLimit)),
                spell.evidence(scene.mmsi)
                        .measured("zone", zone.rules().name())
                        .measured("maxSpeedKnots", spell.peak)
                        .rule("maxSpeedKnots", DoubleNode.valueOf(speedLimit)));
    }
}
