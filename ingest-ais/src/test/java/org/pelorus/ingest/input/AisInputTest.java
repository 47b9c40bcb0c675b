package org.pelorus.ingest.input;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.pelorus.ingest.Read;
import org.pelorus.ingest.Sentences;
import org.pelorus.ingest.format.ReadOptions;
import org.pelorus.ingest.format.Tally;
import org.pelorus.ingest.report.Rejection;
import org.pelorus.ingest.report.Report;
import org.pelorus.ingest.report.StationKind;

class AisInputTest {
    private static final String CSV = "mmsi,time,lat,lon\n211234560,2023-11-14 22:13:20,54.5,8.25\n";
    private static final String NMEA =
            "1700000000 " + Sentences.sentence(Sentences.position(7, 20).build()) + "\n";

    @Test
    void anArchiveMayHoldSeveralFormatsAndOtherFiles() throws Exception {
        Read read = Read.of(zip(Map.of(
                "a.bin",
                gzip(CSV.getBytes(UTF_8)),
                "b/c",
                (NMEA + "noise\n").getBytes(UTF_8),
                "readme.txt",
                "Hello".getBytes(UTF_8))));
        assertThat(read.reports()).extracting(Report::mmsi).containsExactly(211_234_560, 7);
        assertThat(read.tally().format()).isEqualTo("csv+nmea");
        assertThat(read.rejections())
                .extracting(Rejection::source, Rejection::line)
                .containsExactly(tuple("input/b/c", 2L));
        assertThat(read.tally().notes()).anyMatch(note -> note.startsWith("input/readme.txt was passed over"));
    }

    @Test
    void everyMemberOfAGzipFileIsReadAlsoFromASlowPipe() throws Exception {
        byte[] member = gzip(NMEA.getBytes(UTF_8));
        InputStream pipe = new SequenceInputStream(new ByteArrayInputStream(member), new ByteArrayInputStream(member));
        assertThat(Read.of(pipe, ReadOptions.DEFAULTS).reports()).hasSize(2);
    }

    @Test
    void aCutArchiveFails() throws Exception {
        byte[] whole = gzip(NMEA.repeat(1_000).getBytes(UTF_8));
        assertThatThrownBy(() -> Read.of(Arrays.copyOf(whole, whole.length - 20)))
                .hasMessageContaining("damaged or cut short");
    }

    @Test
    void aZipThatIsCutBetweenItsFilesFails() throws Exception {
        byte[] whole = zip(Map.of("a", CSV.getBytes(UTF_8), "b", CSV.getBytes(UTF_8)));
        int second = new String(whole, ISO_8859_1).indexOf("PK\3\4", 1);
        assertThatThrownBy(() -> Read.of(Arrays.copyOf(whole, second + 10))).hasMessageContaining("no closing record");
    }

    @Test
    void aWorkbookInAnArchiveIsPassedOverAndAFaultNamesItsFile() throws Exception {
        assertThat(Read.of(zip(Map.of(
                                "a.xlsx", zip(Map.of("[Content_Types].xml", new byte[1])), "b", CSV.getBytes(UTF_8))))
                        .reports())
                .hasSize(1);
        assertThatThrownBy(() -> Read.of(
                        zip(Map.of("b", CSV.replace("2023-11-14", "01/02/2023").getBytes(UTF_8)))))
                .hasMessageContainingAll("in input/b", "--date-order");
    }

    @Test
    void archivesAreBoundedInExpansionAndDepth() throws Exception {
        byte[] bomb = gzip((NMEA + "#".repeat(1_000).concat("\n").repeat(80_000)).getBytes(UTF_8));
        assertThatThrownBy(() -> Read.of(gzip(bomb))).hasMessageContaining("expands more than 500 times");
        assertThatThrownBy(() -> Read.of(gzip(gzip(gzip(gzip(gzip(NMEA.getBytes(UTF_8))))))))
                .hasMessageContaining("more than 4 deep");
    }

    @Test
    void anInputWithNothingReadableNamesTheCause() {
        assertThatThrownBy(() -> Read.of("\n \n")).hasMessage("it is empty");
        assertThatThrownBy(() -> Read.of("Dear colleague")).hasMessageContaining("it begins: Dear colleague");
        assertThatThrownBy(() -> Read.of(new byte[] {1, 0, 0, 2, 0, 0, 3, 4})).hasMessageContaining("binary");
        assertThatThrownBy(() -> Read.of("BZh91AY")).hasMessageContaining("bzip2");
        assertThatThrownBy(() -> Read.of(zip(Map.of("[Content_Types].xml", new byte[1]))))
                .hasMessageContaining("save it as CSV");
        assertThatThrownBy(() -> Read.of(zip(Map.of("a.txt", "Hello".getBytes(UTF_8)))))
                .hasMessageContaining("no file in the archive is AIS");
        assertThatThrownBy(() -> Read.of("mmsi,time,lat,lon\n")).hasMessage("it holds no reports");
        assertThatThrownBy(() -> Read.of(NMEA.replace(",A,", ",B,")))
                .hasMessageContainingAll("1 bad-checksum", "line 1");
    }

    @Test
    void aReplayWaitsByTheReportsTimesAndSkipsLeaps() throws Exception {
        AtomicLong clock = new AtomicLong();
        Read read = new Read(new ArrayList<>(), List.of(), new Tally());
        Pacer pacer = new Pacer(read.sink(), 10, new Pacer.Timer() {
            @Override
            public long now() {
                return clock.get();
            }

            @Override
            public void sleep(long nanos) {
                clock.addAndGet(nanos);
            }
        });
        List<Long> passedAt = new ArrayList<>();
        for (long second : new long[] {0, 20, 5, 50, 90_000, 90_010}) {
            pacer.accept(new Report(1, Instant.ofEpochSecond(second), StationKind.VESSEL, null, Map.of(), false));
            passedAt.add(TimeUnit.NANOSECONDS.toSeconds(clock.get()));
        }
        assertThat(passedAt).containsExactly(0L, 2L, 2L, 5L, 5L, 6L);
    }

    static byte[] gzip(byte[] content) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (var out = new GZIPOutputStream(bytes)) {
            out.write(content);
        }
        return bytes.toByteArray();
    }

    static byte[] zip(Map<String, byte[]> files) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (var out = new ZipOutputStream(bytes)) {
            for (var file : new TreeMap<>(files).entrySet()) {
                ZipEntry entry = new ZipEntry(file.getKey());
                entry.setTime(0);
                out.putNextEntry(entry);
                out.write(file.getValue());
            }
        }
        return bytes.toByteArray();
    }
}
