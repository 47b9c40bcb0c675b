package org.pelorus.obda.function;

import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Geometry;
import org.pelorus.obda.value.Lapse;
import org.pelorus.obda.value.Measure;
import org.pelorus.obda.value.Period;
import org.pelorus.obda.value.Shape;

/** The arguments of a call in memory, each as its {@link Parameter} reads it. An aggregate has one for each member. */
record Arguments(List<Object> values, Environment environment) {
    Shape shape(int index) {
        return (Shape) values.get(index);
    }

    Geometry geometry(int index) {
        return shape(index).geometry();
    }

    Period period(int index) {
        return (Period) values.get(index);
    }

    Instant instant(int index) {
        return (Instant) values.get(index);
    }

    Lapse lapse(int index) {
        return (Lapse) values.get(index);
    }

    double number(int index) {
        return ((Number) values.get(index)).doubleValue();
    }

    String text(int index) {
        return (String) values.get(index);
    }

    /** Metres where the function was called without one. */
    Measure unit(int index) {
        return index < values.size() ? (Measure) values.get(index) : Measure.METRE;
    }

    List<Geometry> geometries() {
        return values.stream().map(value -> ((Shape) value).geometry()).toList();
    }

    Stream<Period> periods() {
        return values.stream().map(Period.class::cast);
    }
}
