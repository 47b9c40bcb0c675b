package org.pelorus.server.cli;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.net.ConnectException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.Callable;
import org.pelorus.embedded.DataDirectory;
import org.pelorus.embedded.EmbeddedPostgres;
import org.pelorus.embedded.PostgresInstallation;
import org.pelorus.embedded.StartupException;
import org.pelorus.ingest.kafka.ReportTopic;
import org.pelorus.server.http.WebServer;
import org.pelorus.server.service.Settings;
import org.pelorus.trajectory.database.Database;
import org.pelorus.trajectory.database.DatabaseAddress;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        description = "Report what is installed and what can be reached. It fails where"
                + " something would keep serve from working.")
final class DoctorCommand implements Callable<Integer> {
    private static final long LOW_DISK_BYTES = 2L << 30;

    private interface Check {
        String finding() throws IOException, SQLException;
    }

    private final Terminal terminal;
    private boolean failed;

    @Mixin
    private ServiceOptions options;

    @Mixin
    private Client client;

    DoctorCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() throws IOException {
        Settings settings = options.settings(terminal, "data");
        report(
                "Java",
                () -> Runtime.version() + ", "
                        + Terminal.count(Runtime.getRuntime().availableProcessors(), "processor"));
        report(
                "PostGIS",
                () -> settings.database() == null
                        ? installedPostgis(settings)
                        : existingPostgis(new DatabaseAddress(settings.database())));
        report(
                "Kafka",
                () -> settings.kafka() == null
                        ? "built in"
                        : Terminal.count(ReportTopic.countBrokers(requireNonNull(settings.brokers())), "broker")
                                + " at " + settings.kafka());
        if (settings.needsDataDirectory()) {
            report("Data", () -> dataDirectory(settings.dataDirectory()));
        }
        report("Service", () -> service(settings));
        return failed ? CommandLine.ExitCode.SOFTWARE : CommandLine.ExitCode.OK;
    }

    private void report(String subject, Check check) throws IOException {
        String line;
        try {
            line = "ok    %-8s %s".formatted(subject, check.finding());
        } catch (IOException | SQLException | StartupException e) {
            failed = true;
            line = "FAIL  %-8s %s".formatted(subject, e.getMessage());
        }
        terminal.print(Terminal.harmless(line));
    }

    private static String installedPostgis(Settings settings) throws IOException {
        PostgresInstallation found =
                EmbeddedPostgres.installationFor(DataDirectory.postgresIn(settings.dataDirectory()));
        return "installed for PostgreSQL %s in %s".formatted(found.majorVersion(), found.bin());
    }

    private static String existingPostgis(DatabaseAddress address) throws IOException, SQLException {
        try (Connection connection = address.connect()) {
            return "%s on PostgreSQL %s at %s"
                    .formatted(
                            Database.postgisVersion(connection, address),
                            connection.getMetaData().getDatabaseMajorVersion(),
                            address);
        }
    }

    private static String dataDirectory(Path directory) throws IOException {
        Path existing = directory;
        while (!Files.exists(existing)) {
            existing = requireNonNull(existing.getParent());
        }
        if (!Files.isDirectory(existing) || !Files.isWritable(existing)) {
            throw new IOException(
                    existing + " is not a folder that this user can write to; choose another --data-dir.");
        }
        long free = Files.getFileStore(existing).getUsableSpace();
        return "%s%s, %s GB free%s"
                .formatted(
                        directory,
                        existing.equals(directory) ? "" : " (not made yet)",
                        free >> 30,
                        free < LOW_DISK_BYTES ? ", which is little" : "");
    }

    private String service(Settings settings) throws IOException {
        client.defaultTo(settings.access().tls() != null, settings.host(), settings.port());
        try {
            if (client.json(client.request("/health", Map.of()).timeout(Duration.ofSeconds(15)))
                    .path("status")
                    .asText()
                    .equals("UP")) {
                return "running at " + client.url();
            }
        } catch (Client.Refusal refusal) {
            if (refusal.status() == 503) {
                throw refusal;
            }
        } catch (IOException e) {
            if (!(e.getCause() instanceof ConnectException) || !client.url().endsWith(":" + settings.port())) {
                throw e;
            }
        }
        WebServer.checkAddress(settings.host(), settings.port());
        return "not running at %s; port %s is free for it".formatted(client.url(), settings.port());
    }
}
