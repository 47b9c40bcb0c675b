package org.pelorus.server.http;

import io.prometheus.metrics.core.metrics.Counter;
import io.prometheus.metrics.core.metrics.CounterWithCallback;
import io.prometheus.metrics.core.metrics.GaugeWithCallback;
import io.prometheus.metrics.core.metrics.Histogram;
import io.prometheus.metrics.expositionformats.PrometheusTextFormatWriter;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.io.OutputStream;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.pelorus.alerts.delivery.Deliveries;
import org.pelorus.server.service.Service;
import org.pelorus.trajectory.store.PositionCounts;

/** This process's figures, for Prometheus. */
@Singleton
class Metrics {
    static final String MEDIA_TYPE = PrometheusTextFormatWriter.CONTENT_TYPE;

    private final PrometheusRegistry registry = new PrometheusRegistry();

    private final Counter rejections = Counter.builder()
            .name("pelorus_upload_rejections_total")
            .help("Lines of uploads that could not be read")
            .labelNames("reason")
            .withoutExemplars()
            .register(registry);

    private final Histogram queries = Histogram.builder()
            .name("pelorus_query_seconds")
            .help("SPARQL queries, until the last byte of the answer")
            .labelNames("outcome")
            .classicOnly()
            .withoutExemplars()
            .register(registry);

    private final Histogram endpoints = Histogram.builder()
            .name("pelorus_endpoint_seconds")
            .help("Calls to other SPARQL endpoints")
            .labelNames("endpoint", "outcome")
            .classicOnly()
            .withoutExemplars()
            .register(registry);

    Metrics(Service service, Capacity capacity) {
        if (service.runsQueries()) {
            service.queries()
                    .endpoints()
                    .observeWith((endpoint, answered, took) -> endpoints
                            .labelValues(endpoint, answered ? "answered" : "failed")
                            .observe(took.toNanos() / 1e9));
        }
        StoreMetrics.register(service, registry);
        StoreMetrics.gauge(
                "pelorus_queries_running",
                "Queries and other long reads",
                registry,
                gauge -> gauge.call(capacity.runningQueries()));
        StoreMetrics.gauge(
                "pelorus_streams_open", "Event streams", registry, gauge -> gauge.call(capacity.openStreams()));
        StoreMetrics.gauge(
                "pelorus_vessels_in_memory",
                "Vessels whose analysis the writers hold",
                registry,
                gauge -> gauge.call(service.vesselsInMemory()));
        Runtime java = Runtime.getRuntime();
        StoreMetrics.gauge(
                "pelorus_heap_used_ratio",
                "Of the largest heap",
                registry,
                gauge -> gauge.call((double) (java.totalMemory() - java.freeMemory()) / java.maxMemory()));
        CounterWithCallback.builder()
                .name("pelorus_positions_total")
                .help("Positions of vessels that the consumers have taken")
                .labelNames("outcome")
                .callback(counter -> {
                    PositionCounts counts = service.positionsSinceStart();
                    counter.call((double) counts.stored(), "stored");
                    counter.call((double) counts.duplicates(), "duplicate");
                })
                .register(registry);
        FeedMetrics.register(service.feeds(), registry);
        GaugeWithCallback.builder()
                .name("pelorus_delivery_pending")
                .help("Events of alerts that wait in the outbox")
                .labelNames("receiver")
                .callback(gauge ->
                        deliveries(service).forEach(state -> gauge.call((double) state.pending(), state.receiver())))
                .register(registry);
        CounterWithCallback.builder()
                .name("pelorus_delivery_retries_total")
                .help("Attempts at delivery that have failed")
                .labelNames("receiver")
                .callback(counter ->
                        deliveries(service).forEach(state -> counter.call((double) state.retries(), state.receiver())))
                .register(registry);
    }

    /** None while the database is away, so that the other metrics are still served. */
    private static List<Deliveries.Status> deliveries(Service service) {
        try {
            return service.vitals().databaseTrouble().isPresent()
                    ? List.of()
                    : service.deliveries().status();
        } catch (SQLException e) {
            return List.of();
        }
    }

    void countRejections(Map<String, Long> byReason) {
        byReason.forEach((reason, count) -> rejections.labelValues(reason).inc(count));
    }

    void countQuery(String outcome, Duration took) {
        queries.labelValues(outcome).observe(took.toNanos() / 1e9);
    }

    void write(OutputStream out) throws IOException {
        PrometheusTextFormatWriter.create().write(out, registry.scrape());
    }
}
