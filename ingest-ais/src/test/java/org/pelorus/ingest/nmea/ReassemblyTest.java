package org.pelorus.ingest.nmea;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pelorus.ingest.Sentences.parts;
import static org.pelorus.ingest.Sentences.tags;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.pelorus.ingest.Read;
import org.pelorus.ingest.Sentences;
import org.pelorus.ingest.message.Payload;
import org.pelorus.ingest.report.Particular;

class ReassemblyTest {
    private static final Payload ANNA = Sentences.named(1, "ANNA");
    private static final Payload BERTA = Sentences.named(2, "BERTA");
    private static final String TIME = tags("c:1700000000");
    private static final String FILLER =
            TIME + Sentences.sentence(Sentences.position(9, 0).build());

    @Test
    void channelsAreKeptApart() throws Exception {
        List<String> a = parts(ANNA, "3", "A");
        List<String> b = parts(BERTA, "3", "B");
        assertThat(names(read(TIME + a.get(0), TIME + b.get(0), a.get(1), b.get(1))))
                .containsExactly("1 ANNA", "2 BERTA");
    }

    @Test
    void sourcesAreKeptApart() throws Exception {
        List<String> a = parts(ANNA, "3", "A");
        List<String> b = parts(BERTA, "3", "A");
        String north = tags("s:north,c:1700000000");
        String south = tags("s:south,c:1700000000");
        assertThat(names(read(north + a.get(0), south + b.get(0), north + a.get(1), south + b.get(1))))
                .containsExactly("1 ANNA", "2 BERTA");
        assertThat(names(read(
                        a.get(0) + ",r1,1700000000", b.get(0) + ",r2,1700000000", a.get(1) + ",r1", b.get(1) + ",r2")))
                .containsExactly("1 ANNA", "2 BERTA");
    }

    @Test
    void groupsTieTheirPartsAndTheFirstGivesTheTime() throws Exception {
        List<String> a = parts(ANNA, "3", "A");
        List<String> b = parts(BERTA, "3", "A");
        Read read = read(
                tags("g:1-2-7,s:x,c:1700000000") + a.get(0),
                tags("g:1-2-8,s:x,c:1700000005") + b.get(0),
                tags("g:2-2-7") + a.get(1),
                tags("g:2-2-8") + b.get(1));
        assertThat(names(read)).containsExactly("1 ANNA", "2 BERTA");
        assertThat(read.times()).containsExactly("2023-11-14T22:13:20Z", "2023-11-14T22:13:25Z");
    }

    @Test
    void anIdThatIsUsedAgainOrphansTheEarlierPart() throws Exception {
        List<String> b = parts(BERTA, "3", "A");
        Read read = read(TIME + parts(ANNA, "3", "A").get(0), b.get(0), b.get(1), b.get(1));
        assertThat(names(read)).containsExactly("2 BERTA");
        assertThat(read.faults()).containsExactly("1 missing-fragment", "4 missing-fragment");
    }

    @Test
    void anOldFirstPartDoesNotJoinAStrangersSecond() throws Exception {
        String first = TIME + parts(ANNA, "3", "A").get(0);
        String second = parts(BERTA, "3", "A").get(1);
        assertThat(read(first, FILLER, tags("c:1700000031") + second).faults())
                .containsExactlyInAnyOrder("1 missing-fragment", "3 missing-fragment");
        assertThat(read(first, (FILLER + "\n").repeat(Reassembly.LONGEST_WAIT) + second)
                        .faults())
                .containsExactly("1 missing-fragment", "2002 missing-fragment");
    }

    private static Read read(String... lines) throws IOException {
        return Read.of(String.join("\n", lines));
    }

    private static List<String> names(Read read) {
        return read.reports().stream()
                .map(report -> report.mmsi() + " " + report.particulars().get(Particular.NAME))
                .toList();
    }
}
