package org.pelorus.ingest.feed;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.pelorus.ingest.report.ReportSink;

/** The feeds of a service: those that it runs, and those that {@code pelorus ingest} runs for it and reports on. */
public final class FeedRegistry implements AutoCloseable {
    /** A relay reports every second. */
    private static final Duration RELAY_SILENCE = Duration.ofSeconds(15);

    private static final Duration RELAY_MEMORY = Duration.ofMinutes(10);
    private static final int MOST_RELAYED = 1_000;

    private record Relayed(FeedStatus status, Instant heard) {}

    private final List<Feed> own;
    private final Map<String, Relayed> relayed = new LinkedHashMap<>();
    private final InstantSource clock;

    /** Starts the service's own feeds. */
    public FeedRegistry(List<FeedSpec> specs, Supplier<ReportSink> sinks, InstantSource clock) {
        this.own = specs.stream().map(spec -> Feed.start(spec, sinks.get())).toList();
        this.clock = clock;
    }

    public synchronized void noteRelayed(FeedStatus status) {
        relayed.remove(status.name());
        relayed.put(status.name(), new Relayed(status, clock.instant()));
        if (relayed.size() > MOST_RELAYED) {
            relayed.remove(relayed.keySet().iterator().next());
        }
    }

    /** By name. A relayed feed does not hide one of the service's own that has its name. */
    public synchronized List<FeedStatus> statuses() {
        Instant now = clock.instant();
        relayed.values().removeIf(feed -> feed.heard.plus(RELAY_MEMORY).isBefore(now));
        Map<String, FeedStatus> all = new TreeMap<>();
        relayed.forEach((name, feed) ->
                all.put(name, feed.heard.plus(RELAY_SILENCE).isBefore(now) ? feed.status.stopped() : feed.status));
        own.stream().map(Feed::status).forEach(status -> all.put(status.name(), status));
        return List.copyOf(all.values());
    }

    @Override
    public void close() {
        own.forEach(Feed::close);
    }
}
