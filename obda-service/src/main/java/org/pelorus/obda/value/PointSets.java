package org.pelorus.obda.value;

import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.pelorus.obda.constraint.Formula;
import org.pelorus.obda.constraint.FormulaWriter;

/** Times as strdf:SemiLinearPointSet has them, where t counts seconds since 1970. */
public final class PointSets {
    private static final int TIME_AXIS = 2;
    private static final BigDecimal FIRST = seconds(Times.EARLIEST);
    private static final BigDecimal LAST = seconds(Times.UC);

    private PointSets() {}

    /** The longest ones, in order. What is unbounded has always held, or holds until changed. */
    public static List<Period> periods(Formula formula) {
        return Period.coalesced(
                formula.intervals().stream().map(PointSets::period).toList());
    }

    private static Period period(Formula.Interval interval) {
        return new Period(
                instant(requireNonNullElse(interval.from(), FIRST)),
                interval.includesFrom(),
                instant(requireNonNullElse(interval.to(), LAST)),
                interval.includesTo());
    }

    public static Instant instant(BigDecimal seconds) {
        if (seconds.compareTo(FIRST) < 0 || seconds.compareTo(LAST) > 0) {
            throw new IllegalArgumentException("t counts seconds since 1970, and %s is outside the years 1 to 9999"
                    .formatted(seconds.toPlainString()));
        }
        return Instant.EPOCH.plus(Times.duration(seconds));
    }

    public static String write(Period period) {
        return FormulaWriter.of(
                List.of(new Formula.Interval(
                        period.start().equals(Times.EARLIEST) ? null : seconds(period.start()), period.includesStart(),
                        period.end().equals(Times.UC) ? null : seconds(period.end()), period.includesEnd())),
                TIME_AXIS);
    }

    private static BigDecimal seconds(Instant time) {
        return Times.seconds(Duration.between(Instant.EPOCH, time));
    }

    /** Throws an IllegalArgumentException that says which limit the text is beyond, if any. */
    public static void check(String text) {
        Formula formula = Formula.parse(text);
        if (formula.isOfTimeAlone()) {
            periods(formula);
        } else {
            formula.geometry(Shape.FACTORY);
        }
    }
}
