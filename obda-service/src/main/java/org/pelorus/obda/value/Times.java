package org.pelorus.obda.value;

import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Instants as XML Schema writes them, to the microsecond. One without a zone is in UTC. */
public final class Times {
    /** Stands for "until changed", the end of what still holds. */
    public static final Instant UC = Instant.parse("9999-12-31T23:59:59Z");

    /** Stands for the start of what has always held. */
    public static final Instant EARLIEST = Instant.parse("0001-01-01T00:00:00Z");

    private static final Pattern FORM = Pattern.compile(
            "(\\d{4}-\\d\\d-\\d\\d)(?:[T ](\\d\\d):(\\d\\d)(?::(\\d\\d(?:\\.\\d+)?))?)?(Z|[+-]\\d\\d(?::?\\d\\d)?)?");
    private static final DateTimeFormatter SHORTEST =
            new DateTimeFormatterBuilder().appendInstant(-1).toFormatter(Locale.ROOT);

    private Times() {}

    /** A date is its first instant in UTC. */
    public static Instant parse(String text) {
        Matcher form = FORM.matcher(text.strip());
        try {
            if (!form.matches()) {
                throw new DateTimeException("it is not of the form 2024-05-01T12:00:00Z");
            }
            LocalDate day = LocalDate.parse(form.group(1));
            if (form.group(2) == null) {
                return day.atStartOfDay(ZoneOffset.UTC).toInstant();
            }
            BigDecimal seconds = new BigDecimal(requireNonNullElse(form.group(4), "0"));
            int minutes = 60 * Integer.parseInt(form.group(2)) + Integer.parseInt(form.group(3));
            if (seconds.intValue() > 59
                    || Integer.parseInt(form.group(3)) > 59
                    || 60 * minutes + seconds.doubleValue() > 86_400) {
                throw new DateTimeException("there is no such time of day");
            }
            return day.atStartOfDay(ZoneOffset.of(requireNonNullElse(form.group(5), "Z")))
                    .plusMinutes(minutes)
                    .toInstant()
                    .plus(duration(seconds));
        } catch (DateTimeException e) {
            throw new IllegalArgumentException("\"%s\" is not a time: %s".formatted(text, e.getMessage()), e);
        }
    }

    public static String write(Instant time) {
        return SHORTEST.format(time).replaceFirst("^\\+", "");
    }

    public static Duration duration(BigDecimal seconds) {
        return Duration.of(
                seconds.movePointRight(6).setScale(0, RoundingMode.HALF_EVEN).longValueExact(), ChronoUnit.MICROS);
    }

    public static BigDecimal seconds(Duration length) {
        return BigDecimal.valueOf(length.getSeconds()).add(BigDecimal.valueOf(length.getNano(), 9));
    }
}
