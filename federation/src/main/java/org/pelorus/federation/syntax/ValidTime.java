package org.pelorus.federation.syntax;

import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.query.algebra.Filter;
import org.eclipse.rdf4j.query.algebra.FunctionCall;
import org.eclipse.rdf4j.query.algebra.Join;
import org.eclipse.rdf4j.query.algebra.SingletonSet;
import org.eclipse.rdf4j.query.algebra.StatementPattern;
import org.eclipse.rdf4j.query.algebra.TupleExpr;
import org.eclipse.rdf4j.query.algebra.ValueConstant;
import org.eclipse.rdf4j.query.algebra.Var;
import org.pelorus.obda.function.Parameter;
import org.pelorus.obda.query.Algebra;
import org.pelorus.obda.query.QueryFailure;
import org.pelorus.obda.value.Terms;

/** Turns {@code s p o t} into {@code GRAPH ?g { s p o } ?g strdf:hasValidTime t}. */
final class ValidTime {
    static final IRI MARK = Terms.iri(Terms.INTERNAL + "validTime");

    private ValidTime() {}

    /** The parser has made {@code s p o, [ MARK t ]} of it, with the pattern of the blank node right after that of o. */
    static void resolve(TupleExpr root) throws QueryFailure {
        List<StatementPattern> patterns = Algebra.find(root, StatementPattern.class);
        Set<StatementPattern> resolved = Collections.newSetFromMap(new IdentityHashMap<>());
        for (StatementPattern mark : patterns) {
            if (MARK.equals(mark.getPredicateVar().getValue())) {
                StatementPattern link = patterns.stream()
                        .filter(other -> other.getObjectVar()
                                .getName()
                                .equals(mark.getSubjectVar().getName()))
                        .findFirst()
                        .orElse(null);
                if (link == null
                        || !(link.getParentNode() instanceof Join list)
                        || list.getRightArg() != link
                        || !(last(list.getLeftArg()) instanceof StatementPattern triple)
                        || !resolved.add(triple)
                        || !triple.getSubjectVar().equals(link.getSubjectVar())) {
                    throw misplaced();
                }
                triple.replaceWith(timed(triple, mark.getObjectVar()));
                link.replaceWith(new SingletonSet());
                mark.replaceWith(new SingletonSet());
            }
        }
        if (Algebra.find(root, ValueConstant.class).stream().anyMatch(constant -> MARK.equals(constant.getValue()))) {
            throw misplaced();
        }
    }

    private static TupleExpr last(TupleExpr objects) {
        return objects instanceof Join list ? list.getRightArg() : objects;
    }

    private static QueryFailure misplaced() {
        return QueryFailure.invalid(
                "A valid time can only follow a plain triple pattern: not a path, and not in a template.");
    }

    /** A given period must be the valid time, and a given instant must lie in it. */
    private static TupleExpr timed(StatementPattern triple, Var time) {
        Var graph = new Var(Algebra.freshName("validity"));
        Var period = time.hasValue() ? new Var(Algebra.freshName("period")) : time;
        TupleExpr both = new Join(
                new StatementPattern(
                        StatementPattern.Scope.NAMED_CONTEXTS,
                        triple.getSubjectVar().clone(),
                        triple.getPredicateVar().clone(),
                        triple.getObjectVar().clone(),
                        graph),
                Algebra.triple(graph, Terms.HAS_VALID_TIME, period));
        if (triple.getContextVar() != null) {
            both = new Join(both, Algebra.triple(graph, Terms.WITHIN_GRAPH, triple.getContextVar()));
        }
        if (!time.hasValue()) {
            return both;
        }
        Value given = time.getValue();
        boolean instant = !Parameter.typeOf(given).equals(Terms.PERIOD);
        return new Filter(
                both,
                new FunctionCall(
                        Terms.STRDF + (instant ? "during" : "periodEquals"), new ValueConstant(given), period.clone()));
    }
}
