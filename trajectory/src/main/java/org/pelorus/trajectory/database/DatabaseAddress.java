package org.pelorus.trajectory.database;

import java.net.ConnectException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Properties;

/** A JDBC URL. As text it shows only host, port and database, so that its password reaches no log or message. */
public final class DatabaseAddress {
    private static final String LOGIN_TIMEOUT_SECONDS = "10";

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

    /** With the password. */
    public String url() {
        return url;
    }

    @Override
    public String toString() {
        return shown;
    }
}
