package org.pelorus.alerts.log;

/**
 * An episode as a detector sees it now. Times are milliseconds since 1970.
 *
 * @param last its end; or, while it goes on, the last time at which it was seen to
 * @param settled where a detector's scope finds it again
 * @param late whether it was found in history rather than as it happened
 */
public record Finding(
        Subject subject,
        long start,
        long raisedAt,
        long last,
        boolean closed,
        long settled,
        boolean late,
        String message,
        Evidence evidence) {}
