package org.pelorus.federation.engine;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.query.algebra.StatementPattern;
import org.eclipse.rdf4j.query.algebra.TupleExpr;
import org.eclipse.rdf4j.query.algebra.Var;
import org.eclipse.rdf4j.rio.RDFFormat;
import org.eclipse.rdf4j.rio.RDFHandler;
import org.eclipse.rdf4j.rio.RDFHandlerException;
import org.eclipse.rdf4j.rio.helpers.BasicWriterSettings;
import org.eclipse.rdf4j.rio.turtle.TurtleWriterSettings;
import org.jspecify.annotations.Nullable;
import org.pelorus.federation.results.GraphFormat;
import org.pelorus.federation.statement.Datasets;
import org.pelorus.federation.statement.Graphs;
import org.pelorus.federation.statement.StatementExport;
import org.pelorus.obda.graph.Transaction;
import org.pelorus.obda.graph.VirtualGraph;
import org.pelorus.obda.query.Algebra;
import org.pelorus.obda.query.Cancellation;
import org.pelorus.obda.query.QueryFailure;
import org.pelorus.obda.query.SqlQuery;
import org.pelorus.obda.value.Period;

/** Writes all triples that the mappings give and the ontology entails, from one snapshot, property by property. */
public final class GraphExport {
    private static final String AT = "reported_at BETWEEN %1$s AND %2$s";
    private static final String LASTING = "started_at <= %2$s AND ended_at >= %1$s";
    private static final String OPEN = "period && tstzrange(%1$s, %2$s, '[]')";
    private static final String STAYING = "valid_time && tstzrange(%1$s, %2$s, '[]')";

    /** Which rows of a table lie in a span. The other tables have no time, and are written whole. */
    private static final Map<String, String> IN_SPAN = Map.ofEntries(
            Map.entry("vessel_position", AT),
            Map.entry("current_position", AT),
            Map.entry("aircraft_position", AT),
            Map.entry("trajectory", LASTING),
            Map.entry("trajectory_shape", LASTING),
            Map.entry("segment", LASTING),
            Map.entry("segment_shape", LASTING),
            Map.entry("port_call", STAYING),
            Map.entry("zone_visit", STAYING),
            Map.entry("vessel_history", OPEN),
            Map.entry("trip", OPEN),
            Map.entry("detection", "detected_at BETWEEN %1$s AND %2$s"),
            Map.entry("grid_cell", "period IS NULL OR " + OPEN),
            Map.entry("alert", OPEN));

    private static final Pattern TABLE = Pattern.compile("\"pelorus\"\\.\"(\\w+)\"");

    private final VirtualGraph graph;
    private final @Nullable Period span;
    private final Cancellation cancellation;

    /** A null span stands for all time. */
    public GraphExport(VirtualGraph graph, @Nullable Period span, Cancellation cancellation) {
        this.graph = graph;
        this.span = span;
        this.cancellation = cancellation;
    }

    /** The main data set's statements follow, whatever the span. Named graphs are written where the format has them. */
    public void write(RDFFormat format, OutputStream out) throws QueryFailure, IOException {
        try (Transaction transaction = graph.open(true, cancellation)) {
            RDFHandler writer = GraphFormat.begin(GraphFormat.writer(format, out)
                    .set(TurtleWriterSettings.ABBREVIATE_NUMBERS, false)
                    .set(BasicWriterSettings.PRETTY_PRINT, false));
            write(graph.vocabulary().mapped(), null, writer, transaction);
            if (format.supportsContexts()) {
                write(graph.vocabulary().inGraphs(), "graph", writer, transaction);
            }
            StatementExport.write(
                    Datasets.MAIN,
                    format.supportsContexts() ? Graphs.ALL : Graphs.only(null),
                    true,
                    writer,
                    transaction);
            writer.endRDF();
        } catch (RDFHandlerException e) {
            throw new IOException(e.getMessage(), e);
        }
    }

    private void write(Set<IRI> terms, @Nullable String context, RDFHandler writer, Transaction transaction)
            throws QueryFailure, IOException {
        for (IRI term :
                terms.stream().sorted(Comparator.comparing(IRI::stringValue)).toList()) {
            boolean isClass = graph.vocabulary().classes().contains(term);
            IRI property = isClass ? RDF.TYPE : term;
            TupleExpr pattern = new StatementPattern(
                    context == null ? StatementPattern.Scope.DEFAULT_CONTEXTS : StatementPattern.Scope.NAMED_CONTEXTS,
                    new Var("subject"),
                    Algebra.constant(property),
                    isClass ? Algebra.constant(term) : new Var("object"),
                    context == null ? null : new Var(context));
            transaction.select(
                    inSpan(graph.translate(
                            Algebra.project(pattern, List.of("subject", "object", "graph")), null, cancellation)),
                    solution -> writer.handleStatement(SimpleValueFactory.getInstance()
                            .createStatement((Resource) solution[0], property, isClass ? term : solution[1], (Resource)
                                    solution[2])));
        }
    }

    /** The tables are narrowed, which also narrows every link to their rows, and leaves out partitions. */
    private SqlQuery inSpan(SqlQuery query) {
        if (span == null || query.sql() == null) {
            return query;
        }
        List<String> ends = Stream.of(span.start(), span.end())
                .map(time -> "'" + time + "'")
                .toList();
        return new SqlQuery(
                query.variables(),
                TABLE.matcher(query.sql())
                        .replaceAll(table -> Optional.ofNullable(IN_SPAN.get(table.group(1)))
                                .map(condition ->
                                        "(SELECT * FROM $0 WHERE " + condition.formatted(ends.toArray()) + ")")
                                .orElse("$0")),
                query.terms());
    }
}
