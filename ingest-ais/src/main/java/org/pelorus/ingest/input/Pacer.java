package org.pelorus.ingest.input;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.pelorus.ingest.report.Rejection;
import org.pelorus.ingest.report.Report;
import org.pelorus.ingest.report.ReportSink;

/**
 * Holds each report back until its time has come, at a multiple of real time, counted from the first. A report that
 * is older than one before it passes at once. A leap of more than an hour is skipped, so that one wrong time, or a
 * night between two recordings, does not stall the replay.
 */
public final class Pacer implements ReportSink {
    private static final long LONGEST_GAP_MILLIS = 3_600_000;

    /** A monotonic clock, in nanoseconds. */
    interface Timer {
        long now();

        void sleep(long nanos) throws InterruptedException;
    }

    private final ReportSink next;
    private final double speed;
    private final Timer timer;
    private @Nullable Instant newest;
    private long due;

    public Pacer(ReportSink next, double speed) {
        this(next, speed, new Timer() {
            @Override
            public long now() {
                return System.nanoTime();
            }

            @Override
            public void sleep(long nanos) throws InterruptedException {
                TimeUnit.NANOSECONDS.sleep(nanos);
            }
        });
    }

    Pacer(ReportSink next, double speed, Timer timer) {
        this.next = next;
        this.speed = speed;
        this.timer = timer;
    }

    @Override
    public void accept(Report report) throws IOException {
        if (report.time() != null) {
            waitFor(report.time());
        }
        next.accept(report);
    }

    private void waitFor(Instant time) throws InterruptedIOException {
        long ahead =
                newest == null ? Long.MAX_VALUE : Duration.between(newest, time).toMillis();
        if (ahead > LONGEST_GAP_MILLIS || ahead < -LONGEST_GAP_MILLIS) {
            newest = time;
            due = timer.now();
        } else if (ahead > 0) {
            newest = time;
            due += (long) (ahead * 1e6 / speed);
            try {
                timer.sleep(Math.max(0, due - timer.now()));
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw new InterruptedIOException("The replay was stopped.");
            }
        }
    }

    @Override
    public void reject(Rejection rejection) throws IOException {
        next.reject(rejection);
    }
}
