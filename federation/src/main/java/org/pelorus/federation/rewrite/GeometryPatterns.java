package org.pelorus.federation.rewrite;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.model.vocabulary.RDFS;
import org.eclipse.rdf4j.query.algebra.Exists;
import org.eclipse.rdf4j.query.algebra.Filter;
import org.eclipse.rdf4j.query.algebra.Join;
import org.eclipse.rdf4j.query.algebra.Not;
import org.eclipse.rdf4j.query.algebra.QueryRoot;
import org.eclipse.rdf4j.query.algebra.StatementPattern;
import org.eclipse.rdf4j.query.algebra.TupleExpr;
import org.eclipse.rdf4j.query.algebra.Union;
import org.eclipse.rdf4j.query.algebra.Var;
import org.pelorus.federation.syntax.Prefixes;
import org.pelorus.obda.mapping.Vocabulary;
import org.pelorus.obda.query.Algebra;
import org.pelorus.obda.value.Terms;

/** The patterns that lead to a geometry literal. */
final class GeometryPatterns {
    private final Vocabulary vocabulary;

    GeometryPatterns(Vocabulary vocabulary) {
        this.vocabulary = vocabulary;
    }

    /** Whether users' mappings give geometries in another form than WKT, and so perhaps in several. */
    boolean haveOtherForms() {
        return vocabulary.below(Terms.HAS_SERIALIZATION, RDFS.SUBPROPERTYOF).stream()
                .anyMatch(form -> vocabulary.usersTerms().contains(form)
                        && !vocabulary.below(Terms.AS_WKT, RDFS.SUBPROPERTYOF).contains(form));
    }

    TupleExpr ofGeometry(Var geometry, Var literal) {
        return Algebra.triple(geometry, haveOtherForms() ? Terms.HAS_SERIALIZATION : Terms.AS_WKT, literal);
    }

    /** Its WKT, and its other forms only where it has none. */
    TupleExpr preferredOfGeometry(Var geometry, Var literal) {
        TupleExpr wkt = Algebra.triple(geometry, Terms.AS_WKT, literal);
        return haveOtherForms()
                ? new Union(wkt, unlessStated(ofGeometry(geometry, literal), geometry, Terms.AS_WKT))
                : wkt;
    }

    static TupleExpr unlessStated(TupleExpr pattern, Var subject, IRI property) {
        return new Filter(
                pattern, new Not(new Exists(Algebra.triple(subject, property, new Var(Algebra.freshName("stated"))))));
    }

    TupleExpr ofFeatureOrGeometry(Var object, Var literal) {
        return ofEither(object, geometry -> ofGeometry(geometry, literal));
    }

    TupleExpr preferredOfFeatureOrGeometry(Var object, Var literal) {
        return ofEither(object, geometry -> preferredOfGeometry(geometry, literal));
    }

    private static TupleExpr ofEither(Var object, Function<Var, TupleExpr> literalOf) {
        Var geometry = new Var(Algebra.freshName("geometry"));
        return new Union(
                new Join(Algebra.triple(object, Terms.HAS_DEFAULT_GEOMETRY, geometry), literalOf.apply(geometry)),
                literalOf.apply(object));
    }

    static TupleExpr wktOfFeature(Var feature, Var literal) {
        Var geometry = new Var(Algebra.freshName("geometry"));
        return new Join(
                Algebra.triple(feature, Terms.HAS_DEFAULT_GEOMETRY, geometry),
                Algebra.triple(geometry, Terms.AS_WKT, literal));
    }

    /**
     * RMSAS's queries ask a feature itself for geo:asWKT, and so it is for the other forms. Where the query shows by a term of ours that the subject is no
     * geometry, so that nothing could match, this stands for its default geometry's.
     */
    void expandShorthand(QueryRoot root) {
        List<StatementPattern> patterns = Rewrites.plainPatterns(root);
        for (StatementPattern pattern : patterns) {
            String subject = pattern.getSubjectVar().getName();
            IRI form = Rewrites.property(pattern);
            if (!form.stringValue().startsWith(Terms.GEO + "as")) {
                continue;
            }
            Var geometry = new Var(Algebra.freshName("geometry"));
            TupleExpr ofFeature = new Join(
                    Algebra.triple(pattern.getSubjectVar(), Terms.HAS_DEFAULT_GEOMETRY, geometry),
                    Algebra.triple(geometry, form, pattern.getObjectVar()));
            if (pattern.getSubjectVar().getValue() instanceof IRI given
                    && given.stringValue().startsWith(Prefixes.BASE)) {
                Algebra.replace(pattern, own -> new Union(own, ofFeature));
            } else if (Rewrites.plainPatterns(group(pattern)).stream()
                    .anyMatch(other -> showsAFeature(other, subject))) {
                pattern.replaceWith(ofFeature);
            }
        }
    }

    private static TupleExpr group(TupleExpr part) {
        return part.getParentNode() instanceof Join join ? group(join) : part;
    }

    private boolean showsAFeature(StatementPattern pattern, String name) {
        Value term = Rewrites.property(pattern).equals(RDF.TYPE)
                ? pattern.getObjectVar().getValue()
                : Rewrites.property(pattern);
        return term instanceof IRI ours
                && Stream.of(Terms.PEL, Terms.LAYER).anyMatch(ours.stringValue()::startsWith)
                && !vocabulary.isMappedByUsers(ours)
                && (pattern.getSubjectVar().getName().equals(name)
                        || pattern.getObjectVar().getName().equals(name));
    }
}
