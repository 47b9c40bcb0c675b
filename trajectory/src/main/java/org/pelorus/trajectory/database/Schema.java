package org.pelorus.trajectory.database;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.FlywayException;

/** Brings a database to this release's schema. */
final class Schema {
    private static final String INSUFFICIENT_PRIVILEGE = "42501";
    private static final int OLDEST_POSTGRES = 14;

    private Schema() {}

    static void migrate(DatabaseAddress address) throws DatabaseUnusable, SQLException {
        try (Connection connection = address.connect()) {
            if (connection.getMetaData().getDatabaseMajorVersion() < OLDEST_POSTGRES) {
                throw new DatabaseUnusable(
                        "The database at %s is older than PostgreSQL %s.".formatted(address, OLDEST_POSTGRES));
            }
            ensurePostgis(connection, address);
            ensureIndexKinds(connection, address);
        }
        try {
            Flyway.configure(Schema.class.getClassLoader())
                    .dataSource(address.url(), null, null)
                    .schemas("pelorus_internal", "pelorus", "pelorus_layers")
                    // Other modules bring their functions as repeatable migrations.
                    .locations("classpath:org/pelorus/trajectory/migrations", "classpath:org/pelorus/sql")
                    // A database that a later release has migrated is refused.
                    .ignoreMigrationPatterns(new String[0])
                    .load()
                    .migrate();
        } catch (FlywayException e) {
            Throwable cause = Stream.<Throwable>iterate(e, Objects::nonNull, Throwable::getCause)
                    .filter(SQLException.class::isInstance)
                    .findFirst()
                    .orElse(e);
            String reason = String.valueOf(cause.getMessage()).lines().limit(2).collect(Collectors.joining(" "));
            throw new DatabaseUnusable(
                    "The schema of the database at %s cannot be brought up to date: %s".formatted(address, reason), e);
        }
    }

    private static void ensurePostgis(Connection connection, DatabaseAddress address)
            throws SQLException, DatabaseUnusable {
        Database.postgisVersion(connection, address);
        for (String extension : List.of("postgis", "postgis_raster")) {
            try {
                Sql.update(connection, "CREATE EXTENSION IF NOT EXISTS " + extension);
            } catch (SQLException e) {
                if (!isRefusal(e)) {
                    throw e;
                }
                throw new DatabaseUnusable(
                        "PostGIS is not enabled in %s, or lacks its rasters; have a superuser run CREATE EXTENSION postgis_raster CASCADE there."
                                .formatted(address),
                        e);
            }
        }
    }

    /** It comes with PostgreSQL, and any owner of a database may enable it. */
    private static void ensureIndexKinds(Connection connection, DatabaseAddress address) throws DatabaseUnusable {
        try {
            Sql.update(connection, "CREATE EXTENSION IF NOT EXISTS btree_gist");
        } catch (SQLException e) {
            throw new DatabaseUnusable(
                    "The extension btree_gist, of PostgreSQL's contrib package, cannot be enabled in %s: %s"
                            .formatted(address, e.getMessage()),
                    e);
        }
    }

    static boolean isRefusal(SQLException e) {
        return INSUFFICIENT_PRIVILEGE.equals(e.getSQLState());
    }
}
