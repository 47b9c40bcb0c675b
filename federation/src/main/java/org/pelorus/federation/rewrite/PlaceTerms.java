package org.pelorus.federation.rewrite;

import java.util.regex.Pattern;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.impl.BooleanLiteral;
import org.eclipse.rdf4j.query.algebra.Filter;
import org.eclipse.rdf4j.query.algebra.QueryRoot;
import org.eclipse.rdf4j.query.algebra.StatementPattern;
import org.eclipse.rdf4j.query.algebra.TupleExpr;
import org.eclipse.rdf4j.query.algebra.Union;
import org.eclipse.rdf4j.query.algebra.ValueConstant;
import org.eclipse.rdf4j.query.algebra.ValueExpr;
import org.eclipse.rdf4j.query.algebra.Var;
import org.pelorus.obda.mapping.Vocabulary;
import org.pelorus.obda.query.Algebra;
import org.pelorus.obda.value.Terms;

/** What the mappings of GeoNames and OpenStreetMap cannot say by themselves. */
final class PlaceTerms {
    /** OpenStreetMap has too many keys for a mapping each, so a tag is this property in the graph of its key. */
    private static final IRI TAG = Terms.iri(Terms.INTERNAL + "tag");

    private static final IRI FEATURE_CODE = Terms.iri(Terms.GN + "featureCode");

    /** GeoNames has moved these to https, but not its properties. Queries have both. */
    private static final Pattern MOVED =
            Pattern.compile("http://(sws\\.geonames\\.org/.*|www\\.geonames\\.org/ontology#[A-Z](\\.\\w+)?)");

    private PlaceTerms() {}

    static void apply(QueryRoot root, Vocabulary vocabulary) {
        if (vocabulary.mapped().contains(FEATURE_CODE)) {
            for (ValueExpr term : Algebra.find(root, ValueExpr.class)) {
                if (Algebra.valueOf(term) instanceof IRI old
                        && MOVED.matcher(old.stringValue()).matches()) {
                    IRI moved = Terms.iri(old.stringValue().replaceFirst("http", "https"));
                    term.replaceWith(term instanceof Var ? Algebra.constant(moved) : new ValueConstant(moved));
                }
            }
        }
        if (vocabulary.inGraphs().contains(TAG)) {
            Algebra.find(root, StatementPattern.class).forEach(PlaceTerms::findTags);
        }
    }

    private static void findTags(StatementPattern pattern) {
        Var key = pattern.getPredicateVar();
        TupleExpr tags = new StatementPattern(
                StatementPattern.Scope.NAMED_CONTEXTS,
                pattern.getSubjectVar().clone(),
                Algebra.constant(TAG),
                pattern.getObjectVar().clone(),
                key.clone());
        if (pattern.getContextVar() != null) {
            Algebra.replace(pattern, named -> new Filter(named, new ValueConstant(BooleanLiteral.FALSE)));
        } else if (!key.hasValue()) {
            Algebra.replace(pattern, mapped -> new Union(mapped, tags));
        } else if (key.getValue().stringValue().startsWith(Terms.OSM_KEY)) {
            pattern.replaceWith(tags);
        }
    }
}
