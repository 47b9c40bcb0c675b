package org.pelorus.obda.function;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Value;
import org.pelorus.obda.value.GeometryFormat;
import org.pelorus.obda.value.Lapse;
import org.pelorus.obda.value.Shape;
import org.pelorus.obda.value.Terms;
import org.pelorus.obda.value.Times;

/** Reads and writes the values of one query. It remembers the last geometries that it read, constants among them. */
public final class Literals {
    private static final int REMEMBERED = 256;

    private record Reading(Parameter parameter, Value term) {}

    private record Placing(Shape shape, int crs) {}

    private final Environment environment;
    private final Map<Reading, Object> read = new HashMap<>();
    private final Map<Placing, Shape> placed = new HashMap<>();

    public Literals(Environment environment) {
        this.environment = environment;
    }

    Environment environment() {
        return environment;
    }

    Object read(Parameter parameter, Value term) {
        Function<Reading, Object> reader = key ->
                parameter.read(term.stringValue(), Parameter.typeOf(term), environment.systems(), environment::now);
        Reading reading = new Reading(parameter, term);
        return parameter.isGeometry() ? remember(read, reading, reader) : reader.apply(reading);
    }

    Shape in(Shape shape, int crs) {
        return shape.srid() == Shape.sridOf(crs)
                ? new Shape(shape.geometry(), crs)
                : remember(
                        placed,
                        new Placing(shape, crs),
                        key -> new Shape(
                                environment.transform(shape.geometry(), shape.srid(), Shape.sridOf(crs)), crs));
    }

    private static <K, V> V remember(Map<K, V> memory, K key, Function<K, V> maker) {
        if (memory.size() > REMEMBERED) {
            memory.clear();
        }
        return memory.computeIfAbsent(key, maker);
    }

    Literal write(Object value, IRI type) {
        String text;
        if (value instanceof Shape shape) {
            text = requireNonNull(GeometryFormat.of(type)).write(shape, environment.systems());
        } else if (value instanceof Instant time) {
            text = Times.write(time);
        } else if (value instanceof Duration length) {
            text = Lapse.write(length);
        } else if (value instanceof Double number) {
            text = BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
        } else if (value instanceof List<?> items) {
            text = items.stream().map(Object::toString).collect(Collectors.joining(" "));
        } else {
            text = value.toString();
        }
        return Terms.literal(text, type);
    }
}
