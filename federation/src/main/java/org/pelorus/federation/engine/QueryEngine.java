package org.pelorus.federation.engine;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.query.BindingSet;
import org.eclipse.rdf4j.query.Dataset;
import org.eclipse.rdf4j.query.QueryResultHandlerException;
import org.eclipse.rdf4j.query.impl.SimpleDataset;
import org.eclipse.rdf4j.query.parser.ParsedQuery;
import org.eclipse.rdf4j.rio.RDFHandler;
import org.eclipse.rdf4j.rio.RDFHandlerException;
import org.jspecify.annotations.Nullable;
import org.pelorus.federation.dialect.Dialect;
import org.pelorus.federation.plan.Placement;
import org.pelorus.federation.plan.Plan;
import org.pelorus.federation.plan.Planner;
import org.pelorus.federation.plan.Pushdown;
import org.pelorus.federation.plan.Step;
import org.pelorus.federation.remote.Endpoints;
import org.pelorus.federation.results.GraphFormat;
import org.pelorus.federation.results.ResultFormat;
import org.pelorus.federation.results.TableFormat;
import org.pelorus.federation.results.TableWriter;
import org.pelorus.federation.stored.StoredGraph;
import org.pelorus.federation.table.VirtualTables;
import org.pelorus.obda.graph.Transaction;
import org.pelorus.obda.graph.VirtualGraph;
import org.pelorus.obda.query.Algebra;
import org.pelorus.obda.query.Cancellation;
import org.pelorus.obda.query.QueryFailure;
import org.pelorus.obda.query.Solutions;
import org.pelorus.obda.query.SqlQuery;

/** Answers SPARQL. Safe for any number of threads. Translations are kept; answers never are. */
public final class QueryEngine {
    private static final long CACHED_CHARACTERS = 20_000_000;

    /** A graph has no repeats, but remembering all of it would end the streaming. Repeats come close together. */
    private static final int REMEMBERED_TRIPLES = 50_000;

    private record Request(String text, Dialect dialect, List<String> defaultGraphs, List<String> namedGraphs) {}

    private final VirtualGraph graph;
    private final Pushdown pushdown;
    private final Endpoints endpoints;
    private final VirtualTables tables;
    private final StoredGraph stored;
    private final Cache<Request, Plan> plans = Caffeine.newBuilder()
            .maximumWeight(CACHED_CHARACTERS)
            .weigher(QueryEngine::weigh)
            .build();

    public QueryEngine(VirtualGraph graph, Pushdown pushdown, Endpoints endpoints) {
        this(graph, pushdown, endpoints, VirtualTables.NONE, StoredGraph.NONE);
    }

    public QueryEngine(
            VirtualGraph graph, Pushdown pushdown, Endpoints endpoints, VirtualTables tables, StoredGraph stored) {
        this.stored = stored;
        this.tables = tables;
        this.graph = graph;
        this.endpoints = endpoints;
        this.pushdown = pushdown;
    }

    public VirtualGraph graph() {
        return graph;
    }

    public StoredGraph stored() {
        return stored;
    }

    /** The same, with other statements. */
    public QueryEngine on(StoredGraph statements) {
        return new QueryEngine(graph, pushdown, endpoints, tables, statements);
    }

    private static int weigh(Request request, Plan plan) {
        return 2_000
                + 4 * request.text.length()
                + plan.parts().stream()
                        .flatMap(part -> Algebra.find(part.steps(), Step.Sql.class).stream())
                        .mapToInt(statement ->
                                requireNonNullElse(statement.query.sql(), "").length())
                        .sum();
    }

    /** In the dialect that it declares. Graphs that are given take the place of the query's own FROM and FROM NAMED. */
    public Plan prepare(String text, List<String> defaultGraphs, List<String> namedGraphs, Cancellation cancellation)
            throws QueryFailure {
        return prepare(text, Dialect.declaredIn(text), defaultGraphs, namedGraphs, cancellation);
    }

    public Plan prepare(
            String text,
            Dialect dialect,
            List<String> defaultGraphs,
            List<String> namedGraphs,
            Cancellation cancellation)
            throws QueryFailure {
        Request request = new Request(text, dialect, defaultGraphs, namedGraphs);
        Plan plan = plans.getIfPresent(request);
        if (plan == null) {
            ParsedQuery query = dialect.parse(text);
            Dataset given = dataset(defaultGraphs, namedGraphs);
            plan = plan(query, given == null ? query.getDataset() : given, cancellation);
            plans.put(request, plan);
        }
        return plan;
    }

    /** It changes the query, and keeps nothing. */
    public Plan plan(ParsedQuery query, @Nullable Dataset dataset, Cancellation cancellation) throws QueryFailure {
        try (Transaction transaction = graph.open(false, cancellation)) {
            return new Planner(new Plan.Source(graph, dataset, pushdown, endpoints, tables, stored), transaction)
                    .plan(query);
        } catch (StackOverflowError e) {
            throw new QueryFailure(QueryFailure.Kind.INVALID, "The query is nested too deeply.", e);
        }
    }

    /** All solutions of a SELECT. It fetches the virtual tables itself. */
    public static List<BindingSet> solutions(Plan plan, Cancellation cancellation) throws QueryFailure {
        plan.fetchTables(cancellation);
        try (Transaction transaction = plan.source().graph().open(true, cancellation)) {
            return Rows.held(new Evaluation(transaction, plan.source().placement(transaction))
                    .rows(plan.parts().get(0).steps()));
        } catch (QueryFailure.Unchecked e) {
            throw e.failure();
        }
    }

    /** Of the protocol's parameters; null where they name no graph. */
    public static @Nullable Dataset dataset(List<String> defaultGraphs, List<String> namedGraphs) throws QueryFailure {
        if (defaultGraphs.isEmpty() && namedGraphs.isEmpty()) {
            return null;
        }
        try {
            SimpleDataset dataset = new SimpleDataset();
            defaultGraphs.forEach(iri -> dataset.addDefaultGraph(Values.iri(iri)));
            namedGraphs.forEach(iri -> dataset.addNamedGraph(Values.iri(iri)));
            return dataset;
        } catch (IllegalArgumentException e) {
            throw new QueryFailure(
                    QueryFailure.Kind.INVALID, "A graph must be named by an absolute IRI: " + e.getMessage(), e);
        }
    }

    /** The formats that the plan's answer can be written in, the default first. */
    public static List<? extends ResultFormat> formatsFor(Plan plan) {
        if (plan.form() == Plan.Form.GRAPH) {
            return List.of(GraphFormat.values());
        }
        return Arrays.stream(TableFormat.values())
                .filter(format -> format != TableFormat.GEOJSON || plan.form() == Plan.Form.SELECT)
                .toList();
    }

    /** Streams the answer in one of its {@link #formatsFor formats}. After a failure, what was written is incomplete. */
    public static void answer(Plan plan, ResultFormat format, OutputStream out, Cancellation cancellation)
            throws QueryFailure, IOException {
        boolean oneStatement = plan.parts().size() == 1 && plan.parts().get(0).statement() != null;
        try (Transaction transaction = plan.source().graph().open(!oneStatement, cancellation)) {
            Run run = new Run(transaction, plan.source().placement(transaction));
            switch (plan.form()) {
                case SELECT -> {
                    TableWriter table =
                            ((TableFormat) format).open(plan.parts().get(0).variables(), out);
                    run.select(plan.parts().get(0), table);
                    table.finish();
                }
                case ASK -> {
                    AtomicBoolean found = new AtomicBoolean();
                    run.select(plan.parts().get(0), solution -> found.set(true));
                    ((TableFormat) format).writeBoolean(found.get(), out);
                }
                case GRAPH -> writeGraph(plan, ((GraphFormat) format).open(out), run);
            }
        } catch (RDFHandlerException | QueryResultHandlerException e) {
            throw new IOException(e.getMessage(), e);
        }
    }

    private record Run(Transaction transaction, Placement placement) {
        void select(Plan.Part part, Solutions solutions) throws QueryFailure, IOException {
            SqlQuery statement = part.statement();
            if (statement != null) {
                transaction.select(statement, solutions);
                return;
            }
            try {
                for (Iterator<BindingSet> rows = new Evaluation(transaction, placement).rows(part.steps());
                        rows.hasNext(); ) {
                    solutions.accept(
                            part.variables().stream().map(rows.next()::getValue).toArray(Value[]::new));
                }
            } catch (QueryFailure.Unchecked e) {
                throw e.failure();
            }
        }
    }

    private static void writeGraph(Plan plan, RDFHandler writer, Run run) throws QueryFailure, IOException {
        Set<Statement> recent = new HashSet<>();
        for (Plan.Part part : plan.parts()) {
            run.select(part, solution -> {
                if (recent.size() > REMEMBERED_TRIPLES) {
                    recent.clear();
                }
                requireNonNull(plan.template()).fill(part.variables(), solution).stream()
                        .filter(recent::add)
                        .forEachOrdered(writer::handleStatement);
            });
        }
        writer.endRDF();
    }

    /** Nothing is run. */
    public static Explanation explain(Plan plan, Cancellation cancellation) throws QueryFailure {
        try (Transaction transaction = plan.source().graph().open(false, cancellation)) {
            return Explanation.of(plan, transaction, plan.source().placement(transaction));
        }
    }
}
