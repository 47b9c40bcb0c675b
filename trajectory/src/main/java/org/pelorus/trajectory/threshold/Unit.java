package org.pelorus.trajectory.threshold;

import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.pelorus.ingest.text.Amounts;
import org.pelorus.trajectory.earth.Earth;

/** What a threshold measures. */
public enum Unit {
    /** Held in milliseconds. */
    TIME("a duration such as 90s, 15m or 3h"),
    /** Held in metres. */
    DISTANCE("a distance such as 500m, 3km or 0.1nm"),
    KNOTS("a speed in knots, such as 2.5"),
    DEGREES("an angle in degrees, such as 45"),
    COUNT("a whole number");

    private static final Pattern AMOUNT = Pattern.compile("(\\d{1,9}(?:\\.\\d{1,6})?) ?([a-z]*)");
    private static final Map<String, Double> METRES =
            Map.of("", 1.0, "m", 1.0, "km", 1000.0, "nm", Earth.METRES_PER_MILE);

    private final String expected;

    Unit(String expected) {
        this.expected = expected;
    }

    /** Refuses what is not an amount of this kind, with an {@link IllegalArgumentException}. */
    public double parse(String text) {
        if (this == TIME) {
            return (double) Amounts.duration(text).toMillis();
        }
        Map<String, Double> suffixes =
                this == DISTANCE ? METRES : this == KNOTS ? Map.of("", 1.0, "kn", 1.0) : Map.of("", 1.0);
        Matcher parts = AMOUNT.matcher(text.toLowerCase(Locale.ROOT));
        Double scale = parts.matches() ? suffixes.get(parts.group(2)) : null;
        if (scale == null || (this == COUNT && text.contains("."))) {
            throw new IllegalArgumentException("'" + text + "' is not " + expected);
        }
        return Double.parseDouble(parts.group(1)) * scale;
    }
}
