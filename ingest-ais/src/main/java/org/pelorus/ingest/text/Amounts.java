package org.pelorus.ingest.text;

import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Durations and sizes as users type them. What is none, or zero, is refused with an example. */
public final class Amounts {
    private static final Pattern AMOUNT = Pattern.compile("(\\d{1,9}(?:\\.\\d{1,3})?) ?([a-zA-Z]*)");
    private static final Map<String, Long> MILLIS =
            Map.of("ms", 1L, "", 1_000L, "s", 1_000L, "m", 60_000L, "min", 60_000L, "h", 3_600_000L, "d", 86_400_000L);
    private static final Map<String, Long> BYTES =
            Map.of("", 1L, "kb", 1L << 10, "mb", 1L << 20, "gb", 1L << 30, "tb", 1L << 40);

    private Amounts() {}

    public static Duration duration(String text) {
        return Duration.ofMillis(scaled(text, MILLIS, "a duration such as 90s, 15m or 3h"));
    }

    public static long bytes(String text) {
        return scaled(text, BYTES, "a size such as 500MB or 20GB");
    }

    private static long scaled(String text, Map<String, Long> units, String expected) {
        Matcher parts = AMOUNT.matcher(text);
        Long unit = parts.matches() ? units.get(parts.group(2).toLowerCase(Locale.ROOT)) : null;
        long amount = unit == null ? 0 : Math.round(Double.parseDouble(parts.group(1)) * unit);
        if (amount == 0) {
            throw new IllegalArgumentException("'" + text + "' is not " + expected);
        }
        return amount;
    }
}
