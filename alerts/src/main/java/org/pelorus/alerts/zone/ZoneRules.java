package org.pelorus.alerts.zone;

import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.pelorus.trajectory.earth.Span;

/**
 * What a zone forbids, and when.
 *
 * @param validFrom included
 * @param validTo not included
 */
public record ZoneRules(
        String name,
        boolean noEntry,
        @Nullable Double maxSpeedKnots,
        VesselSet bannedTypes,
        @Nullable Duration maxDwell,
        VesselSet exempt,
        @Nullable Instant validFrom,
        @Nullable Instant validTo) {

    public Span validity() {
        return new Span(
                validFrom == null ? 0 : validFrom.toEpochMilli(),
                validTo == null ? Span.LAST : validTo.toEpochMilli() - 1);
    }

    public boolean isValidAt(long millis) {
        return validity().includes(millis);
    }
}
