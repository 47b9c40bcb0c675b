package org.pelorus.federation.stored;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.rdf4j.query.algebra.AbstractQueryModelNode;
import org.eclipse.rdf4j.query.algebra.QueryModelNode;
import org.eclipse.rdf4j.query.algebra.QueryModelVisitor;
import org.eclipse.rdf4j.query.algebra.StatementPattern;
import org.eclipse.rdf4j.query.algebra.Var;
import org.jspecify.annotations.Nullable;
import org.pelorus.obda.query.Algebra;

/** A triple pattern that is matched with the statements. */
public final class StoredPattern extends AbstractQueryModelNode implements Algebra.Opaque {
    final Var subject;
    final Var property;
    final Var object;
    final @Nullable Var graph;

    /** It is bound to each longest period in which the triple holds. */
    final @Nullable Var time;

    StoredPattern(StatementPattern triple, @Nullable Var graph, @Nullable Var time) {
        this.subject = triple.getSubjectVar().clone();
        this.property = triple.getPredicateVar().clone();
        this.object = triple.getObjectVar().clone();
        this.graph = graph == null ? null : graph.clone();
        this.time = time == null ? null : time.clone();
    }

    public static boolean isIn(QueryModelNode node) {
        return !Algebra.find(node, StoredPattern.class).isEmpty();
    }

    /** Whether it has patterns of the virtual graph too, and so can be no one statement. */
    public static boolean isMixedIn(QueryModelNode node) {
        return isIn(node) && !Algebra.find(node, StatementPattern.class).isEmpty();
    }

    private List<Var> terms() {
        return Stream.of(subject, property, object, graph, time)
                .flatMap(Stream::ofNullable)
                .toList();
    }

    @Override
    public Set<String> getBindingNames() {
        return terms().stream()
                .filter(term -> !term.hasValue())
                .map(Var::getName)
                .collect(Collectors.toCollection(LinkedHashSet::new));
    }

    @Override
    public Set<String> getAssuredBindingNames() {
        return getBindingNames();
    }

    @Override
    public <X extends Exception> void visit(QueryModelVisitor<X> visitor) throws X {
        visitor.meetOther(this);
    }

    @Override
    public <X extends Exception> void visitChildren(QueryModelVisitor<X> visitor) throws X {
        for (Var term : terms()) {
            term.visit(visitor);
        }
    }

    @Override
    public void replaceChildNode(QueryModelNode current, QueryModelNode replacement) {
        throw new UnsupportedOperationException();
    }

    @Override
    public StoredPattern clone() {
        return (StoredPattern) super.clone();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof StoredPattern pattern
                && terms().equals(pattern.terms())
                && Objects.equals(time, pattern.time);
    }

    @Override
    public int hashCode() {
        return terms().hashCode();
    }
}
