package org.pelorus.federation.stored;

import static java.util.Objects.requireNonNullElse;

import com.google.common.collect.Iterables;
import com.google.common.collect.Maps;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.eclipse.rdf4j.query.algebra.Join;
import org.eclipse.rdf4j.query.algebra.QueryModelNode;
import org.eclipse.rdf4j.query.algebra.TupleExpr;
import org.eclipse.rdf4j.query.algebra.Union;
import org.eclipse.rdf4j.query.algebra.helpers.AbstractQueryModelVisitor;
import org.pelorus.federation.statement.TermKind;
import org.pelorus.federation.syntax.ServiceCall;
import org.pelorus.obda.query.Algebra;

/** Leaves out the arms of unions that cannot match, and splits a join into cases, so that most lie on one side and are one statement. */
final class Pruning {
    private static final int MOST_SPLITS = 12;

    private final Kinds kinds;
    private int splits;

    Pruning(Kinds kinds) {
        this.kinds = kinds;
    }

    /** Solutions that do not fit what is known may be lost. */
    void prune(TupleExpr pattern, Map<String, Set<TermKind>> known) {
        if (pattern instanceof Union union) {
            List<TupleExpr> able = Stream.of(union.getLeftArg(), union.getRightArg())
                    .filter(arm -> kinds.of(arm, known) != null)
                    .toList();
            if (able.size() == 2) {
                able.forEach(arm -> prune(arm, known));
            } else {
                TupleExpr only = (able.isEmpty() ? union.getLeftArg() : able.get(0)).clone();
                union.replaceWith(only);
                prune(only, known);
            }
        } else if (pattern instanceof Join) {
            pruneJoin(pattern, known);
        } else {
            pruneBelow(pattern, known);
        }
    }

    private void pruneBelow(TupleExpr operator, Map<String, Set<TermKind>> known) {
        TupleExpr input = Kinds.inputOf(operator);
        Map<String, Set<TermKind>> given = input == null
                ? Map.of()
                : Maps.filterKeys(Kinds.visibleIn(operator, known), Algebra.certain(input)::contains);
        Map<String, Set<TermKind>> ofInput = input == null ? given : requireNonNullElse(kinds.of(input, given), given);
        List<TupleExpr> parts = new ArrayList<>();
        operator.visitChildren(new AbstractQueryModelVisitor<RuntimeException>() {
            @Override
            protected void meetNode(QueryModelNode node) {
                if (node instanceof TupleExpr part) {
                    parts.add(part);
                } else {
                    node.visitChildren(this);
                }
            }
        });
        parts.forEach(part -> prune(part, ofInput));
    }

    private void pruneJoin(TupleExpr join, Map<String, Set<TermKind>> known) {
        Map<String, Set<TermKind>> shared = requireNonNullElse(kinds.of(join, known), known);
        Algebra.operands(join).forEach(operand -> prune(operand, shared));
        List<TupleExpr> operands = new ArrayList<>(Algebra.operands(join));
        int mixed =
                Iterables.indexOf(operands, operand -> operand instanceof Union && StoredPattern.isMixedIn(operand));
        if (mixed >= 0 && Algebra.find(join, ServiceCall.class).isEmpty() && splits++ < MOST_SPLITS) {
            Union either = (Union) operands.get(mixed);
            List<TupleExpr> cases = new ArrayList<>();
            for (TupleExpr arm : List.of(either.getLeftArg(), either.getRightArg())) {
                operands.set(mixed, arm);
                cases.add(Algebra.join(operands));
            }
            TupleExpr split = new Union(cases.get(0), cases.get(1));
            join.replaceWith(split);
            prune(split, known);
        }
    }
}
