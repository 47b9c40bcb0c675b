package org.pelorus.federation.engine;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.eclipse.rdf4j.query.algebra.SingletonSet;
import org.eclipse.rdf4j.query.algebra.TupleExpr;
import org.eclipse.rdf4j.query.algebra.UnaryTupleOperator;
import org.eclipse.rdf4j.query.algebra.Union;
import org.pelorus.federation.plan.Placement;
import org.pelorus.federation.plan.Plan;
import org.pelorus.federation.plan.Step;
import org.pelorus.obda.graph.Transaction;
import org.pelorus.obda.query.Algebra;
import org.pelorus.obda.query.QueryFailure;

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
            line = lookup.kind + ": the values of the first go into the second, in batches";
            below.addAll(List.of(lookup.input, placement.place(lookup.pattern, Algebra.bindable(lookup.pattern))));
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
