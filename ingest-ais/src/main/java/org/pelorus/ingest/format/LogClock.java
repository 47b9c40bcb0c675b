package org.pelorus.ingest.format;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.pelorus.ingest.report.Report;
import org.pelorus.ingest.text.TimeParser;
import org.pelorus.ingest.text.UnreadableInput;

/**
 * Gives each report a time, and passes it on. In order of trust: its own, the last one that the log gave, the user's
 * start time, the base stations'. Reports wait here until one of these is known.
 */
public final class LogClock {
    /** How many reports may come before the first sign of a time. */
    static final int LONGEST_WAIT = 100_000;

    /** A log with times of its own shows one within so many reports. */
    private static final int SHORTEST_WAIT = 200;

    private static final long UNKNOWN = Long.MIN_VALUE;

    private record Waiting(Report report, Supplier<Map<String, Object>> fields, long sent) {}

    private final Reading reading;
    private final Stopwatch stopwatch = new Stopwatch();
    private final BaseStationVote baseStations = new BaseStationVote();
    private final List<Waiting> waiting = new ArrayList<>();
    private long firstSent = UNKNOWN;
    private long lastSent;
    private @Nullable Instant logTime;
    private boolean estimating;

    LogClock(Reading reading) {
        this.reading = reading;
    }

    /** The log itself gives the time. */
    public void set(Instant time) throws IOException {
        logTime = time;
        if (!waiting.isEmpty()) {
            release(time.minusSeconds(lastSent));
        }
    }

    /**
     * Passes the report on, now or once it can be timed.
     *
     * @param announced the time that the report, being a base station's, tells
     */
    public void pass(Report report, @Nullable Instant announced, Supplier<Map<String, Object>> fields)
            throws IOException {
        if (report.time() != null) {
            reading.report(report, fields);
        } else if (reading.options().timing() == ReadOptions.Timing.ARRIVAL) {
            reading.report(report.at(reading.options().arrivals().instant()), fields);
        } else if (logTime != null) {
            reading.report(report.at(logTime), fields);
        } else {
            estimate(report, announced, fields);
        }
    }

    private void estimate(Report report, @Nullable Instant announced, Supplier<Map<String, Object>> fields)
            throws IOException {
        long sent = stopwatch.read(report);
        if (stopwatch.isRunning()) {
            firstSent = firstSent == UNKNOWN ? sent : firstSent;
            lastSent = sent;
        }

        if (announced != null && TimeParser.isPlausible(announced)) {
            baseStations.add(report.mmsi(), announced, report.fix() == null ? announced.getEpochSecond() % 60 : sent);
        }
        waiting.add(new Waiting(report, fields, stopwatch.isRunning() ? sent : UNKNOWN));
        boolean known = reading.options().startTime() != null || baseStations.isSettled();
        if (estimating || (known && waiting.size() >= SHORTEST_WAIT) || waiting.size() >= LONGEST_WAIT) {
            finish();
        }
    }

    /** Stops waiting for a better time. */
    public void finish() throws IOException {
        if (waiting.isEmpty()) {
            return;
        }
        estimating = true;
        Instant given = reading.options().startTime();
        if (given != null) {
            reading.note("The input has no times. They are counted from --start-time "
                    + "by the seconds that the reports carry.");
            release(given.minusSeconds(firstSent == UNKNOWN ? 0 : firstSent));
        } else if (baseStations.start() != null) {
            reading.note("The input has no times. They are taken from its base-station reports.");
            release(baseStations.start());
        } else if (reading.options().timing() == ReadOptions.Timing.OPTIONAL) {
            reading.note("The input has no times; to ingest it, give --start-time.");
            release(null);
        } else {
            throw new UnreadableInput(
                    "it has no times and no base-station reports to take them from; say when it begins "
                            + "with --start-time, or use --start-time now for a live stream");
        }
    }

    private void release(@Nullable Instant stopwatchStart) throws IOException {
        for (Waiting held : waiting) {
            long sent = held.sent != UNKNOWN ? held.sent : Math.max(firstSent, 0);
            reading.report(
                    stopwatchStart == null ? held.report : held.report.at(stopwatchStart.plusSeconds(sent)),
                    held.fields);
        }
        waiting.clear();
    }
}
