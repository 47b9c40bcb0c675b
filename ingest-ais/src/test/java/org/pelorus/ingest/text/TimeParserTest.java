package org.pelorus.ingest.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pelorus.ingest.report.BadLine;

class TimeParserTest {
    private final TimeParser utc = new TimeParser(ZoneOffset.UTC, date -> DateOrder.MDY);

    @ParameterizedTest
    @ValueSource(
            strings = {
                "2023-11-14T22:13:20Z",
                "2023-11-14 22:13:20",
                "2023-11-14t22:13:20.000z",
                "2023/11/14 22:13:20 UTC",
                "2023-11-14T23:13:20+01:00",
                "2023-11-14 17:13:20-05",
                "2023-11-15T03:43:20+0530",
                "2023-11-14 22:13:20.000000001 +0000 UTC",
                "2023-11-14T23:13:20+01:00[Europe/Berlin]",
                "14.11.2023 22:13:20",
                "14.11.23 22.13.20",
                "11/14/2023 10:13:20 PM",
                "11/14/23 22:13:20",
                "11/14/2023, 10:13:20 p.m.",
                "14-Nov-2023 22:13:20",
                "14 November 2023 22:13:20",
                "Nov 14, 2023 10:13:20 PM",
                "Tue, 14 Nov 2023 22:13:20 GMT",
                "Tue Nov 14 22:13:20 UTC 2023",
                "14-NOV-23 22:13:20",
                "2023-11-14 23:13:20 CET",
                "Tue Nov 14 17:13:20 EST 2023",
                "14/Nov/2023:22:13:20 +0000",
                "20231114221320",
                "20231114_221320",
                "20231114T221320Z",
                "1700000000",
                "1700000000.0",
                "1700000000,000",
                "1700000000000",
                "1700000000000000",
                "1700000000000000000",
                "1.700000000E9",
                "45244.92592592593"
            })
    void readsEverySpellingOfOneInstant(String text) throws Exception {
        assertThat(utc.parse(text).truncatedTo(ChronoUnit.MILLIS)).isEqualTo(Instant.ofEpochSecond(1_700_000_000));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "2023-11-14",
                "22:13:20",
                "2023-02-30 10:00:00",
                "2023-11-14 25:00:00",
                "1970-01-01 00:00:00",
                "1.7E+09",
                "211234560",
                "0",
                "soon",
                "2023-11-14 22:13:20 CST",
                "1e99"
            })
    void refusesWhatIsNoFullTime(String text) {
        assertThatThrownBy(() -> utc.parse(text)).isInstanceOf(BadLine.class);
    }

    @Test
    void midnightAndNoonFollowTheTwelveHourClock() throws Exception {
        assertThat(utc.parse("1/2/2023 12:05 AM")).isEqualTo("2023-01-02T00:05:00Z");
        assertThat(utc.parse("1/2/2023 12:05 PM")).isEqualTo("2023-01-02T12:05:00Z");
    }

    @Test
    void theGivenZoneServesOnlyTimesThatNameNone() throws Exception {
        TimeParser berlin = new TimeParser(ZoneId.of("Europe/Berlin"), date -> DateOrder.DMY);
        assertThat(berlin.parse("2023-07-01 12:00:00")).isEqualTo("2023-07-01T10:00:00Z");
        assertThat(berlin.parse("2023-01-01 12:00:00")).isEqualTo("2023-01-01T11:00:00Z");
        assertThat(berlin.parse("2023-07-01 12:00:00Z")).isEqualTo("2023-07-01T12:00:00Z");
        assertThat(berlin.parse("1700000000")).isEqualTo("2023-11-14T22:13:20Z");
    }
}
