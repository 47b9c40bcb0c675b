package org.pelorus.trajectory.database;

import static java.util.Objects.requireNonNullElse;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/** A PostGIS database with the current schema, and the pools of connections to it. */
public final class Database implements AutoCloseable {
    private static final Duration CONNECTION_WAIT = Duration.ofSeconds(10);
    private static final int OWNER_CONNECTIONS = 8;

    private static final String SESSION = """
            SET TIME ZONE 'UTC';
            SET standard_conforming_strings = on;
            SET jit = off;
            """;

    /** A writer that froze in a transaction must not keep its locks from the one that takes over. */
    private static final String OWNER_SESSION = SESSION
            + "SELECT set_config('search_path', 'pelorus, ' || current_setting('search_path'), false); SET idle_in_transaction_session_timeout = '60s'";

    /** Our schema comes last, so that its tables hide none that a user's mapping names. */
    private static final String READER_SESSION = SESSION
            + "SELECT set_config('search_path', replace(current_setting('search_path'), '\"$user\", ', '') || ', pelorus', false); SET default_transaction_read_only = on; ";

    private static final int RULE_CONNECTIONS = 8;

    private final HikariDataSource owner;
    private final HikariDataSource readers;
    private final HikariDataSource ruleReaders;
    private final DatabaseAddress readerAddress;

    private Database(
            HikariDataSource owner,
            HikariDataSource readers,
            HikariDataSource ruleReaders,
            DatabaseAddress readerAddress) {
        this.ruleReaders = ruleReaders;
        this.owner = owner;
        this.readers = readers;
        this.readerAddress = readerAddress;
    }

    /**
     * Migrates the database and opens the pools.
     *
     * @param readerLogin for users' queries. Without one, they run on the owner's login, switched to a read-only role
     * @param writers how many connections consumers and background work will hold
     * @param queries how many users' queries may run at once
     */
    public static Database open(
            DatabaseAddress address, @Nullable DatabaseAddress readerLogin, int writers, int queries)
            throws DatabaseUnusable {
        try (Connection connection = address.connect()) {
            Schema.migrate(address);
            String switchRole = "";
            if (readerLogin == null) {
                switchRole = ReaderRole.provide(connection);
            } else {
                ReaderRole.admit(connection, readerLogin);
            }
            DatabaseAddress reader = requireNonNullElse(readerLogin, address);
            return new Database(
                    pool("owner", address, OWNER_SESSION, OWNER_CONNECTIONS + writers),
                    pool("reader", reader, READER_SESSION + switchRole, queries),
                    pool("rules", reader, READER_SESSION + switchRole, RULE_CONNECTIONS),
                    reader);
        } catch (SQLException e) {
            throw new DatabaseUnusable("The database at %s cannot be used: %s".formatted(address, e.getMessage()), e);
        }
    }

    private static HikariDataSource pool(String name, DatabaseAddress address, String session, int size) {
        HikariConfig config = new HikariConfig();
        config.setPoolName(name);
        config.setJdbcUrl(address.url());
        config.setConnectionInitSql(session);
        config.setMinimumIdle(1);
        config.setMaximumPoolSize(size);
        config.setConnectionTimeout(CONNECTION_WAIT.toMillis());
        config.addDataSourceProperty("ApplicationName", "pelorus-" + name);
        // A plan that is kept would be made without the batch's times, and could not leave out partitions.
        config.addDataSourceProperty("prepareThreshold", "0");
        return new HikariDataSource(config);
    }

    /** The version of PostGIS that the database has or can be given. Refuses a server that has none. */
    public static String postgisVersion(Connection connection, DatabaseAddress address)
            throws SQLException, DatabaseUnusable {
        List<String> versions = Sql.list(
                connection,
                "SELECT coalesce(installed_version, default_version) FROM "
                        + "pg_available_extensions WHERE name = 'postgis'",
                row -> row.getString(1));
        if (versions.isEmpty()) {
            throw new DatabaseUnusable(("PostGIS is not installed on the server at %s; install it there (on "
                            + "Debian: apt-get install postgresql-%s-postgis-3).")
                    .formatted(address, connection.getMetaData().getDatabaseMajorVersion()));
        }
        return versions.get(0);
    }

    /** Why it does not answer at present. */
    public Optional<String> trouble() {
        try (Connection connection = owner.getConnection()) {
            Sql.text(connection, "SELECT 1");
            return Optional.empty();
        } catch (SQLException e) {
            return Optional.of("the database does not answer ("
                    + requireNonNullElse(e.getCause(), e).getMessage() + ")");
        }
    }

    /** For the service's own statements. */
    public DataSource owner() {
        return owner;
    }

    /** For users' queries: read-only, and rolled back on return. */
    public DataSource readers() {
        return readers;
    }

    /** The same for rules, so that slow ones take no connection from a user. */
    public DataSource ruleReaders() {
        return ruleReaders;
    }

    public DatabaseAddress readerAddress() {
        return readerAddress;
    }

    /** The same for every process on this database, and different for any other database. */
    public String installationId() throws SQLException {
        try (Connection connection = owner.getConnection()) {
            return Sql.text(connection, "SELECT id FROM pelorus_internal.installation");
        }
    }

    @Override
    public void close() {
        ruleReaders.close();
        readers.close();
        owner.close();
    }
}
