package org.pelorus.federation.update;

import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Function;
import org.eclipse.rdf4j.model.BNode;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.ValueFactory;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.query.BindingSet;
import org.eclipse.rdf4j.query.Dataset;
import org.eclipse.rdf4j.query.impl.EmptyBindingSet;
import org.eclipse.rdf4j.query.parser.ParsedQuery;
import org.jspecify.annotations.Nullable;
import org.pelorus.federation.engine.QueryEngine;
import org.pelorus.federation.grammar.Term;
import org.pelorus.federation.statement.DatasetChange;
import org.pelorus.federation.statement.Graphs;
import org.pelorus.federation.statement.Staging;
import org.pelorus.federation.stored.StoredGraph;
import org.pelorus.obda.query.Cancellation;
import org.pelorus.obda.query.QueryFailure;
import org.pelorus.trajectory.database.Sql;

/** A request of one or more operations, each of which sees what those before it have done. */
public final class Update {
    private static final ValueFactory VALUES = SimpleValueFactory.getInstance();

    private final List<Operation> operations;
    private final Map<String, String> prefixes;

    /** The data set, if one is given, takes the place of USING. */
    public Update(String text, @Nullable Dataset using) throws QueryFailure {
        UpdateGrammar grammar = new UpdateGrammar(text, using);
        this.operations = grammar.operations();
        this.prefixes = grammar.prefixes();
    }

    /** The engine is the one that would answer a query in its place. */
    public void run(DatasetChange change, QueryEngine engine, Cancellation cancellation)
            throws SQLException, QueryFailure {
        change.remember(prefixes);
        for (Operation operation : operations) {
            cancellation.check();
            if (operation instanceof Operation.Modify modify) {
                modify(modify, solutions(modify, change, engine, cancellation), change.staging());
            } else if (operation instanceof Operation.Clear clear) {
                change.clear(clear.graphs());
            } else if (operation instanceof Operation.Transfer transfer) {
                if (transfer.clearsTarget()) {
                    change.clear(Graphs.only(transfer.to()));
                }
                if (transfer.clearsSource()) {
                    change.clear(Graphs.only(transfer.from()));
                }
                change.copy(transfer.from(), transfer.to());
            }
            change.apply();
        }
    }

    private static List<BindingSet> solutions(
            Operation.Modify modify, DatasetChange change, QueryEngine engine, Cancellation cancellation)
            throws QueryFailure, SQLException {
        ParsedQuery where = modify.where();
        if (where == null) {
            return List.of(EmptyBindingSet.getInstance());
        }
        QueryEngine within = engine.on(new StoredGraph(
                change.usage(), change.dataset(), engine.stored().infer(), change.connection()));
        // The cancellation stops only the readers' statements.
        Sql.text(
                change.connection(),
                "SELECT set_config('statement_timeout', ?, true)",
                String.valueOf(cancellation.limit().toMillis()));
        List<BindingSet> solutions =
                QueryEngine.solutions(within.plan(where, modify.using(), cancellation), cancellation);
        Sql.update(change.connection(), "SET LOCAL statement_timeout = DEFAULT");
        return solutions;
    }

    private static void modify(Operation.Modify modify, List<BindingSet> solutions, Staging staging)
            throws SQLException {
        for (BindingSet solution : solutions) {
            Map<String, BNode> blankNodes = new HashMap<>();
            Function<Term, @Nullable Value> values = term -> switch (term.sort()) {
                case CONSTANT -> term.value();
                case BLANK ->
                    blankNodes.computeIfAbsent(
                            term.name(),
                            name -> VALUES.createBNode(
                                    UUID.randomUUID().toString().replace("-", "")));
                default -> solution.getValue(term.name());
            };
            for (Operation.Quad quad : modify.delete()) {
                fill(quad, values, staging::remove);
            }
            for (Operation.Quad quad : modify.insert()) {
                fill(quad, values, staging::add);
            }
        }
    }

    private interface Target {
        void take(Statement triple, @Nullable Value time) throws SQLException;
    }

    /** One with an unbound variable, or with a term where RDF allows none of its kind, is left out. */
    private static void fill(Operation.Quad quad, Function<Term, @Nullable Value> values, Target target)
            throws SQLException {
        Value object = values.apply(quad.object());
        Value graph = quad.graph() == null ? null : values.apply(quad.graph());
        Value time = quad.time() == null ? null : values.apply(quad.time());
        if (values.apply(quad.subject()) instanceof Resource subject
                && values.apply(quad.property()) instanceof IRI property
                && object != null
                && (quad.graph() == null || graph instanceof Resource)
                && (quad.time() == null || time != null)) {
            target.take(VALUES.createStatement(subject, property, object, (Resource) graph), time);
        }
    }
}
