package org.pelorus.ingest.text;

import static java.util.Objects.requireNonNullElse;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Times in ISO 8601, as users give them for periods. Without an offset they are in UTC; a date means its start. */
public final class Instants {
    private static final Pattern FORM = Pattern.compile(
            "(\\d{4})[-/](\\d\\d)[-/](\\d\\d)(?:[T ](\\d\\d:\\d\\d(?::\\d\\d(?:\\.\\d{1,9})?)?))?(?:Z|([-+ ]\\d\\d(?::?\\d\\d)?))?");

    private Instants() {}

    /** To the millisecond. Anything else is refused with an {@link IllegalArgumentException}. */
    public static Instant parse(String text) {
        String refusal = "\"" + text + "\" is not a time such as 2025-06-01T06:00:00Z";
        Matcher parts = FORM.matcher(text.strip().toUpperCase(Locale.ROOT));
        if (!parts.matches()) {
            throw new IllegalArgumentException(refusal);
        }
        try {
            // The plus sign of an offset arrives as a space from a URL that was typed by hand.
            return LocalDate.parse(String.join("-", parts.group(1), parts.group(2), parts.group(3)))
                    .atTime(LocalTime.parse(requireNonNullElse(parts.group(4), "00:00")))
                    .toInstant(ZoneOffset.of(
                            requireNonNullElse(parts.group(5), "Z").replace(' ', '+')))
                    .truncatedTo(ChronoUnit.MILLIS);
        } catch (DateTimeException e) {
            throw new IllegalArgumentException(refusal, e);
        }
    }
}
