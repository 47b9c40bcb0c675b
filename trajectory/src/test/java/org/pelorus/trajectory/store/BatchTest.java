package org.pelorus.trajectory.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pelorus.ingest.kafka.TopicRecord;
import org.pelorus.ingest.report.Fix;
import org.pelorus.ingest.report.Particular;
import org.pelorus.ingest.report.Report;
import org.pelorus.ingest.report.StationKind;
import org.pelorus.trajectory.TestServers;
import org.pelorus.trajectory.analysis.Analysis;
import org.pelorus.trajectory.analysis.Residents;
import org.pelorus.trajectory.database.Database;

class BatchTest {
    private static final Instant NOON = Instant.parse("2024-03-01T12:00:00Z");
    private static final AtomicInteger MMSIS = new AtomicInteger(211_000_000);
    private static Database database;

    private final int mmsi = MMSIS.incrementAndGet();

    @BeforeAll
    static void open() throws Exception {
        database = TestServers.newDatabase();
    }

    @AfterAll
    static void close() {
        database.close();
    }

    @Test
    void everyValueSurvivesTheBinaryCopy() throws Exception {
        store(
                report(
                        NOON.plusMillis(159),
                        new Fix(-179.9999999, -0.0000001, 102.2, 359.95, 0, 14, 63, null),
                        Map.of()),
                report(NOON.plusSeconds(60), new Fix(0, 0, 0.0, null, null, null, null, null), Map.of()));
        assertThat(rows(
                        "iso_time(reported_at), ST_X(geom), ST_Y(geom)::numeric, ST_SRID(geom), speed, course, heading, status, utc_second FROM vessel_position",
                        "reported_at"))
                .containsExactly(
                        "2024-03-01T12:00:00.159Z -179.9999999 -0.0000001 4326 102.2 359.95 0 14 63",
                        "2024-03-01T12:01:00Z 0 0 4326 0.0 null null null null");
    }

    @Test
    void aPastMonthHasOnePartitionAndTheTimeToComeOneForEachUtcDay() throws Exception {
        store(Stream.of(
                        "2016-12-01T00:00:00Z",
                        "2016-12-31T23:59:59.999Z",
                        "2017-01-01T00:00:00Z",
                        "2099-01-01T23:59:59.999Z",
                        "2099-01-02T00:00:00Z")
                .map(time -> fix(Instant.parse(time), Instant.parse(time).getEpochSecond() % 7, null))
                .toArray(Report[]::new));
        assertThat(rows(
                        "replace(tableoid::regclass::text, 'vessel_position_', '') FROM vessel_position",
                        "reported_at"))
                .containsExactly("201612", "201612", "201701", "20990101", "20990102");
    }

    @Test
    void aMonthThatWasBegunLiveGoesOnByDays() throws Exception {
        TestServers.run(
                database.owner(),
                "CREATE TABLE pelorus.vessel_position_20100520 PARTITION OF vessel_position FOR VALUES FROM ('2010-05-20') TO ('2010-05-21')");
        store(fix(Instant.parse("2010-05-03T00:00:00Z"), 8, null));
        assertThat(rows("tableoid::regclass FROM vessel_position", "1")).containsExactly("vessel_position_20100503");
    }

    @Test
    void aPositionIsItsMmsiTimeAndPlace() throws Exception {
        Report[] reports = {
            fix(NOON, 8, null), fix(NOON, 8, null), fix(NOON, 9, null), fix(NOON.plusSeconds(1), 8, null)
        };
        assertThat(store(reports)).isEqualTo(new PositionCounts(3, 1));
        assertThat(store(reports)).isEqualTo(new PositionCounts(0, 4));
    }

    @Test
    void oneTransmissionIsStoredOnceWhicheverBatchItsCopiesAreIn() throws Exception {
        assertThat(store(fix(NOON, 8, 59), fix(NOON.plusMillis(40), 8, 59))).isEqualTo(new PositionCounts(1, 1));
        assertThat(store(fix(NOON.plusSeconds(4), 8, 59), fix(NOON.minusSeconds(1), 8, 59)))
                .isEqualTo(new PositionCounts(0, 2));
        // Moored: the same place, in the next transmission and in the one with the same stamp a minute later.
        assertThat(store(fix(NOON.plusSeconds(2), 8, 1), fix(NOON.plusSeconds(60), 8, 59)))
                .isEqualTo(new PositionCounts(2, 0));
    }

    @Test
    void theSamePositionInNmeaAndInASixDecimalCsvIsOne() throws Exception {
        store(fix(NOON, -1.1023333, 0));
        assertThat(store(fix(NOON, -1.102333, null))).isEqualTo(new PositionCounts(0, 1));
    }

    @Test
    void aLateFixGoesIntoHistoryAndIsNotCurrent() throws Exception {
        store(fix(NOON, 8, null));
        store(fix(NOON.minusSeconds(10_800), 7, null));
        assertThat(rows("ST_X(geom) FROM current_position", "1")).containsExactly("8");
        assertThat(rows("ST_X(geom) FROM vessel_position", "1")).containsExactly("7", "8");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6})
    void theHistoryOfStaticDataIsTheSameInAnyOrder(int seed) throws Exception {
        List<Report> reports = new ArrayList<>(List.of(
                says(0, Particular.NAME, "ANNA"),
                says(1, Particular.DESTINATION, "KIEL"),
                says(2, Particular.NAME, "ANNA"),
                says(3, Particular.NAME, "BERTA"),
                says(3, Particular.CALL_SIGN, "DABC"),
                says(4, Particular.NAME, "BERTA"),
                says(5, Particular.NAME, "ANNA"),
                says(6, Particular.DESTINATION, "OSLO")));
        Collections.shuffle(reports, new Random(seed));
        for (int from = 0; from < reports.size(); from += seed) {
            store(reports.subList(from, Math.min(from + seed, reports.size())).toArray(Report[]::new));
        }
        assertThat(rows(
                        "item, value, date_part('minute', valid_from), date_part('minute', valid_to) FROM vessel_history",
                        "item, valid_from"))
                .containsExactly(
                        "callSign DABC 3 null",
                        "destination KIEL 1 6",
                        "destination OSLO 6 null",
                        "name ANNA 0 3",
                        "name BERTA 3 5",
                        "name ANNA 5 null");
        assertThat(rows("name, call_sign, destination, flag FROM vessel", "1")).containsExactly("ANNA DABC OSLO DE");
    }

    @Test
    void aRegisterFillsInAndOverridesNothing() throws Exception {
        store(says(0, Particular.NAME, "ANNA"));
        store(report(null, null, Map.of(Particular.NAME, "Old name", Particular.LENGTH, "99")));
        store(report(null, null, Map.of(Particular.LENGTH, "120.5")));
        assertThat(rows("name, length FROM vessel", "1")).containsExactly("ANNA 120.5");
    }

    @Test
    void otherStationsAreKeptAndAreNoVessels() throws Exception {
        Report flight = new Report(
                mmsi, NOON, StationKind.AIRCRAFT, new Fix(8, 54, 140.0, 90.0, null, null, 0, 300), Map.of(), false);
        assertThat(store(flight.at(NOON.plusSeconds(10)), flight)).isEqualTo(new PositionCounts(0, 0));
        store(flight);
        assertThat(rows("kind, iso_time(reported_at) FROM station", "1"))
                .containsExactly("aircraft 2024-03-01T12:00:10Z");
        assertThat(rows("altitude FROM aircraft_position", "1")).containsExactly("300", "300");
        assertThat(rows("1 FROM vessel", "1")).isEmpty();
    }

    private Report fix(Instant time, double lon, Integer second) {
        return report(time, new Fix(lon, 54, null, null, null, null, second, null), Map.of());
    }

    private Report says(int minute, Particular item, String value) {
        return report(NOON.plusSeconds(60L * minute), null, Map.of(item, value));
    }

    private Report report(Instant time, Fix fix, Map<Particular, String> particulars) {
        return new Report(mmsi, time, StationKind.CLASS_A, fix, particulars, false);
    }

    private List<String> rows(String selection, String order) throws SQLException {
        return TestServers.rows(
                database.owner(), "SELECT " + selection + " WHERE mmsi = " + mmsi + " ORDER BY " + order);
    }

    private static PositionCounts store(Report... reports) throws SQLException {
        Batch batch = new Batch();
        Stream.of(reports).forEach(report -> batch.add(new TopicRecord.Reported(report, TopicRecord.NO_UPLOAD)));
        try (var connection = database.owner().getConnection()) {
            batch.prepare(connection);
            return batch.store(Analysis.plain().begin(Residents.none(), connection), connection);
        }
    }
}
