package org.pelorus.obda.graph;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLTransientConnectionException;
import java.sql.Statement;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;
import org.pelorus.obda.function.Environment;
import org.pelorus.obda.function.Operand;
import org.pelorus.obda.query.Cancellation;
import org.pelorus.obda.query.QueryFailure;
import org.pelorus.obda.query.Solutions;
import org.pelorus.obda.query.SqlQuery;
import org.pelorus.obda.value.GeometryFormat;
import org.pelorus.obda.value.ReferenceSystems;
import org.pelorus.obda.value.Shape;
import org.pelorus.obda.value.Times;
import org.postgresql.PGConnection;
import org.postgresql.util.PSQLException;
import org.postgresql.util.ServerErrorMessage;
import org.slf4j.LoggerFactory;

/** One query's transaction, in which any number of cursors can be open. It is for one thread. */
public final class Transaction implements Environment, AutoCloseable {
    private static final int FETCH_SIZE = 2_000;
    private static final int LARGEST_SUMMARY = 20_000;

    /** The states for syntax, grouping, unknown functions and collations, types that do not match, and bad constants. */
    private static final Set<String> MISFITS = Set.of(
            "42601", "42803", "42883", "42725", "42704", "42804", "42846", "42P10", "42P21", "22P02", "22003", "22007",
            "22008", "22021");

    private final Connection connection;
    private final ReferenceSystems systems;
    private final Cancellation cancellation;
    private @Nullable Instant now;

    private Transaction(Connection connection, ReferenceSystems systems, Cancellation cancellation) {
        this.connection = connection;
        this.systems = systems;
        this.cancellation = cancellation;
    }

    static Transaction open(
            DataSource readers, ReferenceSystems systems, boolean oneSnapshot, Cancellation cancellation)
            throws QueryFailure {
        cancellation.watchMemory();
        Transaction transaction = null;
        try {
            transaction = new Transaction(readers.getConnection(), systems, cancellation);
            transaction.connection.setAutoCommit(false);
            PGConnection postgres = transaction.connection.unwrap(PGConnection.class);
            // Statement.cancel would do nothing while a cursor is being read.
            cancellation.interruptWith(() -> cancel(postgres));
            if (oneSnapshot) {
                try (Statement statement = transaction.connection.createStatement()) {
                    statement.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ");
                }
            }
            return transaction;
        } catch (SQLException e) {
            if (transaction != null) {
                transaction.close();
            }
            cancellation.check();
            throw failure(e);
        }
    }

    /** The solutions of a statement, as they stream. */
    public final class Cursor implements AutoCloseable {
        private final List<SqlQuery.Term> terms;
        private final @Nullable ResultSet rows;
        private final @Nullable String[] row;

        private Cursor(SqlQuery query) throws SQLException {
            String sql = query.sql();
            this.terms = query.terms();
            this.rows = sql == null
                    ? null
                    : query.summary()
                            ? executeWhole(sql)
                            : execute(sql, FETCH_SIZE, requireNonNullElse(query.writer(), connection));
            this.row = new String[rows == null ? 0 : rows.getMetaData().getColumnCount()];
        }

        /** Null after the last. */
        public @Nullable Value @Nullable [] next() throws QueryFailure {
            cancellation.check();
            try {
                if (rows == null || !rows.next()) {
                    return null;
                }
                for (int i = 0; i < row.length; i++) {
                    row[i] = rows.getString(i + 1);
                }
            } catch (SQLException e) {
                cancellation.check();
                throw failure(e);
            }
            @Nullable Value[] solution = new Value[terms.size()];
            for (int i = 0; i < solution.length; i++) {
                solution[i] = terms.get(i).from(row);
            }
            return solution;
        }

        @Override
        public void close() {
            quietly(rows);
        }
    }

    /** PostgreSQL uses no workers for rows that are fetched in parts. Where there are too many after all, it starts over. */
    private ResultSet executeWhole(String sql) throws SQLException {
        ResultSet rows = execute("SELECT * FROM (" + sql + ") AS whole LIMIT " + (LARGEST_SUMMARY + 1), 0, connection);
        if (!rows.absolute(LARGEST_SUMMARY + 1)) {
            rows.beforeFirst();
            return rows;
        }
        rows.close();
        return execute(sql, FETCH_SIZE, connection);
    }

    private static ResultSet execute(String sql, int fetchSize, Connection connection) throws SQLException {
        Statement statement = connection.createStatement(
                fetchSize == 0 ? ResultSet.TYPE_SCROLL_INSENSITIVE : ResultSet.TYPE_FORWARD_ONLY,
                ResultSet.CONCUR_READ_ONLY);
        statement.setEscapeProcessing(false);
        statement.setFetchSize(fetchSize);
        statement.closeOnCompletion();
        return statement.executeQuery(sql);
    }

    public Cursor cursor(SqlQuery query) throws QueryFailure {
        cancellation.check();
        try {
            return new Cursor(query);
        } catch (SQLException e) {
            cancellation.check();
            throw failure(e);
        }
    }

    public void select(SqlQuery query, Solutions solutions) throws QueryFailure, IOException {
        try (Cursor cursor = cursor(query)) {
            for (var solution = cursor.next(); solution != null; solution = cursor.next()) {
                solutions.accept(solution);
            }
        }
    }

    /** False where Ontop has written SQL whose types do not fit together, as it does for a few expressions. */
    public boolean accepts(String sql) throws QueryFailure {
        try (Statement statement = connection.createStatement()) {
            statement.setEscapeProcessing(false);
            try {
                statement.execute("SAVEPOINT trial; PREPARE trial AS " + sql + "; DEALLOCATE trial; RELEASE trial");
                return true;
            } catch (SQLException e) {
                if (!MISFITS.contains(String.valueOf(e.getSQLState()))) {
                    throw e;
                }
                LoggerFactory.getLogger(Transaction.class).debug("PostgreSQL refuses a translation: {}", sql, e);
                statement.execute("ROLLBACK TO trial; RELEASE trial");
                return false;
            }
        } catch (SQLException e) {
            cancellation.check();
            throw failure(e);
        }
    }

    public Cancellation cancellation() {
        return cancellation;
    }

    /** PostgreSQL's plan for a statement, which is not run. */
    public String plan(String sql) throws QueryFailure {
        return String.join("\n", texts("EXPLAIN " + sql));
    }

    /** Those of the first column that are not null. */
    private List<String> texts(String sql) throws QueryFailure {
        List<String> texts = new ArrayList<>();
        try (Cursor cursor = cursor(new SqlQuery(List.of(), sql, List.of()))) {
            while (cursor.next() != null) {
                Stream.ofNullable(cursor.row[0]).forEach(texts::add);
            }
        }
        return texts;
    }

    @Override
    public ReferenceSystems systems() {
        return systems;
    }

    @Override
    public Instant now() {
        if (now == null) {
            now = Times.parse(QueryFailure.unchecked(() -> texts("SELECT iso_time(now())"))
                    .get(0));
        }
        return now;
    }

    @Override
    public Geometry transform(Geometry geometry, int fromSrid, int toSrid) {
        List<String> moved = QueryFailure.unchecked(() -> texts("SELECT ST_AsText(in_system('%s', %s))"
                .formatted(Operand.extendedWkt(new Shape(geometry, fromSrid)), toSrid)));
        if (moved.isEmpty()) {
            throw new IllegalArgumentException("the coordinates lie outside the reference system");
        }
        return GeometryFormat.WKT.read(moved.get(0), systems).geometry();
    }

    @Override
    public double number(String expression) {
        return Double.parseDouble(QueryFailure.unchecked(() -> texts("SELECT " + expression)).stream()
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("it has no value")));
    }

    /** The names of the tables of a schema that a statement would read, through views too. */
    public Set<String> tablesRead(String sql, String schema) throws QueryFailure {
        return Pattern.compile(" on " + schema + "\\.\"?(\\w+)")
                .matcher(String.join("\n", texts("EXPLAIN VERBOSE " + sql)))
                .results()
                .map(found -> found.group(1))
                .collect(Collectors.toSet());
    }

    @Override
    public void close() {
        cancellation.interruptWith(null);
        quietly(connection);
    }

    private static void quietly(@Nullable AutoCloseable resource) {
        try {
            if (resource != null) {
                resource.close();
            }
        } catch (Exception e) {
            LoggerFactory.getLogger(Transaction.class)
                    .debug("A query's connection had broken before it was closed.", e);
        }
    }

    private static void cancel(PGConnection postgres) {
        quietly(postgres::cancelQuery);
    }

    private static QueryFailure failure(SQLException e) {
        ServerErrorMessage said = e instanceof PSQLException postgres ? postgres.getServerErrorMessage() : null;
        String state = String.valueOf(e.getSQLState());
        if (String.valueOf(e.getMessage()).contains("maxResultBuffer")) {
            return new QueryFailure(
                    QueryFailure.Kind.UNSUPPORTED,
                    "The values of the answer are too large for the service's memory.",
                    e);
        }
        if (said == null || state.startsWith("57") || state.startsWith("53")) {
            boolean busy = e instanceof SQLTransientConnectionException && e.getCause() == null;
            return new QueryFailure(
                    QueryFailure.Kind.UNAVAILABLE,
                    busy
                            ? "Too many queries are running; try again."
                            : "The database cannot answer: "
                                    + requireNonNullElse(e.getCause(), e).getMessage(),
                    e);
        }
        // PostGIS reports a bad geometry as an internal error.
        boolean badValue = state.startsWith("22") || state.equals("XX000");
        String hint = badValue && said.getHint() != null ? " (" + said.getHint() + ")" : "";
        return new QueryFailure(
                badValue ? QueryFailure.Kind.INVALID : QueryFailure.Kind.INTERNAL,
                "The query failed in the database: " + said.getMessage() + hint,
                e);
    }
}
