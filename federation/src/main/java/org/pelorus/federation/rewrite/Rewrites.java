package org.pelorus.federation.rewrite;

import java.util.List;
import java.util.Set;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.query.algebra.BinaryTupleOperator;
import org.eclipse.rdf4j.query.algebra.Count;
import org.eclipse.rdf4j.query.algebra.Distinct;
import org.eclipse.rdf4j.query.algebra.Extension;
import org.eclipse.rdf4j.query.algebra.Filter;
import org.eclipse.rdf4j.query.algebra.Group;
import org.eclipse.rdf4j.query.algebra.Join;
import org.eclipse.rdf4j.query.algebra.QueryModelNode;
import org.eclipse.rdf4j.query.algebra.QueryRoot;
import org.eclipse.rdf4j.query.algebra.StatementPattern;
import org.eclipse.rdf4j.query.algebra.TripleRef;
import org.eclipse.rdf4j.query.algebra.TupleExpr;
import org.eclipse.rdf4j.query.algebra.Union;
import org.eclipse.rdf4j.query.algebra.ValueConstant;
import org.eclipse.rdf4j.query.algebra.ValueExpr;
import org.eclipse.rdf4j.query.algebra.Var;
import org.pelorus.federation.stored.StoredGraph;
import org.pelorus.obda.mapping.Vocabulary;
import org.pelorus.obda.query.Algebra;
import org.pelorus.obda.query.QueryFailure;
import org.pelorus.obda.value.ReferenceSystems;
import org.pelorus.obda.value.Terms;

/** All of them, in their order. */
public final class Rewrites {
    private Rewrites() {}

    /** Changes the algebra in place, and gives what the user should know of it. */
    public static List<String> apply(
            QueryRoot root, Vocabulary vocabulary, ReferenceSystems systems, StoredGraph stored) throws QueryFailure {
        if (!Algebra.find(root, TripleRef.class).isEmpty()) {
            throw new QueryFailure(QueryFailure.Kind.UNSUPPORTED, "RDF-star is not supported.", null);
        }
        ServiceGeometries.apply(root);
        GeometryPatterns geometries = new GeometryPatterns(vocabulary);
        SpatialVariables.apply(root, vocabulary, geometries);
        Roles roles = new Roles(root, vocabulary);
        List<String> notes = new TermCheck(vocabulary, systems, roles).check(root);
        Algebra.find(root, Group.class).forEach(Rewrites::hideBlankNodes);
        askValidityAtInstants(root, roles);
        PropertyPath.gather(root, vocabulary);
        geometries.expandShorthand(root);
        new RelationProperties(vocabulary, roles, geometries).apply(root, stored.infer());
        new TrajectoryCalls(roles).apply(root);
        if (stored.infer()) {
            new GeometryProperties(vocabulary, geometries).apply(root);
        }
        if (!stored.isApart()) {
            new OntologyPatterns(vocabulary).apply(root);
        }
        DistanceBounds.apply(root);
        PlaceTerms.apply(root, vocabulary);
        return notes;
    }

    /** A fourth term that is known to be an instant must lie in the valid time. */
    private static void askValidityAtInstants(QueryRoot root, Roles roles) {
        for (StatementPattern pattern : plainPatterns(root)) {
            Var instant = pattern.getObjectVar();
            if (property(pattern).equals(Terms.HAS_VALID_TIME)
                    && Algebra.isFresh(pattern.getSubjectVar().getName())
                    && roles.isInstant(instant)) {
                Var period = roles.newTime();
                pattern.replaceWith(new Join(
                        Algebra.triple(pattern.getSubjectVar(), Terms.HAS_VALID_TIME, period),
                        Algebra.triple(instant, Terms.iri(Terms.STRDF + "during"), period)));
            }
        }
    }

    /** COUNT(DISTINCT *) tells solutions apart only by the variables that the query names. */
    private static void hideBlankNodes(Group group) {
        if (group.getGroupElements().stream()
                .anyMatch(element ->
                        element.getOperator() instanceof Count count && count.getArg() == null && count.isDistinct())) {
            Set<String> named = Algebra.bindable(group.getArg());
            Algebra.find(group, Var.class).stream()
                    .filter(term -> term.isAnonymous() || Algebra.isFresh(term.getName()))
                    .forEach(term -> named.remove(term.getName()));
            Algebra.replace(group.getArg(), pattern -> Algebra.project(pattern, named));
        }
    }

    /** Those of the default graph whose property is given. */
    static List<StatementPattern> plainPatterns(QueryModelNode root) {
        return Algebra.find(root, StatementPattern.class).stream()
                .filter(pattern -> pattern.getContextVar() == null
                        && pattern.getPredicateVar().getValue() instanceof IRI)
                .toList();
    }

    static IRI property(StatementPattern pattern) {
        return (IRI) pattern.getPredicateVar().getValue();
    }

    /** Puts derived triples in a pattern's place; beside it, where the mappings give some too. */
    static void derive(StatementPattern pattern, TupleExpr derived, boolean alsoMapped) {
        Set<String> names = Algebra.bindable(pattern);
        Algebra.replace(
                pattern,
                mapped -> alsoMapped ? new Distinct(Algebra.project(new Union(mapped, derived), names)) : derived);
    }

    /** As an expression, where a constant has another form than in a pattern. */
    static ValueExpr expression(Var term) {
        return term.hasValue() ? new ValueConstant(term.getValue()) : new Var(term.getName());
    }

    /** From a part of a group upwards, the first that has all the variables, or else the whole group. */
    static TupleExpr enclosing(TupleExpr part, Set<String> variables) {
        QueryModelNode parent = part.getParentNode();
        boolean sameGroup = parent instanceof Join
                || parent instanceof Filter
                || parent instanceof Extension
                || parent instanceof EachPeriod
                || (parent instanceof BinaryTupleOperator optional
                        && !(parent instanceof Union)
                        && optional.getLeftArg() == part);
        return !sameGroup || Algebra.bindable(part).containsAll(variables)
                ? part
                : enclosing((TupleExpr) parent, variables);
    }
}
