package org.pelorus.trajectory.database;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.postgresql.PGConnection;

/** Runs one statement with bound parameters. Java arrays are bound as SQL arrays, and instants as timestamptz. */
public final class Sql {
    private static final int FETCH_SIZE = 5_000;
    private static final Pattern NAMED = Pattern.compile("(?<!:):([a-z]+)");

    private Sql() {}

    public interface RowMapper<T> {
        T map(ResultSet row) throws SQLException;
    }

    public interface RowHandler<E extends Exception> {
        void handle(ResultSet row) throws SQLException, E;
    }

    public interface Work<T> {
        T run(Connection connection) throws SQLException;
    }

    public interface Statements {
        void run() throws SQLException;
    }

    /** Runs statements as one transaction, on a connection that is outside one. */
    public static void transact(Connection connection, Statements statements) throws SQLException {
        connection.setAutoCommit(false);
        try {
            statements.run();
            connection.commit();
        } finally {
            if (!connection.isClosed()) {
                connection.rollback();
                connection.setAutoCommit(true);
            }
        }
    }

    /** The same, with a result. */
    public static <T> T transacted(Connection connection, Work<T> work) throws SQLException {
        List<T> result = new ArrayList<>();
        transact(connection, () -> result.add(work.run(connection)));
        return result.get(0);
    }

    /** The number of rows that it changed. */
    public static int update(Connection connection, String sql, @Nullable Object... parameters) throws SQLException {
        try (PreparedStatement statement = connection.prepareStatement(sql)) {
            bind(statement, parameters);
            return statement.executeUpdate();
        }
    }

    public static <T> List<T> list(
            Connection connection, String sql, RowMapper<T> mapper, @Nullable Object... parameters)
            throws SQLException {
        List<T> found = new ArrayList<>();
        forEach(connection, sql, row -> found.add(mapper.map(row)), parameters);
        return found;
    }

    /** Whether a query gives any row. */
    public static boolean exists(Connection connection, String sql, @Nullable Object... parameters)
            throws SQLException {
        return !list(connection, sql, row -> true, parameters).isEmpty();
    }

    /** The first value of a query that always has one. */
    public static String text(Connection connection, String sql, @Nullable Object... parameters) throws SQLException {
        return list(connection, sql, row -> row.getString(1), parameters).get(0);
    }

    /** Inside a transaction the rows stream. */
    public static <E extends Exception> void forEach(
            Connection connection, String sql, RowHandler<E> handler, @Nullable Object... parameters)
            throws SQLException, E {
        try (PreparedStatement statement = connection.prepareStatement(sql)) {
            bind(statement, parameters);
            statement.setFetchSize(FETCH_SIZE);
            try (ResultSet rows = statement.executeQuery()) {
                while (rows.next()) {
                    handler.handle(rows);
                }
            }
        }
    }

    /** One value of each item, as an array for {@code unnest}, which casts it to its type. */
    public static <T> @Nullable String[] column(Collection<T> items, Function<T, @Nullable Object> value) {
        return items.stream()
                .map(value)
                .map(found -> found == null ? null : found.toString())
                .toArray(String[]::new);
    }

    /** Runs a COPY FROM STDIN. It takes bytes, since the driver cuts a reader's text between the halves of a character. */
    public static void copy(Connection connection, String sql, InputStream rows) throws SQLException {
        try {
            connection.unwrap(PGConnection.class).getCopyAPI().copyIn(sql, rows);
        } catch (IOException e) {
            throw new SQLException(e);
        }
    }

    /** A value in the text format of COPY. */
    public static String copied(String text) {
        return text.replace("\\", "\\\\")
                .replace("\t", "\\t")
                .replace("\n", "\\n")
                .replace("\r", "\\r");
    }

    /** With a piece of the program's own SQL, in brackets, for each :name. */
    public static String filled(String sql, Map<String, String> pieces) {
        return NAMED.matcher(sql)
                .replaceAll(name -> Matcher.quoteReplacement("(" + requireNonNull(pieces.get(name.group(1))) + ")"));
    }

    public static int[] integers(Collection<Integer> values) {
        return values.stream().mapToInt(Integer::intValue).toArray();
    }

    private static void bind(PreparedStatement statement, @Nullable Object[] parameters) throws SQLException {
        for (int i = 0; i < parameters.length; i++) {
            statement.setObject(
                    i + 1, parameters[i] instanceof Instant time ? time.atOffset(ZoneOffset.UTC) : parameters[i]);
        }
    }
}
