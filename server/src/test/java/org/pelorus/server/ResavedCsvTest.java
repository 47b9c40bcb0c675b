package org.pelorus.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.Charset;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** One table, saved as people and their programs save it, must give the same rows in the database. */
class ResavedCsvTest {
    private static final String CLEAN = """
            mmsi,time,lat,lon,sog,cog,heading,name,length
            211234560,2023-11-04T09:05:20Z,54.123456,-8.5,12.3,0,0,MÖWE,120.5
            002190064,2023-11-14T22:13:20Z,-0.25,179.75,0,359.9,,BJØRN 2,
            367000140,2023-11-14T22:13:30Z,40.5,-74.25,,,,,
            """;

    private static final String STORED = """
            SELECT concat_ws('|', p::text, v::text) FROM vessel_position p JOIN vessel v USING (mmsi) ORDER BY mmsi""";

    private static List<String> expected;

    @BeforeAll
    static void storeTheCleanOne() throws Exception {
        SharedService.emptied().ingest(CLEAN);
        expected = SharedService.sql(STORED);
        assertThat(
                        SharedService.sql(
                                "SELECT concat_ws(' ', mmsi_text, iso_time(reported_at), ST_AsText(geom), speed, course, heading, name, length) FROM vessel_position JOIN vessel USING (mmsi) ORDER BY mmsi"))
                .containsExactly(
                        "002190064 2023-11-14T22:13:20Z POINT(179.75 -0.25) 0.0 359.9 BJØRN 2",
                        "211234560 2023-11-04T09:05:20Z POINT(-8.5 54.123456) 12.3 0.0 0 MÖWE 120.5",
                        "367000140 2023-11-14T22:13:30Z POINT(-74.25 40.5)");
    }

    static Stream<Arguments> ways() {
        Stream<Arguments> separators = Stream.of(";", "\t", "|", "~", " , ")
                .map(separator -> way("separator " + separator, CLEAN.replace(",", separator)));
        Stream<Arguments> charsets = Stream.of("UTF-16", "UTF-16LE", "x-UTF-16LE-BOM", "windows-1252")
                .map(name -> Arguments.of(name, CLEAN.getBytes(Charset.forName(name)), ""));
        Stream<Arguments> dates = Stream.of(
                        "dd.MM.yyyy HH:mm:ss",
                        "dd/MM/yyyy HH:mm:ss",
                        "M/d/yy h:mm:ss a",
                        "yyyy/MM/dd HH:mm:ss.SSS",
                        "d-MMM-yyyy HH:mm:ss",
                        "yyyyMMddHHmmss")
                .map(pattern -> way(
                        pattern,
                        times(time -> DateTimeFormatter.ofPattern(pattern, Locale.ENGLISH)
                                .format(time.atOffset(ZoneOffset.UTC)))));
        Stream<Arguments> others = Stream.of(
                way("decimal commas", CLEAN.replace(',', ';').replace('.', ',')),
                way("quoted decimal commas", CLEAN.replaceAll("(-?\\d+)\\.(\\d+)", "\"$1,$2\"")),
                way("byte-order mark and CRLF", "\uFEFF" + CLEAN.replace("\n", "\r\n")),
                way("CR", CLEAN.replace('\n', '\r')),
                way(
                        "letter case",
                        CLEAN.replace("mmsi,time,lat,lon,sog", "MMSI,Date Time,LATITUDE,Longitude (deg),SOG_knots")),
                way("empty rows", CLEAN.replace("\n", "\n\n,,,,,,,,\n")),
                way("a title", "sep=,\nAIS export: MMSI, name and position\n\n" + CLEAN),
                way(
                        "from pandas",
                        CLEAN.replace("211234560", "211234560.0")
                                .replace(",,,,,", ",None,NaN,,None,nan")
                                .replaceAll("(?m)^(?=\\d)", "0,")
                                .replace("mmsi", ",mmsi")),
                way("epoch seconds", times(time -> "" + time.getEpochSecond())),
                way("epoch milliseconds", times(time -> "" + time.toEpochMilli())),
                way(
                        "an offset",
                        times(time -> time.atOffset(ZoneOffset.ofHours(-5)).toString())),
                way("date and time apart", CLEAN.replace("time", "date,time").replaceAll("T(\\d)", ",$1")),
                Arguments.of(
                        "local time",
                        times(time -> time.atZone(ZoneId.of("Europe/Berlin"))
                                        .toLocalDateTime()
                                        .toString())
                                .getBytes(UTF_8),
                        "?timezone=Europe/Berlin"),
                Arguments.of(
                        "no header",
                        CLEAN.substring(CLEAN.indexOf('\n') + 1).getBytes(UTF_8),
                        "?column=mmsi=1&column=time=2&column=lat=3&column=lon=4&column=speed=5&column=course=6&column=heading=7&column=name=8&column=length=9"));
        return Stream.of(separators, charsets, dates, others).flatMap(ways -> ways);
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("ways")
    void givesTheSameRows(String way, byte[] file, String options) throws Exception {
        assertThat(Api.json(SharedService.emptied().post("/api/ingest" + options, file))
                        .get("rejected"))
                .isEmpty();
        assertThat(SharedService.sql(STORED)).isEqualTo(expected);
    }

    private static Arguments way(String name, String text) {
        return Arguments.of(name, text.getBytes(UTF_8), "");
    }

    private static String times(Function<Instant, String> spelling) {
        return Pattern.compile("2023\\S{15}Z")
                .matcher(CLEAN)
                .replaceAll(found -> spelling.apply(Instant.parse(found.group())));
    }
}
