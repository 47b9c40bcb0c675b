package org.pelorus.server.alerts;

import java.nio.file.Path;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.pelorus.alerts.delivery.WebhookSpec;
import org.pelorus.alerts.log.AlertThreshold;
import org.pelorus.embedded.EmbeddedKafka;
import org.pelorus.embedded.EmbeddedPostgres;
import org.pelorus.embedded.Loopback;
import org.pelorus.server.Api;
import org.pelorus.server.http.WebServer;
import org.pelorus.server.service.AlertSettings;
import org.pelorus.server.service.Service;
import org.pelorus.server.service.Settings;
import org.pelorus.trajectory.database.Sql;
import org.pelorus.trajectory.threshold.Thresholds;

/** A service with a database and topics of its own, on servers that the tests of this package share. */
final class OwnService implements AutoCloseable {
    private static final Path FOLDER =
            Path.of("target", "own-services-" + ProcessHandle.current().pid());
    private static final EmbeddedPostgres POSTGRES = EmbeddedPostgres.start(FOLDER.resolve("postgres"));
    static final EmbeddedKafka KAFKA = EmbeddedKafka.start(FOLDER.resolve("kafka"));

    final Service service;
    final Api api;
    private final WebServer web;

    /** With the name of an earlier one, it goes on where that stopped. */
    OwnService(String name, int partitions, Map<String, String> thresholds, WebhookSpec... webhooks) throws Exception {
        try (var connection = DriverManager.getConnection(POSTGRES.ownerUrl())) {
            if (Sql.list(connection, "SELECT FROM pg_database WHERE datname = ?", row -> true, name)
                    .isEmpty()) {
                Sql.update(connection, "CREATE DATABASE " + name);
            }
        }
        service = Service.start(
                new Settings(
                        Loopback.HOST,
                        0,
                        FOLDER,
                        POSTGRES.ownerUrl(name),
                        null,
                        KAFKA.address(),
                        name,
                        partitions,
                        Math.min(3, partitions),
                        Duration.ofMinutes(1),
                        2,
                        1 << 30,
                        List.of(),
                        new AlertSettings(
                                AlertThreshold.settle(Thresholds.Preset.COASTAL, thresholds),
                                name + ".alerts",
                                List.of(webhooks))),
                directory -> {});
        web = WebServer.start(service);
        api = new Api(web.address());
    }

    List<String> sql(String query) throws SQLException {
        try (var connection = service.database().owner().getConnection()) {
            return Sql.list(connection, query, row -> row.getString(1));
        }
    }

    @Override
    public void close() {
        web.close();
        service.close();
    }
}
