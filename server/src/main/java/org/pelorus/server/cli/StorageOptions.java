package org.pelorus.server.cli;

import static org.pelorus.server.cli.SettingSources.SETTING;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.pelorus.embedded.DataDirectory;
import org.pelorus.embedded.EmbeddedPostgres;
import org.pelorus.trajectory.database.DatabaseAddress;
import picocli.CommandLine.Option;

/** Where the data is, and the file that may say so. */
final class StorageOptions {
    @Option(
            names = "--data-dir",
            descriptionKey = SETTING,
            paramLabel = "DIR",
            description = "For the private database and broker. Default: "
                    + "~/.local/share/pelorus/data, or .../demo for the demo.")
    private @Nullable Path dataDirectory;

    @Option(
            names = "--db",
            descriptionKey = SETTING,
            paramLabel = "JDBC_URL",
            description = "An existing PostGIS database, in place of the private one.")
    private @Nullable String database;

    @Option(
            names = "--config",
            descriptionKey = SETTING,
            paramLabel = "FILE",
            description = "A YAML file with any of the settings of serve, named without the dashes.")
    private @Nullable Path config;

    @Nullable
    String database() {
        return database;
    }

    ConfigFile file() throws IOException {
        return config == null ? ConfigFile.EMPTY : ConfigFile.read(config, ServiceOptions.keys());
    }

    /** The folder's name is that of the default one. */
    Path dataDirectory(Terminal terminal, String folder) {
        Map<String, String> environment = terminal.environment();
        Path home = Path.of(environment.getOrDefault("HOME", System.getProperty("user.home")));
        String dataHome = environment.getOrDefault("XDG_DATA_HOME", "");
        Path directory = dataDirectory == null
                ? (dataHome.isEmpty() ? home.resolve(".local/share") : Path.of(dataHome))
                        .resolve("pelorus")
                        .resolve(folder)
                : dataDirectory.startsWith("~") ? home.resolve(Path.of("~").relativize(dataDirectory)) : dataDirectory;
        return directory.toAbsolutePath().normalize();
    }

    interface Work<T> {
        T on(DatabaseAddress database) throws IOException, SQLException, InterruptedException;
    }

    /**
     * Works on the database, whether or not a service is running. A private one is started for the while.
     *
     * @param mayBeNew whether a data directory is made where there is none
     */
    <T> T withDatabase(Terminal terminal, boolean mayBeNew, Work<T> work) throws IOException, InterruptedException {
        Path directory = dataDirectory(terminal, "data");
        try {
            if (database != null) {
                return work.on(new DatabaseAddress(database));
            }
            if (!mayBeNew && !Files.isDirectory(DataDirectory.postgresIn(directory))) {
                throw new IOException("There is no database in " + directory + "; name one with --data-dir or --db.");
            }
            terminal.say("Using the data in " + directory + ".");
            try (DataDirectory locked = DataDirectory.lock(directory);
                    EmbeddedPostgres postgres = EmbeddedPostgres.start(locked.postgres())) {
                return work.on(new DatabaseAddress(postgres.ownerUrl()));
            } catch (DataDirectory.InUse byAService) {
                return work.on(new DatabaseAddress(EmbeddedPostgres.runningIn(DataDirectory.postgresIn(directory))));
            }
        } catch (SQLException | IllegalArgumentException e) {
            throw new IOException(e.getMessage(), e);
        }
    }
}
