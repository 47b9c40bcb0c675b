package org.pelorus.obda.query;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryType;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/** When the heap is nearly full, stops the query that has allocated most, before the process runs out of memory. */
final class MemoryGuard {
    private static final double NEARLY_FULL = 0.75;
    private static final long LOOK_MILLIS = 50;

    /** A query that has allocated less is not what fills the heap. */
    private static final double LEAST_SHARE = 0.02;

    private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

    /** The pools of objects that last, which alone can have a threshold. */
    private static final List<MemoryPoolMXBean> POOLS = ManagementFactory.getMemoryPoolMXBeans().stream()
            .filter(pool -> pool.getType() == MemoryType.HEAP && pool.isUsageThresholdSupported())
            .toList();

    private record Watched(long thread, long allocatedBefore) {
        long allocated() {
            return THREADS.getThreadAllocatedBytes(thread) - allocatedBefore;
        }
    }

    private final Map<Cancellation, Watched> running = new ConcurrentHashMap<>();
    private long restedAt = System.nanoTime();

    @SuppressWarnings("FutureReturnValueIgnored") // It runs for as long as the process.
    MemoryGuard(ScheduledExecutorService timer) {
        timer.scheduleWithFixedDelay(this::look, LOOK_MILLIS, LOOK_MILLIS, TimeUnit.MILLISECONDS);
    }

    /** The query runs on the calling thread. */
    void watch(Cancellation query) {
        running.putIfAbsent(
                query, new Watched(Thread.currentThread().getId(), THREADS.getCurrentThreadAllocatedBytes()));
    }

    void forget(Cancellation query) {
        running.remove(query);
    }

    private void look() {
        if (running.isEmpty() || System.nanoTime() - restedAt < 0 || !isNearlyFull()) {
            return;
        }
        // Only a collection tells what is still in use.
        long before = System.nanoTime();
        ManagementFactory.getMemoryMXBean().gc();
        if (!isNearlyFull()) {
            return;
        }
        long collecting = System.nanoTime() - before;
        List<Cancellation> greediest = running.entrySet().stream()
                .map(query -> Map.entry(query.getKey(), query.getValue().allocated()))
                .filter(query ->
                        query.getValue() > LEAST_SHARE * Runtime.getRuntime().maxMemory())
                .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
                .limit(Math.max(1, running.size() / 2))
                .map(Map.Entry::getKey)
                .toList();
        greediest.forEach(Cancellation::stopForMemory);
        // Where something else fills the heap, further collections would only take its time.
        restedAt = System.nanoTime() + (greediest.isEmpty() ? 20 * collecting : collecting / 2);
    }

    private static boolean isNearlyFull() {
        return POOLS.stream()
                .map(MemoryPoolMXBean::getUsage)
                .anyMatch(usage -> usage.getMax() > 0 && usage.getUsed() > NEARLY_FULL * usage.getMax());
    }
}
