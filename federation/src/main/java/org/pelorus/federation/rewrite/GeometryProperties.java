package org.pelorus.federation.rewrite;

import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.impl.BooleanLiteral;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.model.vocabulary.RDFS;
import org.eclipse.rdf4j.query.algebra.Bound;
import org.eclipse.rdf4j.query.algebra.Compare;
import org.eclipse.rdf4j.query.algebra.Extension;
import org.eclipse.rdf4j.query.algebra.ExtensionElem;
import org.eclipse.rdf4j.query.algebra.Filter;
import org.eclipse.rdf4j.query.algebra.FunctionCall;
import org.eclipse.rdf4j.query.algebra.Or;
import org.eclipse.rdf4j.query.algebra.QueryRoot;
import org.eclipse.rdf4j.query.algebra.StatementPattern;
import org.eclipse.rdf4j.query.algebra.TupleExpr;
import org.eclipse.rdf4j.query.algebra.ValueConstant;
import org.eclipse.rdf4j.query.algebra.ValueExpr;
import org.eclipse.rdf4j.query.algebra.Var;
import org.pelorus.obda.mapping.Vocabulary;
import org.pelorus.obda.query.Algebra;
import org.pelorus.obda.value.Terms;

/** The properties and classes of geometries, which follow from their literals. */
final class GeometryProperties {
    /** The function of each property. */
    static final Map<IRI, String> FUNCTIONS = Stream.of(
                    "dimension",
                    "coordinateDimension",
                    "spatialDimension",
                    "isEmpty",
                    "isSimple",
                    "asGML",
                    "asGeoJSON",
                    "asKML",
                    "hasMetricArea metricArea",
                    "hasMetricLength metricLength",
                    "hasMetricPerimeterLength metricPerimeter")
            .collect(Collectors.toMap(
                    names -> Terms.iri(Terms.GEO + names.replaceFirst(" .*", "")),
                    names -> Terms.GEOF + names.replaceFirst(".* ", "")));

    private static final Map<String, String> GML_CLASSES = Map.of(
            "Point",
            "Point",
            "LineString",
            "LineString",
            "Polygon",
            "Polygon",
            "MultiPoint",
            "MultiPoint",
            "MultiLineString",
            "MultiCurve",
            "MultiPolygon",
            "MultiSurface",
            "GeometryCollection",
            "MultiGeometry");

    private final Vocabulary vocabulary;
    private final GeometryPatterns geometries;

    GeometryProperties(Vocabulary vocabulary, GeometryPatterns geometries) {
        this.vocabulary = vocabulary;
        this.geometries = geometries;
    }

    void apply(QueryRoot root) {
        for (StatementPattern pattern : Rewrites.plainPatterns(root)) {
            IRI property = Rewrites.property(pattern);
            String function = FUNCTIONS.get(property);
            if (function != null) {
                boolean stated = vocabulary.mapped().contains(property);
                Rewrites.derive(pattern, valueOf(function, pattern, stated), stated || geometries.haveOtherForms());
            } else if (property.equals(RDF.TYPE)
                    && pattern.getObjectVar().getValue() instanceof IRI type
                    && Stream.of(Terms.SF, Terms.GML).anyMatch(type.stringValue()::startsWith)) {
                Rewrites.derive(
                        pattern,
                        instancesOf(type, pattern.getSubjectVar()),
                        vocabulary.isMappedByUsers(type) || geometries.haveOtherForms());
            }
        }
    }

    /** Features have the sizes too. A value that is stated stands alone. */
    private TupleExpr valueOf(String function, StatementPattern pattern, boolean stated) {
        Var literal = new Var(Algebra.freshName("wkt"));
        Var subject = pattern.getSubjectVar();
        TupleExpr any = function.contains("/metric")
                ? geometries.preferredOfFeatureOrGeometry(subject, literal)
                : geometries.preferredOfGeometry(subject, literal);
        TupleExpr source = stated ? GeometryPatterns.unlessStated(any, subject, Rewrites.property(pattern)) : any;
        ValueExpr call = new FunctionCall(function, literal);
        Var object = pattern.getObjectVar();
        return object.hasValue()
                ? new Filter(source, new Compare(call, Rewrites.expression(object)))
                : new Filter(
                        new Extension(source, new ExtensionElem(call, object.getName())),
                        new Bound(new Var(object.getName())));
    }

    private TupleExpr instancesOf(IRI type, Var geometry) {
        Set<Value> subclasses = vocabulary.below(type, RDFS.SUBCLASSOF);
        Var literal = new Var(Algebra.freshName("wkt"));
        ValueExpr isOne = GML_CLASSES.entrySet().stream()
                .filter(kind -> subclasses.contains(Terms.iri(Terms.SF + kind.getKey()))
                        || subclasses.contains(Terms.iri(Terms.GML + kind.getValue())))
                .map(Map.Entry::getKey)
                .sorted()
                .<ValueExpr>map(kind -> new Compare(
                        new FunctionCall(Terms.STRDF + "geometryType", literal.clone()),
                        new ValueConstant(Values.literal(kind))))
                .reduce(Or::new)
                .orElseGet(() -> new ValueConstant(BooleanLiteral.FALSE));
        return new Filter(geometries.ofGeometry(geometry, literal), isOne);
    }
}
