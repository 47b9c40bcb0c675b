package org.pelorus.obda.ontop;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ImmutableSet;
import com.google.common.reflect.Reflection;
import com.google.inject.Injector;
import it.unibz.inf.ontop.answering.reformulation.generation.NativeQueryGenerator;
import it.unibz.inf.ontop.answering.reformulation.rewriting.QueryRewriter;
import it.unibz.inf.ontop.exception.OntopKGQueryException;
import it.unibz.inf.ontop.exception.OntopReformulationException;
import it.unibz.inf.ontop.injection.CoreSingletons;
import it.unibz.inf.ontop.iq.IQ;
import it.unibz.inf.ontop.iq.IQTree;
import it.unibz.inf.ontop.iq.exception.EmptyQueryException;
import it.unibz.inf.ontop.iq.impl.IQTreeTools;
import it.unibz.inf.ontop.iq.node.AggregationNode;
import it.unibz.inf.ontop.iq.node.ConstructionNode;
import it.unibz.inf.ontop.iq.node.ExtendedProjectionNode;
import it.unibz.inf.ontop.iq.node.NativeNode;
import it.unibz.inf.ontop.iq.node.OrderByNode;
import it.unibz.inf.ontop.iq.node.QueryNode;
import it.unibz.inf.ontop.iq.optimizer.GeneralStructuralAndSemanticIQOptimizer;
import it.unibz.inf.ontop.iq.planner.QueryPlanner;
import it.unibz.inf.ontop.model.term.GroundTerm;
import it.unibz.inf.ontop.model.term.ImmutableFunctionalTerm;
import it.unibz.inf.ontop.model.term.ImmutableTerm;
import it.unibz.inf.ontop.model.term.TermFactory;
import it.unibz.inf.ontop.model.term.Variable;
import it.unibz.inf.ontop.model.term.functionsymbol.FunctionSymbolFactory;
import it.unibz.inf.ontop.model.term.functionsymbol.SPARQLFunctionSymbol;
import it.unibz.inf.ontop.model.type.RDFTermType;
import it.unibz.inf.ontop.model.type.TypeFactory;
import it.unibz.inf.ontop.query.translation.impl.RDF4JTupleExprTranslator;
import it.unibz.inf.ontop.query.unfolding.QueryUnfolder;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.vocabulary.XSD;
import org.eclipse.rdf4j.query.Dataset;
import org.eclipse.rdf4j.query.algebra.QueryRoot;
import org.eclipse.rdf4j.query.algebra.TupleExpr;
import org.jspecify.annotations.Nullable;
import org.pelorus.obda.function.Functions;
import org.pelorus.obda.function.NotForSql;
import org.pelorus.obda.value.ReferenceSystems;

/** Takes one query through Ontop's steps, with ours between them. */
final class Translation {

    private static final int DISTRIBUTIONS = 3;

    private final Steps steps;
    private final @Nullable Dataset dataset;
    private final CoreSingletons core;
    private final Operands operands;
    private final Subqueries subqueries;

    /** Those of Ontop, for one set of mappings. */
    record Steps(
            Injector injector,
            QueryRewriter rewriter,
            QueryUnfolder unfolder,
            GeneralStructuralAndSemanticIQOptimizer optimizer,
            QueryPlanner planner,
            NativeQueryGenerator generator) {}

    Translation(Steps steps, ReferenceSystems systems, @Nullable Dataset dataset) {
        this.steps = steps;
        this.dataset = dataset;
        this.core = steps.injector.getInstance(CoreSingletons.class);
        this.operands = new Operands(systems, core.getTermFactory());
        this.subqueries = new Subqueries(core.getTypeFactory(), (pattern, given) -> sql(translate(pattern, given)));
    }

    /** A construction over the SQL, or an empty tree. */
    IQTree translate(TupleExpr pattern, ImmutableMap<Variable, GroundTerm> given) {
        QueryRoot root = new QueryRoot(pattern.clone());
        subqueries.replace(root, given.keySet().stream().map(Variable::getName).collect(Collectors.toSet()));
        Adaptations.apply(root);
        try {
            IQ query = steps.unfolder.optimize(steps.rewriter.rewrite(read(root, given)));
            if (query.getTree().isDeclaredAsEmpty()) {
                return query.getTree();
            }
            query = steps.planner.optimize(steps.optimizer.optimize(query));
            Distribution distribution = new Distribution(core.getIQFactory());
            for (int i = 0; i < DISTRIBUTIONS; i++) {
                IQTree distributed = query.getTree().acceptTransformer(distribution);
                if (distributed.equals(query.getTree())) {
                    break;
                }
                query = steps.optimizer.optimize(core.getIQFactory().createIQ(query.getProjectionAtom(), distributed));
            }
            IQTree lighter = query.getTree().acceptTransformer(new CurrentColumns(core.getIQFactory()));
            if (!lighter.equals(query.getTree())) {
                query = core.getIQFactory()
                        .createIQ(query.getProjectionAtom(), lighter)
                        .normalizeForOptimization();
            }
            refuseSortedDurations(query.getTree());
            return steps.generator.generateSourceQuery(withPlainTypes(query)).getTree();
        } catch (EmptyQueryException e) {
            return core.getIQFactory().createEmptyNode(ImmutableSet.of());
        } catch (OntopKGQueryException | OntopReformulationException e) {
            throw new IllegalStateException(e);
        }
    }

    private IQ read(QueryRoot root, ImmutableMap<Variable, GroundTerm> given) throws OntopKGQueryException {
        IQTree tree = new RDF4JTupleExprTranslator(
                        given,
                        dataset,
                        true,
                        core.getCoreUtilsFactory(),
                        core.getSubstitutionFactory(),
                        core.getIQFactory(),
                        core.getAtomFactory(),
                        core.getTermFactory(),
                        symbols(),
                        steps.injector.getInstance(org.apache.commons.rdf.api.RDF.class),
                        core.getTypeFactory(),
                        steps.injector.getInstance(IQTreeTools.class))
                .getTree(root)
                .acceptTransformer(new InlineData(core, operands));
        ImmutableList<Variable> variables = tree.getVariables().asList();
        return core.getIQFactory()
                .createIQ(
                        core.getAtomFactory()
                                .getDistinctVariableOnlyDataAtom(
                                        core.getAtomFactory().getRDFAnswerPredicate(variables.size()), variables),
                        tree)
                .normalizeForOptimization();
    }

    /** Ontop's factory cannot be extended, so a proxy answers for our functions first. */
    private FunctionSymbolFactory symbols() {
        FunctionSymbolFactory stock = core.getFunctionSymbolFactory();
        return Reflection.newProxy(FunctionSymbolFactory.class, (proxy, method, arguments) -> {
            SPARQLFunctionSymbol ours = arguments != null
                            && arguments.length == 2
                            && arguments[0] instanceof String name
                            && arguments[1] instanceof Integer arity
                    ? symbol(name, arity, method.getName().contains("Distinct"))
                    : null;
            if (ours == null) {
                return method.invoke(stock, arguments);
            }
            return method.getReturnType() == Optional.class ? Optional.of(ours) : ours;
        });
    }

    private @Nullable SPARQLFunctionSymbol symbol(String name, int arity, boolean distinct) {
        TypeFactory types = core.getTypeFactory();
        if (name.startsWith(Adaptations.AGGREGATE)) {
            return new AggregateCall(
                    requireNonNull(Functions.aggregate(name.substring(Adaptations.AGGREGATE.length()))),
                    distinct,
                    operands,
                    types);
        }
        if (name.equals("STRDT")) {
            return new Retyping(types);
        }
        if (Functions.overloads(name, arity).isEmpty()) {
            return subqueries.symbol(name);
        }
        SPARQLFunctionSymbol stock = Functions.overloads(name, arity).get(0).isOperator()
                ? core.getFunctionSymbolFactory().getRequiredSPARQLFunctionSymbol(name, arity)
                : null;
        return new SparqlCall(name, arity, stock, operands, types);
    }

    private static @Nullable String sql(IQTree translated) {
        return translated.isDeclaredAsEmpty()
                ? null
                : ((NativeNode) translated.getChildren().get(0).getRootNode()).getNativeQueryString();
    }

    /** Ontop would sort and compare them as text. */
    private static void refuseSortedDurations(IQTree tree) {
        List<QueryNode> nodes = nodes(tree).skip(1).toList();
        if (nodes.stream().anyMatch(node -> node instanceof OrderByNode || node instanceof AggregationNode)
                && nodes.stream().flatMap(Translation::terms).anyMatch(Translation::hasDurationAsText)) {
            throw new NotForSql("a duration that is sorted or aggregated");
        }
    }

    private static Stream<QueryNode> nodes(IQTree tree) {
        return Stream.concat(
                Stream.of(tree.getRootNode()), tree.getChildren().stream().flatMap(Translation::nodes));
    }

    private static Stream<? extends ImmutableTerm> terms(QueryNode node) {
        if (node instanceof OrderByNode order) {
            return order.getComparators().stream().map(OrderByNode.OrderComparator::getTerm);
        }
        return node instanceof ExtendedProjectionNode projection
                ? projection.getSubstitution().getRangeSet().stream()
                : Stream.empty();
    }

    private static boolean hasDurationAsText(ImmutableTerm term) {
        return RdfTerms.symbol(term) instanceof SqlCall call
                ? call.resultType().equals(XSD.DAYTIMEDURATION)
                : term instanceof ImmutableFunctionalTerm other
                        && other.getTerms().stream().anyMatch(Translation::hasDurationAsText);
    }

    /** A result's type is null exactly where its lexical form is, and the SQL need not work that out a second time. */
    private IQ withPlainTypes(IQ query) {
        if (!(query.getTree().getRootNode() instanceof ConstructionNode top)) {
            return query;
        }
        TermFactory terms = core.getTermFactory();
        ConstructionNode plain = core.getIQFactory()
                .createConstructionNode(
                        top.getVariables(), top.getSubstitution().transform(term -> {
                            RDFTermType type = RdfTerms.type(term);
                            return type != null
                                            && RdfTerms.calls(term)
                                                    .anyMatch(call -> call.getFunctionSymbol() instanceof SqlCall)
                                            && RdfTerms.lexical(term, terms)
                                                    .getVariableStream()
                                                    .collect(Collectors.toSet())
                                                    .containsAll(term.getVariableStream()
                                                            .toList())
                                    ? terms.getRDFFunctionalTerm(
                                            RdfTerms.lexical(term, terms), terms.getRDFTermTypeConstant(type))
                                    : term;
                        }));
        return core.getIQFactory()
                .createIQ(
                        query.getProjectionAtom(),
                        core.getIQFactory()
                                .createUnaryIQTree(
                                        plain, query.getTree().getChildren().get(0)));
    }
}
