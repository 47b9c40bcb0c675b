package org.pelorus.federation.plan;

import com.google.common.collect.Sets;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.eclipse.rdf4j.query.algebra.AbstractQueryModelNode;
import org.eclipse.rdf4j.query.algebra.QueryModelNode;
import org.eclipse.rdf4j.query.algebra.QueryModelVisitor;
import org.eclipse.rdf4j.query.algebra.TupleExpr;
import org.eclipse.rdf4j.query.algebra.ValueExpr;
import org.pelorus.federation.rewrite.PropertyPath;
import org.pelorus.federation.syntax.ServiceCall;
import org.pelorus.obda.query.Algebra;
import org.pelorus.obda.query.SqlQuery;

/** A node of a plan that RDF4J's algebra does not have. Its parts are planned already, and no visitor enters them. */
public abstract sealed class Step extends AbstractQueryModelNode implements TupleExpr {
    private final Set<String> names;

    Step(Collection<String> names) {
        this.names = new LinkedHashSet<>(names);
    }

    /** One statement. */
    public static final class Sql extends Step {
        public final SqlQuery query;

        Sql(SqlQuery query) {
            super(query.variables());
            this.query = query;
        }
    }

    /** Matches a pattern for batches of solutions, whose values go into its SQL. */
    public static final class Lookup extends Step {
        public enum Kind {
            JOIN,
            OPTIONAL,
            MINUS,
            /** Binds a variable to whether there is a match. */
            EXISTS
        }

        public final Kind kind;
        public final TupleExpr input;

        /** Not planned yet. */
        public final TupleExpr pattern;

        public final List<ValueExpr> conditions;

        /** The variables that it adds. */
        public final Set<String> results;

        Lookup(Kind kind, TupleExpr input, TupleExpr pattern, List<ValueExpr> conditions, Set<String> results) {
            super(Sets.union(input.getBindingNames(), results));
            this.kind = kind;
            this.input = input;
            this.pattern = pattern;
            this.conditions = conditions;
            this.results = Set.copyOf(results);
        }
    }

    /** Follows a path from the ends that its input binds. */
    public static final class Walk extends Step {
        public final TupleExpr input;
        public final PropertyPath path;

        Walk(TupleExpr input, PropertyPath path) {
            super(Sets.union(input.getBindingNames(), path.getBindingNames()));
            this.input = input;
            this.path = path;
        }
    }

    /** Joins its input with what another endpoint answers. */
    public static final class Remote extends Step {
        public final TupleExpr input;
        public final ServiceCall call;

        Remote(TupleExpr input, ServiceCall call) {
            super(Sets.union(input.getBindingNames(), call.getBindingNames()));
            this.input = input;
            this.call = call;
        }
    }

    /** Steps on a data set of our own. */
    public static final class Within extends Step {
        public final ServiceCall call;
        public final Plan.Source source;
        public final TupleExpr steps;

        Within(ServiceCall call, Plan.Source source, TupleExpr steps) {
            super(steps.getBindingNames());
            this.call = call;
            this.source = source;
            this.steps = steps;
        }
    }

    /** Joins with all solutions of a pattern, which are found once and held in memory. */
    public static final class Merge extends Step {
        public final TupleExpr input;

        /** Not planned yet. */
        public final TupleExpr pattern;

        Merge(TupleExpr input, TupleExpr pattern) {
            super(Sets.union(input.getBindingNames(), Algebra.bindable(pattern)));
            this.input = input;
            this.pattern = pattern;
        }
    }

    @Override
    public Set<String> getBindingNames() {
        return new LinkedHashSet<>(names);
    }

    @Override
    public Set<String> getAssuredBindingNames() {
        return Set.of();
    }

    @Override
    public <X extends Exception> void visit(QueryModelVisitor<X> visitor) throws X {
        visitor.meetOther(this);
    }

    @Override
    public <X extends Exception> void visitChildren(QueryModelVisitor<X> visitor) {}

    @Override
    public void replaceChildNode(QueryModelNode current, QueryModelNode replacement) {
        throw new UnsupportedOperationException();
    }

    @Override
    public Step clone() {
        return (Step) super.clone();
    }
}
