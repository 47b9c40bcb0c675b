package org.pelorus.obda.graph;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLTransientConnectionException;
import java.sql.Statement;
import java.util.StringJoiner;
import javax.sql.DataSource;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.query.Dataset;
import org.eclipse.rdf4j.query.algebra.TupleExpr;
import org.jspecify.annotations.Nullable;
import org.pelorus.obda.ontop.Translator;
import org.pelorus.obda.query.Cancellation;
import org.pelorus.obda.query.QueryFailure;
import org.pelorus.obda.query.Solutions;
import org.pelorus.obda.query.SqlQuery;
import org.postgresql.PGConnection;
import org.postgresql.util.PSQLException;
import org.postgresql.util.ServerErrorMessage;
import org.slf4j.LoggerFactory;

/** Answers patterns over the tables as if they were triples. Safe for any number of threads. */
public final class VirtualGraph {
    private static final int FETCH_SIZE = 2_000;

    private final Translator translator;
    private final DataSource readers;

    private VirtualGraph(Translator translator, DataSource readers) {
        this.translator = translator;
        this.readers = readers;
    }

    /**
     * Loads the ontology and the mappings.
     *
     * @param jdbcUrl for one look at the tables' definitions
     * @param readers a pool of read-only connections that rolls each back on return
     */
    public static VirtualGraph load(String jdbcUrl, DataSource readers) throws IOException {
        return new VirtualGraph(Translator.load(jdbcUrl), readers);
    }

    /** The movement ontology, in Turtle. */
    public static String ontology() throws IOException {
        return Translator.ontology();
    }

    public SqlQuery translate(TupleExpr pattern, @Nullable Dataset dataset) throws QueryFailure {
        return translator.translate(pattern, dataset);
    }

    /** Streams the solutions from a cursor. */
    public void select(SqlQuery query, Cancellation cancellation, Solutions solutions)
            throws QueryFailure, IOException {
        if (query.sql() == null) {
            return;
        }
        run(query.sql(), cancellation, row -> {
            @Nullable Value[] solution = new Value[query.terms().size()];
            for (int i = 0; i < solution.length; i++) {
                solution[i] = query.terms().get(i).from(row);
            }
            solutions.accept(solution);
        });
    }

    /** PostgreSQL's plan for a statement, which is not run. */
    public String plan(String sql, Cancellation cancellation) throws QueryFailure, IOException {
        StringJoiner plan = new StringJoiner("\n");
        run("EXPLAIN " + sql, cancellation, row -> plan.add(row[0]));
        return plan.toString();
    }

    private interface Rows {
        void accept(@Nullable String[] row) throws IOException;
    }

    private void run(String sql, Cancellation cancellation, Rows rows) throws QueryFailure, IOException {
        try (Connection connection = readers.getConnection();
                Statement statement = connection.createStatement()) {
            connection.setAutoCommit(false);
            statement.setEscapeProcessing(false);
            statement.setFetchSize(FETCH_SIZE);
            PGConnection session = connection.unwrap(PGConnection.class);
            // Statement.cancel would do nothing while the cursor is being read.
            cancellation.interruptWith(() -> cancel(session));
            try {
                cancellation.check();
                read(statement.executeQuery(sql), cancellation, rows);
            } finally {
                cancellation.interruptWith(null);
            }
        } catch (SQLException e) {
            cancellation.check();
            throw failure(e);
        }
    }

    private static void read(ResultSet results, Cancellation cancellation, Rows rows)
            throws SQLException, QueryFailure, IOException {
        @Nullable String[] row = new String[results.getMetaData().getColumnCount()];
        while (results.next()) {
            cancellation.check();
            for (int i = 0; i < row.length; i++) {
                row[i] = results.getString(i + 1);
            }
            rows.accept(row);
        }
    }

    private static void cancel(PGConnection session) {
        try {
            session.cancelQuery();
        } catch (SQLException e) {
            LoggerFactory.getLogger(VirtualGraph.class)
                    .debug("A query's connection closed before it could be cancelled.", e);
        }
    }

    private static QueryFailure failure(SQLException e) {
        ServerErrorMessage said = e instanceof PSQLException postgres ? postgres.getServerErrorMessage() : null;
        String state = String.valueOf(e.getSQLState());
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
