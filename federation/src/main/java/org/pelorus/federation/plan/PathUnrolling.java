package org.pelorus.federation.plan;

import static java.util.Objects.requireNonNullElse;

import com.google.common.collect.Lists;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.query.algebra.Distinct;
import org.eclipse.rdf4j.query.algebra.EmptySet;
import org.eclipse.rdf4j.query.algebra.Join;
import org.eclipse.rdf4j.query.algebra.QueryRoot;
import org.eclipse.rdf4j.query.algebra.SingletonSet;
import org.eclipse.rdf4j.query.algebra.StatementPattern;
import org.eclipse.rdf4j.query.algebra.TupleExpr;
import org.eclipse.rdf4j.query.algebra.Union;
import org.eclipse.rdf4j.query.algebra.Var;
import org.pelorus.federation.rewrite.PropertyPath;
import org.pelorus.obda.query.Algebra;
import org.pelorus.obda.query.QueryFailure;

/** Makes a union of a path that the mappings let go only a few steps, so that it stays in SQL. */
final class PathUnrolling {
    private static final int MOST_STEPS = 3;

    private static final int MOST_PATTERNS = 9;

    private PathUnrolling() {}

    static void apply(QueryRoot root, Placement placement) throws QueryFailure {
        for (PropertyPath path : Lists.reverse(Algebra.find(root, PropertyPath.class))) {
            boolean plain = Algebra.find(path.getPathExpression(), TupleExpr.class).stream()
                    .allMatch(part -> part instanceof Join
                            || part instanceof Union
                            || (part instanceof StatementPattern step
                                    && step.getPredicateVar().hasValue()));
            // With no step at all, two variables would be every term of the graph.
            if (plain && (path.getMinLength() > 0 || path.getBindingNames().size() < 2)) {
                unroll(path, placement);
            }
        }
    }

    private static void unroll(PropertyPath path, Placement placement) throws QueryFailure {
        TupleExpr all = path.getMinLength() == 0
                ? standstill(path)
                : Algebra.values(List.copyOf(path.getBindingNames()), List.of());
        for (int length = 1; length <= MOST_STEPS + 1; length++) {
            TupleExpr walk = steps(path, length);
            Step.Sql sql = Algebra.find(walk, StatementPattern.class).size() > MOST_PATTERNS
                    ? null
                    : placement.inSql(walk, Set.of());
            if (sql == null) {
                return;
            }
            if (sql.query.sql() == null || (length > 1 && !path.repeats())) {
                path.replaceWith(new Distinct(Algebra.project(all, path.getBindingNames())));
                return;
            }
            all = new Union(all, walk);
        }
    }

    private static TupleExpr standstill(PropertyPath path) {
        Value subject = path.getSubjectVar().getValue();
        Value object = path.getObjectVar().getValue();
        if (subject != null && object != null) {
            return subject.equals(object) ? new SingletonSet() : new EmptySet();
        }
        return Algebra.values(
                List.copyOf(path.getBindingNames()), List.of(List.of(requireNonNullElse(subject, object))));
    }

    private static TupleExpr steps(PropertyPath path, int length) {
        TupleExpr all = new SingletonSet();
        Var from = path.getSubjectVar();
        for (int i = 1; i <= length; i++) {
            Var to = i == length ? path.getObjectVar() : new Var(Algebra.freshName("via"));
            Map<String, Var> renaming = new HashMap<>(Map.of(path.from(), from, path.to(), to));
            TupleExpr step = path.getPathExpression().clone();
            Algebra.find(step, Var.class).stream()
                    .filter(term -> !term.hasValue())
                    .forEach(term -> term.replaceWith(
                            renaming.computeIfAbsent(term.getName(), name -> new Var(Algebra.freshName("via")))
                                    .clone()));
            all = new Join(all, step);
            from = to;
        }
        return all;
    }
}
