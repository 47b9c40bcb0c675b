package org.pelorus.federation.syntax;

import com.google.common.collect.Sets;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.eclipse.rdf4j.query.algebra.AbstractQueryModelNode;
import org.eclipse.rdf4j.query.algebra.QueryModelNode;
import org.eclipse.rdf4j.query.algebra.QueryModelVisitor;
import org.eclipse.rdf4j.query.algebra.TupleExpr;
import org.eclipse.rdf4j.query.algebra.Var;
import org.jspecify.annotations.Nullable;
import org.pelorus.obda.query.Algebra;

/** A SERVICE. Visitors see its variables, and do not enter its pattern, which is about another graph. */
public final class ServiceCall extends AbstractQueryModelNode implements Algebra.Opaque {
    /**
     * The block as the user wrote it.
     *
     * @param prologue the declarations that the group needs
     * @param group with its braces
     */
    public record Text(String prologue, String group, boolean silent) {}

    private final Var endpoint;
    private final TupleExpr pattern;
    private final Text text;
    private final List<Var> variables;

    public ServiceCall(Var endpoint, TupleExpr pattern, Text text) {
        this.endpoint = endpoint.clone();
        this.pattern = pattern.clone();
        this.text = text;
        Set<String> hidden = Algebra.find(pattern, Var.class).stream()
                .filter(Var::isAnonymous)
                .map(Var::getName)
                .collect(Collectors.toSet());
        this.variables = Algebra.bindable(pattern).stream()
                .filter(name -> !hidden.contains(name) && !Algebra.isFresh(name))
                .map(Var::new)
                .toList();
    }

    public Var endpoint() {
        return endpoint;
    }

    /** A copy. */
    public TupleExpr pattern() {
        return pattern.clone();
    }

    public Text text() {
        return text;
    }

    /** Those that its answer may bind. */
    public List<String> variables() {
        return variables.stream().map(Var::getName).toList();
    }

    /** Those by whose values it can be narrowed down with no change to a join. */
    public Set<String> keys() {
        return Sets.intersection(new LinkedHashSet<>(variables()), Algebra.certain(pattern));
    }

    /** An endpoint that is a variable counts, since a join must bring its value here. */
    @Override
    public Set<String> getBindingNames() {
        Set<String> names = new LinkedHashSet<>(variables());
        if (!endpoint.hasValue()) {
            names.add(endpoint.getName());
        }
        return names;
    }

    @Override
    public Set<String> getAssuredBindingNames() {
        return text.silent ? Set.of() : keys();
    }

    @Override
    public <X extends Exception> void visit(QueryModelVisitor<X> visitor) throws X {
        visitor.meetOther(this);
    }

    @Override
    public <X extends Exception> void visitChildren(QueryModelVisitor<X> visitor) throws X {
        for (String name : getBindingNames()) {
            new Var(name).visit(visitor);
        }
    }

    @Override
    public void replaceChildNode(QueryModelNode current, QueryModelNode replacement) {
        throw new UnsupportedOperationException();
    }

    @Override
    public ServiceCall clone() {
        return (ServiceCall) super.clone();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof ServiceCall call && endpoint.equals(call.endpoint) && text.equals(call.text);
    }

    @Override
    public int hashCode() {
        return text.hashCode();
    }
}
