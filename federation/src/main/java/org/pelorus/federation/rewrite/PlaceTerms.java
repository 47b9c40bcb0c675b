package org.pelorus.federation.rewrite;

import com.google.common.collect.Streams;
import java.util.List;
import java.util.regex.Pattern;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.impl.BooleanLiteral;
import org.eclipse.rdf4j.query.BindingSet;
import org.eclipse.rdf4j.query.algebra.BindingSetAssignment;
import org.eclipse.rdf4j.query.algebra.Filter;
import org.eclipse.rdf4j.query.algebra.QueryModelNode;
import org.eclipse.rdf4j.query.algebra.QueryRoot;
import org.eclipse.rdf4j.query.algebra.StatementPattern;
import org.eclipse.rdf4j.query.algebra.TupleExpr;
import org.eclipse.rdf4j.query.algebra.Union;
import org.eclipse.rdf4j.query.algebra.ValueConstant;
import org.eclipse.rdf4j.query.algebra.ValueExpr;
import org.eclipse.rdf4j.query.algebra.Var;
import org.eclipse.rdf4j.query.impl.ListBindingSet;
import org.pelorus.obda.mapping.Vocabulary;
import org.pelorus.obda.query.Algebra;
import org.pelorus.obda.value.Terms;

/** What the mappings of GeoNames and OpenStreetMap cannot say by themselves. */
public final class PlaceTerms {
    /** OpenStreetMap has too many keys for a mapping each, so a tag is this property in the graph of its key. */
    static final IRI TAG = Terms.iri(Terms.INTERNAL + "tag");

    private static final IRI FEATURE_CODE = Terms.iri(Terms.GN + "featureCode");

    /** GeoNames has moved these to https, but not its properties. Queries have both. */
    private static final Pattern MOVED =
            Pattern.compile("http://(sws\\.geonames\\.org/.*|www\\.geonames\\.org/ontology#[A-Z](\\.\\w+)?)");

    private PlaceTerms() {}

    static void apply(QueryRoot root, Vocabulary vocabulary) {
        respell(root, vocabulary);
        if (vocabulary.inGraphs().contains(TAG)) {
            Algebra.find(root, StatementPattern.class).forEach(PlaceTerms::findTags);
        }
    }

    /** Gives the IRIs below a node the spelling that GeoNames has today, if that is the graph. */
    public static void respell(QueryModelNode node, Vocabulary vocabulary) {
        if (!vocabulary.mapped().contains(FEATURE_CODE)) {
            return;
        }
        for (ValueExpr term : Algebra.find(node, ValueExpr.class)) {
            Value given = Algebra.valueOf(term);
            if (given != null && !moved(given).equals(given)) {
                term.replaceWith(
                        term instanceof Var ? Algebra.constant(moved(given)) : new ValueConstant(moved(given)));
            }
        }
        for (BindingSetAssignment table : Algebra.find(node, BindingSetAssignment.class)) {
            List<String> names = List.copyOf(table.getBindingNames());
            table.setBindingSets(Streams.stream(table.getBindingSets())
                    .<BindingSet>map(row -> new ListBindingSet(
                            names,
                            names.stream()
                                    .map(row::getValue)
                                    .map(value -> value == null ? null : moved(value))
                                    .toList()))
                    .toList());
        }
    }

    private static Value moved(Value term) {
        return term.isIRI() && MOVED.matcher(term.stringValue()).matches()
                ? Terms.iri(term.stringValue().replaceFirst("http", "https"))
                : term;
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
