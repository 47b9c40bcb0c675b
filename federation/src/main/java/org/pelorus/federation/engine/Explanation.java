package org.pelorus.federation.engine;

import com.google.common.collect.Sets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.query.algebra.FunctionCall;
import org.eclipse.rdf4j.query.algebra.SingletonSet;
import org.eclipse.rdf4j.query.algebra.TupleExpr;
import org.eclipse.rdf4j.query.algebra.UnaryTupleOperator;
import org.eclipse.rdf4j.query.algebra.Union;
import org.eclipse.rdf4j.query.algebra.ValueExpr;
import org.eclipse.rdf4j.query.algebra.Var;
import org.pelorus.federation.plan.Placement;
import org.pelorus.federation.plan.Plan;
import org.pelorus.federation.plan.Step;
import org.pelorus.federation.syntax.RemoteQuery;
import org.pelorus.obda.function.Functions;
import org.pelorus.obda.graph.Transaction;
import org.pelorus.obda.query.Algebra;
import org.pelorus.obda.query.QueryFailure;
import org.pelorus.obda.value.GeometryFormat;
import org.pelorus.obda.value.Terms;

/**
 * How a query would be answered.
 *
 * @param steps an outline of what is done in memory, which refers to the statements by their numbers; empty where SQL
 *     does all
 */
public record Explanation(List<Explained> statements, List<String> steps, List<String> notes) {
    /** A statement and PostgreSQL's plan for it. */
    public record Explained(String sql, String plan) {}

    static Explanation of(Plan plan, Transaction transaction, Placement placement) throws QueryFailure {
        Explanation explanation = new Explanation(new ArrayList<>(), new ArrayList<>(), plan.notes());
        for (Plan.Part part : plan.parts()) {
            explanation.add(part.steps(), "", transaction, placement);
        }
        if (plan.parts().stream().allMatch(part -> part.steps() instanceof Step.Sql)) {
            explanation.steps.clear();
        } else {
            plan.refusals().forEach(refusal -> explanation.steps.add("(No SQL for " + refusal + ")"));
        }
        return explanation;
    }

    private void add(TupleExpr step, String indent, Transaction transaction, Placement placement) throws QueryFailure {
        List<TupleExpr> below = new ArrayList<>();
        String line = step.getClass()
                .getSimpleName()
                .replace("BindingSetAssignment", "Values")
                .replace("Extension", "Bind");
        if (step instanceof Step.Sql sql) {
            String text = sql.query.sql();
            if (text != null) {
                statements.add(new Explained(text.strip(), transaction.plan(text)));
            }
            line = text == null ? "Nothing, by the mappings" : "Statement " + statements.size();
        } else if (step instanceof Step.Lookup lookup) {
            Set<String> keys =
                    new TreeSet<>(Algebra.mentioned(Algebra.filtered(lookup.pattern.clone(), lookup.conditions)));
            keys.retainAll(lookup.input.getBindingNames());
            line = lookup.kind
                    + (keys.isEmpty()
                            ? " with no variable in common"
                            : ": the values of %s go from the first into the second, in batches"
                                    .formatted(RemoteQuery.variables(keys)));
            below.addAll(List.of(lookup.input, sample(lookup, keys, placement)));
        } else if (step instanceof Step.Remote remote) {
            Var endpoint = remote.call.endpoint();
            line = "SERVICE %s, which is sent:\n%s"
                    .formatted(
                            endpoint.hasValue() ? "<" + endpoint.getValue() + ">" : "?" + endpoint.getName(),
                            RemoteQuery.of(remote.call, List.of(), List.of())
                                    .indent(indent.length() + 4)
                                    .stripTrailing());
        } else if (step instanceof Step.Within within) {
            steps.add(indent + "SERVICE <" + within.call.endpoint().getValue() + ">, in this database");
            add(within.steps, indent + "  ", transaction, within.source.placement(transaction));
            return;
        } else if (step instanceof Step.Walk walk) {
            line = "Path, with this step for each depth";
            below.add(placement.place(walk.path.getPathExpression(), Set.of(walk.path.from(), walk.path.to())));
        } else if (step instanceof Union union) {
            below.addAll(List.of(union.getLeftArg(), union.getRightArg()));
        } else if (step instanceof UnaryTupleOperator operator && !(operator.getArg() instanceof SingletonSet)) {
            below.add(operator.getArg());
        }
        steps.add(indent + line);
        for (TupleExpr next : below) {
            add(next, indent + "  ", transaction, placement);
        }
    }

    /** The second part, with two points in the place of the geometries that will come, to show their use of an index. */
    private static TupleExpr sample(Step.Lookup lookup, Set<String> keys, Placement placement) throws QueryFailure {
        Set<String> own = Algebra.bindable(lookup.pattern);
        List<String> geometries = lookup.conditions.stream()
                .flatMap(condition -> Algebra.find(condition, FunctionCall.class).stream())
                .filter(call -> Functions.overloads(
                                call.getURI(), call.getArgs().size())
                        .stream()
                        .anyMatch(overload -> overload.parameters().get(0).isGeometry()))
                .flatMap(call -> call.getArgs().stream().limit(2))
                .flatMap(argument -> argument instanceof Var variable ? Stream.of(variable.getName()) : Stream.empty())
                .filter(name -> keys.contains(name) && !own.contains(name))
                .distinct()
                .toList();
        List<ValueExpr> conditions = lookup.conditions.stream()
                .filter(condition -> Sets.union(own, Set.copyOf(geometries)).containsAll(Algebra.mentioned(condition)))
                .toList();
        if (geometries.isEmpty()) {
            return placement.place(Algebra.filtered(lookup.pattern.clone(), conditions), own);
        }
        List<List<Literal>> points = Stream.of("POINT(0 0)", "POINT(1 1)")
                .map(point ->
                        Collections.nCopies(geometries.size(), Terms.literal(point, GeometryFormat.WKT.datatype())))
                .toList();
        return placement.joined(Algebra.values(geometries, points), lookup.pattern, conditions, own);
    }

    public String asText() {
        List<String> sections = new ArrayList<>(
                notes.stream().map(note -> "Note: " + note + "\n").toList());
        if (!steps.isEmpty()) {
            sections.add("In memory:\n" + String.join("\n", steps) + "\n");
        } else if (statements.isEmpty()) {
            sections.add("No SQL is needed: by the mappings, nothing can match this pattern.\n");
        }
        for (int i = 0; i < statements.size(); i++) {
            sections.add("SQL%s:\n%s\n\nPlan:\n%s\n"
                    .formatted(
                            steps.isEmpty() ? "" : " of statement " + (i + 1),
                            statements.get(i).sql,
                            statements.get(i).plan));
        }
        return String.join("\n", sections);
    }
}
