package org.pelorus.server.http;

import io.prometheus.metrics.core.metrics.CounterWithCallback;
import io.prometheus.metrics.core.metrics.GaugeWithCallback;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.pelorus.server.service.Service;
import org.pelorus.trajectory.consumer.Vitals;
import org.pelorus.trajectory.database.Sql;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Figures of the whole installation, which each process gives alike. They are absent while their source is away. */
final class StoreMetrics {
    private static final Logger LOG = LoggerFactory.getLogger(StoreMetrics.class);

    private StoreMetrics() {}

    static void register(Service service, PrometheusRegistry registry) {
        Supplier<Optional<Vitals.Reading>> reading = service.vitals()::reading;
        gauge(
                "pelorus_storing",
                "1 while reports can be stored",
                registry,
                gauge -> gauge.call(service.trouble().isEmpty() ? 1 : 0));
        gauge(
                "pelorus_store_rate",
                "Records stored a second, by all writers",
                registry,
                gauge -> reading.get().ifPresent(last -> gauge.call(last.rate())));
        gauge(
                "pelorus_lag_records",
                "Records that wait in Kafka",
                registry,
                gauge -> reading.get().ifPresent(last -> gauge.call((double) last.lag())));
        gauge(
                "pelorus_lost_records",
                "Records that Kafka has dropped before they were stored",
                registry,
                gauge -> reading.get().ifPresent(last -> gauge.call((double) last.lost())));
        counted(
                "pelorus_alerts_open",
                "Alerts whose episode goes on",
                service,
                registry,
                "SELECT count(*), type, severity FROM alert WHERE ended_at IS NULL AND NOT withdrawn GROUP BY 2, 3",
                "type",
                "severity");
        counted(
                "pelorus_rule_backlog",
                "Vessels that a rule has yet to look at",
                service,
                registry,
                "SELECT count(*), rule FROM pelorus_internal.rule_backlog GROUP BY 2",
                "rule");
        counted(
                "pelorus_analysis_backlog",
                "Batches that a chore has yet to look at",
                service,
                registry,
                "SELECT count(*), chore FROM pelorus_internal.change GROUP BY 2",
                "chore");
        CounterWithCallback.builder()
                .name("pelorus_alert_events_total")
                .help("Events of alerts: opened, updated, closed, acknowledged or withdrawn")
                .callback(counter -> read(
                        service,
                        "SELECT coalesce(max(id), 0) FROM pelorus_internal.alert_event",
                        row -> counter.call(row.getDouble(1))))
                .register(registry);
    }

    static void gauge(
            String name,
            String help,
            PrometheusRegistry registry,
            Consumer<GaugeWithCallback.Callback> values,
            String... labels) {
        GaugeWithCallback.builder()
                .name(name)
                .help(help)
                .labelNames(labels)
                .callback(values)
                .register(registry);
    }

    private static void counted(
            String name, String help, Service service, PrometheusRegistry registry, String query, String... labels) {
        gauge(
                name,
                help,
                registry,
                gauge -> read(service, query, row -> {
                    String[] values = new String[labels.length];
                    for (int i = 0; i < values.length; i++) {
                        values[i] = row.getString(i + 2);
                    }
                    gauge.call(row.getDouble(1), values);
                }),
                labels);
    }

    private static void read(Service service, String query, Sql.RowHandler<RuntimeException> handler) {
        if (service.vitals().databaseTrouble().isPresent()) {
            return;
        }
        try (Connection connection = service.database().requests().getConnection()) {
            Sql.forEach(connection, query, handler);
        } catch (SQLException e) {
            LOG.debug("A metric cannot be read.", e);
        }
    }
}
