package org.pelorus.server.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.pelorus.embedded.PostgresInstallation;
import org.pelorus.trajectory.database.Database;
import org.pelorus.trajectory.database.DatabaseAddress;
import org.pelorus.trajectory.database.Sql;
import org.pelorus.trajectory.grid.GridSystems;

/** Backups, by PostgreSQL's own programs. */
public final class Backups {
    private static final String MAGIC = "PGDMP";

    private Backups() {}

    /** Gives the file's size. Only its owner can read it. */
    public static long write(DatabaseAddress database, Path file)
            throws IOException, SQLException, InterruptedException {
        Path folder = file.toAbsolutePath().getParent();
        if (folder == null || !Files.isDirectory(folder) || Files.isDirectory(file)) {
            throw new IOException(file + " is not a file in a folder that exists.");
        }
        Path draft = Files.createTempFile(folder, ".pelorus-backup", null);
        try {
            run(
                    database,
                    "pg_dump",
                    "--format=custom",
                    "--compress=3",
                    "--no-privileges",
                    "--file=" + draft,
                    "--exclude-table-data=*.spatial_ref_sys",
                    "--exclude-table-data=pelorus_tables.*",
                    "--exclude-table-data=pelorus_internal.table_fetch",
                    "--exclude-table-data=pelorus_internal.process");
            return Files.size(Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE));
        } finally {
            Files.deleteIfExists(draft);
        }
    }

    public static void check(Path file) throws IOException {
        try (InputStream bytes = Files.newInputStream(file)) {
            if (!new String(bytes.readNBytes(MAGIC.length()), UTF_8).equals(MAGIC)) {
                throw new IOException(file + " is not a backup of Pelorus.");
            }
        }
    }

    /** All or nothing. Gives the number of vessels. */
    public static long restore(Path file, DatabaseAddress database)
            throws IOException, SQLException, InterruptedException {
        try (Connection connection = database.connect()) {
            if (Sql.text(connection, "SELECT to_regnamespace('pelorus') IS NOT NULL")
                    .equals("t")) {
                throw new IOException(
                        "This database holds Pelorus's tables already. Restore into a new --data-dir, or an empty --db.");
            }
        }
        run(
                database,
                "pg_restore",
                "--single-transaction",
                "--no-owner",
                "--no-privileges",
                "--no-comments",
                "--dbname=",
                file.toAbsolutePath().toString());
        try (Connection connection = Database.connect(database)) {
            // In the original's consumer group, each of the two would store only some partitions.
            Sql.update(connection, "UPDATE pelorus_internal.installation SET id = gen_random_uuid(); ANALYZE");
            GridSystems.register(connection);
            return Long.parseLong(Sql.text(connection, "SELECT count(*) FROM vessel"));
        }
    }

    private static void run(DatabaseAddress database, String program, String... arguments)
            throws IOException, SQLException, InterruptedException {
        List<String> command = new ArrayList<>(List.of(find(program, database), "--no-password"));
        command.addAll(List.of(arguments));
        ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
        builder.environment().putAll(database.environment());
        Process process;
        try {
            process = builder.start();
        } catch (IOException e) {
            throw new IOException(program + " is not installed; on Debian it is in postgresql-client.", e);
        }
        String printed = new String(process.getInputStream().readAllBytes(), UTF_8);
        if (process.waitFor() != 0) {
            throw new IOException(printed.lines().limit(3).collect(Collectors.joining(" ")));
        }
    }

    /** Of the server's own version where that is installed, since a newer one writes what the server may not read. */
    private static String find(String program, DatabaseAddress database) throws IOException, SQLException {
        try (Connection connection = database.connect()) {
            int version = connection.getMetaData().getDatabaseMajorVersion();
            return PostgresInstallation.all().stream()
                    .filter(installed -> installed.majorVersion() == version)
                    .map(installed -> installed.bin().resolve(program))
                    .filter(Files::isExecutable)
                    .findFirst()
                    .map(Path::toString)
                    .orElse(program);
        }
    }
}
