package org.pelorus.federation.rule;

import java.time.Instant;
import java.util.Collection;
import java.util.List;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.vocabulary.XSD;
import org.eclipse.rdf4j.query.algebra.BinaryTupleOperator;
import org.eclipse.rdf4j.query.algebra.Difference;
import org.eclipse.rdf4j.query.algebra.Extension;
import org.eclipse.rdf4j.query.algebra.Filter;
import org.eclipse.rdf4j.query.algebra.FunctionCall;
import org.eclipse.rdf4j.query.algebra.Join;
import org.eclipse.rdf4j.query.algebra.LeftJoin;
import org.eclipse.rdf4j.query.algebra.QueryRoot;
import org.eclipse.rdf4j.query.algebra.Slice;
import org.eclipse.rdf4j.query.algebra.TupleExpr;
import org.eclipse.rdf4j.query.algebra.UnaryTupleOperator;
import org.eclipse.rdf4j.query.algebra.ValueConstant;
import org.eclipse.rdf4j.query.algebra.ValueExpr;
import org.eclipse.rdf4j.query.algebra.Var;
import org.jspecify.annotations.Nullable;
import org.pelorus.obda.query.Algebra;
import org.pelorus.obda.value.Period;
import org.pelorus.obda.value.Terms;
import org.pelorus.obda.value.Times;
import org.pelorus.trajectory.earth.Span;

/** Narrows a rule's pattern down to some vessels and a span, as far inside it as that changes nothing else. */
final class Narrowing {
    private Narrowing() {}

    static void toVessels(QueryRoot root, Collection<IRI> vessels) {
        TupleExpr part = root.getArg();
        String name = RuleQuery.VESSEL;
        while (true) {
            String alias = aliased(part, name);
            TupleExpr input = inputWith(part, alias);
            if (input == null) {
                break;
            }
            part = input;
            name = alias;
        }
        TupleExpr table =
                Algebra.values(List.of(name), vessels.stream().map(List::of).toList());
        Algebra.replace(part, pattern -> new Join(table, pattern));
    }

    static void toSpan(QueryRoot root, Span span) {
        TupleExpr part = root.getArg();
        String name = RuleQuery.TIME;
        for (TupleExpr input = inputWith(part, aliased(part, name));
                input != null;
                input = inputWith(part, aliased(part, name))) {
            name = aliased(part, name);
            part = input;
        }
        ValueExpr test = new FunctionCall(
                Terms.STRDF + "PeriodIntersects",
                new Var(name),
                new ValueConstant(
                        Terms.literal(Period.closed(span.start(), span.end()).toString(), Terms.PERIOD)));
        Algebra.replace(part, pattern -> new Filter(pattern, test));
    }

    /** The variable that a BIND merely copies into this one, or else this one. */
    private static String aliased(TupleExpr part, String name) {
        return part instanceof Extension bind
                ? bind.getElements().stream()
                        .filter(element -> element.getName().equals(name)
                                && element.getExpr() instanceof Var source
                                && Algebra.certain(bind.getArg()).contains(source.getName()))
                        .map(element -> ((Var) element.getExpr()).getName())
                        .findFirst()
                        .orElse(name)
                : name;
    }

    /** Null unless the operator treats the solutions for each value of the variable apart. */
    private static @Nullable TupleExpr inputWith(TupleExpr part, String name) {
        TupleExpr input = part instanceof LeftJoin || part instanceof Difference
                ? ((BinaryTupleOperator) part).getLeftArg()
                : part instanceof UnaryTupleOperator operator && !(part instanceof Slice) ? operator.getArg() : null;
        return input != null
                        && Algebra.certain(input).contains(name)
                        && Algebra.bindable(part).contains(name)
                ? input
                : null;
    }

    /** NOW is the reports' time. */
    static void setClock(QueryRoot root, Instant now) {
        for (FunctionCall call : Algebra.find(root, FunctionCall.class)) {
            if (call.getURI().equals("NOW")) {
                call.replaceWith(new ValueConstant(Terms.literal(Times.write(now), XSD.DATETIME)));
            }
        }
    }
}
