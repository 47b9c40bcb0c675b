package org.pelorus.ingest.json;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pelorus.ingest.Read;
import org.pelorus.ingest.Sentences;
import org.pelorus.ingest.report.Fix;
import org.pelorus.ingest.report.Particular;
import org.pelorus.ingest.report.Report;
import org.pelorus.ingest.report.StationKind;

class JsonFormatTest {
    private static final String TIME = "2023-11-14T22:13:20Z";
    private static final String RECORD =
            "{\"mmsi\": 211234560, \"time\": \"" + TIME + "\", \"lon\": 8.25, \"lat\": 54.5}";
    private static final String FEATURE =
            "{\"type\": \"Feature\", \"geometry\": {\"type\": \"Point\", \"coordinates\": [8.25, 54.5]}, \"properties\": {\"MMSI\": \"211234560\", \"timestamp\": 1700000000}}";
    private static final Report PLAIN = new Report(
            211_234_560,
            Instant.parse(TIME),
            StationKind.VESSEL,
            new Fix(8.25, 54.5, null, null, null, null, null, null),
            Map.of(),
            false);

    static Stream<String> layoutsOfTwoRecords() {
        String spread = RECORD.replace(", ", ",\n  ").replace("{", "{\n");
        return Stream.of(
                RECORD + "\n" + RECORD,
                RECORD + RECORD,
                "[" + RECORD + "," + RECORD + "]",
                "[\n" + RECORD + ",\n" + RECORD + "\n]\n",
                "[" + RECORD + ",\n" + RECORD + "]",
                spread + "\n" + spread,
                "\u001E" + RECORD + "\n\u001E" + RECORD + "\n",
                ": hello\n\nevent: position\nid: 1\ndata: " + RECORD + "\n\n" + spread.replaceAll("(?m)^", "data:")
                        + "\n\n",
                "{\"type\": \"FeatureCollection\", \"features\": [\n" + FEATURE + ",\n" + FEATURE
                        + "], \"dataUpdatedTime\": \"2024-01-01T00:00:00Z\"}",
                FEATURE + "\r\n" + FEATURE,
                "[{\"ERROR\": false}, [" + RECORD + "," + RECORD + "]]",
                "{\"data\": {\"vessels\": {\"nodes\": [" + RECORD + "," + RECORD + "]}}}",
                "{\"mmsi\": 211234560, \"ts\": 1700000000, \"geometry\": {\"type\": \"Point\", \"coordinates\": [8.25, 54.5]}}\n"
                        .repeat(2),
                ("{\"mmsi\": 211234560, \"ts\": 1700000000, \"destination\": {\"name\": \"Hamburg\", \"lon\": 9.9, \"lat\": 53.5},"
                                + " \"lastPosition\": {\"lon\": 8.25, \"lat\": 54.5}}\n")
                        .repeat(2),
                "{\"receiver\": {\"lon\": 1, \"lat\": 2}, \"msgs\": [" + RECORD + "," + RECORD + "]}",
                "{\"mmsi\": 211234560, \"positions\": [%1$s, %1$s]}"
                        .formatted(RECORD.replace("\"mmsi\": 211234560, ", "")));
    }

    @ParameterizedTest
    @MethodSource("layoutsOfTwoRecords")
    void recordsAreFoundInAnyLayout(String text) throws Exception {
        Read read = Read.of(text);
        assertThat(read.faults()).isEmpty();
        assertThat(read.reports()).containsExactly(PLAIN, PLAIN);
        assertThat(read.tally().format()).isEqualTo("json");
    }

    @Test
    void aDocumentOnOneLineMayBeOfAnyLength() throws Exception {
        assertThat(Read.of("[" + (RECORD.replace("}", ", \"note\": \"æøå\"}") + ",").repeat(30_000) + RECORD + "]")
                        .reports())
                .hasSize(30_001)
                .containsOnly(PLAIN);
    }

    @Test
    void aBadLineStopsNothing() throws Exception {
        Read read = Read.of(String.join(
                "\n",
                RECORD.substring(0, 30),
                RECORD,
                "[".repeat(100),
                "{\"a\": \"" + "x".repeat(2_000_000) + "\"}",
                RECORD.replace("211234560", "null"),
                RECORD.replace("\"time\"", "\"when\""),
                "{\"error\": \"Api Key Is Not Valid\"}",
                RECORD));
        assertThat(read.faults())
                .containsExactly("1 bad-json", "3 too-long", "4 too-long", "5 bad-mmsi", "6 bad-time", "7 not-ais");
        assertThat(read.rejections().get(5).detail()).contains("Api Key Is Not Valid");
        assertThat(read.reports()).containsExactly(PLAIN, PLAIN);
    }

    @Test
    void aBrokenDocumentFailsWithItsLine() {
        assertThatThrownBy(() -> Read.of("[\n" + RECORD + ",\n{oops}\n]")).hasMessageContaining("broken on line 3");
    }

    @Test
    void membersCanBeNamedByTheUser() throws Exception {
        assertThat(Read.of(RECORD.replace("mmsi", "schiff"), "column", "mmsi=schiff")
                        .only())
                .isEqualTo(PLAIN);
    }

    @Test
    void aisstreamsLastKnownPositionIsNotTakenForAFix() throws Exception {
        String form = """
                {"Message": {"%1$s": {"UserID": 211234560, %2$s}}, "MessageType": "%1$s", "MetaData": {"MMSI": 211234560, "ShipName": "ANNA   ", \
                "latitude": 1, "longitude": 2, "time_utc": "2023-11-14 22:13:20.796267871 +0000 UTC"}}
                """;
        Read read = Read.of(form.formatted(
                        "PositionReport",
                        "\"MessageID\": 1, \"Latitude\": 54.5, \"Longitude\": 8.25, \"Sog\": 0, \"Cog\": 360, \"TrueHeading\": 511, \"NavigationalStatus\": 5, \"Timestamp\": 19")
                + form.formatted(
                        "ShipStaticData",
                        "\"MessageID\": 5, \"Name\": \"BERTA\", \"Type\": 20, \"MaximumStaticDraught\": 1.5, \"Dimension\": {\"A\": 18, \"B\": 2, \"C\": 1, \"D\": 4}, \"Eta\": {\"Month\": 9, \"Day\": 13, \"Hour\": 18, \"Minute\": 0}")
                + form.formatted(
                        "StaticDataReport",
                        "\"MessageID\": 24, \"ReportA\": {\"Name\": \"OLD\", \"Valid\": false}, \"ReportB\": {\"CallSign\": \"DA 12\", \"Valid\": true}")
                + form.formatted("ChannelManagement", "\"MessageID\": 22"));
        assertThat(read.times()).hasSize(3).containsOnly("2023-11-14T22:13:20.796Z");
        assertThat(read.reports())
                .extracting(Report::fix)
                .containsExactly(new Fix(8.25, 54.5, 0.0, null, null, 5, 19, null), null, null);
        assertThat(read.reports().get(1).particulars())
                .contains(
                        entry(Particular.NAME, "BERTA"),
                        entry(Particular.SHIP_TYPE, "20"),
                        entry(Particular.LENGTH, "20"),
                        entry(Particular.DRAUGHT, "1.5"),
                        entry(Particular.ETA, "09-13T18:00Z"));
        assertThat(read.reports().get(2).particulars()).containsOnly(entry(Particular.CALL_SIGN, "DA 12"));
        assertThat(read.tally().skipped()).containsOnly(entry("type-22", 1L));
    }

    @ParameterizedTest
    @ValueSource(strings = {"24", "\"24\""})
    void barentsWatchGivesTheDraughtInDecimetres(String draught) throws Exception {
        Report report = Read.of("""
                {"type": "Staticdata", "messageType": 5, "mmsi": 257000001, "msgtime": "2023-11-14T22:13:20.1234567+00:00", "draught": %s, "eta": "03211234", "name": null, "shipType": 52}""".formatted(draught)).only();
        assertThat(report.particulars())
                .containsOnly(
                        entry(Particular.DRAUGHT, "2.4"),
                        entry(Particular.ETA, "03-21T12:34Z"),
                        entry(Particular.SHIP_TYPE, "52"));
    }

    @Test
    void digitrafficsTimestampIsOnlyTheSecondAndItsEtaIsPacked() throws Exception {
        Read read = Read.of("""
                {"mmsi": 230000001, "type": "Feature", "geometry": {"type": "Point", "coordinates": [22.1, 60.4]}, \
                "properties": {"mmsi": 230000001, "sog": 0.1, "cog": 360.0, "navStat": 8, "heading": 219, "timestamp": 10, "timestampExternal": 1700000000000}}
                {"mmsi": 230000001, "timestamp": 1700000000000, "referencePointA": 1, "draught": 68, "eta": %s}""".formatted(11 << 16 | 6 << 11 | 3 << 6 | 30));
        assertThat(read.times()).containsExactly(TIME, TIME);
        assertThat(read.reports().get(0).fix()).isEqualTo(new Fix(22.1, 60.4, 0.1, null, 219, 8, 10, null));
        assertThat(read.reports().get(1).particulars())
                .containsOnly(entry(Particular.DRAUGHT, "6.8"), entry(Particular.ETA, "11-06T03:30Z"));
    }

    @Test
    void aisCatchersSentencesAreDecodedUnderItsTime() throws Exception {
        List<String> parts = Sentences.parts(Sentences.named(7, "ANNA"), "1", "A");
        Report report = Read.of(
                        "{\"class\": \"AIS\", \"device\": \"AIS-catcher\", \"rxtime\": \"20231114221320\", \"mmsi\": 7, \"type\": 5, \"nmea\": [\"%s\", \"%s\"]}"
                                .formatted(parts.get(0), parts.get(1)),
                        "timezone",
                        "Europe/Berlin")
                .only();
        assertThat(report.time()).isEqualTo(TIME);
        assertThat(report.particulars()).containsEntry(Particular.NAME, "ANNA");
    }

    @Test
    void gpsdIsReadScaledOrNotAndTimedByItsReceiver() throws Exception {
        String positions = """
                {"class": "AIS", "type": 1, "mmsi": 7, "scaled": true, "speed": 12.3, "lon": 8.25, "lat": -54.5, "course": 224.0, "heading": 511, "second": 20, "status": 0}
                {"class": "AIS", "type": 1, "mmsi": 7, "scaled": false, "speed": 123, "lon": 4950000, "lat": -32700000, "course": 2240, "heading": 511, "second": 20, "status": 0}
                """;
        Read read = Read.of(
                "{\"class\": \"VERSION\"}\n{\"class\": \"TPV\", \"time\": \"2023-11-14T22:13:20.000Z\", \"lat\": 1, \"lon\": 2}\n"
                        + positions);
        assertThat(read.times()).containsExactly(TIME, TIME);
        assertThat(read.reports())
                .extracting(Report::fix)
                .containsOnly(new Fix(8.25, -54.5, 12.3, 224.0, null, 0, 20, null));
        assertThatThrownBy(() -> Read.of(positions)).hasMessageContaining("--start-time");
    }
}
