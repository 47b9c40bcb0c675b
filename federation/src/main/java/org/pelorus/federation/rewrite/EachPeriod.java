package org.pelorus.federation.rewrite;

import com.google.common.collect.Sets;
import java.util.LinkedHashSet;
import java.util.Set;
import org.eclipse.rdf4j.query.algebra.QueryModelVisitor;
import org.eclipse.rdf4j.query.algebra.TupleExpr;
import org.eclipse.rdf4j.query.algebra.UnaryTupleOperator;

/** Makes a solution for each period of a list. */
public final class EachPeriod extends UnaryTupleOperator {
    private final String list;
    private final String item;

    EachPeriod(TupleExpr solutions, String list, String item) {
        super(solutions);
        this.list = list;
        this.item = item;
    }

    public String list() {
        return list;
    }

    public String item() {
        return item;
    }

    @Override
    public Set<String> getBindingNames() {
        return new LinkedHashSet<>(Sets.union(getArg().getBindingNames(), Set.of(item)));
    }

    @Override
    public <X extends Exception> void visit(QueryModelVisitor<X> visitor) throws X {
        visitor.meetOther(this);
    }
}
