package org.pelorus.obda.ontop;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import it.unibz.inf.ontop.dbschema.NamedRelationDefinition;
import it.unibz.inf.ontop.injection.IntermediateQueryFactory;
import it.unibz.inf.ontop.iq.IQTree;
import it.unibz.inf.ontop.iq.node.ExtensionalDataNode;
import it.unibz.inf.ontop.iq.node.InnerJoinNode;
import it.unibz.inf.ontop.iq.transform.impl.DefaultRecursiveIQTreeVisitingTransformer;
import it.unibz.inf.ontop.model.term.VariableOrGroundTerm;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Reads a current position's columns from its own row, which repeats them, and so saves a join with all positions. */
final class CurrentColumns extends DefaultRecursiveIQTreeVisitingTransformer {

    private static final Set<String> KEY = Set.of("mmsi", "reported_at", "place");

    CurrentColumns(IntermediateQueryFactory factory) {
        super(factory);
    }

    @Override
    public IQTree transformInnerJoin(IQTree tree, InnerJoinNode join, ImmutableList<IQTree> children) {
        for (ExtensionalDataNode current : tables(children, "current_position")) {
            for (ExtensionalDataNode position : tables(children, "vessel_position")) {
                ExtensionalDataNode both = merged(current, position);
                if (both != null) {
                    List<IQTree> rest = new ArrayList<>(children);
                    rest.remove(position);
                    rest.set(rest.indexOf(current), both);
                    // A join takes two children. The one that adds nothing is dropped with the next normalisation.
                    rest.add(iqFactory.createTrueNode());
                    return iqFactory
                            .createNaryIQTree(join, ImmutableList.copyOf(rest))
                            .acceptTransformer(this);
                }
            }
        }
        return super.transformInnerJoin(tree, join, children);
    }

    private static List<ExtensionalDataNode> tables(List<IQTree> children, String name) {
        return children.stream()
                .filter(child -> child instanceof ExtensionalDataNode data
                        && data.getRelationDefinition() instanceof NamedRelationDefinition table
                        && table.getID().getSQLRendering().equals("\"pelorus\".\"" + name + "\""))
                .map(ExtensionalDataNode.class::cast)
                .toList();
    }

    /** Null unless they are joined by the key, and the first has all the columns that are read of the second. */
    private @Nullable ExtensionalDataNode merged(ExtensionalDataNode current, ExtensionalDataNode position) {
        Map<String, Integer> columns = current.getRelationDefinition().getAttributes().stream()
                .collect(Collectors.toMap(column -> column.getID().getName(), column -> column.getIndex() - 1));
        Map<Integer, VariableOrGroundTerm> arguments = new TreeMap<>(current.getArgumentMap());
        Set<String> joined = new HashSet<>();
        for (var read : position.getArgumentMap().entrySet()) {
            String name = position.getRelationDefinition()
                    .getAttribute(read.getKey() + 1)
                    .getID()
                    .getName();
            Integer column = columns.get(name);
            VariableOrGroundTerm own = column == null ? null : arguments.put(column, read.getValue());
            if (column == null || (own != null && !own.equals(read.getValue()))) {
                return null;
            }
            if (own != null) {
                joined.add(name);
            }
        }
        return joined.containsAll(KEY)
                ? iqFactory.createExtensionalDataNode(current.getRelationDefinition(), ImmutableMap.copyOf(arguments))
                : null;
    }
}
