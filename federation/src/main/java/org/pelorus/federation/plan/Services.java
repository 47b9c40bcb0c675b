package org.pelorus.federation.plan;

import com.google.common.collect.Sets;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.eclipse.rdf4j.query.algebra.Exists;
import org.eclipse.rdf4j.query.algebra.Join;
import org.eclipse.rdf4j.query.algebra.Not;
import org.eclipse.rdf4j.query.algebra.QueryRoot;
import org.eclipse.rdf4j.query.algebra.SingletonSet;
import org.eclipse.rdf4j.query.algebra.TupleExpr;
import org.eclipse.rdf4j.query.algebra.ValueExpr;
import org.pelorus.federation.rewrite.PlaceTerms;
import org.pelorus.federation.syntax.ServiceCall;
import org.pelorus.obda.graph.Transaction;
import org.pelorus.obda.query.Algebra;
import org.pelorus.obda.query.QueryFailure;

/** Plans SERVICE. A data set of our own is in the same database, so it takes conditions as well as keys into its SQL. */
final class Services {

    private final Plan.Source source;
    private final Transaction transaction;

    Services(Plan.Source source, Transaction transaction) {
        this.source = source;
        this.transaction = transaction;
    }

    /** Refuses what cannot be called, and gives what the user should know of the rest. */
    List<String> check(TupleExpr pattern) throws QueryFailure {
        List<String> notes = new ArrayList<>();
        for (ServiceCall call : Algebra.find(pattern, ServiceCall.class)) {
            Plan.Source dataset = source.datasetOf(call);
            if (dataset != null) {
                notes.addAll(Planner.rewrite(new QueryRoot(call.pattern()), dataset.placement(transaction)));
            } else if (call.endpoint().hasValue()) {
                try {
                    source.endpoints().remote(call.endpoint().getValue().stringValue());
                } catch (QueryFailure refusal) {
                    if (!call.text().silent()) {
                        throw refusal;
                    }
                    notes.add("SERVICE SILENT gives nothing: " + refusal.getMessage());
                }
            }
            Sets.intersection(unbound(call.pattern()), Algebra.mentioned(pattern))
                    .forEach(name -> notes.add(
                            "?%s is unbound inside SERVICE, which sees no variable from outside. Put the expression after the block."
                                    .formatted(name)));
        }
        return notes;
    }

    /** The variables that only expressions mention. */
    private static Set<String> unbound(TupleExpr pattern) {
        Set<String> names = Algebra.mentioned(pattern);
        Algebra.find(pattern, TupleExpr.class).forEach(part -> names.removeAll(part.getBindingNames()));
        return names;
    }

    TupleExpr joined(TupleExpr table, ServiceCall call, List<ValueExpr> conditions, Set<String> needed)
            throws QueryFailure {
        Plan.Source dataset = source.datasetOf(call);
        if (dataset == null) {
            return Placement.filteredInMemory(new Step.Remote(table, call), conditions);
        }
        // An EXISTS beside the block is about our own graph.
        List<ValueExpr> outside = conditions.stream()
                .filter(condition -> !Algebra.find(condition, Exists.class).isEmpty())
                .toList();
        List<ValueExpr> inside = conditions.stream()
                .filter(condition -> !outside.contains(condition))
                .map(ValueExpr::clone)
                .toList();
        TupleExpr given = table.clone();
        PlaceTerms.respell(given, dataset.graph().vocabulary());
        inside.forEach(condition ->
                PlaceTerms.respell(new Not(condition), dataset.graph().vocabulary()));
        Placement placement = dataset.placement(transaction);
        QueryRoot root = new QueryRoot(call.pattern());
        Planner.rewrite(root, placement);
        Set<String> wanted = Placement.with(needed, outside);
        TupleExpr steps = table instanceof SingletonSet
                ? placement.place(
                        Algebra.filtered(new Join(table.clone(), root.getArg().clone()), inside), wanted)
                : placement.joined(given, root.getArg(), inside, wanted);
        return Placement.filteredInMemory(new Step.Within(call, dataset, steps), outside);
    }

    /** By PostgreSQL's estimate; false for an endpoint elsewhere. */
    boolean isLarge(ServiceCall call) throws QueryFailure {
        return joined(new SingletonSet(), call, List.of(), call.getBindingNames()) instanceof Step.Within within
                && within.steps instanceof Step.Sql statement
                && source.placement(transaction).isLarge(statement);
    }
}
