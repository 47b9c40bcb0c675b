package org.pelorus.ingest.format;

import org.pelorus.ingest.report.Report;

/**
 * Follows the passing of time in a log that has no times, by the second of the minute that position reports carry.
 *
 * <p>A stamp is read as the nearest fitting second from 15 before the watch to 44 after it. The watch moves only as
 * far as two stations in a row agree, so that one faulty transmitter does not drive it.
 */
final class Stopwatch {
    private static final int TOLERATED_DELAY = 15;

    private long seconds = -1;
    private long previous;
    private int previousMmsi;

    /** When the report was sent, in seconds from the start of the log's first minute. */
    long read(Report report) {
        Integer stamp = report.fix() == null ? null : report.fix().second();
        if (stamp == null || stamp >= 60) {
            return seconds;
        }
        if (seconds < 0) {
            seconds = stamp;
            previous = stamp;
        }
        if (report.mmsi() == previousMmsi) {
            seconds = Math.max(seconds, previous);
        }
        long sent = seconds + Math.floorMod(stamp - seconds + TOLERATED_DELAY, 60) - TOLERATED_DELAY;
        seconds = Math.max(seconds, Math.min(previous, sent));
        previous = sent;
        previousMmsi = report.mmsi();
        return sent;
    }

    boolean isRunning() {
        return seconds >= 0;
    }
}
