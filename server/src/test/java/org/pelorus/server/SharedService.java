package org.pelorus.server;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.pelorus.alerts.log.AlertThreshold;
import org.pelorus.embedded.Loopback;
import org.pelorus.obda.mapping.Definitions;
import org.pelorus.server.access.AccessSettings;
import org.pelorus.server.http.WebServer;
import org.pelorus.server.service.AlertSettings;
import org.pelorus.server.service.FederationSettings;
import org.pelorus.server.service.Operation;
import org.pelorus.server.service.Service;
import org.pelorus.server.service.Settings;
import org.pelorus.trajectory.database.Sql;
import org.pelorus.trajectory.threshold.Thresholds;

/** One service, on its own PostGIS and Kafka, for all the tests that need only a running one. */
public final class SharedService {
    private static final Path FOLDER =
            Path.of("target", "service-" + ProcessHandle.current().pid());
    private static final Service SERVICE = start();
    private static final Api API = new Api(WebServer.start(SERVICE).address());

    private SharedService() {}

    private static Service start() {
        try {
            return Service.start(
                    new Settings(
                            Loopback.HOST,
                            0,
                            FOLDER,
                            null,
                            null,
                            null,
                            "reports",
                            4,
                            2,
                            Duration.ofSeconds(120),
                            4,
                            20 << 20,
                            List.of(),
                            new AlertSettings(
                                    AlertThreshold.settle(Thresholds.Preset.COASTAL, Map.of()),
                                    "alerts",
                                    List.of(),
                                    null),
                            Definitions.SHIPPED,
                            FederationSettings.NONE,
                            List.of(),
                            AccessSettings.OPEN,
                            Operation.ALONE),
                    directory -> {});
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The service, with nothing stored. */
    public static Api emptied() throws SQLException {
        try (var connection = SERVICE.database().owner().getConnection()) {
            for (String partition :
                    sql("SELECT inhrelid::regclass FROM pg_inherits WHERE inhparent = 'vessel_position'::regclass")) {
                Sql.update(connection, "DROP TABLE " + partition);
            }
            for (String layer : sql(
                    "SELECT oid::regclass FROM pg_class WHERE relnamespace = 'pelorus_layers'::regnamespace AND relkind = 'r'")) {
                Sql.update(connection, "DROP TABLE " + layer);
            }
            Sql.update(
                    connection,
                    "TRUNCATE pelorus_internal.static_report, pelorus_internal.rejection, pelorus_internal.head, pelorus_internal.checkpoint, pelorus_internal.sample, "
                            + "pelorus_internal.contact, pelorus_internal.change, pelorus_internal.revision, pelorus_internal.zone_wave, pelorus_internal.zone_closure, "
                            + Sql.text(
                                    connection,
                                    "SELECT string_agg(oid::regclass::text, ', ') FROM pg_class WHERE relnamespace = 'pelorus'::regnamespace AND relkind IN ('r', 'p')"));
        }
        try {
            SERVICE.queries().layers();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return API;
    }

    public static Service service() {
        return SERVICE;
    }

    public static List<String> sql(String query) throws SQLException {
        try (var connection = SERVICE.database().owner().getConnection()) {
            return Sql.list(connection, query, row -> row.getString(1));
        }
    }

    /** Runs a client command against it. */
    public static Cli cli(String input, Object... arguments) {
        return Cli.with(Map.of("PELORUS_URL", API.address().toString()), input, arguments);
    }
}
