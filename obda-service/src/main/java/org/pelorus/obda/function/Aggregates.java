package org.pelorus.obda.function;

import static org.pelorus.obda.function.Definition.LIKE_FIRST;
import static org.pelorus.obda.function.Parameter.LON_LAT;
import static org.pelorus.obda.function.Parameter.PERIOD;

import org.pelorus.obda.value.Period;
import org.pelorus.obda.value.Terms;

/** The aggregates of geometries and of periods. In their SQL, {0} stands once, as the argument of an aggregate. */
final class Aggregates {
    private Aggregates() {}

    static void declare(Declarations all) {
        all.function("geof:aggUnion strdf:union", LON_LAT)
                .gives(LIKE_FIRST, "ST_Union({0})", a -> Overlays.union(a.geometries()));
        all.function("strdf:intersection", LON_LAT)
                .gives(
                        LIKE_FIRST,
                        "intersection_of_all(array_agg({0}))",
                        a -> a.geometries().stream()
                                .reduce(Overlays::intersection)
                                .orElseThrow());
        all.function("geof:aggBoundingBox strdf:extent", LON_LAT)
                .gives(
                        LIKE_FIRST,
                        "ST_SetSRID(ST_Extent({0})::geometry, 4326)",
                        a -> Overlays.collection(a.geometries()).getEnvelope());
        all.function("geof:aggBoundingCircle", LON_LAT)
                .gives(
                        LIKE_FIRST,
                        "bounding_circle(ST_Collect({0}))",
                        a -> Overlays.boundingCircle(Overlays.collection(a.geometries())));
        all.function("geof:aggCentroid", LON_LAT)
                .gives(
                        LIKE_FIRST,
                        "ST_Centroid(ST_Collect({0}))",
                        a -> Overlays.collection(a.geometries()).getCentroid());
        all.function("geof:aggConvexHull", LON_LAT)
                .gives(
                        LIKE_FIRST,
                        "ST_ConvexHull(ST_Collect({0}))",
                        a -> Overlays.collection(a.geometries()).convexHull());
        all.function("geof:aggConcaveHull", LON_LAT)
                .gives(
                        LIKE_FIRST,
                        "concave_hull(ST_Union({0}), " + GeometryFunctions.CONCAVITY + ")",
                        a -> Overlays.concaveHull(Overlays.union(a.geometries()), GeometryFunctions.CONCAVITY));
        all.function("strdf:intersectAll", PERIOD)
                .gives(
                        Terms.PERIOD,
                        "nullif(range_intersect_agg({0}), 'empty')",
                        a -> a.periods().reduce(Period::intersection).orElseThrow());
        all.function("strdf:maximalPeriod", PERIOD)
                .gives(
                        Terms.PERIOD,
                        "range_merge(range_agg({0}))",
                        a -> a.periods().reduce(Period::span).orElseThrow());
    }
}
