package org.pelorus.trajectory.grid;

import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Date;
import java.util.GregorianCalendar;
import java.util.Locale;
import java.util.Map;
import java.util.TimeZone;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.pelorus.trajectory.earth.Span;

/** The times of a NetCDF coordinate, by its units as the CF conventions write them: "hours since 2023-07-20 10:00". */
public record CfTime(long originMillis, long unitMillis) {

    private static final Pattern UNITS =
            Pattern.compile("(?i)\\s*(?<unit>[a-z]+)\\s+since\\s+(?<year>\\d{1,4})-(?<month>\\d{1,2})-(?<day>\\d{1,2})"
                    + "(?:[T ]+(?<hour>\\d{1,2})(?::(?<minute>\\d{1,2})(?::(?<second>\\d{1,2}(?:\\.\\d*)?))?)?)?"
                    + "\\s*(?:Z|UTC|GMT|(?<sign>[+-]?)(?<zoneHours>\\d{1,2}):?(?<zoneMinutes>\\d\\d)?)?\\s*");

    private static final Map<String, Long> MILLIS = Map.of(
            "milliseconds?|msecs?|ms",
            1L,
            "seconds?|secs?|s",
            1_000L,
            "minutes?|mins?",
            60_000L,
            "hours?|hrs?|h",
            3_600_000L,
            "days?|d",
            86_400_000L);

    public static boolean isTime(String units) {
        return units.toLowerCase(Locale.ROOT).contains(" since ");
    }

    /** The calendar may be empty. What cannot be put into real dates is refused with an {@link IllegalArgumentException}. */
    @SuppressWarnings("JavaUtilDate") // Only the old calendar is Julian before 1582, as CF's standard one is.
    public static CfTime of(String units, String calendarName) {
        Matcher parts = UNITS.matcher(units);
        Long unit = !parts.matches()
                ? null
                : MILLIS.entrySet().stream()
                        .filter(known -> parts.group("unit").matches("(?i)" + known.getKey()))
                        .map(Map.Entry::getValue)
                        .findFirst()
                        .orElse(null);
        if (unit == null) {
            throw new IllegalArgumentException(
                    "its times are in \"%s\", not in seconds, minutes, hours or days since a date".formatted(units));
        }
        if (!calendarName.matches("(?i)(standard|gregorian|proleptic_gregorian)?")) {
            throw new IllegalArgumentException(
                    "its times are in the calendar \"%s\", which has no real dates".formatted(calendarName));
        }
        GregorianCalendar calendar = new GregorianCalendar(TimeZone.getTimeZone(ZoneOffset.UTC), Locale.ROOT);
        if (calendarName.equalsIgnoreCase("proleptic_gregorian")) {
            calendar.setGregorianChange(new Date(Long.MIN_VALUE));
        }
        calendar.clear();
        calendar.set(
                whole(parts, "year"),
                whole(parts, "month") - 1,
                whole(parts, "day"),
                whole(parts, "hour"),
                whole(parts, "minute"));
        long zone = (whole(parts, "zoneHours") * 60L + whole(parts, "zoneMinutes"))
                * ("-".equals(parts.group("sign")) ? -60_000 : 60_000);
        return new CfTime(
                calendar.getTimeInMillis()
                        - zone
                        + Math.round(1000 * Double.parseDouble(requireNonNullElse(parts.group("second"), "0"))),
                unit);
    }

    private static int whole(Matcher parts, String group) {
        return Integer.parseInt(requireNonNullElse(parts.group(group), "0"));
    }

    /** To the second, unless the unit is finer: a fraction of a day is seldom exact. */
    public Instant at(double value) {
        double millis = originMillis + value * unitMillis;
        if (!(millis > -62_135_596_800_000.0 && millis < Span.LAST)) {
            throw new IllegalArgumentException("its time " + value + " lies outside the years 1 to 9999");
        }
        return Instant.ofEpochMilli(unitMillis > 1_000 ? Math.round(millis / 1000) * 1000 : Math.round(millis));
    }
}
