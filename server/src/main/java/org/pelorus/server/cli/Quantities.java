package org.pelorus.server.cli;

import java.time.Duration;
import java.time.Instant;
import java.util.function.Function;
import org.pelorus.ingest.text.Amounts;
import org.pelorus.ingest.text.Instants;
import org.pelorus.trajectory.threshold.Unit;
import picocli.CommandLine;
import picocli.CommandLine.TypeConversionException;

/** Durations, sizes and counts as users type them. */
final class Quantities {
    private Quantities() {}

    static Duration duration(String text) {
        return parse(text, Amounts::duration);
    }

    static final class Size implements CommandLine.ITypeConverter<Long> {
        @Override
        public Long convert(String text) {
            return parse(text, Amounts::bytes);
        }
    }

    static final class Distance implements CommandLine.ITypeConverter<Double> {
        @Override
        public Double convert(String text) {
            return parse(text, Unit.DISTANCE::parse);
        }
    }

    static final class Time implements CommandLine.ITypeConverter<Instant> {
        @Override
        public Instant convert(String text) {
            return parse(text, Instants::parse);
        }
    }

    static final class Count implements CommandLine.ITypeConverter<Integer> {
        @Override
        public Integer convert(String text) {
            if (!text.matches("[1-9]\\d{0,3}")) {
                throw new TypeConversionException("'" + text + "' is not a number from 1 to 9999");
            }
            return Integer.valueOf(text);
        }
    }

    static final class Port implements CommandLine.ITypeConverter<Integer> {
        @Override
        public Integer convert(String text) {
            if (!text.matches("\\d{1,5}") || Integer.parseInt(text) > 65_535) {
                throw new TypeConversionException("'" + text + "' is not a port from 0 to 65535");
            }
            return Integer.valueOf(text);
        }
    }

    private static <T> T parse(String text, Function<String, T> parser) {
        try {
            return parser.apply(text);
        } catch (IllegalArgumentException e) {
            throw new TypeConversionException(e.getMessage());
        }
    }
}
