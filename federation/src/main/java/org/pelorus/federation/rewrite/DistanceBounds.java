package org.pelorus.federation.rewrite;

import com.google.common.collect.Sets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.eclipse.rdf4j.query.algebra.And;
import org.eclipse.rdf4j.query.algebra.BinaryTupleOperator;
import org.eclipse.rdf4j.query.algebra.Compare;
import org.eclipse.rdf4j.query.algebra.Extension;
import org.eclipse.rdf4j.query.algebra.Filter;
import org.eclipse.rdf4j.query.algebra.FunctionCall;
import org.eclipse.rdf4j.query.algebra.Join;
import org.eclipse.rdf4j.query.algebra.LeftJoin;
import org.eclipse.rdf4j.query.algebra.QueryRoot;
import org.eclipse.rdf4j.query.algebra.TupleExpr;
import org.eclipse.rdf4j.query.algebra.UnaryTupleOperator;
import org.eclipse.rdf4j.query.algebra.Union;
import org.eclipse.rdf4j.query.algebra.ValueConstant;
import org.eclipse.rdf4j.query.algebra.ValueExpr;
import org.eclipse.rdf4j.query.algebra.Var;
import org.pelorus.obda.function.Functions;
import org.pelorus.obda.query.Algebra;
import org.pelorus.obda.value.Terms;

/** Adds to each condition that bounds a distance one that the spatial index can answer. */
final class DistanceBounds {
    private static final Set<String> DISTANCES = Set.of(
            Terms.GEOF + "distance",
            Terms.GEOF + "metricDistance",
            Terms.STRDF + "distance",
            Terms.PELF + "closestApproachDistance");

    private DistanceBounds() {}

    static void apply(QueryRoot root) {
        for (TupleExpr node : Algebra.find(root, TupleExpr.class)) {
            if (node instanceof Filter filter) {
                filter.setCondition(bounded(filter.getCondition(), definitions(filter.getArg())));
            } else if (node instanceof LeftJoin optional && optional.hasCondition()) {
                optional.setCondition(bounded(optional.getCondition(), definitions(optional.getRightArg())));
            }
        }
    }

    /** What BIND has made of variables, where its arguments are still in scope. */
    private static Map<String, ValueExpr> definitions(TupleExpr pattern) {
        Map<String, ValueExpr> found = new HashMap<>();
        if (pattern instanceof Extension || pattern instanceof Filter) {
            found.putAll(definitions(((UnaryTupleOperator) pattern).getArg()));
        } else if (pattern instanceof BinaryTupleOperator both && !(pattern instanceof Union)) {
            List<TupleExpr> sides = pattern instanceof Join
                    ? List.of(both.getLeftArg(), both.getRightArg())
                    : List.of(both.getLeftArg());
            sides.forEach(side -> found.putAll(definitions(side)));
            // Another operand may bind the same variable where the BIND fails.
            found.keySet()
                    .removeAll(Sets.intersection(
                            both.getLeftArg().getBindingNames(),
                            both.getRightArg().getBindingNames()));
        }
        if (pattern instanceof Extension extension) {
            extension.getElements().forEach(element -> found.put(element.getName(), element.getExpr()));
        }
        return found;
    }

    private static ValueExpr bounded(ValueExpr condition, Map<String, ValueExpr> definitions) {
        ValueExpr all = condition.clone();
        for (ValueExpr conjunct : Algebra.conjuncts(condition)) {
            if (conjunct instanceof Compare compare && compare.getOperator() != Compare.CompareOp.NE) {
                boolean greater =
                        compare.getOperator() == Compare.CompareOp.GT || compare.getOperator() == Compare.CompareOp.GE;
                ValueExpr smaller = greater ? compare.getRightArg() : compare.getLeftArg();
                ValueExpr measure = smaller instanceof Var variable ? definitions.get(variable.getName()) : smaller;
                if (measure instanceof FunctionCall call && DISTANCES.contains(call.getURI())) {
                    List<ValueExpr> arguments =
                            call.getArgs().stream().map(ValueExpr::clone).toList();
                    ValueExpr limit = (greater ? compare.getLeftArg() : compare.getRightArg()).clone();
                    ValueExpr unit =
                            arguments.size() > 2 ? arguments.get(2) : new ValueConstant(Terms.iri(Terms.UOM + "metre"));
                    all = new And(
                            new FunctionCall(Functions.MAY_BE_WITHIN, arguments.get(0), arguments.get(1), limit, unit),
                            all);
                }
            }
        }
        return all;
    }
}
