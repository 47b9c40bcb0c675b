package org.pelorus.obda.value;

import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.function.IntToLongFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** An xsd:duration. */
public record Lapse(long months, Duration rest) {
    private static final Pattern FORM = Pattern.compile(
            "(-?)P(?=.)(?:(\\d{1,4})Y)?(?:(\\d{1,6})M)?(?:(\\d{1,7})D)?(?:T(?=.)(?:(\\d{1,9})H)?(?:(\\d{1,10})M)?(?:(\\d{1,12}(?:\\.\\d+)?)S)?)?");

    public static Lapse parse(String text) {
        Matcher form = FORM.matcher(text.strip());
        if (!form.matches()) {
            throw new IllegalArgumentException("\"" + text + "\" is not a duration such as PT1H30M");
        }
        IntToLongFunction field = group -> Long.parseLong(requireNonNullElse(form.group(group), "0"));
        Lapse lapse = new Lapse(
                12 * field.applyAsLong(2) + field.applyAsLong(3),
                Times.duration(new BigDecimal(requireNonNullElse(form.group(7), "0")))
                        .plusDays(field.applyAsLong(4))
                        .plusHours(field.applyAsLong(5))
                        .plusMinutes(field.applyAsLong(6)));
        return form.group(1).isEmpty() ? lapse : lapse.negated();
    }

    public Lapse negated() {
        return new Lapse(-months, rest.negated());
    }

    public Instant after(Instant time) {
        return time.atOffset(ZoneOffset.UTC).plusMonths(months).plus(rest).toInstant();
    }

    /** With a month as 30 days, as PostgreSQL compares intervals. */
    public Duration nominal() {
        return rest.plusDays(30 * months);
    }

    /** The canonical form of an xsd:dayTimeDuration. */
    public static String write(Duration length) {
        Duration size = length.abs();
        String days = size.toDays() == 0 ? "" : size.toDays() + "D";
        Duration time = size.minusDays(size.toDays());
        return (length.isNegative() ? "-P" : "P")
                + days
                + (time.isZero() && !days.isEmpty() ? "" : time.toString().substring(1));
    }
}
