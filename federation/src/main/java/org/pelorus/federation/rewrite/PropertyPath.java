package org.pelorus.federation.rewrite;

import com.google.common.collect.Lists;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.query.algebra.ArbitraryLengthPath;
import org.eclipse.rdf4j.query.algebra.Distinct;
import org.eclipse.rdf4j.query.algebra.Projection;
import org.eclipse.rdf4j.query.algebra.QueryRoot;
import org.eclipse.rdf4j.query.algebra.StatementPattern;
import org.eclipse.rdf4j.query.algebra.TupleExpr;
import org.eclipse.rdf4j.query.algebra.Union;
import org.eclipse.rdf4j.query.algebra.Var;
import org.eclipse.rdf4j.query.algebra.ZeroLengthPath;
import org.jspecify.annotations.Nullable;
import org.pelorus.obda.mapping.Vocabulary;
import org.pelorus.obda.query.Algebra;
import org.pelorus.obda.query.QueryFailure;

/** A path with {@code *}, {@code +} or {@code ?}. Its step leads from one variable of its own to another. */
public final class PropertyPath extends ArbitraryLengthPath {
    private final String from = Algebra.freshName("from");
    private final String to = Algebra.freshName("to");
    private final boolean repeats;

    @SuppressWarnings("ReferenceEquality") // The same variable may stand in two places of a pattern.
    private PropertyPath(Var subject, TupleExpr step, Var object, long leastSteps, boolean repeats) {
        super(subject.clone(), step, object.clone(), leastSteps);
        this.repeats = repeats;
        for (Var term : Algebra.find(step, Var.class)) {
            boolean isProperty =
                    term.getParentNode() instanceof StatementPattern pattern && pattern.getPredicateVar() == term;
            if (!isProperty
                    && (term.getName().equals(subject.getName())
                            || term.getName().equals(object.getName()))) {
                term.replaceWith(new Var(term.getName().equals(subject.getName()) ? from : to));
            }
        }
    }

    /** Puts one in place of each form that the parser has for them. */
    static void gather(QueryRoot root, Vocabulary vocabulary) throws QueryFailure {
        for (TupleExpr node : Lists.reverse(Algebra.find(root, TupleExpr.class))) {
            if (node instanceof ArbitraryLengthPath path) {
                refuseInAnyGraph(path.getContextVar());
                boolean transitive = path.getPathExpression() instanceof StatementPattern step
                        && step.getPredicateVar().getValue() instanceof IRI property
                        && OntologyPatterns.HIERARCHIES.contains(property)
                        && !vocabulary.mapped().contains(property);
                TupleExpr step = path.getPathExpression().clone();
                path.replaceWith(
                        transitive
                                ? step
                                : new PropertyPath(
                                        path.getSubjectVar(), step, path.getObjectVar(), path.getMinLength(), true));
            } else if (node instanceof Distinct once
                    && once.getArg() instanceof Projection ends
                    && ends.getArg() instanceof Union either
                    && either.getLeftArg() instanceof ZeroLengthPath none) {
                refuseInAnyGraph(none.getContextVar());
                once.replaceWith(new PropertyPath(
                        none.getSubjectVar(), either.getRightArg().clone(), none.getObjectVar(), 0, false));
            }
        }
    }

    private static void refuseInAnyGraph(@Nullable Var graph) throws QueryFailure {
        if (graph != null && !graph.hasValue()) {
            throw new QueryFailure(
                    QueryFailure.Kind.UNSUPPORTED,
                    "A path with *, + or ? is not supported in GRAPH with a variable.",
                    null);
        }
    }

    public String from() {
        return from;
    }

    public String to() {
        return to;
    }

    /** False for {@code ?}. */
    public boolean repeats() {
        return repeats;
    }

    @Override
    public Set<String> getBindingNames() {
        return Stream.of(getSubjectVar(), getObjectVar())
                .filter(end -> !end.hasValue())
                .map(Var::getName)
                .collect(Collectors.toCollection(LinkedHashSet::new));
    }

    @Override
    public Set<String> getAssuredBindingNames() {
        return getBindingNames();
    }
}
