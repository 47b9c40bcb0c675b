package org.pelorus.obda.function;

import java.time.Instant;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.vocabulary.XSD;
import org.jspecify.annotations.Nullable;

/** The values of imported grids. */
final class GridFunctions {

    private static final String CALL = "grid_value({0}, {1}, {2})";

    private GridFunctions() {}

    static void declare(Declarations all) {
        all.function("pelf:gridValue", Parameter.TEXT, Parameter.LON_LAT, Parameter.INSTANT)
                .gives(XSD.DOUBLE, CALL, a -> value(a, a.instant(2)));
        all.function("pelf:gridValue", Parameter.TEXT, Parameter.LON_LAT)
                .gives(XSD.DOUBLE, CALL.replace("{2}", "NULL"), a -> value(a, null));
    }

    private static double value(Arguments a, @Nullable Instant time) {
        return a.environment()
                .number(Declarations.fill(
                        CALL,
                        Stream.of(a.text(0), a.shape(1), time)
                                .map(value -> Operand.of(value == null ? "NULL" : Operand.literal(value)))
                                .toList()));
    }
}
