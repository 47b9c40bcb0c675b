package org.pelorus.federation.plan;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.vocabulary.XSD;
import org.eclipse.rdf4j.query.Dataset;
import org.eclipse.rdf4j.query.algebra.BNodeGenerator;
import org.eclipse.rdf4j.query.algebra.DescribeOperator;
import org.eclipse.rdf4j.query.algebra.Distinct;
import org.eclipse.rdf4j.query.algebra.Extension;
import org.eclipse.rdf4j.query.algebra.ExtensionElem;
import org.eclipse.rdf4j.query.algebra.Join;
import org.eclipse.rdf4j.query.algebra.MultiProjection;
import org.eclipse.rdf4j.query.algebra.Projection;
import org.eclipse.rdf4j.query.algebra.ProjectionElem;
import org.eclipse.rdf4j.query.algebra.ProjectionElemList;
import org.eclipse.rdf4j.query.algebra.QueryRoot;
import org.eclipse.rdf4j.query.algebra.Reduced;
import org.eclipse.rdf4j.query.algebra.Slice;
import org.eclipse.rdf4j.query.algebra.StatementPattern;
import org.eclipse.rdf4j.query.algebra.TupleExpr;
import org.eclipse.rdf4j.query.algebra.UnaryTupleOperator;
import org.eclipse.rdf4j.query.algebra.ValueConstant;
import org.eclipse.rdf4j.query.algebra.ValueExpr;
import org.eclipse.rdf4j.query.algebra.Var;
import org.eclipse.rdf4j.query.algebra.helpers.AbstractQueryModelVisitor;
import org.eclipse.rdf4j.query.parser.ParsedBooleanQuery;
import org.eclipse.rdf4j.query.parser.ParsedGraphQuery;
import org.eclipse.rdf4j.query.parser.ParsedQuery;
import org.jspecify.annotations.Nullable;
import org.pelorus.obda.graph.VirtualGraph;
import org.pelorus.obda.query.QueryFailure;
import org.pelorus.obda.query.SqlQuery;

/** Reduces each form of query to patterns, and has the virtual graph translate each whole. */
final class Planner {
    /** Names that no query can write. */
    private static final List<String> DESCRIBED = List.of("-subject", "-property", "-value");

    private final VirtualGraph graph;
    private final @Nullable Dataset dataset;

    Planner(VirtualGraph graph, @Nullable Dataset dataset) {
        this.graph = graph;
        this.dataset = dataset;
    }

    Plan plan(ParsedQuery query) throws QueryFailure {
        query.getTupleExpr().visit(new DurationRefusal());
        TupleExpr root = query.getTupleExpr() instanceof QueryRoot wrapper ? wrapper.getArg() : query.getTupleExpr();
        if (query instanceof ParsedBooleanQuery) {
            return new Plan.Ask(graph.translate(new Slice(project(root, List.of()), 0, 1), dataset));
        }
        if (root instanceof DescribeOperator describe) {
            return describe(describe.getArg());
        }
        return query instanceof ParsedGraphQuery ? construct(root) : new Plan.Select(graph.translate(root, dataset));
    }

    /** A resource is described by the triples that have it as their subject. */
    private Plan describe(TupleExpr resources) throws QueryFailure {
        List<SqlQuery> statements = new ArrayList<>();
        for (String name : resources.getBindingNames()) {
            TupleExpr subjects = new Distinct(project(resources.clone(), List.of(name)));
            TupleExpr triples = new Join(
                    subjects,
                    new StatementPattern(new Var(name), new Var(DESCRIBED.get(1)), new Var(DESCRIBED.get(2))));
            TupleExpr renamed = new Extension(triples, new ExtensionElem(new Var(name), DESCRIBED.get(0)));
            statements.add(graph.translate(project(renamed, DESCRIBED), dataset));
        }
        return new Plan.Graph(statements, new GraphTemplate(List.of(DESCRIBED), Map.of(), Set.of()));
    }

    /** RDF4J writes a template as projections, over an extension that binds its constants and blank nodes. */
    private Plan construct(TupleExpr root) throws QueryFailure {
        TupleExpr top = root instanceof Reduced reduced ? reduced.getArg() : root;
        if (!(top instanceof Projection || top instanceof MultiProjection)) {
            return new Plan.Graph(List.of(), new GraphTemplate(List.of(), Map.of(), Set.of()));
        }
        List<ProjectionElemList> projections = top instanceof MultiProjection several
                ? several.getProjections()
                : List.of(((Projection) top).getProjectionElemList());
        List<List<String>> triples = projections.stream()
                .map(triple -> triple.getElements().stream()
                        .map(ProjectionElem::getName)
                        .toList())
                .toList();
        TupleExpr pattern = ((UnaryTupleOperator) top).getArg();
        Map<String, Value> constants = new HashMap<>();
        Set<String> blankNodes = new HashSet<>();
        if (pattern instanceof Extension extension
                && extension.getElements().stream().allMatch(Planner::isOfTemplate)) {
            for (ExtensionElem element : extension.getElements()) {
                if (element.getExpr() instanceof ValueConstant constant) {
                    constants.put(element.getName(), constant.getValue());
                } else if (element.getExpr() instanceof BNodeGenerator) {
                    blankNodes.add(element.getName());
                }
            }
            pattern = extension.getArg();
        }
        GraphTemplate template = new GraphTemplate(triples, constants, blankNodes);
        return new Plan.Graph(List.of(graph.translate(project(pattern, template.variables()), dataset)), template);
    }

    /** A variable that only the template has is bound to itself. */
    private static boolean isOfTemplate(ExtensionElem element) {
        ValueExpr value = element.getExpr();
        return value instanceof ValueConstant
                || (value instanceof BNodeGenerator blank && blank.getNodeIdExpr() == null)
                || (value instanceof Var variable && variable.getName().equals(element.getName()));
    }

    /** Ontop takes arithmetic on times for a type error, which a filter would turn into an empty answer. */
    private static final class DurationRefusal extends AbstractQueryModelVisitor<QueryFailure> {
        @Override
        public void meet(ValueConstant constant) throws QueryFailure {
            if (constant.getValue() instanceof Literal literal
                    && Set.of(XSD.DURATION, XSD.DAYTIMEDURATION, XSD.YEARMONTHDURATION)
                            .contains(literal.getDatatype())) {
                throw new QueryFailure(
                        QueryFailure.Kind.UNSUPPORTED,
                        "Durations are not supported; compare with an xsd:dateTime.",
                        null);
            }
        }
    }

    private static TupleExpr project(TupleExpr pattern, List<String> names) {
        return new Projection(
                pattern,
                new ProjectionElemList(names.stream().map(ProjectionElem::new).toList()));
    }
}
