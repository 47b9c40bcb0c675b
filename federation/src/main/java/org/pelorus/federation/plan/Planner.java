package org.pelorus.federation.plan;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.query.algebra.DescribeOperator;
import org.eclipse.rdf4j.query.algebra.Distinct;
import org.eclipse.rdf4j.query.algebra.Extension;
import org.eclipse.rdf4j.query.algebra.ExtensionElem;
import org.eclipse.rdf4j.query.algebra.Join;
import org.eclipse.rdf4j.query.algebra.Projection;
import org.eclipse.rdf4j.query.algebra.QueryRoot;
import org.eclipse.rdf4j.query.algebra.Slice;
import org.eclipse.rdf4j.query.algebra.StatementPattern;
import org.eclipse.rdf4j.query.algebra.TupleExpr;
import org.eclipse.rdf4j.query.algebra.Var;
import org.eclipse.rdf4j.query.parser.ParsedBooleanQuery;
import org.eclipse.rdf4j.query.parser.ParsedGraphQuery;
import org.eclipse.rdf4j.query.parser.ParsedQuery;
import org.jspecify.annotations.Nullable;
import org.pelorus.federation.rewrite.Rewrites;
import org.pelorus.federation.stored.StoredGraph;
import org.pelorus.federation.syntax.Construction;
import org.pelorus.obda.graph.Transaction;
import org.pelorus.obda.graph.VirtualGraph;
import org.pelorus.obda.query.Algebra;
import org.pelorus.obda.query.QueryFailure;

/** Reduces each form of query to patterns, rewrites them, and has them placed. */
public final class Planner {
    private static final List<String> DESCRIBED =
            Stream.of("subject", "property", "value").map(Algebra::freshName).toList();

    private final Placement placement;
    private final TablesRead tables;
    private final Set<String> notes = new LinkedHashSet<>();

    public Planner(Plan.Source source, Transaction transaction) {

        this.placement = source.placement(transaction);
        this.tables = new TablesRead(source, transaction);
    }

    public Plan plan(ParsedQuery query) throws QueryFailure {
        TupleExpr root = query.getTupleExpr() instanceof QueryRoot wrapper ? wrapper.getArg() : query.getTupleExpr();
        if (query instanceof ParsedBooleanQuery) {
            return plan(Plan.Form.ASK, List.of(part(new Slice(Algebra.project(root, List.of()), 0, 1))), null);
        }
        if (root instanceof DescribeOperator describe) {
            return describe(describe.getArg());
        }
        return query instanceof ParsedGraphQuery ? construct(root) : plan(Plan.Form.SELECT, List.of(part(root)), null);
    }

    private Plan plan(Plan.Form form, List<Plan.Part> parts, @Nullable GraphTemplate template) {
        return new Plan(
                form, parts, template, List.copyOf(notes), placement.refusals(), tables.names(), placement.source());
    }

    private Plan.Part part(TupleExpr pattern) throws QueryFailure {
        Set<String> variables = Algebra.bindable(pattern);
        QueryRoot root = new QueryRoot(pattern);
        notes.addAll(rewrite(root, placement));
        TupleExpr steps = placement.place(root.getArg(), variables);
        tables.add(root.getArg(), steps);
        return new Plan.Part(List.copyOf(variables), steps);
    }

    /** Makes it ready to be placed, and gives what the user should know of it. */
    static List<String> rewrite(QueryRoot root, Placement placement) throws QueryFailure {
        VirtualGraph graph = placement.source().graph();
        List<String> notes = new ArrayList<>(placement.services().check(root));
        StoredGraph stored = placement.source().stored();
        notes.addAll(Rewrites.apply(root, stored.vocabulary(graph.vocabulary()), graph.systems(), stored));
        placement.source().routed(root);
        PathUnrolling.apply(root, placement);
        return notes;
    }

    /** A resource is described by the triples that have it as their subject. */
    private Plan describe(TupleExpr resources) throws QueryFailure {
        List<Plan.Part> parts = new ArrayList<>();
        for (String name : resources.getBindingNames()) {
            Value given = Algebra.find(resources, ExtensionElem.class).stream()
                    .filter(element -> element.getName().equals(name)
                            && resources instanceof Projection top
                            && element.getParentNode() == top.getArg())
                    .flatMap(element -> Stream.ofNullable(Algebra.valueOf(element.getExpr())))
                    .findFirst()
                    .orElse(null);
            Var subject = given == null ? new Var(name) : Algebra.constant(given);
            TupleExpr triples = new Join(
                    new Distinct(Algebra.project(resources.clone(), List.of(name))),
                    new StatementPattern(subject, new Var(DESCRIBED.get(1)), new Var(DESCRIBED.get(2))));
            parts.add(part(Algebra.project(
                    new Extension(triples, new ExtensionElem(new Var(name), DESCRIBED.get(0))), DESCRIBED)));
        }
        return plan(Plan.Form.GRAPH, parts, new GraphTemplate(List.of(DESCRIBED), Map.of(), Set.of()));
    }

    private Plan construct(TupleExpr root) throws QueryFailure {
        Construction parts = Construction.of(root);
        GraphTemplate template = new GraphTemplate(parts.triples(), parts.constants(), parts.blankNodes());
        return plan(
                Plan.Form.GRAPH,
                parts.triples().isEmpty()
                        ? List.of()
                        : List.of(part(Algebra.project(parts.pattern(), template.variables()))),
                template);
    }
}
