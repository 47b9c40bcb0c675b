package org.pelorus.server.http;

import io.prometheus.metrics.core.metrics.CounterWithCallback;
import io.prometheus.metrics.core.metrics.GaugeWithCallback;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.time.Instant;
import java.util.function.ToDoubleFunction;
import org.pelorus.ingest.feed.FeedRegistry;
import org.pelorus.ingest.feed.FeedStatus;

/** The figures of /api/feeds, for Prometheus. */
record FeedMetrics(FeedRegistry feeds, PrometheusRegistry registry) {
    private static final String PREFIX = "pelorus_feed_";

    static void register(FeedRegistry feeds, PrometheusRegistry registry) {
        FeedMetrics metrics = new FeedMetrics(feeds, registry);
        metrics.counter("reports_total", "Reports read", FeedStatus::reports);
        metrics.counter("lost_total", "Datagrams that could not be taken", FeedStatus::lost);
        metrics.counter("reconnects_total", "Attempts to connect after a failure", FeedStatus::reconnects);
        metrics.gauge("rate", "Reports a second, over the last ten", FeedStatus::rate);
        metrics.gauge(
                "last_message_timestamp_seconds",
                "When the last message came; 0 before the first",
                feed -> feed.lastMessage() == null
                        ? 0
                        : Instant.parse(feed.lastMessage()).toEpochMilli() / 1000.0);
        GaugeWithCallback.builder()
                .name(PREFIX + "state")
                .help("1, labelled with the present state")
                .labelNames("feed", "state")
                .callback(gauge -> feeds.statuses().forEach(feed -> gauge.call(1, feed.name(), feed.state())))
                .register(registry);
        CounterWithCallback.builder()
                .name(PREFIX + "rejections_total")
                .help("Lines that could not be read")
                .labelNames("feed", "reason")
                .callback(counter -> feeds.statuses()
                        .forEach(feed -> feed.rejected()
                                .forEach((reason, count) -> counter.call(count.doubleValue(), feed.name(), reason))))
                .register(registry);
    }

    private void counter(String name, String help, ToDoubleFunction<FeedStatus> value) {
        CounterWithCallback.builder()
                .name(PREFIX + name)
                .help(help)
                .labelNames("feed")
                .callback(counter ->
                        feeds.statuses().forEach(feed -> counter.call(value.applyAsDouble(feed), feed.name())))
                .register(registry);
    }

    private void gauge(String name, String help, ToDoubleFunction<FeedStatus> value) {
        GaugeWithCallback.builder()
                .name(PREFIX + name)
                .help(help)
                .labelNames("feed")
                .callback(gauge -> feeds.statuses().forEach(feed -> gauge.call(value.applyAsDouble(feed), feed.name())))
                .register(registry);
    }
}
