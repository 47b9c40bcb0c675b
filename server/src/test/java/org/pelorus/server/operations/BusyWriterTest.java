package org.pelorus.server.operations;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.pelorus.alerts.Detection;
import org.pelorus.alerts.log.AlertThreshold;
import org.pelorus.ingest.format.ReadOptions;
import org.pelorus.ingest.format.Tally;
import org.pelorus.ingest.input.AisInput;
import org.pelorus.ingest.kafka.TopicRecord;
import org.pelorus.ingest.report.Fix;
import org.pelorus.ingest.report.Rejection;
import org.pelorus.ingest.report.Report;
import org.pelorus.ingest.report.ReportSink;
import org.pelorus.ingest.report.StationKind;
import org.pelorus.server.Api;
import org.pelorus.server.SharedService;
import org.pelorus.server.alerts.Outcome;
import org.pelorus.trajectory.analysis.Analysis;
import org.pelorus.trajectory.analysis.Overtaken;
import org.pelorus.trajectory.analysis.Residents;
import org.pelorus.trajectory.analysis.Round;
import org.pelorus.trajectory.database.Sql;
import org.pelorus.trajectory.store.Batch;
import org.pelorus.trajectory.threshold.Thresholds;

/** A writer whose clock stands still is busy from its 2,000th vessel on. */
class BusyWriterTest {

    private static final String BEHIND = "SELECT mmsi FROM pelorus_internal.head_behind";

    private final Analysis analysis =
            new Detection(AlertThreshold.settle(Thresholds.Preset.COASTAL, Map.of())).analysis();
    private final AtomicLong nanos = new AtomicLong();
    private final Residents residents = new Residents(10_000, nanos::get);
    private Api api;
    private Connection connection;

    @BeforeEach
    void open() throws Exception {
        api = SharedService.emptied();
        connection = SharedService.service().database().owner().getConnection();
    }

    @AfterEach
    void close() throws SQLException {
        connection.close();
    }

    @Test
    void whatItPutsOffComesOutTheSameThoughItsMemoryIsLost() throws Exception {
        Traffic.chart(api);
        List<byte[]> parts = Traffic.parts();
        int mostBehind = 0;
        for (int part = 0; part < parts.size(); part++) {
            for (List<Report> minute : byMinute(parts.get(part))) {
                store(minute);
            }
            mostBehind = Math.max(mostBehind, SharedService.sql(BEHIND).size());
            if (part % 3 == 1) {
                residents.takeOver(mmsi -> true, connection);
            }
        }
        assertThat(mostBehind).isGreaterThan(5);

        nanos.addAndGet(Duration.ofMinutes(4).toNanos());
        analysis.settle(residents.due(), residents, connection);
        // An upload waits for all chores.
        api.ingest(parts.get(0));

        assertThat(residents.size()).isZero();
        assertThat(SharedService.sql(Outcome.query(false))).containsExactlyInAnyOrderElementsOf(Traffic.undisturbed());
    }

    @Test
    void aZoneAlertIsNotPutOffThoughTheZoneIsNewerThanItsMemory() throws Exception {
        for (int step = 0; step < 4; step++) {
            store(fleet(step));
        }
        assertThat(SharedService.sql(BEHIND)).hasSizeGreaterThan(600);
        api.send("POST", "/api/zones", """
                {"type": "Feature", "properties": {"name": "Range", "noEntry": true}, "geometry": {"type": "Polygon",
                 "coordinates": [[[7.99, 0.0014], [8.01, 0.0014], [8.01, 0.01], [7.99, 0.01], [7.99, 0.0014]]]}}""");

        store(fleet(4));

        assertThat(SharedService.sql("SELECT type || ' ' || mmsi FROM alert")).containsExactly("zone-entry 211000000");
    }

    @Test
    void aWriterThatTakesOverWritesWhatWasOwed() throws Exception {
        for (int step = 0; step < 4; step++) {
            store(fleet(step));
        }
        assertThat(SharedService.sql(BEHIND)).isNotEmpty();

        Residents next = new Residents(10_000, nanos::get);
        next.takeOver(mmsi -> true, connection);
        for (Set<Integer> due = next.due(); !due.isEmpty(); due = next.due()) {
            analysis.settle(due, next, connection);
        }

        assertThat(SharedService.sql("SELECT fixes || ' ' || count(*) FROM trajectory GROUP BY fixes"))
                .containsExactly("4 800");
    }

    @Test
    void memoryThatAnotherWriterHasOvertakenIsRefused() throws Exception {
        store(List.of(fix(0, 0)));
        store(List.of(fix(0, 1)), Residents.none());

        assertThatThrownBy(() -> store(List.of(fix(0, 2)))).isInstanceOf(Overtaken.class);
        store(List.of(fix(0, 2)));

        assertThat(SharedService.sql("SELECT fixes FROM trajectory")).containsExactly("3");
    }

    @Test
    void anEchoOfARememberedFixIsNotStored() throws Exception {
        Report third = fix(0, 2);
        for (Report report :
                List.of(fix(0, 0), fix(0, 1), third, third.at(third.time().plusMillis(400)))) {
            store(List.of(report));
        }

        assertThat(SharedService.sql("SELECT count(*) FROM vessel_position")).containsExactly("3");
    }

    @Test
    void aFixFromAWrongClockIsNotStoredAgain() throws Exception {
        Instant now = Instant.now().truncatedTo(ChronoUnit.SECONDS);
        Report misdated = fix(0, 0).at(now.plus(Duration.ofDays(2)));
        store(List.of(misdated));
        for (int step = 1; step <= 4; step++) {
            store(List.of(fix(0, step).at(now.minusSeconds(100 - 20L * step))));
        }
        store(List.of(misdated));
        assertThat(SharedService.sql("SELECT count(*) FROM vessel_position")).containsExactly("5");
    }

    private static List<Report> fleet(int step) {
        return IntStream.range(0, 800).mapToObj(vessel -> fix(vessel, step)).toList();
    }

    /** Northwards from the equator, side by side and far apart. */
    private static Report fix(int vessel, int step) {
        return new Report(
                211_000_000 + vessel,
                Instant.parse("2025-06-01T06:00:00Z").plusSeconds(10L * step),
                StationKind.CLASS_A,
                new Fix(8 + vessel / 10.0, 0.0004 * step, 8.6, 0.0, null, 0, null, null),
                Map.of(),
                true);
    }

    private void store(List<Report> reports) throws SQLException {
        store(reports, residents);
    }

    private void store(List<Report> reports, Residents memory) throws SQLException {
        Batch batch = new Batch();
        reports.forEach(report -> batch.add(new TopicRecord.Reported(report, TopicRecord.NO_UPLOAD)));
        batch.prepare(connection);
        Sql.transacted(connection, transaction -> {
                    Round round = analysis.begin(memory, transaction);
                    batch.store(round, transaction);
                    return round;
                })
                .remember();
    }

    private static Collection<List<Report>> byMinute(byte[] nmea) throws IOException {
        Map<Long, List<Report>> minutes = new TreeMap<>();
        ReportSink sink = new ReportSink() {
            @Override
            public void accept(Report report) {
                minutes.computeIfAbsent(report.time().getEpochSecond() / 60, minute -> new ArrayList<>())
                        .add(report);
            }

            @Override
            public void reject(Rejection rejection) {
                throw new AssertionError(rejection);
            }
        };
        new AisInput(ReadOptions.DEFAULTS, sink, new Tally()).read("simulator", new ByteArrayInputStream(nmea));
        return minutes.values();
    }
}
