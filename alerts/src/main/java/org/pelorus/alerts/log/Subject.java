package org.pelorus.alerts.log;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * What an episode is about.
 *
 * @param mmsi or {@link #NO_VESSEL}
 * @param other the second vessel of a pair, whose MMSI is the larger
 * @param rule the name of the one that found it
 * @param detection the first of a dark vessel, which alone tells its episode from others
 */
public record Subject(
        AlertType type,
        int mmsi,
        @Nullable Integer other,
        @Nullable Long zone,
        @Nullable String rule,
        Severity severity,
        @Nullable String detection) {

    public static final int NO_VESSEL = 0;

    public Subject(
            AlertType type,
            int mmsi,
            @Nullable Integer other,
            @Nullable Long zone,
            @Nullable String rule,
            Severity severity) {
        this(type, mmsi, other, zone, rule, severity, null);
    }
    /** Of a detector. */
    public Subject(AlertType type, int mmsi, @Nullable Integer other, @Nullable Long zone) {
        this(type, mmsi, other, zone, null, type.severity());
    }

    public static Subject of(AlertType type, int mmsi) {
        return new Subject(type, mmsi, null, null);
    }

    List<Integer> vessels() {
        return mmsi == NO_VESSEL ? List.of() : other == null ? List.of(mmsi) : List.of(mmsi, other);
    }

    /** The same wherever and whenever the episode is found. */
    String idFor(long start) {
        String name = detection != null
                ? type.label() + "/" + detection
                : String.join(
                        "/",
                        rule == null ? type.label() : type.label() + "/" + rule,
                        String.valueOf(mmsi),
                        String.valueOf(other),
                        String.valueOf(zone),
                        String.valueOf(start));
        return UUID.nameUUIDFromBytes(name.getBytes(UTF_8))
                .toString()
                .replace("-", "")
                .substring(0, 20);
    }
}
