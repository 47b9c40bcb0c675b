package org.pelorus.ingest.csv;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;

import java.nio.charset.Charset;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pelorus.ingest.Read;
import org.pelorus.ingest.report.Fix;
import org.pelorus.ingest.report.Particular;
import org.pelorus.ingest.report.Report;
import org.pelorus.ingest.report.StationKind;

class CsvFormatTest {
    private static final String HEADER = "mmsi,time,lat,lon,sog\n";
    private static final String ROW = "211234560,2023-11-14 22:13:20,54.5,8.25,12.3\n";

    @Test
    void readsNoaasOldHeaderWithItsNegativeCourses() throws Exception {
        Read read = Read.of("""
                MMSI,BaseDateTime,LAT,LON,SOG,COG,Heading,VesselName,IMO,CallSign,VesselType,Status,Length,Width,Draft,Cargo,TransceiverClass
                367000001,2017-01-02T03:04:05,40.5,-74.25,0.0,-100.0,511.0,HARBOR ONE,IMO7700001,WAA1111,1004,under way using engine,94.5,21,4.2,,B
                367000002,2017-01-02T03:04:05,40.5,-74.25,102.3,-49.6,0,,IMO0000000,,0,15,0,0,0,,A
                """);
        assertThat(read.reports())
                .extracting(Report::fix)
                .containsExactly(
                        new Fix(-74.25, 40.5, 0.0, 309.6, null, 0, null, null),
                        new Fix(-74.25, 40.5, null, null, 0, null, null, null));
        assertThat(read.reports().get(0).particulars())
                .containsOnly(
                        entry(Particular.NAME, "HARBOR ONE"),
                        entry(Particular.IMO, "7700001"),
                        entry(Particular.CALL_SIGN, "WAA1111"),
                        entry(Particular.SHIP_TYPE, "70"),
                        entry(Particular.LENGTH, "94.5"),
                        entry(Particular.BEAM, "21"),
                        entry(Particular.DRAUGHT, "4.2"));
        assertThat(read.reports().get(1).particulars()).isEmpty();
        assertThat(read.reports()).extracting(Report::kind).containsExactly(StationKind.CLASS_B, StationKind.CLASS_A);
    }

    @Test
    void readsDanishDownloadsDayFirstAndTellsStationsFromVessels() throws Exception {
        Read read = Read.of("""
                # Timestamp,Type of mobile,MMSI,Latitude,Longitude,Navigational status,SOG,Name,Ship type,ETA
                01/02/2024 00:00:00,Class A,219000001,55.5,12.5,Moored,0.0,Unknown,Tanker,03/02/2024 07:00:00
                01/02/2024 00:00:00,Base Station,2190001,56.5,11.5,Unknown value,,,Undefined,
                01/02/2024 00:00:00,AtoN,992190001,56.5,11.5,Unknown value,,BUOY,Undefined,
                01/02/2024 00:00:00,SAR Airborne,111219001,56.5,11.5,Unknown value,140,,Undefined,
                """);
        assertThat(read.times()).containsOnly("2024-02-01T00:00:00Z");
        assertThat(read.reports())
                .extracting(Report::kind)
                .containsExactly(
                        StationKind.CLASS_A,
                        StationKind.BASE_STATION,
                        StationKind.AID_TO_NAVIGATION,
                        StationKind.AIRCRAFT);
        assertThat(read.reports().get(0).particulars())
                .containsOnly(entry(Particular.SHIP_TYPE, "80"), entry(Particular.ETA, "02-03T07:00Z"));
        assertThat(read.reports().get(0).fix().status()).isEqualTo(5);
        assertThat(read.reports().get(3).fix().speedKnots()).isEqualTo(140);
    }

    @Test
    void aDanishFileThatASpreadsheetHasSavedIsNotTakenForDayFirst() {
        assertThatThrownBy(
                        () -> Read.of(
                                "# Timestamp,Type of mobile,MMSI,Latitude,Longitude\n2/1/2024 0:00,Class A,219000001,55.5,12.5"))
                .hasMessageContaining("--date-order");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"-54.5125", "\u221254.5125", "-５４.５１２５", "54.5125 S", "S54°30.75'", "54º30′45″S", "-5.45125e1"})
    void aCoordinateMayBeSpelledInManyWays(String latitude) throws Exception {
        assertThat(Read.of(HEADER + ROW.replace("54.5", latitude)).only().fix().lat())
                .isEqualTo(-54.5125);
    }

    @Test
    void aStrayByteSpoilsNothingAroundIt() throws Exception {
        byte[] bytes = (HEADER.strip() + ",name\n" + ROW.strip() + ",MÖWE ?").getBytes(UTF_8);
        bytes[bytes.length - 1] = (byte) 0xC9;
        assertThat(Read.of(bytes).only().particulars()).containsEntry(Particular.NAME, "MÖWE É");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        timestamp,time_utc | 2023-11-14 23:13:20,2023-11-14 22:13:20
        time,timezone      | 2023-11-14 17:13:20,-05:00
        date,time          | 45244,0.925925926
        date,time          | 20231114,221320
        date,time          | 2023-11-14 00:00:00,22:13:20
        """)
    void aTimeMayBeSpreadOverColumns(String names, String cells) throws Exception {
        assertThat(Read.of("mmsi,lat,lon," + names + "\n1,54,8," + cells).times())
                .containsExactly("2023-11-14T22:13:20Z");
    }

    @Test
    void hemispheresMayHaveColumnsAndCellsTheirUsualUnits() throws Exception {
        assertThat(Read.of(
                                "mmsi,time,lat,N/S,lon,E/W,cog,sog,status\n1,1700000000,33.9,S,70.25,W,90°,5 kn,Reserved [11]")
                        .only()
                        .fix())
                .isEqualTo(new Fix(-70.25, -33.9, 5.0, 90.0, null, 11, null, null));
    }

    @Test
    void aColumnCalledTypeIsOfTheMessageTheStationOrTheShip() throws Exception {
        Read read = Read.of(Stream.of("21", "Base Station", "1", "70", "Tanker")
                .map(type -> "1,1700000000,54,8," + type)
                .collect(Collectors.joining("\n", "mmsi,time,lat,lon,type\n", "")));
        assertThat(read.reports())
                .extracting(report ->
                        report.kind().label() + " " + report.particulars().get(Particular.SHIP_TYPE))
                .containsExactly(
                        "aid-to-navigation null", "base-station null", "class-a null", "vessel 70", "vessel 80");
    }

    @Test
    void tenthsAreNotTakenForWholeUnitsInSilence() throws Exception {
        Report known = Read.of("MMSI,SHIP_ID,LAT,LON,SPEED,TIMESTAMP,DRAUGHT\n1,2,54,8,74,1700000000,59")
                .only();
        assertThat(known.fix().speedKnots()).isEqualTo(7.4);
        assertThat(known.particulars()).containsOnly(entry(Particular.DRAUGHT, "5.9"));
        Read unknown = Read.of("mmsi,lat,lon,time,draught\n1,54,8,1700000000,59");
        assertThat(unknown.only().particulars()).isEmpty();
        assertThat(unknown.tally().notes()).anyMatch(note -> note.contains("draught_dm"));
    }

    @Test
    void aRegisterMayHaveADate() throws Exception {
        assertThat(Read.of("mmsi,name,date\n1,Anna,2023-11-14").only().particulars())
                .containsOnly(entry(Particular.NAME, "Anna"));
    }

    @Test
    void readsASatelliteProvidersWideExport() throws Exception {
        Read read = Read.of("""
                created_at,timestamp,mmsi,msg_type,latitude,longitude,speed,course,heading,collection_type,nmea,name,ship_and_cargo_type,to_bow,to_stern,to_port,to_starboard
                2023-11-15 01:00:00 UTC,2023-11-14 22:13:20 UTC,538000001,27,-10.5,179.5,63,511,,satellite,"!AIVDM,1,1,,A,K,0*00",,,,,,
                2023-11-15 01:00:00 UTC,2023-11-14 22:13:20 UTC,538000001,5,,,,,,satellite,,PACIFIC,71,150,30,10,20
                2023-11-15 01:00:00 UTC,2023-11-14 22:13:20 UTC,538000001,8,,,,,,satellite,,,,,,,
                """);
        assertThat(read.times()).containsExactly("2023-11-14T22:13:20Z", "2023-11-14T22:13:20Z");
        assertThat(read.reports().get(0).fix()).isEqualTo(new Fix(179.5, -10.5, null, null, null, null, null, null));
        assertThat(read.reports().get(1).particulars())
                .contains(
                        entry(Particular.LENGTH, "180"),
                        entry(Particular.BEAM, "30"),
                        entry(Particular.SHIP_TYPE, "71"));
        assertThat(read.tally().skipped()).containsOnly(entry("type-8", 1L));
    }

    @Test
    void convertsTheUnitThatAColumnNames() throws Exception {
        assertThat(Read.of(HEADER.replace("sog", "Speed (km/h)") + ROW.replace("12.3", "18.52"))
                        .only()
                        .fix()
                        .speedKnots())
                .isEqualTo(10);
        assertThat(Read.of(HEADER.replace("sog", "SPEED (KNOTSx10)") + ROW.replace("12.3", "123"))
                        .only()
                        .fix()
                        .speedKnots())
                .isEqualTo(12.3);
    }

    @Test
    void columnsCanBeGivenByNameOrNumber() throws Exception {
        Report expected = Read.of(HEADER + ROW).only();
        assertThat(Read.of(
                                "Schiff,Zeit,Breite,Länge,sog\n" + ROW,
                                "column",
                                "mmsi=schiff",
                                "column",
                                "time=Zeit",
                                "column",
                                "lat=Breite",
                                "column",
                                "lon=4")
                        .only())
                .isEqualTo(expected);
        String[] numbers = {
            "column", "mmsi=1", "column", "time=2", "column", "lat=3", "column", "lon=4", "column", "speed=5"
        };
        assertThat(Read.of(ROW, numbers).only()).isEqualTo(expected);
        assertThat(Read.of(ROW.replace(',', ';').replace('.', ','), numbers).only())
                .isEqualTo(expected);
        assertThat(Read.of("a,b,c,d,e\n" + ROW, numbers).only()).isEqualTo(expected);
        assertThat(Read.of(ROW + "x,y,z,1,2\n" + ROW, numbers).faults()).containsExactly("2 bad-mmsi");
    }

    @Test
    void aTableThatLacksAColumnSaysWhichAndHowToNameIt() {
        assertThatThrownBy(() -> Read.of(HEADER.replace("mmsi", "ship") + ROW))
                .hasMessageContainingAll("--column mmsi=", "ship, time, lat");
        assertThatThrownBy(() -> Read.of(HEADER.replace("time", "zeit") + ROW))
                .hasMessageContainingAll("--column time=", "--start-time");
        assertThatThrownBy(() -> Read.of(HEADER + ROW, "column", "lon=east"))
                .hasMessageContaining("no column \"east\"");
        assertThatThrownBy(() -> Read.of(ROW)).hasMessageContaining("--column mmsi=1");
        assertThatThrownBy(() -> Read.of("mmsi,name,Breite,Laenge\n211234560,ANNA,54.12345,8.12345"))
                .hasMessageContainingAll("Breite and Laenge", "--column lon=");
    }

    @Test
    void dayAndMonthAreSettledByADateFarDownTheFile() throws Exception {
        String open = ROW.replace("2023-11-14", "01/02/2023").repeat(30_000);
        assertThat(Read.of(HEADER + open + ROW.replace("2023-11-14", "13/02/2023"))
                        .times())
                .hasSize(30_001)
                .startsWith("2023-02-01T22:13:20Z");
        assertThat(Read.of(HEADER + open + ROW.replace("2023-11-14", "01/13/2023"))
                        .times())
                .hasSize(30_001)
                .startsWith("2023-01-02T22:13:20Z");
    }

    @Test
    void datesThatSettleNothingAskForTheOption() throws Exception {
        String open = HEADER + ROW.replace("2023-11-14", "01/02/2023");
        assertThatThrownBy(() -> Read.of(open)).hasMessageContainingAll("01/02/2023", "--date-order");
        assertThatThrownBy(() -> Read.of(
                        open + ROW.replace("2023-11-14", "13/02/2023") + ROW.replace("2023-11-14", "02/13/2023")))
                .hasMessageContaining("some dates have the day first");
        assertThatThrownBy(() -> Read.of(HEADER + ROW.replace("2023-11-14", "16-01-12")))
                .hasMessageContaining("ymd");
        assertThat(Read.of(open, "date-order", "mdy").times()).containsExactly("2023-01-02T22:13:20Z");
    }

    @Test
    void badRowsAreKeptByReasonAndStopNothing() throws Exception {
        Read read = Read.of(HEADER
                + ROW.replace("211234560", "2.11E+08")
                + ROW.replace("22:13", "99:13")
                + ROW.replace("54.5", "95")
                + ROW.replace("54.5", "north")
                + ROW.replace("54.5,8.25", ",")
                + ROW.replace("54.5", "54,5")
                + ROW.replace("54.5,", "")
                + ROW.replace("8.25", "\"8.25")
                + ROW
                + "211234560,2023-11-14 22:13:20,54.5,8.2");
        assertThat(read.faults())
                .containsExactly(
                        "2 bad-mmsi",
                        "3 bad-time",
                        "4 position-out-of-range",
                        "5 bad-number",
                        "6 no-position",
                        "7 bad-row",
                        "8 bad-row",
                        "9 bad-number",
                        "11 bad-row");
        assertThat(read.reports()).hasSize(1);
    }

    @Test
    void quotesMayHoldSeparatorsAndLineBreaksOrBeStrays() throws Exception {
        String row = ROW.strip();
        Read read = Read.of(HEADER.strip() + ",name\n" + row + ",\"A, \"\"B\"\"\"\n" + row + ",\"TWO\nLINES\"\n" + row
                + ",\"STRAY\n" + row + ",5\" GUN\n" + row + ",END\"\n");
        assertThat(read.reports())
                .extracting(report -> report.particulars().get(Particular.NAME))
                .containsExactly("A, \"B\"", "TWO LINES", "\"STRAY", "5\" GUN", "END\"");
    }

    @Test
    void joinedFilesMayChangeTheirColumns() throws Exception {
        Read read = Read.of(HEADER + ROW + "mmsi;time;lon;lat\n211234560;2023-11-14 22:13:20;8.25;54.5\n");
        assertThat(read.faults()).isEmpty();
        assertThat(read.reports()).extracting(report -> report.fix().lon()).containsExactly(8.25, 8.25);
    }

    @Test
    void aRegisterHasStaticDataAndNoTime() throws Exception {
        Report entry = Read.of(
                        "MMSI;Vessel name;IMO number;Ship type;Length (m);Beam\n211234560;Anna;IMO 9000001;Oil Products Tanker;120,5;18\n")
                .only();
        assertThat(entry.fix()).isNull();
        assertThat(entry.time()).isNull();
        assertThat(entry.particulars())
                .containsOnly(
                        entry(Particular.NAME, "Anna"),
                        entry(Particular.IMO, "9000001"),
                        entry(Particular.SHIP_TYPE, "80"),
                        entry(Particular.LENGTH, "120.5"),
                        entry(Particular.BEAM, "18"));
    }

    @Test
    void aTimeZoneAndACodePageCanBeGiven() throws Exception {
        byte[] bytes = (HEADER.strip() + ",name\n" + ROW.strip() + ",Волга").getBytes(Charset.forName("windows-1251"));
        Report report = Read.of(bytes, "timezone", "Europe/Moscow", "encoding", "windows-1251")
                .only();
        assertThat(report.time()).isEqualTo("2023-11-14T19:13:20Z");
        assertThat(report.particulars()).containsEntry(Particular.NAME, "Волга");
        assertThat(Read.of(bytes).tally().notes()).anyMatch(note -> note.contains("--encoding"));
    }
}
