package org.pelorus.ingest.report;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One message or row.
 *
 * @param time to the millisecond. Null in a vessel register, and in NMEA that is decoded without a clock
 * @param fix null where the report has no position
 * @param simulated whether the source calls itself {@value #SIMULATED_SOURCE}
 */
public record Report(
        int mmsi,
        @Nullable Instant time,
        StationKind kind,
        @Nullable Fix fix,
        Map<Particular, String> particulars,
        boolean simulated) {

    public static final String SIMULATED_SOURCE = "SIMULATED";

    public Report {
        time = time == null ? null : time.truncatedTo(ChronoUnit.MILLIS);
    }

    public Report at(Instant newTime) {
        return new Report(mmsi, newTime, kind, fix, particulars, simulated);
    }

    /** Whether it holds nothing to keep. */
    public boolean isEmpty() {
        return fix == null && particulars.isEmpty();
    }
}
