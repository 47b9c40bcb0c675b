package org.pelorus.obda.ontop;

import com.google.common.collect.ImmutableList;
import it.unibz.inf.ontop.injection.IntermediateQueryFactory;
import it.unibz.inf.ontop.iq.IQTree;
import it.unibz.inf.ontop.iq.node.ConstructionNode;
import it.unibz.inf.ontop.iq.node.FilterNode;
import it.unibz.inf.ontop.iq.node.InnerJoinNode;
import it.unibz.inf.ontop.iq.node.NaryOperatorNode;
import it.unibz.inf.ontop.iq.node.QueryNode;
import it.unibz.inf.ontop.iq.node.UnaryOperatorNode;
import it.unibz.inf.ontop.iq.node.UnionNode;
import it.unibz.inf.ontop.iq.transform.impl.DefaultRecursiveIQTreeVisitingTransformer;
import it.unibz.inf.ontop.model.term.ImmutableTerm;
import it.unibz.inf.ontop.model.term.Variable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Moves spatial and temporal calls, and the joins that they make, into the branches of a union. There each meets a
 * column of a known type, and PostgreSQL can join by that column's index.
 */
final class Distribution extends DefaultRecursiveIQTreeVisitingTransformer {
    /** Beyond so many copies, writing and planning the statement would take longer than they save. */
    private int copiesLeft = 150;

    Distribution(IntermediateQueryFactory factory) {
        super(factory);
    }

    @Override
    public IQTree transformFilter(IQTree tree, FilterNode filter, IQTree child) {
        return distributed(tree, arguments(filter.getFilterCondition(), true))
                .orElseGet(() -> super.transformFilter(tree, filter, child));
    }

    @Override
    public IQTree transformInnerJoin(IQTree tree, InnerJoinNode join, ImmutableList<IQTree> children) {
        return join.getOptionalFilterCondition()
                .flatMap(condition -> distributed(tree, arguments(condition, true)))
                .orElseGet(() -> super.transformInnerJoin(tree, join, children));
    }

    @Override
    public IQTree transformConstruction(IQTree tree, ConstructionNode construction, IQTree child) {
        Set<Variable> untyped = new HashSet<>();
        construction.getSubstitution().getRangeSet().forEach(term -> untyped.addAll(arguments(term, false)));
        return distributed(tree, untyped).orElseGet(() -> super.transformConstruction(tree, construction, child));
    }

    /** Those of calls that still wait for types; and if asked, of those that could use an index. */
    private static Set<Variable> arguments(ImmutableTerm term, boolean forIndexes) {
        return RdfTerms.calls(term)
                .filter(call -> call.getFunctionSymbol() instanceof LateSymbol
                        || (forIndexes
                                && (call.getFunctionSymbol() instanceof ExistsCall.InSql
                                        || (call.getFunctionSymbol() instanceof SqlCall sql
                                                && !sql.definition().isOperator()))))
                .flatMap(ImmutableTerm::getVariableStream)
                .collect(Collectors.toSet());
    }

    private Optional<IQTree> distributed(IQTree tree, Set<Variable> arguments) {
        List<IQTree> copies = copies(tree, arguments);
        if (copies.isEmpty() || copies.size() > copiesLeft) {
            return Optional.empty();
        }
        copiesLeft -= copies.size();
        return Optional.of(iqFactory.createNaryIQTree(
                iqFactory.createUnionNode(tree.getVariables()),
                copies.stream().map(copy -> copy.acceptTransformer(this)).collect(ImmutableList.toImmutableList())));
    }

    /** One for each branch of the first union under it that gives one of the variables; none if there is no such union. */
    private List<IQTree> copies(IQTree tree, Set<Variable> variables) {
        ImmutableList<IQTree> children = tree.getChildren();
        for (int i = 0; i < children.size(); i++) {
            IQTree child = children.get(i);
            QueryNode node = child.getRootNode();
            boolean gives = !Collections.disjoint(child.getVariables(), variables);
            List<IQTree> branches = gives && node instanceof UnionNode
                    ? child.getChildren()
                    : gives && (node instanceof InnerJoinNode || node instanceof FilterNode)
                            ? copies(child, variables)
                            : List.of();
            if (!branches.isEmpty()) {
                int place = i;
                return branches.stream()
                        .map(branch -> with(tree, place, branch))
                        .toList();
            }
        }
        return List.of();
    }

    private IQTree with(IQTree tree, int place, IQTree child) {
        if (tree.getRootNode() instanceof UnaryOperatorNode operator) {
            return iqFactory.createUnaryIQTree(operator, child);
        }
        List<IQTree> children = new ArrayList<>(tree.getChildren());
        children.set(place, child);
        return iqFactory.createNaryIQTree((NaryOperatorNode) tree.getRootNode(), ImmutableList.copyOf(children));
    }
}
