package org.pelorus.alerts.log;

import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What an alert is about. */
public enum AlertType {
    ZONE_ENTRY(Severity.WARNING),
    ZONE_SPEED(Severity.WARNING),
    ZONE_VESSEL_TYPE(Severity.WARNING),
    ZONE_DWELL(Severity.WARNING),
    ZONE_SEA_STATE(Severity.WARNING),
    AIS_GAP(Severity.WARNING),
    LOITERING(Severity.INFO),
    DRIFTING(Severity.WARNING),
    SUDDEN_STOP(Severity.CRITICAL),
    POSITION_JUMP(Severity.WARNING),
    SHARED_MMSI(Severity.WARNING),
    IDENTITY_CHANGE(Severity.INFO),
    DISTRESS(Severity.CRITICAL),
    ENCOUNTER(Severity.WARNING),
    COLLISION_RISK(Severity.CRITICAL),
    OFF_ROUTE(Severity.WARNING),
    DARK_VESSEL(Severity.WARNING),
    /** Each rule has a severity of its own. */
    RULE(Severity.WARNING);

    private final Severity severity;

    AlertType(Severity severity) {
        this.severity = severity;
    }

    public Severity severity() {
        return severity;
    }

    public String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** Refuses an unknown one with an {@link IllegalArgumentException}. */
    public static AlertType of(String label) {
        return Stream.of(values())
                .filter(type -> type.label().equalsIgnoreCase(label))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("There is no alert type \"%s\"; there are %s."
                        .formatted(
                                label, Stream.of(values()).map(AlertType::label).collect(Collectors.joining(", ")))));
    }
}
