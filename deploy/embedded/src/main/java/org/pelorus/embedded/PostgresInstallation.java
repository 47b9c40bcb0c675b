package org.pelorus.embedded;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;

/** PostgreSQL's server programs on this machine. */
public record PostgresInstallation(Path bin, int majorVersion, boolean hasPostgis) {
    /** Names the folder that holds {@code postgres} and {@code initdb}, in place of the search. */
    public static final String BIN_VARIABLE = "PELORUS_POSTGRES_BIN";

    private static final int OLDEST_SUPPORTED = 14;
    private static final Pattern VERSION = Pattern.compile("\\(PostgreSQL\\) (\\d+)");

    /** Where package managers put versions side by side: a folder, and a glob for the versions in it. */
    private static final Map<String, String> VERSIONED_HOMES = Map.of(
            "/usr/lib/postgresql",
            "*",
            "/usr",
            "pgsql-*",
            "/opt/homebrew/opt",
            "postgresql@*",
            "/usr/local/opt",
            "postgresql@*");

    /** Every supported installation, the newest first. */
    public static List<PostgresInstallation> all() {
        return candidates()
                .map(bin -> bin.resolve("postgres"))
                .filter(Files::isExecutable)
                .flatMap(server -> inspect(server).stream())
                .filter(found -> found.majorVersion >= OLDEST_SUPPORTED)
                .distinct()
                .sorted(Comparator.comparingInt(PostgresInstallation::majorVersion)
                        .reversed())
                .toList();
    }

    /** The newest one with PostGIS. An existing cluster needs the major version that made it. */
    static PostgresInstallation choose(List<PostgresInstallation> installed, OptionalInt clusterVersion) {
        List<PostgresInstallation> fitting = installed.stream()
                .filter(found -> found.majorVersion == clusterVersion.orElse(found.majorVersion))
                .toList();
        if (fitting.isEmpty()) {
            throw new StartupException(
                    clusterVersion.isPresent()
                            ? ("The data directory was made by PostgreSQL %1$d, which is not installed; install "
                                            + "it (on Debian: apt-get install postgresql-%1$d-postgis-3).")
                                    .formatted(clusterVersion.getAsInt())
                            : ("PostgreSQL %d or later is not installed; install it with PostGIS (on Debian: apt-get "
                                            + "install postgresql postgresql-postgis), or name a database with --db.")
                                    .formatted(OLDEST_SUPPORTED));
        }
        return fitting.stream()
                .filter(PostgresInstallation::hasPostgis)
                .findFirst()
                .orElseThrow(() -> new StartupException(
                        ("PostGIS is not installed for PostgreSQL %1$d; install it (on Debian: apt-get "
                                        + "install postgresql-%1$d-postgis-3), or name a database with --db.")
                                .formatted(fitting.get(0).majorVersion)));
    }

    private static Stream<Path> candidates() {
        String chosen = System.getenv(BIN_VARIABLE);
        if (chosen != null && !chosen.isBlank()) {
            return Stream.of(Path.of(chosen));
        }
        Stream<Path> versioned = VERSIONED_HOMES.entrySet().stream()
                .flatMap(home -> children(Path.of(home.getKey()), home.getValue()).stream())
                .map(version -> version.resolve("bin"));
        return Stream.concat(versioned, Programs.searchPath());
    }

    private static List<Path> children(Path folder, String glob) {
        try (DirectoryStream<Path> found = Files.newDirectoryStream(folder, glob)) {
            return StreamSupport.stream(found.spliterator(), false).toList();
        } catch (IOException absent) {
            return List.of();
        }
    }

    private static Optional<PostgresInstallation> inspect(Path server) {
        try {
            Path bin = requireNonNull(server.toRealPath().getParent());
            Matcher version = VERSION.matcher(Programs.output(server.toString(), "--version"));
            if (!version.find()) {
                return Optional.empty();
            }
            int major = Integer.parseInt(version.group(1));
            return Optional.of(new PostgresInstallation(bin, major, findPostgis(bin, major)));
        } catch (IOException unusable) {
            return Optional.empty();
        }
    }

    private static boolean findPostgis(Path bin, int major) throws IOException {
        Path config = bin.resolve("pg_config");
        Stream<Path> shares = Files.isExecutable(config)
                ? Stream.of(Path.of(Programs.output(config.toString(), "--sharedir")))
                : Stream.of(
                        bin.resolveSibling("share"),
                        bin.resolve("../share/pgsql"),
                        bin.resolve("../../../../share/postgresql/" + major));
        return shares.anyMatch(share -> Files.exists(share.resolve("extension/postgis.control")));
    }
}
