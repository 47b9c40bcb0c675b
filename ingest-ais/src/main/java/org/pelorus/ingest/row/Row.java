package org.pelorus.ingest.row;

import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.pelorus.ingest.text.Numbers;

/** The values of one record, by column. Blanks and the words that stand for them are not held. */
public final class Row {

    private static final int LAST_MESSAGE_TYPE = 27;
    private static final Pattern USUAL_UNIT = Pattern.compile("(?i)(?<=\\d) ?(?:°|deg|kn|kts?|knots|m)$");
    private static final int LONGEST_PLACEHOLDER = 13;
    private static final Set<String> PLACEHOLDERS = Set.of(
            "",
            "-",
            "--",
            "?",
            "na",
            "n/a",
            "#n/a",
            "<na>",
            "nan",
            "nat",
            "none",
            "null",
            "nil",
            "\\n",
            "unknown",
            "unknown value",
            "undefined",
            "not available");

    private final Map<Column, String> values = new EnumMap<>(Column.class);
    private final Map<Column, Double> factors = new EnumMap<>(Column.class);

    /** Of several values for a column, the first stands. */
    public void put(Column column, String value, double factor) {
        Column actual = meaning(column, value);
        if (!isPlaceholder(column, value) && values.putIfAbsent(actual, value) == null && factor != 1) {
            factors.put(actual, factor);
        }
    }

    public void put(Column column, String value) {
        put(column, value, 1);
    }

    private static Column meaning(Column column, String value) {
        if (column == Column.TYPE) {
            long code = Numbers.identifier(value);
            boolean ofMessage = code >= 1 && code <= LAST_MESSAGE_TYPE;
            return ofMessage ? Column.MESSAGE_TYPE : Wording.kind(value) != null ? Column.KIND : Column.SHIP_TYPE;
        }
        // Some sources call the second of the minute "timestamp".
        return column == Column.TIME && value.length() <= 2 && Numbers.identifier(value) >= 0 ? Column.SECOND : column;
    }

    private static boolean isPlaceholder(Column column, String value) {
        return value.length() <= LONGEST_PLACEHOLDER
                && PLACEHOLDERS.contains(value.toLowerCase(Locale.ROOT))
                && !(column == Column.NAME && value.equals("NAN"));
    }

    public @Nullable String text(Column column) {
        return values.get(column);
    }

    /** In knots or metres where it has a unit; NaN where it is absent or no number. */
    double number(Column column) {
        String text = values.get(column);
        if (text == null) {
            return Double.NaN;
        }
        double plain = Numbers.decimal(text) * factors.getOrDefault(column, 1.0);
        return Double.isNaN(plain) ? Numbers.decimal(USUAL_UNIT.matcher(text).replaceFirst("")) : plain;
    }

    /** A whole number from 0 up; -1 where it is absent or anything else. */
    int code(Column column) {
        String text = values.get(column);
        long code = text == null ? -1 : Numbers.identifier(text);
        return code > Integer.MAX_VALUE ? -1 : (int) code;
    }
}
