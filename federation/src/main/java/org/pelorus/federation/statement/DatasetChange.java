package org.pelorus.federation.statement;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.jspecify.annotations.Nullable;
import org.pelorus.federation.syntax.Prefixes;
import org.pelorus.obda.value.ReferenceSystems;
import org.pelorus.trajectory.database.Sql;

/** One transaction on a data set. Each step is staged and then applied, after which all that follows from it is stored too. */
public final class DatasetChange {
    private static final String IN_VIRTUAL_GRAPH =
            """
            SELECT subject.text, term.text FROM staged JOIN rdf_term AS subject ON subject.id = s
            JOIN rdf_term AS term ON term.id = CASE p WHEN %s THEN o ELSE p END
            WHERE %s AND %s LIMIT 1""".formatted(StoredTerms.id(RDF.TYPE), TermKind.OURS.test("s"), TermKind.isReserved("term.text"));
    private static final String REMOVE = """
            UPDATE rdf_statement AS old SET asserted = asserted - times, valid = asserted - times
            FROM (SELECT g, s, p, o, range_agg(period) AS times FROM staged WHERE removed GROUP BY s, p, o, g) AS gone
            WHERE (old.dataset, old.g, old.s, old.p, old.o) = (?, gone.g, gone.s, gone.p, gone.o) AND asserted && times""";
    private static final String ADD = """
            INSERT INTO rdf_statement AS old
            SELECT ?, g, s, p, o, range_agg(period), range_agg(period) FROM staged WHERE NOT removed GROUP BY s, p, o, g
            ON CONFLICT (s, p, o, dataset, g) DO UPDATE SET asserted = old.asserted + excluded.asserted, valid = old.valid + excluded.valid
            WHERE NOT old.asserted @> excluded.asserted""";
    private static final String FORGET_TERMS = """
            DELETE FROM rdf_term WHERE id IN (SELECT unnest(ARRAY[g, s, p, o]) FROM staged WHERE removed)
            AND NOT EXISTS (SELECT FROM rdf_statement WHERE s = id) AND NOT EXISTS (SELECT FROM rdf_statement WHERE o = id)
            AND NOT EXISTS (SELECT FROM rdf_statement WHERE p = id) AND NOT EXISTS (SELECT FROM rdf_statement WHERE g = id AND g <> 0)
            AND id NOT IN (SELECT unnest(ARRAY[new_p, new_o]) FROM rdf_implication)""";
    private static final String NAME_NAMESPACES = """
            INSERT INTO rdf_namespace SELECT ?, iri, prefix FROM unnest(?::text[], ?::text[]) AS given(iri, prefix)
            EXCEPT SELECT * FROM rdf_namespace""";
    private static final String STALE_STATISTICS =
            "SELECT (? > reltuples / 10)::text FROM pg_class WHERE oid = 'rdf_statement'::regclass";

    /**
     * How many triples were added or given more time, and how many were removed or given less.
     *
     * @param read how many the user gave to be added
     */
    public record Summary(long read, long added, long removed, List<String> notes) {}

    private final String name;
    private final long dataset;
    private final Connection connection;
    private final ReferenceSystems systems;
    private final Staging staging;
    private final Entailment entailment;
    private final List<String> notes = new ArrayList<>();
    private long read;
    private long added;
    private long removed;

    DatasetChange(String name, Axioms axioms, ReferenceSystems systems, Connection connection) throws SQLException {
        this.name = name;
        this.dataset = StoredTerms.datasetId(name);
        this.connection = connection;
        this.systems = systems;
        this.staging = new Staging(connection, systems);
        this.entailment = new Entailment(name, axioms, connection);
        Sql.update(connection, "INSERT INTO rdf_dataset VALUES (?, ?) ON CONFLICT DO NOTHING", dataset, name);
    }

    public String dataset() {
        return name;
    }

    public Connection connection() {
        return connection;
    }

    public Staging staging() {
        return staging;
    }

    /** Stages the removal of all that the graphs have. */
    public void clear(Graphs graphs) throws SQLException {
        Sql.update(
                connection,
                "INSERT INTO staged SELECT true, g, s, p, o, '(,)' FROM rdf_statement WHERE dataset = ? AND NOT isempty(asserted) AND "
                        + graphs.test(),
                dataset);
    }

    /** Stages a copy of one graph's triples. Null is the default graph. */
    public void copy(@Nullable Resource from, @Nullable Resource to) throws SQLException {
        Sql.update(
                connection,
                "INSERT INTO staged SELECT false, ?, s, p, o, unnest(asserted) FROM rdf_statement WHERE dataset = ? AND g = ?",
                to == null ? 0 : staging.id(to),
                dataset,
                StoredTerms.graphId(from));
    }

    /** Stages a file's triples, in the graph if one is given. Temporal reification becomes their valid time. Gives how many are staged. */
    public long read(Path file, @Nullable IRI graph) throws IOException, SQLException {
        RdfFile triples = new RdfFile(staging, graph);
        triples.read(file);
        staging.complete();
        Reifications.resolve(staging.properties(), connection);
        long staged = Long.parseLong(Sql.text(connection, "SELECT count(*) FROM staged WHERE NOT removed"));
        read += staged;
        notes.addAll(triples.notes());
        remember(triples.prefixes());
        return staged;
    }

    /** For the SQL functions' patterns. */
    public void remember(Map<String, String> prefixes) throws SQLException {
        Sql.update(
                connection,
                "DELETE FROM rdf_namespace WHERE dataset = ? AND prefix = ANY (?::text[])",
                dataset,
                prefixes.keySet().toArray(String[]::new));
        Sql.update(
                connection,
                NAME_NAMESPACES,
                dataset,
                Sql.column(prefixes.entrySet(), Map.Entry::getValue),
                Sql.column(prefixes.entrySet(), Map.Entry::getKey));
    }

    /** Removals come first. What the virtual graph alone may say is refused with an IllegalArgumentException. */
    public void apply() throws SQLException {
        staging.complete();
        if (name.equals(Datasets.MAIN)) {
            refuseVirtualTriples();
        }
        long gone = Sql.update(connection, REMOVE, dataset);
        long come = Sql.update(connection, ADD, dataset);
        removed += gone;
        added += come;
        refreshStatistics(gone + come);
        new GmlOutlines(dataset, staging, systems, connection).refresh();
        refreshStatistics(entailment.refresh(staging));
        Usage.note(dataset, gone > 0, connection);
        Sql.update(connection, FORGET_TERMS + "; TRUNCATE staged, entailed");
    }

    private void refuseVirtualTriples() throws SQLException {
        for (String what : Sql.list(
                connection,
                IN_VIRTUAL_GRAPH,
                row -> "%s of <%s>".formatted(Prefixes.shorten(row.getString(2)), row.getString(1)))) {
            throw new IllegalArgumentException(
                    ("The virtual graph is read-only, and it alone says %s. Use terms of your own for its things,"
                                    + " and give your own things a namespace of their own")
                            .formatted(what));
        }
    }

    private void refreshStatistics(long changed) throws SQLException {
        if (changed > 0 && Boolean.parseBoolean(Sql.text(connection, STALE_STATISTICS, changed))) {
            Sql.update(connection, "ANALYZE rdf_statement, rdf_term");
        }
    }

    /** Of all data sets, as this transaction sees them. */
    public Map<String, Usage> usage() throws SQLException {
        return Usage.ofAll(connection);
    }

    /** Removes the data set itself. */
    public void drop() throws SQLException {
        clear(Graphs.ALL);
        apply();
        Sql.update(
                connection,
                "DELETE FROM rdf_implication WHERE dataset = ?; DELETE FROM rdf_dataset WHERE id = ?",
                dataset,
                dataset);
    }

    Summary finish() throws SQLException {
        Sql.update(connection, NAME_NAMESPACES, dataset, staging.namespaces().toArray(String[]::new), new String[0]);
        Sql.update(
                connection,
                "DELETE FROM rdf_namespace WHERE dataset = ? AND dataset NOT IN (SELECT id FROM rdf_dataset)",
                dataset);
        if (added + removed > 0) {
            Sql.update(
                    connection,
                    "INSERT INTO pelorus_internal.audit (kind, action, subject, detail) VALUES ('statements', 'changed', ?, jsonb_build_object('added', ?, 'removed', ?))",
                    name,
                    added,
                    removed);
        }
        return new Summary(
                read,
                added,
                removed,
                Stream.concat(notes.stream(), staging.notes().stream()).toList());
    }
}
