package org.pelorus.obda.function;

import static org.pelorus.obda.function.Parameter.SHAPE;
import static org.pelorus.obda.function.Parameter.TEXT;

import java.util.Locale;
import java.util.Map;
import java.util.function.BiPredicate;
import java.util.function.Supplier;
import org.eclipse.rdf4j.model.vocabulary.XSD;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.operation.relateng.RelateNG;
import org.locationtech.jts.operation.relateng.RelatePredicate;
import org.locationtech.jts.operation.relateng.TopologyPredicate;

/** The relations of Simple Features, Egenhofer and RCC8, and those of boxes. All are in the plane. */
final class TopologyFunctions {
    private static final String MATRIX = "[TF*012]{9}";

    private final Declarations all;

    private TopologyFunctions(Declarations all) {
        this.all = all;
    }

    static void declare(Declarations all) {
        TopologyFunctions family = new TopologyFunctions(all);
        family.simpleFeatures();
        family.matrices();
        family.boxes();
    }

    private void simpleFeatures() {
        all.function("geof:sfEquals geof:ehEquals strdf:equals", SHAPE, SHAPE)
                .testsMeeting(
                        "ST_Equals({0}, {1})",
                        a -> (a.geometry(0).isEmpty() && a.geometry(1).isEmpty())
                                || RelateNG.relate(a.geometry(0), a.geometry(1), RelatePredicate.equalsTopo()));
        named("geof:sfDisjoint geof:ehDisjoint strdf:disjoint", "NOT ST_Intersects", RelatePredicate::disjoint);
        named("geof:sfIntersects strdf:intersects", "ST_Intersects", RelatePredicate::intersects);
        named("geof:sfTouches geof:ehMeet strdf:touches", "ST_Touches", RelatePredicate::touches);
        named("geof:sfCrosses strdf:crosses", "ST_Crosses", RelatePredicate::crosses);
        named("geof:sfWithin strdf:within", "ST_Within", RelatePredicate::within);
        named("geof:sfContains strdf:contains", "ST_Contains", RelatePredicate::contains);
        named("geof:sfOverlaps strdf:overlaps", "ST_Overlaps", RelatePredicate::overlaps);
    }

    private void named(String names, String postgis, Supplier<TopologyPredicate> predicate) {
        all.function(names, SHAPE, SHAPE)
                .gives(
                        XSD.BOOLEAN,
                        narrowed(postgis + "({0}, {1})", postgis.startsWith("ST_")),
                        a -> RelateNG.relate(a.geometry(0), a.geometry(1), predicate.get()));
    }

    private void matrices() {
        Map.of(
                        "ehOverlap",
                        "T*T***T**",
                        "ehCovers",
                        "T*TFT*FF*",
                        "ehCoveredBy",
                        "TFF*TFT**",
                        "ehInside",
                        "TFF*FFT**",
                        "ehContains",
                        "T*TFF*FF*")
                .forEach((name, matrix) -> all.function("geof:" + name, SHAPE, SHAPE)
                        .testsMeeting(relate(matrix), a -> relates(a, matrix)));
        Map.of(
                        "eq",
                        "TFFFTFFFT",
                        "dc",
                        "FFTFFTTTT",
                        "ec",
                        "FFTFTTTTT",
                        "po",
                        "TTTTTTTTT",
                        "tppi",
                        "TTTFTTFFT",
                        "tpp",
                        "TFFTTFTTT",
                        "ntpp",
                        "TFFTFFTTT",
                        "ntppi",
                        "TTTFFTFFT")
                .forEach((name, matrix) -> all.function("geof:rcc8" + name, SHAPE, SHAPE)
                        .gives(
                                XSD.BOOLEAN,
                                narrowed(
                                        relate(matrix) + " AND ST_Dimension({0}) + ST_Dimension({1}) = 4",
                                        meet(matrix)),
                                a -> a.geometry(0).getDimension()
                                                        + a.geometry(1).getDimension()
                                                == 4
                                        && relates(a, matrix)));
        all.function("geof:relate strdf:relate", SHAPE, SHAPE, TEXT)
                .gives(
                        XSD.BOOLEAN,
                        operands -> operands.get(2).constant() instanceof String matrix && matrix.matches(MATRIX)
                                ? narrowed(relate(matrix), meet(matrix)).of(operands)
                                : Declarations.fill(
                                        "CASE WHEN upper({2}) ~ '^[TF*012]+$' AND length({2}) = 9 THEN relates({0}, {1}, upper({2})) END",
                                        operands),
                        a -> relates(a, a.text(2).toUpperCase(Locale.ROOT)));
    }

    private static Definition.SqlForm narrowed(String sql, boolean meet) {
        return operands -> meet ? Declarations.meeting(sql, operands) : Declarations.fill(sql, operands);
    }

    private static boolean meet(String matrix) {
        return !(matrix.substring(0, 2) + matrix.substring(3, 5)).matches("[F*]+");
    }

    /** ST_Relate uses no index, so a matrix that has the two meet also asks for their boxes to. */
    private static String relate(String matrix) {
        return (meet(matrix) ? "{0} && {1} AND " : "") + "relates({0}, {1}, '" + matrix + "')";
    }

    private static boolean relates(Arguments a, String matrix) {
        if (!matrix.matches(MATRIX)) {
            throw new IllegalArgumentException("it is not a DE-9IM pattern");
        }
        return RelateNG.relate(a.geometry(0), a.geometry(1)).matches(matrix);
    }

    /** The operators have the index, but compare rounded boxes. */
    private void boxes() {
        String covers = "ST_Covers(ST_Envelope({0}), ST_Envelope({1}))";
        box("mbbIntersects", "{0} && {1} AND ST_Intersects(ST_Envelope({0}), ST_Envelope({1}))", Envelope::intersects);
        box("mbbContains", "{0} && {1} AND " + covers, Envelope::covers);
        box("mbbWithin", "{0} && {1} AND ST_Covers(ST_Envelope({1}), ST_Envelope({0}))", (a, b) -> b.covers(a));
        box("mbbEquals", "{0} && {1} AND ST_Equals(ST_Envelope({0}), ST_Envelope({1}))", Envelope::equals);
        box("left", "{0} &< {1} AND ST_XMax({0}) < ST_XMin({1})", (a, b) -> a.getMaxX() < b.getMinX());
        box("right", "{0} &> {1} AND ST_XMin({0}) > ST_XMax({1})", (a, b) -> a.getMinX() > b.getMaxX());
        box("below", "{0} &<| {1} AND ST_YMax({0}) < ST_YMin({1})", (a, b) -> a.getMaxY() < b.getMinY());
        box("above", "{0} |&> {1} AND ST_YMin({0}) > ST_YMax({1})", (a, b) -> a.getMinY() > b.getMaxY());
    }

    private void box(String name, String sql, BiPredicate<Envelope, Envelope> relation) {
        all.function("strdf:" + name, SHAPE, SHAPE)
                .gives(
                        XSD.BOOLEAN,
                        narrowed(sql, name.startsWith("mbb")),
                        a -> a.geometries().stream().noneMatch(Geometry::isEmpty)
                                && relation.test(
                                        a.geometry(0).getEnvelopeInternal(),
                                        a.geometry(1).getEnvelopeInternal()));
    }
}
