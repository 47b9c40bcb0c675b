package org.pelorus.federation.plan;

import java.util.List;
import java.util.Set;
import org.eclipse.rdf4j.query.Dataset;
import org.eclipse.rdf4j.query.algebra.QueryRoot;
import org.eclipse.rdf4j.query.algebra.TupleExpr;
import org.jspecify.annotations.Nullable;
import org.pelorus.federation.remote.Endpoints;
import org.pelorus.federation.stored.Routing;
import org.pelorus.federation.stored.StoredGraph;
import org.pelorus.federation.syntax.ServiceCall;
import org.pelorus.federation.table.VirtualTables;
import org.pelorus.obda.graph.Transaction;
import org.pelorus.obda.graph.VirtualGraph;
import org.pelorus.obda.query.Cancellation;
import org.pelorus.obda.query.QueryFailure;
import org.pelorus.obda.query.SqlQuery;

/**
 * A query that is ready to run, any number of times.
 *
 * @param parts SELECT and ASK have one
 * @param template for CONSTRUCT and DESCRIBE, what each solution of each part fills
 * @param notes what the user should know of the query
 * @param refusals what has no SQL
 * @param tables the virtual ones that it reads
 */
public record Plan(
        Form form,
        List<Part> parts,
        @Nullable GraphTemplate template,
        List<String> notes,
        List<String> refusals,
        Set<String> tables,
        Source source) {

    /** Call it before each run. It returns once the virtual tables are there, with a note for each that is stale. */
    public List<String> fetchTables(Cancellation cancellation) throws QueryFailure {
        return source.tables.fetch(tables, cancellation);
    }

    public enum Form {
        SELECT,
        ASK,
        GRAPH
    }

    /** Its steps are RDF4J's algebra, with {@link Step}s for the leaves and joins. */
    public record Part(List<String> variables, TupleExpr steps) {
        /** Null unless it is one statement. */
        public @Nullable SqlQuery statement() {
            return steps instanceof Step.Sql sql && sql.query.variables().equals(variables) ? sql.query : null;
        }
    }

    /** What it was planned for. */
    public record Source(
            VirtualGraph graph,
            @Nullable Dataset dataset,
            Pushdown pushdown,
            Endpoints endpoints,
            VirtualTables tables,
            StoredGraph stored) {
        /** Has the pattern's triples matched with the virtual graph, the statements or both. It changes the pattern. */
        public TupleExpr routed(QueryRoot root) {
            new Routing(stored, graph.vocabulary(), dataset).apply(root);
            return root.getArg();
        }

        public Placement placement(Transaction transaction) {
            return new Placement(this, transaction);
        }

        /** Null unless it names a data set of our own. */
        public @Nullable Source datasetOf(ServiceCall call) {
            String iri = call.endpoint().hasValue() ? call.endpoint().getValue().stringValue() : "";
            VirtualGraph places = iri.isEmpty() ? null : endpoints.dataset(iri);
            if (places != null) {
                return new Source(places, null, pushdown, endpoints, VirtualTables.NONE, StoredGraph.NONE);
            }
            StoredGraph other = stored.other(endpoints.freeAlias(iri));
            return other == null ? null : new Source(graph, null, pushdown, endpoints, VirtualTables.NONE, other);
        }
    }
}
