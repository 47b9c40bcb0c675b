package org.pelorus.ingest.format;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.nio.charset.Charset;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.pelorus.ingest.report.BadLine;
import org.pelorus.ingest.report.Reason;
import org.pelorus.ingest.text.DateOrder;
import org.pelorus.ingest.text.TimeParser;

/**
 * What the user says of an input where its content does not tell.
 *
 * @param columns by field, the name of its column or its number from 1
 * @param timezone of times that name none
 * @param startTime of the first report, for input with no times
 * @param timing what to do with reports that have no time
 * @param arrivals tells when the text that is being read arrived
 */
public record ReadOptions(
        Map<String, String> columns,
        ZoneId timezone,
        @Nullable DateOrder dateOrder,
        @Nullable Charset encoding,
        @Nullable Instant startTime,
        Timing timing,
        InstantSource arrivals) {

    public static final ReadOptions DEFAULTS =
            new ReadOptions(Map.of(), ZoneOffset.UTC, null, null, null, Timing.REQUIRED, InstantSource.system());

    public enum Timing {
        /** The input must give or imply one. */
        REQUIRED,
        /** They go without: for decoding, not for storing. */
        OPTIONAL,
        /** They take the moment at which they arrive: for live feeds. */
        ARRIVAL
    }

    /**
     * Reads options from text, by the names that the command line, the HTTP route and the configuration share.
     *
     * @param values gives every value of the named option
     * @throws IllegalArgumentException naming the option that is wrong
     */
    public static ReadOptions parse(Function<String, List<String>> values) {
        Map<String, String> columns = new LinkedHashMap<>();
        for (String pair : values.apply("column")) {
            int equals = pair.indexOf('=');
            if (equals <= 0 || equals == pair.length() - 1) {
                throw new IllegalArgumentException(
                        "--column takes FIELD=NAME or FIELD=NUMBER, not \"%s\"".formatted(pair));
            }
            columns.put(
                    pair.substring(0, equals).strip(),
                    pair.substring(equals + 1).strip());
        }
        ZoneId zone = requireNonNullElse(
                one(values, "timezone", "a zone such as Europe/Berlin or +02:00", ZoneId::of), ZoneOffset.UTC);
        boolean live = values.apply("start-time").contains("now");
        return new ReadOptions(
                columns,
                zone,
                one(values, "date-order", "dmy, mdy or ymd", text -> DateOrder.valueOf(text.toUpperCase(Locale.ROOT))),
                one(values, "encoding", "a charset such as windows-1251", Charset::forName),
                live
                        ? null
                        : one(
                                values,
                                "start-time",
                                "a time such as 2024-05-01T12:00:00Z, or now",
                                text -> instant(text, zone)),
                live ? Timing.ARRIVAL : Timing.REQUIRED,
                InstantSource.system());
    }

    private static <T> @Nullable T one(
            Function<String, List<String>> values, String name, String expected, Function<String, T> parser) {
        List<String> given = values.apply(name);
        try {
            return given.isEmpty() ? null : parser.apply(given.get(given.size() - 1));
        } catch (IllegalArgumentException | DateTimeException e) {
            throw new IllegalArgumentException(
                    "--%s takes %s, not \"%s\"".formatted(name, expected, given.get(given.size() - 1)), e);
        }
    }

    /** A time that a user typed. A date alone means its midnight. */
    public static Instant instant(String text, ZoneId zone) {
        try {
            DateOrder.Source none = date -> {
                throw new BadLine(Reason.BAD_TIME, "write the year first");
            };
            return new TimeParser(zone, none).parse(text.matches("\\d{4}-\\d\\d-\\d\\d") ? text + "T00:00" : text);
        } catch (BadLine | IOException e) {
            throw new IllegalArgumentException(e.getMessage(), e);
        }
    }

    public ReadOptions with(Timing newTiming) {
        return new ReadOptions(columns, timezone, dateOrder, encoding, startTime, newTiming, arrivals);
    }

    public ReadOptions live(InstantSource newArrivals) {
        return new ReadOptions(columns, timezone, dateOrder, encoding, null, Timing.ARRIVAL, newArrivals);
    }
}
