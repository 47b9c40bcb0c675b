package org.pelorus.ingest.input;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.entry;

import java.io.ByteArrayInputStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.CharRange;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Assertions;
import org.pelorus.ingest.Read;
import org.pelorus.ingest.Sentences;
import org.pelorus.ingest.format.ReadOptions;
import org.pelorus.ingest.format.Tally;
import org.pelorus.ingest.kafka.RecordCodec;
import org.pelorus.ingest.kafka.TopicRecord;
import org.pelorus.ingest.message.AisField;
import org.pelorus.ingest.message.Layout;
import org.pelorus.ingest.message.MessageBuilder;
import org.pelorus.ingest.message.Payload;
import org.pelorus.ingest.nmea.SentenceWriter;
import org.pelorus.ingest.report.BadLine;
import org.pelorus.ingest.report.Fix;
import org.pelorus.ingest.report.Particular;
import org.pelorus.ingest.report.Report;
import org.pelorus.ingest.text.UnreadableInput;

class ReaderPropertiesTest {
    private static final String SEED = "20240301";

    private static final List<String> SAMPLES = List.of(
            Sentences.tags("g:1-2-7,s:x,c:1700000000")
                    + String.join("\n", Sentences.parts(Sentences.named(1, "ANNA"), "3", "A"))
                    + "\n$" + Sentences.checked("PGHP,1,2023,11,14,22,13,20,0,219,,2190067,1,62")
                    + "\n[14/11/2023 22:13:20] "
                    + Sentences.sentence(Sentences.position(2, 20).build()) + ",r1,1700000000\n$"
                    + Sentences.checked("GPRMC,221320,A,,,,,,,141123") + "\n",
            "Title\nMMSI;Date;Time;Lat;Lon;SOG;Name;IMO;ETA;Length\n211234560;14/11/2023;10:13:20 PM;54°30'N;8,25;1e1;\"A;\nB\";IMO1;05-15T14:00Z;12\n7;2023-11-14;22:13+01;0;0\n",
            "[{\"mmsi\":7,\"time\":1.7e9,\"lon\":8,\"lat\":54,\"eta\":5,\"draught\":1,\"posType\":1},\n{\"class\":\"AIS\",\"type\":4,\"mmsi\":1,\"scaled\":false,\"timestamp\":\"2023-11-14T22:13:20Z\",\"lon\":1,\"lat\":1}]",
            "data: {\"MessageType\":\"A\",\"Message\":{\"A\":{\"UserID\":1,\"Name\":\"x\",\"Type\":1,\"Eta\":{\"Month\":1}}},\"MetaData\":{\"time_utc\":\"2023-11-14 22:13:20 +0000 UTC\"}}\n"
                    + "{\"geometry\":{\"type\":\"Point\",\"coordinates\":[8,54]},\"properties\":{\"mmsi\":7,\"ts\":1700000000}}\n");

    @Property(seed = SEED)
    void aPositionSurvivesNmeaAndKafka(
            @ForAll @IntRange(min = 1, max = 999_999_999) int mmsi,
            @ForAll @IntRange(min = -108_000_000, max = 108_000_000) int lon,
            @ForAll @IntRange(min = -54_000_000, max = 54_000_000) int lat,
            @ForAll @IntRange(max = 1022) int speed,
            @ForAll @IntRange(max = 3599) int course,
            @ForAll @IntRange(max = 359) int heading,
            @ForAll boolean classB)
            throws Exception {
        MessageBuilder message = new MessageBuilder(
                        classB ? Layout.CLASS_B_POSITION : Layout.CLASS_A_POSITION, classB ? 18 : 3, mmsi)
                .set(AisField.LON, lon)
                .set(AisField.LAT, lat)
                .set(AisField.SPEED, speed)
                .set(AisField.COURSE, course)
                .set(AisField.HEADING, heading);
        Report report = throughNmeaAndKafka(message.build());
        assertThat(report.mmsi()).isEqualTo(mmsi);
        assertThat(List.of(
                        Math.round(report.fix().lon() * 600_000),
                        Math.round(report.fix().lat() * 600_000)))
                .containsExactly((long) lon, (long) lat);
        assertThat(report.fix())
                .extracting(Fix::speedKnots, Fix::courseDegrees, Fix::headingDegrees)
                .containsExactly(speed / 10.0, course / 10.0, heading);
    }

    @Property(seed = SEED)
    void staticDataSurvivesFragmentsAndKafka(
            @ForAll @CharRange(from = '!', to = '?') @CharRange(from = 'A', to = '_') @StringLength(min = 1, max = 20)
                    String name,
            @ForAll @IntRange(min = 1, max = 511) int toBow,
            @ForAll @IntRange(max = 511) int toStern,
            @ForAll @IntRange(min = 1, max = 9_999_999) int imo)
            throws Exception {
        Payload voyage = new MessageBuilder(Layout.VOYAGE, 5, 1)
                .set(AisField.SHIPNAME, name)
                .set(AisField.DESTINATION, name)
                .set(AisField.TO_BOW, toBow)
                .set(AisField.TO_STERN, toStern)
                .set(AisField.IMO, imo)
                .build();
        assertThat(throughNmeaAndKafka(voyage).particulars())
                .contains(
                        entry(Particular.NAME, name),
                        entry(Particular.DESTINATION, name),
                        entry(Particular.LENGTH, "" + (toBow + toStern)),
                        entry(Particular.IMO, "" + imo));
    }

    @Property(seed = SEED, tries = 10_000)
    void noMutationCrashesOrHangsAReaderOrYieldsWhatKafkaCannotCarry(@ForAll Random random) throws Exception {
        byte[] sample = SAMPLES.get(random.nextInt(SAMPLES.size())).getBytes(UTF_8);
        byte[] input = switch (random.nextInt(10)) {
            case 0 -> mutate(AisInputTest.gzip(sample), random);
            case 1 -> mutate(AisInputTest.zip(Map.of("a", sample)), random);
            case 2, 3 -> withChecksumsMended(mutate(sample, random));
            default -> mutate(sample, random);
        };
        Read read = new Read(new ArrayList<>(), new ArrayList<>(), new Tally());
        Throwable failure = Assertions.assertTimeoutPreemptively(
                Duration.ofMinutes(1),
                () -> catchThrowable(() -> new AisInput(ReadOptions.DEFAULTS, read.sink(), read.tally())
                        .read("input", new ByteArrayInputStream(input))));
        if (failure != null) {
            assertThat(failure).as(new String(input, ISO_8859_1)).isInstanceOf(UnreadableInput.class);
        }
        for (Report report : read.reports()) {
            assertThat(RecordCodec.decode(RecordCodec.encode(report, 1)))
                    .isEqualTo(new TopicRecord.Reported(report, 1));
        }
    }

    @Property(seed = SEED, tries = 5_000)
    void aMutatedRecordIsDecodedOrRefused(@ForAll Random random) throws Exception {
        byte[] record =
                mutate(RecordCodec.encode(Read.of(SAMPLES.get(1)).reports().get(0), 1), random);
        assertThat(catchThrowable(() -> RecordCodec.decode(record)))
                .satisfiesAnyOf(
                        none -> assertThat(none).isNull(),
                        refusal -> assertThat(refusal).isInstanceOf(BadLine.class));
    }

    private static Report throughNmeaAndKafka(Payload payload) throws Exception {
        StringBuilder nmea = new StringBuilder();
        new SentenceWriter(nmea, "test").write(1_700_000_000, payload);
        return ((TopicRecord.Reported) RecordCodec.decode(
                        RecordCodec.encode(Read.of(nmea.toString()).only(), 1)))
                .report();
    }

    private static byte[] mutate(byte[] original, Random random) {
        StringBuilder bytes = new StringBuilder(new String(original, ISO_8859_1));
        String telling = "0123456789,;:.-+eE\"'\\!$*{}[]\n\r\t \0";
        for (int changes = 1 + random.nextInt(4); changes > 0 && bytes.length() > 0; changes--) {
            int at = random.nextInt(bytes.length());
            int until = Math.min(bytes.length(), at + 1 + random.nextInt(12));
            String some = String.valueOf(
                    random.nextInt(3) == 0
                            ? (char) random.nextInt(256)
                            : telling.charAt(random.nextInt(telling.length())));
            switch (random.nextInt(5)) {
                case 0 -> bytes.delete(at, until);
                case 1 -> bytes.insert(at, some.repeat(random.nextInt(20) == 0 ? 5_000 : 1 + random.nextInt(12)));
                case 2 -> bytes.insert(random.nextInt(bytes.length()), bytes.substring(at, until));
                default -> bytes.replace(at, at + 1, some);
            }
        }
        return bytes.toString().getBytes(ISO_8859_1);
    }

    /** So that a mutation gets past the checksum, to the code behind it. */
    private static byte[] withChecksumsMended(byte[] nmea) {
        return Pattern.compile("(?<=[!$\\\\])([^*!$\\\\\n]*)\\*..")
                .matcher(new String(nmea, ISO_8859_1))
                .replaceAll(found -> Matcher.quoteReplacement(Sentences.checked(found.group(1))))
                .getBytes(ISO_8859_1);
    }
}
