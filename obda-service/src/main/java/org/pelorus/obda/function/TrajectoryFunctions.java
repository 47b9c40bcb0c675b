package org.pelorus.obda.function;

import static org.pelorus.obda.function.Parameter.INSTANT;
import static org.pelorus.obda.function.Parameter.LON_LAT;
import static org.pelorus.obda.function.Parameter.PERIOD;

import org.eclipse.rdf4j.model.vocabulary.XSD;
import org.pelorus.obda.geodesy.Distances;
import org.pelorus.obda.geodesy.Motion;
import org.pelorus.obda.value.Terms;

/** Functions of a line with times as M. */
final class TrajectoryFunctions {
    private TrajectoryFunctions() {}

    static void declare(Declarations all) {
        all.function("pelf:positionAt", LON_LAT, INSTANT)
                .gives(
                        Definition.LIKE_FIRST,
                        "position_at({0}, date_part('epoch', {1}))",
                        a -> motion(a, 0).positionAt(Motion.seconds(a.instant(1))));
        all.function("pelf:partDuring", LON_LAT, PERIOD)
                .gives(
                        Definition.LIKE_FIRST,
                        "part_during({0}, date_part('epoch', period_start({1})), date_part('epoch', period_end({1})))",
                        a -> motion(a, 0)
                                .during(
                                        Motion.seconds(a.period(1).start()),
                                        Motion.seconds(a.period(1).end())));
        all.function("pelf:periodsInside", LON_LAT, LON_LAT)
                .gives(
                        Terms.PERIOD_LIST,
                        "periods_inside({0}, {1})",
                        a -> motion(a, 0).periodsInside(a.geometry(1)));
        all.function("pelf:closestApproachTime", LON_LAT, LON_LAT)
                .gives(
                        XSD.DATETIME,
                        "instant_of(closest_approach({0}, {1}))",
                        a -> Motion.instant(motion(a, 0).closestApproach(motion(a, 1))));
        all.function("pelf:closestApproachDistance", LON_LAT, LON_LAT)
                .gives(XSD.DOUBLE, "closest_metres({0}, {1})", a -> {
                    double seconds = motion(a, 0).closestApproach(motion(a, 1));
                    return Distances.metres(
                            motion(a, 0).positionAt(seconds), motion(a, 1).positionAt(seconds));
                });
    }

    private static Motion motion(Arguments a, int index) {
        return new Motion(a.geometry(index));
    }
}
