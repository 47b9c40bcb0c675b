package org.pelorus.ingest.kafka;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Instant;
import java.util.HexFormat;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.pelorus.ingest.report.Fix;
import org.pelorus.ingest.report.Particular;
import org.pelorus.ingest.report.Rejection;
import org.pelorus.ingest.report.Report;
import org.pelorus.ingest.report.StationKind;

class RecordCodecTest {
    /** Written out from the layout in docs/storage.md. */
    private static final String VERSION_1 = "01" + "41" + "00ff" + "0c972f00" + "0000000000000007" + "0000018bcfe56800"
            + "04c4b400" + "dfd04100" + "000004ce" + "8c96" + "0167" + "05" + "14" + "01" + "0004" + "414e4e41";

    private static final Report REPORT = new Report(
            211_234_560,
            Instant.ofEpochSecond(1_700_000_000),
            StationKind.CLASS_A,
            new Fix(8, -54, 12.3, 359.9, 359, 5, 20, null),
            Map.of(Particular.NAME, "ANNA"),
            false);

    @Test
    void theLayoutIsAsDocumented() throws Exception {
        assertThat(HexFormat.of().formatHex(RecordCodec.encode(REPORT, 7))).isEqualTo(VERSION_1);
        assertThat(RecordCodec.decode(HexFormat.of().parseHex(VERSION_1)))
                .isEqualTo(new TopicRecord.Reported(REPORT, 7));
        assertThat(RecordCodec.key(2_190_064)).asString(US_ASCII).isEqualTo("002190064");
    }

    @Test
    void aRejectionComesBackWhole() throws Exception {
        Rejection rejection = new Rejection("Süd.csv", 1L << 40, "bad-time", "why", "€".repeat(5_000));
        assertThat(RecordCodec.decode(RecordCodec.encode(rejection))).isEqualTo(new TopicRecord.Rejected(rejection));
    }

    @Test
    void aLaterVersionIsRefusedByNumber() {
        assertThatThrownBy(() -> RecordCodec.decode(new byte[] {2, 'A'})).hasMessageContaining("version 2");
    }
}
