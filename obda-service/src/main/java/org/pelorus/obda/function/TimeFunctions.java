package org.pelorus.obda.function;

import static java.util.Objects.requireNonNullElse;
import static org.pelorus.obda.function.Parameter.INSTANT;
import static org.pelorus.obda.function.Parameter.LAPSE;
import static org.pelorus.obda.function.Parameter.PERIOD;

import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.eclipse.rdf4j.model.vocabulary.XSD;
import org.pelorus.obda.value.Lapse;
import org.pelorus.obda.value.Period;
import org.pelorus.obda.value.Terms;
import org.pelorus.obda.value.Times;

/** The making of periods, and the operators on times and durations. */
final class TimeFunctions {
    private TimeFunctions() {}

    static void declare(Declarations all) {
        periods(all);
        operators(all);
    }

    private static void periods(Declarations all) {
        // A triple that holds at an instant has a period of no length as its valid time.
        all.function("strdf:period", PERIOD, PERIOD)
                .gives(
                        Terms.PERIOD,
                        operands -> "period_between(%s, %s, '[)')"
                                .formatted(instantSql(operands.get(0)), instantSql(operands.get(1))),
                        a -> new Period(instant(a.period(0)), true, instant(a.period(1)), false));
        all.function("strdf:period_start", PERIOD)
                .gives(XSD.DATETIME, "period_start({0})", a -> a.period(0).start());
        all.function("strdf:period_end", PERIOD)
                .gives(XSD.DATETIME, "period_end({0})", a -> a.period(0).end());
        all.function("strdf:period_intersect", PERIOD, PERIOD)
                .gives(
                        Terms.PERIOD,
                        "nullif({0} * {1}, 'empty')",
                        a -> a.period(0).intersection(a.period(1)));
        all.function("strdf:period_union", PERIOD, PERIOD)
                .gives(Terms.PERIOD, "sole_period(multirange({0}) + multirange({1}))", a -> {
                    if (!a.period(0).intersects(a.period(1)) && !a.period(0).isAdjacentTo(a.period(1))) {
                        throw new IllegalArgumentException("there is a gap between them");
                    }
                    return a.period(0).span(a.period(1));
                });
        all.function("strdf:period_minus strdf:minus", PERIOD, PERIOD)
                .gives(
                        Terms.PERIOD,
                        "sole_period(multirange({0}) - multirange({1}))",
                        a -> a.period(0).minus(a.period(1)));
        all.function("pelf:span", PERIOD, PERIOD)
                .gives(Terms.PERIOD, "range_merge({0}, {1})", a -> a.period(0).span(a.period(1)));
        all.function("pelf:secondsBetween", PERIOD, PERIOD)
                .gives(XSD.DOUBLE, "seconds_between({0}, {1})", a -> secondsBetween(a.period(0), a.period(1)));
        all.function("pelf:seconds", LAPSE)
                .gives(XSD.DOUBLE, "date_part('epoch', {0} + interval '0')", a -> seconds(a.lapse(0)));
        all.function("pelf:seconds", PERIOD).gives(XSD.DOUBLE, "date_part('epoch', upper({0}) - lower({0}))", a -> {
            if (a.period(0).end().equals(Times.UC)) {
                throw new IllegalArgumentException("it has not ended");
            }
            return Times.seconds(
                            Duration.between(a.period(0).start(), a.period(0).end()))
                    .doubleValue();
        });
    }

    private static String instantSql(Operand period) {
        return requireNonNullElse(
                period.instant(),
                "CASE WHEN period_start(%1$s) = period_end(%1$s) THEN period_start(%1$s) END".formatted(period.sql()));
    }

    private static Instant instant(Period period) {
        if (!period.start().equals(period.end())) {
            throw new IllegalArgumentException("it is not an instant");
        }
        return period.start();
    }

    private static double secondsBetween(Period first, Period second) {
        return Times.seconds(Collections.max(List.of(
                        Duration.ZERO,
                        Duration.between(first.end(), second.start()),
                        Duration.between(second.end(), first.start()))))
                .doubleValue();
    }

    /** With a year as 365.25 days and a month as 30, as PostgreSQL has them. */
    private static double seconds(Lapse lapse) {
        long years = lapse.months() / 12;
        return Times.seconds(lapse.nominal()).doubleValue() + years * 5.25 * 86_400;
    }

    private static void operators(Declarations all) {
        all.function("-", INSTANT, INSTANT)
                .gives(XSD.DAYTIMEDURATION, "{0} - {1}", a -> Duration.between(a.instant(1), a.instant(0)));
        all.function("-", INSTANT, LAPSE)
                .gives(XSD.DATETIME, "{0} - {1}", a -> a.lapse(1).negated().after(a.instant(0)));
        all.function("+", INSTANT, LAPSE)
                .gives(XSD.DATETIME, "{0} + {1}", a -> a.lapse(1).after(a.instant(0)));
        all.function("+", LAPSE, INSTANT)
                .gives(XSD.DATETIME, "{1} + {0}", a -> a.lapse(0).after(a.instant(1)));
        all.function("+", LAPSE, LAPSE)
                .gives(
                        XSD.DAYTIMEDURATION,
                        "{0} + {1}",
                        a -> Times.duration(BigDecimal.valueOf(seconds(a.lapse(0)) + seconds(a.lapse(1)))));
        all.function("-", LAPSE, LAPSE)
                .gives(
                        XSD.DAYTIMEDURATION,
                        "{0} - {1}",
                        a -> Times.duration(BigDecimal.valueOf(seconds(a.lapse(0)) - seconds(a.lapse(1)))));
        Map.of("<", -1, "=", 0, ">", 1).forEach((sign, order) -> {
            String sql = "{0} " + sign + " {1}";
            all.function(sign, INSTANT, INSTANT)
                    .gives(XSD.BOOLEAN, sql, a -> Integer.signum(a.instant(0).compareTo(a.instant(1))) == order);
            all.function(sign, LAPSE, LAPSE)
                    .gives(
                            XSD.BOOLEAN,
                            sql,
                            a -> Integer.signum(a.lapse(0)
                                            .nominal()
                                            .compareTo(a.lapse(1).nominal()))
                                    == order);
        });
        all.function("=", PERIOD, PERIOD)
                .gives(XSD.BOOLEAN, "{0} = {1}", a -> a.period(0).equals(a.period(1)));
    }
}
