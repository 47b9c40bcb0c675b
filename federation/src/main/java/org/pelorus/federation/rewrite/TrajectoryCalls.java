package org.pelorus.federation.rewrite;

import java.util.ArrayList;
import java.util.List;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.query.algebra.BinaryTupleOperator;
import org.eclipse.rdf4j.query.algebra.Difference;
import org.eclipse.rdf4j.query.algebra.Extension;
import org.eclipse.rdf4j.query.algebra.ExtensionElem;
import org.eclipse.rdf4j.query.algebra.Filter;
import org.eclipse.rdf4j.query.algebra.FunctionCall;
import org.eclipse.rdf4j.query.algebra.Join;
import org.eclipse.rdf4j.query.algebra.LeftJoin;
import org.eclipse.rdf4j.query.algebra.QueryModelNode;
import org.eclipse.rdf4j.query.algebra.QueryRoot;
import org.eclipse.rdf4j.query.algebra.SingletonSet;
import org.eclipse.rdf4j.query.algebra.StatementPattern;
import org.eclipse.rdf4j.query.algebra.TupleExpr;
import org.eclipse.rdf4j.query.algebra.UnaryTupleOperator;
import org.eclipse.rdf4j.query.algebra.ValueExpr;
import org.eclipse.rdf4j.query.algebra.Var;
import org.pelorus.obda.function.Functions;
import org.pelorus.obda.function.Parameter;
import org.pelorus.obda.query.Algebra;
import org.pelorus.obda.query.QueryFailure;
import org.pelorus.obda.value.Terms;

/** Lets the {@code pelf:} functions take features for their geometries, and pelf:periodsInside be a property. */
final class TrajectoryCalls {
    static final IRI PERIODS_INSIDE = Terms.iri(Terms.PELF + "periodsInside");

    private final Roles roles;

    TrajectoryCalls(Roles roles) {
        this.roles = roles;
    }

    void apply(QueryRoot root) throws QueryFailure {
        for (StatementPattern pattern : Rewrites.plainPatterns(root)) {
            if (Rewrites.property(pattern).equals(PERIODS_INSIDE)) {
                unnest(pattern, root);
            }
        }
        for (FunctionCall call : Algebra.find(root, FunctionCall.class)) {
            if (call.getURI().startsWith(Terms.PELF)) {
                List<Parameter> parameters = Functions.overloads(
                                call.getURI(), call.getArgs().size())
                        .get(0)
                        .parameters();
                for (int i = 0; i < parameters.size(); i++) {
                    if (parameters.get(i).isGeometry()
                            && roles.isThing(call.getArgs().get(i))) {
                        supplyGeometry(call.getArgs().get(i));
                    }
                }
            }
        }
    }

    /** Of {@code (?line ?area) pelf:periodsInside ?period}. */
    private void unnest(StatementPattern pattern, QueryRoot root) throws QueryFailure {
        Var second = take(pattern.getSubjectVar(), RDF.REST, root);
        List<Var> terms = List.of(take(pattern.getSubjectVar(), RDF.FIRST, root), take(second, RDF.FIRST, root));
        if (!RDF.NIL.equals(take(second, RDF.REST, root).getValue())
                || pattern.getObjectVar().hasValue()) {
            throw misused();
        }
        TupleExpr sources = new SingletonSet();
        List<ValueExpr> arguments = new ArrayList<>();
        for (Var term : terms) {
            Var literal = roles.isValue(term) ? term : new Var(Algebra.freshName("wkt"));
            sources = roles.isValue(term) ? sources : new Join(sources, GeometryPatterns.wktOfFeature(term, literal));
            arguments.add(Rewrites.expression(literal));
        }
        pattern.replaceWith(sources);
        FunctionCall periods = new FunctionCall(PERIODS_INSIDE.stringValue(), arguments);
        FunctionCall meet = periods.clone();
        meet.setURI(Terms.GEOF + "sfIntersects");
        // With all the patterns beside it, so that they narrow the trajectories down in the same statement.
        TupleExpr group = Rewrites.enclosing(sources, Algebra.mentioned(periods));
        while (group.getParentNode() instanceof Join join) {
            group = join;
        }
        if (!Algebra.bindable(group).containsAll(Algebra.mentioned(periods))) {
            throw misused();
        }
        String list = Algebra.freshName("periods");
        Algebra.replace(
                group,
                whole -> new EachPeriod(
                        new Extension(new Filter(whole, meet), new ExtensionElem(periods, list)),
                        list,
                        pattern.getObjectVar().getName()));
    }

    private static Var take(Var cell, IRI property, QueryRoot root) throws QueryFailure {
        StatementPattern found = Rewrites.plainPatterns(root).stream()
                .filter(pattern -> pattern.getSubjectVar().getName().equals(cell.getName())
                        && Rewrites.property(pattern).equals(property))
                .findFirst()
                .orElseThrow(TrajectoryCalls::misused);
        found.replaceWith(new SingletonSet());
        return found.getObjectVar();
    }

    private static QueryFailure misused() {
        return QueryFailure.invalid(
                "Write (?trajectory ?area) pelf:periodsInside ?period, in the group that binds the two.");
    }

    /** The nearest pattern around the call that binds the feature gets its geometry. */
    private static void supplyGeometry(ValueExpr argument) throws QueryFailure {
        Value constant = Algebra.valueOf(argument);
        Var feature = constant == null ? (Var) argument : Algebra.constant(constant);
        Var literal = new Var(Algebra.freshName("wkt"));
        for (QueryModelNode owner = argument; owner != null; owner = owner.getParentNode()) {
            List<TupleExpr> scopes = owner instanceof LeftJoin optional
                    ? List.of(optional.getRightArg(), optional.getLeftArg())
                    : owner instanceof UnaryTupleOperator operator ? List.of(operator.getArg()) : List.of();
            if (scopes.stream().anyMatch(scope -> supplied(scope, feature, literal))) {
                argument.replaceWith(literal);
                return;
            }
        }
        throw QueryFailure.invalid(
                "The geometry of ?%s cannot be found from where a pelf: function is called. Pass its geo:asWKT instead."
                        .formatted(feature.getName()));
    }

    /** Where the feature may be unbound, it goes down to the parts that always bind it. */
    private static boolean supplied(TupleExpr scope, Var feature, Var literal) {
        if (feature.hasValue() || Algebra.certain(scope).contains(feature.getName())) {
            Algebra.replace(scope, pattern -> new LeftJoin(pattern, GeometryPatterns.wktOfFeature(feature, literal)));
            return true;
        }
        if (scope instanceof BinaryTupleOperator both) {
            boolean left = supplied(both.getLeftArg(), feature, literal);
            return (!(both instanceof Difference) && supplied(both.getRightArg(), feature, literal)) || left;
        }
        return (scope instanceof Filter || scope instanceof Extension || scope instanceof EachPeriod)
                && supplied(((UnaryTupleOperator) scope).getArg(), feature, literal);
    }
}
