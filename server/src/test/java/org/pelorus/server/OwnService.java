package org.pelorus.server;

import java.nio.file.Path;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.pelorus.alerts.delivery.WebhookSpec;
import org.pelorus.alerts.log.AlertThreshold;
import org.pelorus.embedded.EmbeddedKafka;
import org.pelorus.embedded.EmbeddedPostgres;
import org.pelorus.embedded.Loopback;
import org.pelorus.obda.mapping.Definitions;
import org.pelorus.server.access.AccessSettings;
import org.pelorus.server.cli.ParsedSettings;
import org.pelorus.server.http.WebServer;
import org.pelorus.server.service.AlertSettings;
import org.pelorus.server.service.FederationSettings;
import org.pelorus.server.service.Operation;
import org.pelorus.server.service.Service;
import org.pelorus.server.service.Settings;
import org.pelorus.trajectory.database.Sql;
import org.pelorus.trajectory.threshold.Thresholds;

/** A service with a database and topics of its own, on servers that tests share. */
public final class OwnService implements AutoCloseable {
    private static final Path FOLDER =
            Path.of("target", "own-services-" + ProcessHandle.current().pid());
    private static final EmbeddedPostgres POSTGRES = EmbeddedPostgres.start(FOLDER.resolve("postgres"));
    public static final EmbeddedKafka KAFKA = EmbeddedKafka.start(FOLDER.resolve("kafka"));

    public final Service service;
    public final Api api;
    private final WebServer web;

    /** With the name of an earlier one, it goes on where that stopped. */
    public OwnService(String name, int partitions, Map<String, String> thresholds, WebhookSpec... webhooks)
            throws Exception {
        this(name, partitions, thresholds, Definitions.SHIPPED, FederationSettings.NONE, webhooks);
    }

    public OwnService(
            String name,
            int partitions,
            Map<String, String> thresholds,
            Definitions graph,
            FederationSettings federation,
            WebhookSpec... webhooks)
            throws Exception {
        this(new Settings(
                Loopback.HOST,
                0,
                FOLDER,
                database(name),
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
                        List.of(webhooks),
                        null),
                graph,
                federation,
                List.of(),
                AccessSettings.OPEN,
                Operation.ALONE));
    }

    /** With the settings of these flags. */
    public static OwnService with(String name, Object... flags) throws Exception {
        return new OwnService(ParsedSettings.of(
                environment(name), Stream.of(flags).map(String::valueOf).toArray(String[]::new)));
    }

    /** What makes a command, or a process, use the database and the topics of a name. */
    public static Map<String, String> environment(String name) throws SQLException {
        return Map.of(
                "PELORUS_DB",
                database(name),
                "PELORUS_KAFKA",
                KAFKA.address(),
                "PELORUS_TOPIC",
                name,
                "PELORUS_ALERT_TOPIC",
                name + ".alerts",
                "PELORUS_PARTITIONS",
                "4",
                "PELORUS_PORT",
                "0");
    }

    public OwnService(Settings settings) throws Exception {
        service = Service.start(settings, directory -> {});
        web = WebServer.start(service);
        api = new Api(web.address());
    }

    /** Makes it if there is none, and gives its address. */
    public static String database(String name) throws SQLException {
        try (var connection = DriverManager.getConnection(POSTGRES.ownerUrl())) {
            if (Sql.list(connection, "SELECT FROM pg_database WHERE datname = ?", row -> true, name)
                    .isEmpty()) {
                Sql.update(connection, "CREATE DATABASE " + name);
            }
        }
        return POSTGRES.ownerUrl(name);
    }

    public List<String> sql(String query) throws SQLException {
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
