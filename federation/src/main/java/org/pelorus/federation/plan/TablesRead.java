package org.pelorus.federation.plan;

import java.util.Set;
import java.util.TreeSet;
import org.eclipse.rdf4j.query.algebra.QueryModelNode;
import org.eclipse.rdf4j.query.algebra.TupleExpr;
import org.eclipse.rdf4j.query.algebra.helpers.AbstractQueryModelVisitor;
import org.pelorus.federation.syntax.ServiceCall;
import org.pelorus.federation.table.VirtualTables;
import org.pelorus.obda.graph.Transaction;
import org.pelorus.obda.query.Algebra;
import org.pelorus.obda.query.QueryFailure;

/** Finds the virtual tables that a pattern needs, by asking PostgreSQL what its largest parts in SQL would read. */
final class TablesRead {

    private final Placement placement;
    private final Transaction transaction;
    private final Set<String> found = new TreeSet<>();

    TablesRead(Plan.Source source, Transaction transaction) {
        this.placement = source.placement(transaction);
        this.transaction = transaction;
    }

    Set<String> names() {
        return found;
    }

    /** Parts that are planned only while the query runs count too, since its snapshot is taken before. */
    void add(TupleExpr pattern, TupleExpr planned) throws QueryFailure {
        if (placement.source().tables().names().isEmpty()) {
            return;
        }
        if (planned instanceof Step.Sql whole) {
            add(whole);
        } else {
            addParts(pattern);
        }
    }

    private void addParts(QueryModelNode node) throws QueryFailure {
        Step.Sql part = node instanceof TupleExpr pattern ? placement.inSql(pattern, Algebra.bindable(pattern)) : null;
        if (part != null) {
            add(part);
        } else if (!(node instanceof ServiceCall)) {
            node.visitChildren(new AbstractQueryModelVisitor<QueryFailure>() {
                @Override
                protected void meetNode(QueryModelNode child) throws QueryFailure {
                    addParts(child);
                }
            });
        }
    }

    private void add(Step.Sql statement) throws QueryFailure {
        if (statement.query.sql() != null) {
            found.addAll(transaction.tablesRead(statement.query.sql(), VirtualTables.SCHEMA));
        }
    }
}
