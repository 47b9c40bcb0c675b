package org.pelorus.obda.query;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Stops one query, at its time limit or when asked to from any thread. Close it when the query has ended. */
public final class Cancellation implements AutoCloseable {
    /** A request to stop that reaches the database between two statements is lost, so it is repeated. */
    private static final long REPEAT_MILLIS = 250;

    private static final ScheduledThreadPoolExecutor TIMER = timer();

    private static final MemoryGuard MEMORY = new MemoryGuard(TIMER);

    private final AtomicReference<@Nullable QueryFailure> reason = new AtomicReference<>();
    private final Duration limit;
    private final Future<?> deadline;
    private final Object interrupting = new Object();
    private @Nullable Runnable interrupter;

    public Cancellation(Duration limit) {
        this.limit = limit;
        String message = "The query took longer than its limit of %s s."
                .formatted(BigDecimal.valueOf(limit.toMillis(), 3)
                        .stripTrailingZeros()
                        .toPlainString());
        deadline = TIMER.schedule(
                () -> stop(QueryFailure.Kind.TIMED_OUT, message), limit.toMillis(), TimeUnit.MILLISECONDS);
    }

    private static ScheduledThreadPoolExecutor timer() {
        ScheduledThreadPoolExecutor timer = new ScheduledThreadPoolExecutor(2, task -> {
            Thread thread = new Thread(task, "query-cancellation");
            thread.setDaemon(true);
            return thread;
        });
        timer.setRemoveOnCancelPolicy(true);
        return timer;
    }

    public Duration limit() {
        return limit;
    }

    /** Returns at once. */
    public void cancel() {
        stop(QueryFailure.Kind.CANCELLED, "The query was cancelled.");
    }

    void stopForMemory() {
        stop(QueryFailure.Kind.UNAVAILABLE, "The query needs more memory than the service has free; narrow it down.");
    }

    /** Call it on the thread that runs the query. */
    public void watchMemory() {
        MEMORY.watch(this);
    }

    /** Throws once the query is to stop. */
    public void check() throws QueryFailure {
        QueryFailure failure = reason.get();
        if (failure != null) {
            throw failure;
        }
    }

    public boolean isStopped() {
        return reason.get() != null;
    }

    /**
     * Sets how the work at hand is broken off, or null for not at all. Once this returns, the last one runs no more.
     */
    public void interruptWith(@Nullable Runnable action) {
        synchronized (interrupting) {
            interrupter = action;
        }
    }

    private void stop(QueryFailure.Kind kind, String message) {
        if (reason.compareAndSet(null, new QueryFailure(kind, message, null))) {
            TIMER.execute(this::interrupt);
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // It ends by itself with the work.
    private void interrupt() {
        synchronized (interrupting) {
            if (interrupter != null) {
                interrupter.run();
                TIMER.schedule(this::interrupt, REPEAT_MILLIS, TimeUnit.MILLISECONDS);
            }
        }
    }

    @Override
    public void close() {
        deadline.cancel(false);
        MEMORY.forget(this);
    }
}
