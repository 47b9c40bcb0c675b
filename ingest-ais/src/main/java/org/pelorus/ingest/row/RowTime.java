package org.pelorus.ingest.row;

import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The time of a row, as one text, from however many cells it is spread over. */
final class RowTime {
    private static final Pattern CLOCK_ONLY = Pattern.compile("\\d{1,2}[:.]\\d\\d[:.\\d,]*(?: *[A-Za-z+-].*)?|\\d{6}");
    private static final Pattern MIDNIGHT = Pattern.compile("[T ](?:0?0:00(?::00)?|12:00(?::00)? AM)$");
    private static final Pattern SERIAL_DAY = Pattern.compile("\\d{5}");
    private static final Pattern PART_OF_A_DAY = Pattern.compile("0(?:[.,]\\d+)?");

    private RowTime() {}

    /** Null where it has none. */
    static @Nullable String of(Row row) {
        String time = joined(row.text(Column.DATE), row.text(Column.TIME));
        String zone = row.text(Column.TIMEZONE);
        return time == null
                        || zone == null
                        || !Character.isDigit(time.charAt(time.length() - 1))
                        || time.indexOf(':') < 0
                ? time
                : time + " " + zone;
    }

    private static @Nullable String joined(@Nullable String date, @Nullable String time) {
        if (date == null || time == null) {
            return time == null ? date : time;
        }
        if (SERIAL_DAY.matcher(date).matches() && PART_OF_A_DAY.matcher(time).matches()) {
            return date + time.substring(1);
        }
        return CLOCK_ONLY.matcher(time).matches() ? MIDNIGHT.matcher(date).replaceFirst("") + " " + time : time;
    }
}
