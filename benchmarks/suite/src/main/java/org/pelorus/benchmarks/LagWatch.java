package org.pelorus.benchmarks;

import static java.util.Objects.requireNonNull;

import java.sql.SQLException;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;

/** Notes each second how far the writers and the chores are behind a feed. */
final class LagWatch implements AutoCloseable {
    private static final String QUEUE = "SELECT min(id), max(id) FROM pelorus_internal.change HAVING count(*) > 0";

    private final Instance service;
    private final int rate;
    private final LongSupplier due;
    private final List<Double> lags = new CopyOnWriteArrayList<>();
    private final NavigableMap<Long, Integer> firstSeen = new TreeMap<>();
    private final Thread thread = new Thread(this::watch);
    private final CountDownLatch stop = new CountDownLatch(1);
    private volatile int longestAnalysisDelay;

    /** The supplier gives the number of records that would be stored by now if there were no lag. */
    LagWatch(Instance service, int rate, LongSupplier due) {
        this.service = service;
        this.rate = rate;
        this.due = due;
    }

    static long storedRecords(Instance service) throws SQLException {
        return (long) service.number("SELECT sum(next_offset) FROM pelorus_internal.consumed_offset");
    }

    void start() {
        thread.start();
    }

    private void watch() {
        try {
            while (!stop.await(1, TimeUnit.SECONDS)) {
                lags.add(1000.0 * Math.max(0, due.getAsLong() - storedRecords(service)) / rate);
                for (List<String> queued : service.select(QUEUE).rows()) {
                    firstSeen.putIfAbsent(Long.valueOf(queued.get(1)), lags.size());
                    int since = requireNonNull(firstSeen.ceilingEntry(Long.valueOf(queued.get(0))))
                            .getValue();
                    longestAnalysisDelay = Math.max(longestAnalysisDelay, lags.size() - since);
                }
                if (lags.size() % 30 == 0) {
                    Bench.say("After %d s the lag is %s."
                            .formatted(lags.size(), Timings.text(lags.get(lags.size() - 1))));
                }
            }
        } catch (SQLException | InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }

    List<Double> lags() {
        return lags;
    }

    int longestAnalysisDelay() {
        return longestAnalysisDelay;
    }

    @Override
    public void close() throws InterruptedException {
        stop.countDown();
        thread.join();
    }
}
