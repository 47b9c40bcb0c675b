package org.pelorus.benchmarks;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;

/** The live feeds. */
final class LiveRuns {
    private static final int WATCHERS = 50;
    private static final String GERMAN_BIGHT = "/api/vessels?bbox=5.5,53.3,9.3,55.3";
    private static final String IN_MEMORY = "pelorus_vessels_in_memory";

    private LiveRuns() {}

    /** 10,000 vessels report about 800 times a second, so their clock runs at 25 times the real one. */
    static void atFullRate(Bench bench) throws Exception {
        long seconds = bench.scaled(600);
        try (LiveFeed feed = new LiveFeed(bench, new Traffic(10_000, 10), 20_000, seconds)) {
            LiveFeed.Outcome outcome = feed.run(() -> {});
            reportLag("20,000 reports a second from 10,000 vessels, for %d s".formatted(seconds), outcome);
            reportLatency("20,000 a second", outcome, 1_000);
            feed.awaitAnalysed();
        }
    }

    private static void reportLag(String feed, LiveFeed.Outcome outcome) {
        List<Double> lags = outcome.lags();
        int fifth = lags.size() / 5;
        double first = median(lags.subList(0, fifth));
        double last = median(lags.subList(lags.size() - fifth, lags.size()));
        Bench.report(
                "A live feed of " + feed,
                "Lag %s in the first fifth, %s in the last; chores up to %d s behind"
                        .formatted(Timings.text(first), Timings.text(last), outcome.analysisDelay()),
                "RMSAS: 1,000 a second",
                "Lag does not grow",
                last < first + 250);
    }

    /** At about their real rate, and from their first reports on. */
    static void withLargeFleet(Bench bench) throws Exception {
        long seconds = bench.scaled(300);
        try (LiveFeed feed = new LiveFeed(bench, new Traffic(100_000, 90), 8_000, seconds)) {
            reportLag(
                    "8,000 reports a second from 100,000 new vessels, for %d s".formatted(seconds), feed.run(() -> {}));
            Instance service = feed.service();
            long heap = service.liveHeapMegabytes();
            double held = service.http().metric(IN_MEMORY);
            feed.awaitAnalysed();
            Bench.say("Waiting for the silent vessels to leave memory ...");
            for (int waited = 0; waited < 600 && service.http().metric(IN_MEMORY) > 0; waited++) {
                Thread.sleep(1_000);
            }
            Bench.report(
                    "Heap in use with those vessels",
                    "%d MB with %,.0f in memory; %d MB once they are silent"
                            .formatted(heap, held, service.liveHeapMegabytes()),
                    "",
                    "In 1 GB; silent ones leave",
                    service.http().metric(IN_MEMORY) == 0);
        }
    }

    static void withoutWatchers(Bench bench) throws Exception {
        try (LiveFeed feed = new LiveFeed(bench, new Traffic(12_000, 12), 1_000, bench.scaled(120))) {
            reportLatency("1,000 a second", feed.run(() -> {}), 250);
        }
    }

    static void withWatchers(Bench bench) throws Exception {
        Timings pictures = new Timings();
        AtomicBoolean over = new AtomicBoolean();
        ExecutorService watchers = Executors.newFixedThreadPool(WATCHERS);
        List<Future<?>> watching = new ArrayList<>();
        try (LiveFeed feed = new LiveFeed(bench, new Traffic(12_000, 12), 1_000, bench.scaled(120))) {
            Endpoint service = feed.service().http();
            for (int warming = 0; warming < 500; warming++) {
                Endpoint.drain(service.get(GERMAN_BIGHT));
            }
            LiveFeed.Outcome outcome = feed.run(() -> IntStream.range(0, WATCHERS)
                    .forEach(watcher -> watching.add(watchers.submit(() -> {
                        while (!over.get()) {
                            pictures.add(Timings.of(() -> Endpoint.drain(service.get(GERMAN_BIGHT))));
                            Thread.sleep(ThreadLocalRandom.current().nextLong(2_000));
                        }
                        return null;
                    }))));
            over.set(true);
            for (Future<?> watcher : watching) {
                watcher.get();
            }
            reportLatency("1,000 a second, with the clients below", outcome, 250);
            int vessels = new ObjectMapper()
                    .readTree(service.get(GERMAN_BIGHT))
                    .path("features")
                    .size();
            Bench.check(
                    vessels
                            == feed.service()
                                    .number(
                                            "SELECT count(*) FROM current_position WHERE ST_Intersects(geom, ST_MakeEnvelope(5.5, 53.3, 9.3, 55.3, 4326))"),
                    "The picture does not have the stored vessels.");
            Bench.report(
                    "Meanwhile, the %,d vessels of one sea area for %d clients that each ask about once a second"
                            .formatted(vessels, WATCHERS),
                    percentiles(pictures),
                    "",
                    "p99 100 ms",
                    pictures.percentile(99) < 100);
        } finally {
            watchers.shutdownNow();
        }
    }

    private static void reportLatency(String rate, LiveFeed.Outcome outcome, int mostMillis) {
        Timings latencies = outcome.alertLatencies();
        Bench.report(
                "From a report to its zone alert on the stream, at %s".formatted(rate),
                percentiles(latencies),
                "",
                "p99 " + Timings.text(mostMillis),
                latencies.percentile(99) < mostMillis);
    }

    private static String percentiles(Timings timings) {
        return "Median %s, p99 %s, of %,d"
                .formatted(Timings.text(timings.median()), Timings.text(timings.percentile(99)), timings.count());
    }

    private static double median(List<Double> millis) {
        Timings timings = new Timings();
        millis.forEach(timings::add);
        return timings.median();
    }
}
