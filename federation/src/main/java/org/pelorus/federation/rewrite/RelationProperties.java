package org.pelorus.federation.rewrite;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.vocabulary.XSD;
import org.eclipse.rdf4j.query.algebra.And;
import org.eclipse.rdf4j.query.algebra.Filter;
import org.eclipse.rdf4j.query.algebra.FunctionCall;
import org.eclipse.rdf4j.query.algebra.Join;
import org.eclipse.rdf4j.query.algebra.LeftJoin;
import org.eclipse.rdf4j.query.algebra.QueryRoot;
import org.eclipse.rdf4j.query.algebra.SingletonSet;
import org.eclipse.rdf4j.query.algebra.StatementPattern;
import org.eclipse.rdf4j.query.algebra.TupleExpr;
import org.eclipse.rdf4j.query.algebra.Union;
import org.eclipse.rdf4j.query.algebra.Var;
import org.pelorus.obda.function.Definition;
import org.pelorus.obda.function.Functions;
import org.pelorus.obda.mapping.Vocabulary;
import org.pelorus.obda.query.Algebra;
import org.pelorus.obda.value.Terms;

/**
 * The query rewrite rules of GeoSPARQL and stSPARQL: a relation as a property becomes its function, of the geometries
 * or times of things, or of values as they are.
 */
final class RelationProperties {
    /** The function of each property. */
    static final Map<IRI, String> FUNCTIONS = Functions.SCALARS.keySet().stream()
            .filter(name -> name.startsWith("http")
                    && Functions.overloads(name, 2).stream()
                            .anyMatch(
                                    overload -> overload.resultType(XSD.STRING).equals(XSD.BOOLEAN)))
            .collect(Collectors.toMap(name -> Terms.iri(name.replace(Terms.GEOF, Terms.GEO)), name -> name));

    private static final IRI HAS_DATE_TIME = Terms.iri(Terms.PEL + "hasDateTime");

    private final Vocabulary vocabulary;
    private final Roles roles;
    private final GeometryPatterns geometries;

    RelationProperties(Vocabulary vocabulary, Roles roles, GeometryPatterns geometries) {
        this.vocabulary = vocabulary;
        this.roles = roles;
        this.geometries = geometries;
    }

    /** Without inference, one of two things is left to be matched as it is stated. */
    void apply(QueryRoot root, boolean infer) {
        for (StatementPattern pattern : Rewrites.plainPatterns(root)) {
            String function = FUNCTIONS.get(Rewrites.property(pattern));
            if (function != null
                    && (infer || roles.isValue(pattern.getSubjectVar()) || roles.isValue(pattern.getObjectVar()))) {
                rewrite(pattern, function);
            }
        }
    }

    private void rewrite(StatementPattern pattern, String function) {
        List<Var> ends = List.of(pattern.getSubjectVar(), pattern.getObjectVar());
        List<Definition> overloads = Functions.overloads(function, 2);
        boolean spatial = overloads.get(0).parameters().get(0).isGeometry()
                && (overloads.size() == 1 || ends.stream().noneMatch(roles::isTime));
        TupleExpr sources = new SingletonSet();
        FunctionCall call = new FunctionCall(function);
        for (Var end : ends) {
            Var value = roles.isValue(end) ? end : new Var(Algebra.freshName(spatial ? "wkt" : "time"));
            call.addArg(Rewrites.expression(value));
            if (!roles.isValue(end)) {
                sources = new Join(sources, spatial ? geometries.ofFeatureOrGeometry(end, value) : timeOf(end, value));
            }
        }
        if (ends.stream().allMatch(end -> end.hasValue() || !roles.isValue(end))) {
            Rewrites.derive(
                    pattern,
                    new Filter(sources, call),
                    vocabulary.mapped().contains(Rewrites.property(pattern))
                            || (spatial && geometries.haveOtherForms()));
            return;
        }
        pattern.replaceWith(sources);
        TupleExpr group = Rewrites.enclosing(sources, Algebra.mentioned(call));
        if (group.getParentNode() instanceof LeftJoin optional && optional.getRightArg() == group) {
            optional.setCondition(optional.hasCondition() ? new And(optional.getCondition(), call) : call);
        } else {
            Algebra.replace(group, whole -> new Filter(whole, call));
        }
    }

    private static TupleExpr timeOf(Var thing, Var time) {
        return new Union(Algebra.triple(thing, Terms.HAS_TIME, time), Algebra.triple(thing, HAS_DATE_TIME, time));
    }
}
