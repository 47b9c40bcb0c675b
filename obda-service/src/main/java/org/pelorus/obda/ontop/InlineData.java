package org.pelorus.obda.ontop;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSet;
import it.unibz.inf.ontop.injection.CoreSingletons;
import it.unibz.inf.ontop.iq.IQTree;
import it.unibz.inf.ontop.iq.node.ConstructionNode;
import it.unibz.inf.ontop.iq.node.TrueNode;
import it.unibz.inf.ontop.iq.node.UnionNode;
import it.unibz.inf.ontop.iq.node.ValuesNode;
import it.unibz.inf.ontop.iq.transform.impl.DefaultRecursiveIQTreeVisitingTransformer;
import it.unibz.inf.ontop.model.term.Constant;
import it.unibz.inf.ontop.model.term.DBConstant;
import it.unibz.inf.ontop.model.term.ImmutableTerm;
import it.unibz.inf.ontop.model.term.RDFConstant;
import it.unibz.inf.ontop.model.term.TermFactory;
import it.unibz.inf.ontop.model.term.Variable;
import it.unibz.inf.ontop.model.type.DBTermType;
import it.unibz.inf.ontop.model.type.RDFTermType;
import it.unibz.inf.ontop.model.type.TypeFactory;
import it.unibz.inf.ontop.model.type.impl.DatetimeDBTermType;
import it.unibz.inf.ontop.substitution.SubstitutionFactory;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.pelorus.obda.function.Operand;
import org.pelorus.obda.function.Parameter;
import org.pelorus.obda.query.Algebra;
import org.pelorus.obda.value.GeometryFormat;
import org.pelorus.obda.value.Shape;

/**
 * Makes tables of VALUES, which Ontop reads as a union of single rows. Geometries are read here and go into the SQL
 * beside their text, so that PostGIS does not read one anew for every row that it is compared with.
 */
final class InlineData extends DefaultRecursiveIQTreeVisitingTransformer {
    /** What rows must have in common to share a table. */
    private record Column(
            @Nullable RDFTermType type, @Nullable String crs) {}

    private final TermFactory terms;
    private final SubstitutionFactory substitutions;
    private final Operands operands;
    private final DBTermType geometryType;

    InlineData(CoreSingletons core, Operands operands) {
        super(core.getIQFactory());
        this.terms = core.getTermFactory();
        this.substitutions = core.getSubstitutionFactory();
        this.operands = operands;
        this.geometryType = new CastGeometry(core.getTypeFactory());
    }

    @Override
    public IQTree transformUnion(IQTree tree, UnionNode union, ImmutableList<IQTree> children) {
        if (!children.stream().allMatch(InlineData::isRow)) {
            return super.transformUnion(tree, union, children);
        }
        List<Variable> variables = union.getVariables().asList();
        Map<List<Column>, List<List<ImmutableTerm>>> tables = children.stream()
                .map(child -> variables.stream()
                        .map(((ConstructionNode) child.getRootNode()).getSubstitution()::get)
                        .toList())
                .collect(Collectors.groupingBy(
                        row -> row.stream().map(this::column).toList(), LinkedHashMap::new, Collectors.toList()));
        ImmutableList<IQTree> parts = tables.entrySet().stream()
                .map(table -> table(variables, table.getKey(), table.getValue()))
                .collect(ImmutableList.toImmutableList());
        return parts.size() == 1 ? parts.get(0) : iqFactory.createNaryIQTree(union, parts);
    }

    private static boolean isRow(IQTree tree) {
        return tree.getRootNode() instanceof ConstructionNode row
                && tree.getChildren().get(0) instanceof TrueNode
                && row.getSubstitution().rangeAllMatch(Constant.class::isInstance);
    }

    private Column column(ImmutableTerm value) {
        Shape shape = shape(value);
        return new Column(RdfTerms.type(value), shape == null ? null : Integer.toString(shape.crs()));
    }

    /** Null unless it is a geometry that every parameter takes as it is. */
    private @Nullable Shape shape(ImmutableTerm value) {
        if (!(value instanceof RDFConstant literal) || GeometryFormat.of(RdfTerms.iri(literal.getType())) == null) {
            return null;
        }
        DBConstant text = terms.getDBStringConstant(literal.getValue());
        return operands.constant(Parameter.SHAPE, literal.getType(), text)
                .flatMap(sound -> operands.constant(Parameter.GEOMETRY, literal.getType(), text))
                .map(operand -> (Shape) operand.constant())
                .filter(shape -> !shape.isMixed())
                .orElse(null);
    }

    private IQTree table(List<Variable> variables, List<Column> columns, List<List<ImmutableTerm>> rows) {
        Map<Variable, Function<List<ImmutableTerm>, Constant>> cells = new LinkedHashMap<>();
        Map<Variable, ImmutableTerm> definitions = new LinkedHashMap<>();
        for (int i = 0; i < variables.size(); i++) {
            int index = i;
            Column column = columns.get(i);
            if (column.type == null
                    || rows.stream().map(row -> row.get(index)).distinct().count() == 1) {
                definitions.put(variables.get(i), rows.get(0).get(i));
                continue;
            }
            Variable text = terms.getVariable(Algebra.freshName("text"));
            cells.put(text, row -> terms.getDBStringConstant(((Constant) row.get(index)).getValue()));
            ImmutableTerm lexical = text;
            if (column.crs != null) {
                Variable geometry = terms.getVariable(Algebra.freshName("geometry"));
                cells.put(
                        geometry,
                        row -> terms.getDBConstant(
                                Operand.extendedWkt(requireNonNull(shape(row.get(index)))), geometryType));
                lexical = terms.getImmutableFunctionalTerm(
                        new StoredText(
                                StoredText.Form.READ_GEOMETRY,
                                terms.getTypeFactory().getDBTypeFactory()),
                        text,
                        geometry,
                        terms.getDBIntegerConstant(Integer.parseInt(column.crs)));
            }
            definitions.put(
                    variables.get(i), terms.getRDFFunctionalTerm(lexical, terms.getRDFTermTypeConstant(column.type)));
        }
        ValuesNode values = iqFactory.createValuesNode(
                ImmutableList.copyOf(cells.keySet()),
                rows.stream()
                        .map(row -> cells.values().stream()
                                .map(cell -> cell.apply(row))
                                .collect(ImmutableList.toImmutableList()))
                        .collect(ImmutableList.toImmutableList()));
        return iqFactory.createUnaryIQTree(
                iqFactory.createConstructionNode(
                        ImmutableSet.copyOf(variables),
                        definitions.entrySet().stream().collect(substitutions.toSubstitution())),
                values);
    }

    /** Ontop writes a cast before a constant only where its type is of the category of times. */
    private static final class CastGeometry extends DatetimeDBTermType {
        CastGeometry(TypeFactory types) {
            super(
                    "geometry",
                    types.getDBTypeFactory().getAbstractRootDBType().getAncestry(),
                    types.getXsdStringDatatype());
        }
    }
}
