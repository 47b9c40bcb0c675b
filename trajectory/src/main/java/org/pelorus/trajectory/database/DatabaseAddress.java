package org.pelorus.trajectory.database;

import static java.util.Objects.requireNonNull;

import java.net.ConnectException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.logging.Level;
import java.util.logging.Logger;

/** A JDBC URL. As text it shows only host, port and database, so that its password reaches no log or message. */
public final class DatabaseAddress {
    private static final String LOGIN_TIMEOUT_SECONDS = "10";

    /** It would log the whole of an address that it cannot read. */
    private static final Logger DRIVER_LOG = Logger.getLogger("org.postgresql.Driver");

    static {
        DRIVER_LOG.setLevel(Level.OFF);
    }

    private final String url;
    private final String shown;

    public DatabaseAddress(String url) throws DatabaseUnusable {
        Properties parts = org.postgresql.Driver.parseURL(url, null);
        if (parts == null || parts.getProperty("PGHOST", "").contains("@")) {
            throw new DatabaseUnusable(
                    "A database is named as jdbc:postgresql://HOST:PORT/NAME?user=USER&password=PASSWORD.");
        }
        this.url = url;
        this.shown = "%s:%s/%s"
                .formatted(parts.getProperty("PGHOST"), parts.getProperty("PGPORT"), parts.getProperty("PGDBNAME"));
    }

    /** A connection outside any pool. */
    public Connection connect() throws DatabaseUnusable {
        Properties settings = new Properties();
        settings.setProperty("loginTimeout", LOGIN_TIMEOUT_SECONDS);
        try {
            return DriverManager.getConnection(url, settings);
        } catch (SQLException e) {
            throw new DatabaseUnusable(
                    e.getCause() instanceof ConnectException
                            ? "PostgreSQL does not answer at %s.".formatted(shown)
                            : "The database at %s cannot be used: %s".formatted(shown, e.getMessage()),
                    e);
        }
    }

    /** The same address and login, as PostgreSQL's own programs take them from their environment. */
    public Map<String, String> environment() {
        Properties parts = requireNonNull(org.postgresql.Driver.parseURL(url, null));
        Map<String, String> variables = new HashMap<>(Map.of("PGDATABASE", parts.getProperty("PGDBNAME")));
        for (String name :
                List.of("PGHOST", "PGPORT", "user", "password", "sslmode", "sslrootcert", "sslcert", "sslkey")) {
            if (parts.getProperty(name) != null) {
                variables.put(
                        name.startsWith("PG") ? name : "PG" + name.toUpperCase(Locale.ROOT), parts.getProperty(name));
            }
        }
        if (parts.getProperty("ssl", "false").matches("(?i)true|")) {
            variables.putIfAbsent("PGSSLMODE", "verify-full");
        }
        return variables;
    }

    /** With the password. */
    public String url() {
        return url;
    }

    @Override
    public String toString() {
        return shown;
    }
}
