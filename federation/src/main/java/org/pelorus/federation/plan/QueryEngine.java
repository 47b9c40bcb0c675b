package org.pelorus.federation.plan;

import static java.util.Objects.requireNonNullElse;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.query.Dataset;
import org.eclipse.rdf4j.query.QueryResultHandlerException;
import org.eclipse.rdf4j.query.impl.SimpleDataset;
import org.eclipse.rdf4j.query.parser.ParsedQuery;
import org.eclipse.rdf4j.rio.RDFHandler;
import org.eclipse.rdf4j.rio.RDFHandlerException;
import org.pelorus.federation.results.GraphFormat;
import org.pelorus.federation.results.ResultFormat;
import org.pelorus.federation.results.TableFormat;
import org.pelorus.federation.results.TableWriter;
import org.pelorus.federation.syntax.SparqlSyntax;
import org.pelorus.obda.graph.VirtualGraph;
import org.pelorus.obda.query.Cancellation;
import org.pelorus.obda.query.QueryFailure;
import org.pelorus.obda.query.SqlQuery;

/** Answers SPARQL. Safe for any number of threads. Translations are kept; answers never are. */
public final class QueryEngine {
    private static final long CACHED_CHARACTERS = 20_000_000;

    /** A graph has no repeats, but remembering all of it would end the streaming. Repeats come close together. */
    private static final int REMEMBERED_TRIPLES = 50_000;

    /** A statement's SQL and PostgreSQL's plan for it. */
    public record Explanation(String sql, String plan) {}

    private record Request(String text, List<String> defaultGraphs, List<String> namedGraphs) {}

    private final VirtualGraph graph;
    private final Cache<Request, Plan> plans = Caffeine.newBuilder()
            .maximumWeight(CACHED_CHARACTERS)
            .weigher(QueryEngine::weigh)
            .build();

    public QueryEngine(VirtualGraph graph) {
        this.graph = graph;
    }

    private static int weigh(Request request, Plan plan) {
        return 2_000
                + request.text.length()
                + plan.statements().stream()
                        .mapToInt(query -> requireNonNullElse(query.sql(), "").length())
                        .sum();
    }

    /** Graphs that are given take the place of the query's own FROM and FROM NAMED. */
    public Plan prepare(String text, List<String> defaultGraphs, List<String> namedGraphs) throws QueryFailure {
        Request request = new Request(text, defaultGraphs, namedGraphs);
        Plan plan = plans.getIfPresent(request);
        if (plan == null) {
            ParsedQuery query = SparqlSyntax.parse(text);
            try {
                plan = new Planner(
                                graph,
                                defaultGraphs.isEmpty() && namedGraphs.isEmpty()
                                        ? query.getDataset()
                                        : dataset(request))
                        .plan(query);
            } catch (StackOverflowError e) {
                throw new QueryFailure(QueryFailure.Kind.INVALID, "The query is nested too deeply.", e);
            }
            plans.put(request, plan);
        }
        return plan;
    }

    private static Dataset dataset(Request request) throws QueryFailure {
        try {
            SimpleDataset dataset = new SimpleDataset();
            request.defaultGraphs.forEach(iri -> dataset.addDefaultGraph(Values.iri(iri)));
            request.namedGraphs.forEach(iri -> dataset.addNamedGraph(Values.iri(iri)));
            return dataset;
        } catch (IllegalArgumentException e) {
            throw new QueryFailure(
                    QueryFailure.Kind.INVALID, "A graph must be named by an absolute IRI: " + e.getMessage(), e);
        }
    }

    /** The formats that the plan's answer can be written in, the default first. */
    public static List<? extends ResultFormat> formatsFor(Plan plan) {
        if (plan instanceof Plan.Graph) {
            return List.of(GraphFormat.values());
        }
        return Arrays.stream(TableFormat.values())
                .filter(format -> format != TableFormat.GEOJSON || plan instanceof Plan.Select)
                .toList();
    }

    /**
     * Streams the answer in one of its {@link #formatsFor formats}. After a failure, what was written is incomplete.
     */
    public void answer(Plan plan, ResultFormat format, OutputStream out, Cancellation cancellation)
            throws QueryFailure, IOException {
        try {
            if (plan instanceof Plan.Select select) {
                TableWriter table = ((TableFormat) format).open(select.query().variables(), out);
                graph.select(select.query(), cancellation, table);
                table.finish();
            } else if (plan instanceof Plan.Ask ask) {
                AtomicBoolean found = new AtomicBoolean();
                graph.select(ask.query(), cancellation, solution -> found.set(true));
                ((TableFormat) format).writeBoolean(found.get(), out);
            } else {
                writeGraph((Plan.Graph) plan, ((GraphFormat) format).open(out), cancellation);
            }
        } catch (RDFHandlerException | QueryResultHandlerException e) {
            throw new IOException(e.getMessage(), e);
        }
    }

    private void writeGraph(Plan.Graph plan, RDFHandler writer, Cancellation cancellation)
            throws QueryFailure, IOException {
        Set<Statement> recent = new HashSet<>();
        for (SqlQuery query : plan.statements()) {
            graph.select(query, cancellation, solution -> {
                if (recent.size() > REMEMBERED_TRIPLES) {
                    recent.clear();
                }
                plan.template().fill(query.variables(), solution).stream()
                        .filter(recent::add)
                        .forEachOrdered(writer::handleStatement);
            });
        }
        writer.endRDF();
    }

    /** Empty where the mappings alone show that there is no solution. */
    public List<Explanation> explain(Plan plan, Cancellation cancellation) throws QueryFailure, IOException {
        List<Explanation> explained = new ArrayList<>();
        for (SqlQuery query : plan.statements()) {
            if (query.sql() != null) {
                explained.add(new Explanation(query.sql().strip(), graph.plan(query.sql(), cancellation)));
            }
        }
        return explained;
    }
}
