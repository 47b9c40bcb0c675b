package org.pelorus.federation.statement;

import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import javax.sql.DataSource;
import org.pelorus.obda.query.QueryFailure;
import org.pelorus.obda.value.ReferenceSystems;
import org.pelorus.trajectory.database.Revised;
import org.pelorus.trajectory.database.Sql;
import org.slf4j.LoggerFactory;

/** The data sets of statements. The main one joins the virtual graph, and the others stay apart. Changes take turns. */
public final class Datasets {
    public static final String MAIN = "main";

    private static final String REVISION = "statements";
    private static final Duration LOOK_EVERY = Duration.ofSeconds(1);

    /** The session's limit is for writers that have frozen, and here a query or a file may be read in between. */
    private static final String SETTINGS =
            "SET LOCAL idle_in_transaction_session_timeout = '1h'; SET LOCAL work_mem = '64MB'";

    public interface Steps {
        void take(DatasetChange change) throws SQLException, IOException, QueryFailure;
    }

    private final DataSource database;
    private final Axioms axioms;
    private final ReferenceSystems systems;
    private final Revised<Map<String, Usage>> stored = new Revised<>(REVISION, Usage::ofAll);
    private final Lock looking = new ReentrantLock();

    /** Those that wait hold no connection. */
    private final Lock changing = new ReentrantLock(true);

    private volatile Map<String, Usage> usage = Map.of();
    private volatile long lookedAt;

    /** What was entailed under another ontology is entailed anew. */
    public Datasets(DataSource database, Axioms axioms, ReferenceSystems systems) throws SQLException, IOException {
        this.database = database;
        this.axioms = axioms;
        this.systems = systems;
        List<String> stale;
        try (Connection connection = database.getConnection()) {
            stale = Sql.list(
                    connection,
                    "SELECT name FROM rdf_dataset WHERE axioms <> ?",
                    row -> row.getString(1),
                    axioms.digest());
        }
        for (String name : stale) {
            try {
                change(name, database, DatasetChange::apply);
            } catch (QueryFailure e) {
                throw new IOException(e.getMessage(), e);
            }
        }
        refresh();
    }

    /** By name. Other processes' changes show within a second. It is the same object for as long as it is the same. */
    public Map<String, Usage> usage() {
        if (System.nanoTime() - lookedAt > LOOK_EVERY.toNanos() && looking.tryLock()) {
            try {
                refresh();
            } catch (SQLException e) {
                LoggerFactory.getLogger(Datasets.class).debug("The data sets cannot be read.", e);
            } finally {
                looking.unlock();
            }
        }
        return usage;
    }

    public void refresh() throws SQLException {
        looking.lock();
        try (Connection connection = database.getConnection()) {
            Map<String, Usage> now = stored.current(connection);
            if (!now.equals(usage)) {
                usage = now;
            }
        } finally {
            lookedAt = System.nanoTime();
            looking.unlock();
        }
    }

    /** All its steps are stored, or none. The data set is made if there is none. Bad input gets an IllegalArgumentException. */
    public DatasetChange.Summary change(String name, DataSource acting, Steps steps)
            throws SQLException, IOException, QueryFailure {
        if (!name.matches("[A-Za-z0-9][\\w.-]{0,62}")) {
            throw new IllegalArgumentException(
                    "The name of a data set has up to 63 letters, digits, dots, hyphens and underscores");
        }
        DatasetChange.Summary summary;
        changing.lock();
        try (Connection connection = acting.getConnection()) {
            // The pool rolls back what is not committed.
            connection.setAutoCommit(false);
            Sql.update(connection, SETTINGS);
            Revised.revise(REVISION, connection);
            DatasetChange change = new DatasetChange(name, axioms, systems, connection);
            steps.take(change);
            summary = change.finish();
            connection.commit();
        } finally {
            changing.unlock();
        }
        refresh();
        return summary;
    }

    /** How many triples are asserted in some of its graphs, up to a limit. */
    public long size(String name, Graphs graphs, long most) throws SQLException {
        try (Connection connection = database.getConnection()) {
            return Long.parseLong(Sql.text(
                    connection,
                    "SELECT count(*) FROM (SELECT FROM rdf_statement WHERE dataset = ? AND NOT isempty(asserted) AND %s LIMIT ?) AS found"
                            .formatted(graphs.test()),
                    StoredTerms.datasetId(name),
                    most));
        }
    }
}
