package org.pelorus.ingest.nmea;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;
import static org.pelorus.ingest.Sentences.checked;
import static org.pelorus.ingest.Sentences.tags;

import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pelorus.ingest.Read;
import org.pelorus.ingest.Sentences;
import org.pelorus.ingest.message.AisField;
import org.pelorus.ingest.message.Layout;
import org.pelorus.ingest.message.MessageBuilder;
import org.pelorus.ingest.message.Payload;
import org.pelorus.ingest.report.Fix;
import org.pelorus.ingest.report.Particular;
import org.pelorus.ingest.report.Report;
import org.pelorus.ingest.report.StationKind;

class FramingTest {
    private static final Payload PAYLOAD = Sentences.position(211_234_560, 20).build();
    private static final String SENTENCE = Sentences.sentence(PAYLOAD);

    /** 1,700,000,000 s after 1970. */
    private static final String TIME = "2023-11-14T22:13:20Z";

    static Stream<String> placesOfTheTime() {
        return Stream.of(
                tags("c:1700000000") + SENTENCE,
                tags("s:shore,c:1700000000000") + SENTENCE,
                tags("s:shore") + tags("c:1700000000") + SENTENCE,
                tags("c:1700000000") + "\n" + SENTENCE,
                "\\c:1700000000\\" + SENTENCE,
                tags("si:AISD") + "\n$" + checked("PGHP,1,2023,11,14,22,13,20,0,219,,2190067,1,62") + "\r\n" + SENTENCE,
                "1700000000 " + SENTENCE,
                "1700000000.000\t" + SENTENCE,
                "1700000000000;N;" + SENTENCE,
                "211234560,1700000000," + SENTENCE,
                SENTENCE + ",1700000000",
                SENTENCE + ",s28234,d-095,T20.11,r003669987,1700000000",
                SENTENCE + " 2023-11-14 22:13:20",
                "[2023-11-14T22:13:20Z] " + SENTENCE,
                "2023-11-14 22:13:20,000 INFO receiver: " + SENTENCE,
                "2023-11-14 22:13:20," + SENTENCE,
                "14/11/2023 22:13:20 " + SENTENCE,
                "2023-11-14,22:13:20," + SENTENCE,
                "2023-11-14\t22:13:20\t" + SENTENCE,
                "2023-11-14 23:13:20 CET " + SENTENCE,
                "2023-11-14 22:00:00 Log started\n22:13:20 " + SENTENCE,
                "2023-11-15 00:00:01 Log started\nNov 14 22:13:20 host: " + SENTENCE,
                "20231114221320 " + SENTENCE,
                "time,nmea\n\"2023-11-14T23:13:20+01:00\",\"" + SENTENCE + "\"",
                "2023-11-14 22:13:20\n" + SENTENCE,
                "$" + checked("GPRMC,221320,A,5400.0,N,00800.0,E,0.0,0.0,141123,,,A") + "\n" + SENTENCE,
                SENTENCE + "\n$" + checked("GPZDA,221320.00,14,11,2023,00,00"));
    }

    @ParameterizedTest
    @MethodSource("placesOfTheTime")
    void theTimeIsFoundWhereverItStands(String text) throws Exception {
        Read read = Read.of(text);
        assertThat(read.times()).containsExactly(TIME);
        assertThat(read.reports().get(0).mmsi()).isEqualTo(211_234_560);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "BSVDM,1,1,,A,%s,0",
                "B1VDM,1,1,8,1,%s,0",
                "SAVDO,1,1,,,%s,0",
                "ABVDM,1,1,,C,%s,0,0",
                "AIVDM,1,1,,2,%s,6",
                "AIVDM,1,1,,B,%s000,2"
            })
    void anyTalkerChannelAndStrayLengthIsRead(String form) throws Exception {
        Fix fix = Read.of("1700000000 !" + checked(form.formatted(PAYLOAD.armoured())))
                .only()
                .fix();
        assertThat(List.of(fix.lon(), fix.lat())).containsExactly(8.0, 54.0);
    }

    @Test
    void sentencesMayRunTogetherWithoutEnd() throws Exception {
        Read read = Read.of(IntStream.range(0, 5_000)
                .mapToObj(i -> tags("c:" + (1_700_000_000 + i)) + SENTENCE)
                .collect(Collectors.joining()));
        assertThat(read.faults()).isEmpty();
        assertThat(read.times())
                .isEqualTo(IntStream.range(0, 5_000)
                        .mapToObj(i -> Instant.parse(TIME).plusSeconds(i).toString())
                        .toList());
    }

    @Test
    void leadingTimesStayWithTheirSentencesOnOneLine() throws Exception {
        assertThat(Read.of("1700000000 %1$s 1700000060 %1$s 1700000120 %1$s".formatted(SENTENCE))
                        .times())
                .containsExactly(TIME, "2023-11-14T22:14:20Z", "2023-11-14T22:15:20Z");
    }

    @Test
    void aRecordOfAnotherFormatIsRejectedThoughItHasATime() throws Exception {
        assertThat(Read.of("1700000000 " + SENTENCE + "\n{\"mmsi\":1,\"time\":\"" + TIME + "\"}\n1," + TIME + ",54,8")
                        .faults())
                .containsExactly("2 not-ais", "3 not-ais");
    }

    @Test
    void aZoneNameWithSeveralMeaningsIsNotTakenForUtc() {
        assertThatThrownBy(() -> Read.of("2023-11-14 22:13:20 CST " + SENTENCE)).hasMessageContaining("the zone CST");
    }

    @Test
    void badLinesAreKeptByReasonAndStopNothing() throws Exception {
        String good = tags("c:1700000000") + SENTENCE;
        Read read = Read.of(String.join(
                "\n",
                "# a comment",
                good.replace(",A,", ",B,"),
                SENTENCE.substring(0, 30),
                "lorem ipsum",
                Sentences.sentence(new Payload(PAYLOAD.armoured().substring(0, 15), 0)),
                "!" + checked("AIVDM,1,1,,A,1~~~,0"),
                Sentences.sentence(Sentences.position(0, 1).build()),
                Sentences.sentence(
                        Sentences.position(1, 1).set(AisField.LAT, 95 * 600_000).build()),
                good.replace("c:17", "c:18"),
                tags("c:12") + SENTENCE,
                "x".repeat(200_000),
                "",
                good));
        assertThat(read.faults())
                .containsExactly(
                        "2 bad-checksum",
                        "3 bad-checksum",
                        "4 not-ais",
                        "5 short-message",
                        "6 bad-sentence",
                        "7 bad-mmsi",
                        "8 position-out-of-range",
                        "9 bad-checksum",
                        "10 bad-time",
                        "11 too-long");
        assertThat(read.rejections().get(2).text()).isEqualTo("lorem ipsum");
        assertThat(read.times()).containsExactly(TIME);
        assertThat(read.tally().lines()).isEqualTo(13);
    }

    @Test
    void otherTypesAndSentencesAreCountedAndPassedOver() throws Exception {
        Read read = Read.of(String.join(
                "\n",
                "1700000000 " + SENTENCE,
                Sentences.sentence(new Payload("8" + "0".repeat(27), 0)),
                "$" + checked("SDDBT,1,f")));
        assertThat(read.tally().skipped()).containsOnly(entry("type-8", 1L), entry("other-sentence", 1L));
        assertThat(read.faults()).isEmpty();
    }

    @Test
    void notAvailableIsAbsentAndZeroIsAValue() throws Exception {
        MessageBuilder none = Sentences.position(1, 60)
                .set(AisField.SPEED, 1023)
                .set(AisField.COURSE, 3600)
                .set(AisField.HEADING, 511)
                .set(AisField.STATUS, 15);
        assertThat(read(none).fix()).isEqualTo(new Fix(8, 54, null, null, null, null, 60, null));
        assertThat(read(Sentences.position(1, 0).set(AisField.LON, 0).set(AisField.LAT, 0))
                        .fix())
                .isEqualTo(new Fix(0, 0, 0.0, 0.0, 0, 0, 0, null));
        assertThat(read(Sentences.position(1, 0)
                                .set(AisField.LON, 181 * 600_000)
                                .set(AisField.LAT, 91 * 600_000))
                        .fix())
                .isNull();
        assertThat(read(new MessageBuilder(Layout.VOYAGE, 5, 1)).particulars()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(ints = {420, 422, 424, 426})
    void voyageDataMayStrayInLength(int bits) throws Exception {
        String armoured = Sentences.named(1, "ANNA").armoured().substring(0, (bits + 5) / 6);
        assertThat(Read.of("1700000000 " + Sentences.sentence(new Payload(armoured, armoured.length() * 6 - bits)))
                        .only()
                        .particulars())
                .containsOnly(entry(Particular.NAME, "ANNA"), entry(Particular.DESTINATION, "FOR ANNA"));
    }

    @ParameterizedTest
    @ValueSource(ints = {158, 160, 162, 168})
    void aClassBNameMayStrayInLength(int bits) throws Exception {
        String whole = new MessageBuilder(Layout.CLASS_B_NAME, 24, 1)
                        .set(AisField.SHIPNAME, "ANNA")
                        .build()
                        .armoured() + "0";
        String armoured = whole.substring(0, (bits + 5) / 6);
        assertThat(Read.of("1700000000 " + Sentences.sentence(new Payload(armoured, armoured.length() * 6 - bits)))
                        .only()
                        .particulars())
                .containsOnly(entry(Particular.NAME, "ANNA"));
    }

    @Test
    void aShortAidToNavigationKeepsWhatItHas() throws Exception {
        String whole = new MessageBuilder(Layout.AID, 21, 992_111_000)
                .set(AisField.NAME, "ELBE 1")
                .set(AisField.LAT, 54 * 600_000)
                .build()
                .armoured();
        Report aid = Read.of("1700000000 " + Sentences.sentence(new Payload(whole.substring(0, 38), 0)))
                .only();
        assertThat(aid.kind()).isEqualTo(StationKind.AID_TO_NAVIGATION);
        assertThat(aid.fix().lat()).isEqualTo(54);
        assertThat(aid.particulars()).containsOnly(entry(Particular.NAME, "ELBE 1"));
    }

    private static Report read(MessageBuilder message) throws IOException {
        return Read.of("1700000000 " + Sentences.sentence(message.build())).only();
    }
}
