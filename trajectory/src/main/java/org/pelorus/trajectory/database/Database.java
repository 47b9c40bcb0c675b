package org.pelorus.trajectory.database;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/** A PostGIS database with the current schema, and the pools of connections to it. */
public final class Database implements AutoCloseable {
    private static final Duration CONNECTION_WAIT = Duration.ofSeconds(10);
    private static final Duration PROBE_WAIT = Duration.ofSeconds(2);
    private static final int OWNER_CONNECTIONS = 8;
    private static final int REQUEST_CONNECTIONS = 8;
    private static final int PROBE_CONNECTIONS = 2;

    private static final String SESSION = """
            SET TIME ZONE 'UTC';
            SET standard_conforming_strings = on;
            SET jit = off;
            """;

    /** A writer that froze in a transaction must not keep its locks from the one that takes over. */
    private static final String OWNER_SESSION = SESSION
            + "SELECT set_config('search_path', 'pelorus, ' || current_setting('search_path'), false); SET idle_in_transaction_session_timeout = '60s'";

    /** Our schemas come last, so that their tables hide none that a user's mapping names. */
    private static final String READER_SESSION = SESSION
            + "SELECT set_config('search_path', replace(current_setting('search_path'), '\"$user\", ', '') || ', pelorus, pelorus_tables', false); SET default_transaction_read_only = on; ";

    private static final int RULE_CONNECTIONS = 8;

    private final String process = UUID.randomUUID().toString();
    private final HikariDataSource owner;
    private final HikariDataSource requests;
    private final HikariDataSource probes;
    private final HikariDataSource readers;
    private final HikariDataSource ruleReaders;
    private final DatabaseAddress readerAddress;
    private final boolean hasReplica;

    private Database(
            DatabaseAddress address,
            DatabaseAddress reader,
            String readerSession,
            boolean hasReplica,
            int writers,
            int queries) {
        this.owner =
                new HikariDataSource(pool("owner " + process, address, OWNER_SESSION, OWNER_CONNECTIONS + writers));
        this.requests = new HikariDataSource(pool("requests " + process, address, OWNER_SESSION, REQUEST_CONNECTIONS));
        HikariConfig impatient = pool("probes", address, OWNER_SESSION, PROBE_CONNECTIONS);
        impatient.setConnectionTimeout(PROBE_WAIT.toMillis());
        impatient.setValidationTimeout(PROBE_WAIT.toMillis());
        impatient.addDataSourceProperty("socketTimeout", String.valueOf(CONNECTION_WAIT.toSeconds()));
        this.probes = new HikariDataSource(impatient);
        this.readers = new HikariDataSource(bounded(pool("reader " + process, reader, readerSession, queries)));
        this.ruleReaders =
                new HikariDataSource(bounded(pool("rules " + process, reader, readerSession, RULE_CONNECTIONS)));
        this.readerAddress = reader;
        this.hasReplica = hasReplica;
    }

    /** Migrates the database, and gives a connection for a command that needs no more. */
    public static Connection connect(DatabaseAddress address) throws DatabaseUnusable, SQLException {
        Schema.migrate(address);
        Connection connection = address.connect();
        try (Statement statement = connection.createStatement()) {
            statement.execute(OWNER_SESSION);
        }
        return connection;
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
            if (readerLogin == null) {
                return new Database(
                        address, address, READER_SESSION + ReaderRole.provide(connection), false, writers, queries);
            }
            try (Connection reader = readerLogin.connect()) {
                ReaderRole.admit(connection, reader);
                Replica.await(Replica.position(connection), reader);
                return new Database(address, readerLogin, READER_SESSION, Replica.isOne(reader), writers, queries);
            }
        } catch (SQLException e) {
            throw new DatabaseUnusable("The database at %s cannot be used: %s".formatted(address, e.getMessage()), e);
        }
    }

    /** The rows of one fetch must leave room in the heap. */
    private static HikariConfig bounded(HikariConfig pool) {
        pool.addDataSourceProperty("maxResultBuffer", "10percent");
        return pool;
    }

    private static HikariConfig pool(String name, DatabaseAddress address, String session, int size) {
        HikariConfig config = new HikariConfig();
        config.setPoolName(name);
        config.setJdbcUrl(address.url());
        // A setting, since a name in the address would win over a property.
        config.setConnectionInitSql("SET application_name = 'pelorus-" + name + "'; " + session);
        config.setMinimumIdle(1);
        config.setMaximumPoolSize(size);
        config.setConnectionTimeout(CONNECTION_WAIT.toMillis());

        // A plan that is kept would be made without the batch's times, and could not leave out partitions.
        config.addDataSourceProperty("prepareThreshold", "0");
        config.addDataSourceProperty("tcpKeepAlive", "true");
        // The database has just answered. Connections that come later cost the start no time.
        config.setInitializationFailTimeout(-1);
        return config;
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

    /** Returns once users' queries see all that has been committed. */
    public void awaitReplica() throws SQLException {
        if (hasReplica) {
            String position;
            try (Connection primary = probes.getConnection()) {
                position = Replica.position(primary);
            }
            try (Connection replica = ruleReaders.getConnection()) {
                Replica.await(position, replica);
            }
        }
    }

    /** Tells this process's connections from those of others. */
    public String process() {
        return process;
    }

    /** For the routes' own statements, so that no number of requests takes a connection from a writer. */
    public DataSource requests() {
        return requests;
    }

    /** The same, for changes that the audit log is to put down to someone. */
    public DataSource actingAs(String actor) {
        return Acting.as(actor, requests);
    }

    /** For brief statements that must not wait behind others. */
    public DataSource probes() {
        return probes;
    }

    /** For the writers and the work in the background. */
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
        probes.close();
        requests.close();
        owner.close();
    }
}
