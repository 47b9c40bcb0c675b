package org.pelorus.ingest.text;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.Month;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.pelorus.ingest.report.BadLine;
import org.pelorus.ingest.report.Reason;

/**
 * Reads an instant in any usual spelling: ISO 8601 and its looser relatives, day or month first, with month names or
 * AM and PM, compact digits, Unix epochs from seconds to nanoseconds, and spreadsheet serial days.
 *
 * <p>A date with dots has the day first. Where slashes or dashes leave the order open, the {@link DateOrder.Source}
 * is asked. Not safe for several threads.
 */
public final class TimeParser {
    private static final Instant EARLIEST = Instant.parse("1990-01-01T00:00:00Z");
    private static final Instant LATEST = Instant.parse("2100-01-01T00:00:00Z");
    private static final long SPREADSHEET_DAYS_TO_1970 = 25_569;

    private static final String WEEKDAY = "(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? +)?";
    private static final String CLOCK = "(?<hour>\\d{1,2})[:.](?<minute>\\d\\d)"
            + "(?:[:.](?<second>\\d\\d)(?:[.,:](?<fraction>\\d+))?)?(?: *(?<half>[ap])\\.?m\\.?)?";
    private static final String ORDINAL = "(?:st|nd|rd|th)?";

    /** The abbreviations that mean one offset only; CST, BST and IST mean several. */
    private static final Map<String, Integer> ZONE_HOURS = Map.ofEntries(
            Map.entry("wet", 0),
            Map.entry("west", 1),
            Map.entry("cet", 1),
            Map.entry("cest", 2),
            Map.entry("eet", 2),
            Map.entry("eest", 3),
            Map.entry("jst", 9),
            Map.entry("est", -5),
            Map.entry("edt", -4),
            Map.entry("pst", -8),
            Map.entry("pdt", -7));

    private static final String ZONE_NAMES = "z|utc|gmt|" + String.join("|", ZONE_HOURS.keySet());

    /** A zone's name may follow its offset, and then adds nothing. */
    private static final String ZONE = "(?: *(?<zone>" + ZONE_NAMES + "|(?:utc|gmt)?[+-]\\d{1,2}(?::?\\d\\d)?)"
            + "(?: +[a-z]{3,5}|\\[[\\w/+-]+])?)?";

    private static final Pattern SEPARATED = compile(WEEKDAY
            + "(?<a>\\d{1,4}|[a-z]{3,9})" + ORDINAL + "(?<separator>[-/. ]) ?"
            + "(?<b>\\d{1,2}|[a-z]{3,9})" + ORDINAL + "[-/., ]+"
            + "(?<c>\\d{1,4})(?:t|_|(?<=\\d{4}):|,? +(?:at +|- +)?)" + CLOCK + ZONE);
    private static final Pattern COMPACT = compile("(?<a>(?:19|20)\\d\\d)(?<b>\\d\\d)(?<c>\\d\\d)[t_ -]?"
            + "(?<hour>\\d\\d):?(?<minute>\\d\\d):?(?<second>\\d\\d)"
            + "(?:[.,]?(?<fraction>\\d{1,9}))?(?<half>[ap]m)?" + ZONE);
    private static final Pattern UNIX_DATE = compile(
            WEEKDAY + "(?<a>[a-z]{3}) +(?<b>\\d{1,2}) " + CLOCK + "(?: (?<zone>" + ZONE_NAMES + "))? (?<c>\\d{4})");
    private static final Pattern NUMBER = compile("\\d{1,19}(?:[.,]\\d{1,20})?(?:e\\+?\\d\\d?)?");

    private final ZoneId zone;
    private final DateOrder.Source order;
    private String lastText = "";
    private @Nullable Instant lastTime;

    /** Times that name no zone are in the given one. */
    public TimeParser(ZoneId zone, DateOrder.Source order) {
        this.zone = zone;
        this.order = order;
    }

    private static Pattern compile(String pattern) {
        return Pattern.compile(pattern, Pattern.CASE_INSENSITIVE);
    }

    public Instant parse(String text) throws IOException, BadLine {
        Instant time = recognise(text);
        if (time == null) {
            throw new BadLine(
                    Reason.BAD_TIME, "\"%s\" is not a date with a time of day from 1990 to 2099".formatted(text));
        }
        return time;
    }

    /** Null where the text does not look like a time; a {@link BadLine} where it does and is none. */
    public @Nullable Instant recognise(String text) throws IOException, BadLine {
        if (!text.equals(lastText)) {
            try {
                lastTime = read(text);
                lastText = text;
            } catch (DateTimeException e) {
                throw new BadLine(Reason.BAD_TIME, "\"%s\": %s".formatted(text, e.getMessage()));
            }
        }
        return lastTime;
    }

    private @Nullable Instant read(String text) throws IOException, BadLine {
        for (Pattern form : List.of(SEPARATED, COMPACT, UNIX_DATE)) {
            Matcher parts = form.matcher(text);
            if (parts.matches() && !(form.equals(COMPACT) && text.matches("\\d{16}|\\d{19}"))) {
                LocalDate date = date(parts, form.equals(SEPARATED) ? parts.group("separator") : "", text);
                return date == null
                        ? null
                        : check(date.atTime(clock(parts)).atZone(zoneOf(parts)).toInstant());
            }
        }
        return NUMBER.matcher(text).matches() ? number(text) : null;
    }

    /** The time itself, unless no AIS report can have it. */
    public static Instant check(Instant time) throws BadLine {
        if (!isPlausible(time)) {
            throw new BadLine(Reason.BAD_TIME, time + " is not from 1990 to 2099");
        }
        return time;
    }

    public static boolean isPlausible(Instant time) {
        return !time.isBefore(EARLIEST) && time.isBefore(LATEST);
    }

    /** A Unix time in seconds, milliseconds, microseconds or nanoseconds, told apart by size; or null. */
    public static @Nullable Instant epoch(long value) {
        for (long perSecond = 1; perSecond <= 1_000_000_000; perSecond *= 1_000) {
            if (value / perSecond >= EARLIEST.getEpochSecond() && value / perSecond < LATEST.getEpochSecond()) {
                return Instant.ofEpochSecond(value / perSecond, value % perSecond * (1_000_000_000 / perSecond));
            }
        }
        return null;
    }

    private @Nullable Instant number(String text) throws BadLine {
        BigDecimal value = new BigDecimal(text.replace(',', '.'));
        if (value.scale() < 0 && value.precision() < 9) {
            throw new BadLine(
                    Reason.BAD_TIME, "\"%s\" has lost digits, as spreadsheets do to long numbers".formatted(text));
        }
        if (value.doubleValue() < 100_000) {
            long millis = Math.round((value.doubleValue() - SPREADSHEET_DAYS_TO_1970) * 86_400_000);
            Instant time = Instant.ofEpochMilli(millis)
                    .atZone(ZoneOffset.UTC)
                    .withZoneSameLocal(zone)
                    .toInstant();
            return isPlausible(time) ? time : null;
        }
        if (value.doubleValue() < EARLIEST.getEpochSecond() || value.doubleValue() >= Long.MAX_VALUE) {
            return null;
        }
        boolean inSeconds = value.doubleValue() < LATEST.getEpochSecond();
        return epoch(value.movePointRight(inSeconds ? 3 : 0).longValue());
    }

    private @Nullable LocalDate date(Matcher parts, String separator, String text) throws IOException, BadLine {
        String a = parts.group("a");
        String b = parts.group("b");
        int c = Integer.parseInt(parts.group("c"));
        int first = numberOrMonth(a);
        int second = numberOrMonth(b);
        if (first < 0 || second < 0) {
            return null;
        }
        DateOrder found;
        if (Character.isLetter(a.charAt(0))) {
            found = DateOrder.MDY;
        } else if (a.length() == 4) {
            found = DateOrder.YMD;
        } else if (Character.isLetter(b.charAt(0)) || separator.equals(".")) {
            found = DateOrder.DMY;
        } else {
            found = order.orderFor(text);
        }
        return switch (found) {
            case DMY -> LocalDate.of(year(c), second, first);
            case MDY -> LocalDate.of(year(c), first, second);
            case YMD -> LocalDate.of(year(first), second, c);
        };
    }

    private static int year(int digits) {
        return digits >= 100 ? digits : digits + (digits < 90 ? 2000 : 1900);
    }

    private static int numberOrMonth(String part) {
        if (Character.isDigit(part.charAt(0))) {
            return Integer.parseInt(part);
        }
        String name = part.toUpperCase(Locale.ROOT);
        return Arrays.stream(Month.values())
                .filter(month -> month.name().startsWith(name))
                .mapToInt(Month::getValue)
                .findFirst()
                .orElse(-1);
    }

    private static LocalTime clock(Matcher parts) {
        int hour = Integer.parseInt(parts.group("hour"));
        String half = parts.group("half");
        if (half != null && hour <= 12) {
            hour = hour % 12 + (half.regionMatches(true, 0, "p", 0, 1) ? 12 : 0);
        }
        int second = Integer.parseInt(requireNonNullElse(parts.group("second"), "0"));
        int millis = Integer.parseInt((requireNonNullElse(parts.group("fraction"), "") + "000").substring(0, 3));
        return LocalTime.of(
                hour, Integer.parseInt(parts.group("minute")), second == 60 ? 59 : second, millis * 1_000_000);
    }

    private ZoneId zoneOf(Matcher parts) {
        String named = parts.group("zone");
        if (named == null) {
            return zone;
        }
        int sign = Math.max(named.indexOf('+'), named.indexOf('-'));
        return sign < 0
                ? ZoneOffset.ofHours(ZONE_HOURS.getOrDefault(named.toLowerCase(Locale.ROOT), 0))
                : ZoneOffset.of(named.substring(sign).replaceFirst("^(.)(\\d:?\\d\\d)$", "$10$2"));
    }
}
