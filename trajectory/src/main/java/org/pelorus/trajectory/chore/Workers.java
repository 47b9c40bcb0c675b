package org.pelorus.trajectory.chore;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** Threads that each do one thing again and again, until they are closed. */
public final class Workers implements AutoCloseable {
    /** What takes longer is left to fail with the connections, and is done again at the next start. */
    private static final Duration STOPPING_TIME = Duration.ofSeconds(2);

    public interface Turn {
        /** Deals with its own failures, and gives the pause before the next turn. */
        Duration take() throws InterruptedException;
    }

    private final List<Thread> threads = new CopyOnWriteArrayList<>();
    private final CountDownLatch stop = new CountDownLatch(1);

    public void repeat(String name, Duration firstPause, Turn turn) {
        Thread thread = new Thread(
                () -> {
                    try {
                        Duration pause = firstPause;
                        while (!stop.await(pause.toMillis(), TimeUnit.MILLISECONDS)) {
                            pause = turn.take();
                        }
                    } catch (InterruptedException e) {
                        Thread.currentThread().interrupt();
                    }
                },
                name);
        thread.setDaemon(true);
        threads.add(thread);
        thread.start();
    }

    public boolean isStopping() {
        return stop.getCount() == 0;
    }

    @Override
    public void close() {
        stop.countDown();
        long deadline = System.nanoTime() + STOPPING_TIME.toNanos();
        try {
            for (Thread thread : threads) {
                TimeUnit.NANOSECONDS.timedJoin(thread, deadline - System.nanoTime());
                thread.interrupt();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
