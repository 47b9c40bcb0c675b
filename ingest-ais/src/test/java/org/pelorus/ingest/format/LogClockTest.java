package org.pelorus.ingest.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.pelorus.ingest.Read;
import org.pelorus.ingest.Sentences;
import org.pelorus.ingest.message.AisField;
import org.pelorus.ingest.message.Layout;
import org.pelorus.ingest.message.MessageBuilder;
import org.pelorus.ingest.report.Report;
import org.pelorus.ingest.report.StationKind;
import org.pelorus.ingest.text.UnreadableInput;

class LogClockTest {
    private static final Instant START = Instant.parse("2021-12-31T23:50:07Z");
    private static final int SECONDS = 1_200;

    @Test
    void baseStationsTimeALogThatHasNoTimes() throws Exception {
        Read read = Read.of(log(
                second -> second > 200 && second % 10 == 0 ? baseStation(2_110_001, START.plusSeconds(second)) : ""));
        assertThat(vesselTimes(read)).isEqualTo(trueTimes(START));
        assertThat(read.tally().notes()).anyMatch(note -> note.contains("base-station"));
    }

    @Test
    void aBaseStationThatIsHoursOutIsOutvoted() throws Exception {
        Read read = Read.of(log(second -> switch (second % 10) {
            case 0 -> baseStation(2_110_009, START.plusSeconds(second + 7_200));
            case 3, 6 -> baseStation(2_110_000 + second % 10, START.plusSeconds(second));
            default -> "";
        }));
        assertThat(vesselTimes(read)).isEqualTo(trueTimes(START));
    }

    @Test
    void withoutThemItAsksForTheStartTime() {
        assertThatThrownBy(() -> Read.of(log(second -> "")))
                .isInstanceOf(UnreadableInput.class)
                .hasMessageContaining("--start-time");
    }

    @Test
    void timeRunsOnFromTheStartTimeByTheReportsSeconds() throws Exception {
        assertThat(vesselTimes(Read.of(log(second -> ""), "start-time", "2020-01-01T00:00:00Z")))
                .isEqualTo(trueTimes(Instant.parse("2020-01-01T00:00:00Z")));
    }

    @Test
    void aTransmitterWithAStuckSecondDoesNotDriveTheClock() throws Exception {
        String stuck =
                Sentences.sentence(new MessageBuilder(Layout.CLASS_B_POSITION, 18, 99)
                                .set(AisField.SECOND, 33)
                                .build()) + "\n";
        assertThat(vesselTimes(Read.of(log(second -> second % 7 == 3 ? stuck : ""), "start-time", START.toString())))
                .isEqualTo(trueTimes(START));
    }

    @Test
    void aLiveStreamIsTimedAsItArrives() throws Exception {
        Instant before = Instant.now().truncatedTo(ChronoUnit.MILLIS);
        assertThat(Read.of(Sentences.sentence(Sentences.position(1, 5).build()), "start-time", "now")
                        .only()
                        .time())
                .isBetween(before, Instant.now());
    }

    /** One of five vessels reports in each second. */
    private static String log(IntFunction<String> alsoInSecond) {
        return IntStream.range(0, SECONDS)
                .mapToObj(second -> Sentences.sentence(Sentences.position(1 + second % 5, (7 + second) % 60)
                                .build()) + "\n" + alsoInSecond.apply(second))
                .collect(Collectors.joining());
    }

    private static String baseStation(int mmsi, Instant announced) {
        OffsetDateTime time = announced.atOffset(ZoneOffset.UTC);
        return Sentences.sentence(new MessageBuilder(Layout.BASE_STATION, 4, mmsi)
                        .set(AisField.YEAR, time.getYear())
                        .set(AisField.MONTH, time.getMonthValue())
                        .set(AisField.DAY, time.getDayOfMonth())
                        .set(AisField.HOUR, time.getHour())
                        .set(AisField.MINUTE, time.getMinute())
                        .set(AisField.SECOND, time.getSecond())
                        .build())
                + "\n";
    }

    private static List<Instant> vesselTimes(Read read) {
        return read.reports().stream()
                .filter(report -> report.kind() == StationKind.CLASS_A)
                .map(Report::time)
                .toList();
    }

    private static List<Instant> trueTimes(Instant start) {
        return IntStream.range(0, SECONDS).mapToObj(start::plusSeconds).toList();
    }
}
