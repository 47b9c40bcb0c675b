package org.pelorus.server.operations;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pelorus.server.Api.json;
import static org.pelorus.server.Api.problem;
import static org.pelorus.server.Voyage.table;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.pelorus.replay.Simulator;
import org.pelorus.server.OwnService;
import org.pelorus.server.Voyage;
import org.pelorus.trajectory.chore.Chores;
import org.pelorus.trajectory.retention.Retention;
import org.pelorus.trajectory.retention.RetentionPolicy;

/** Past months have a partition each. The voyage has a fix each minute, from 20:00 on the last of January to 04:00. */
class RetentionTest {
    private static final Instant START = Instant.parse("2024-01-31T20:00:00Z");
    private static final Instant FEBRUARY = Instant.parse("2024-02-01T00:00:00Z");
    private static final String MADE = """
            SELECT t::text FROM trajectory t UNION ALL SELECT s::text FROM segment s UNION ALL SELECT v::text FROM zone_visit v
            UNION ALL SELECT id || message FROM alert WHERE NOT withdrawn UNION ALL SELECT md5(geom::text) FROM trajectory_shape ORDER BY 1""";

    private static Retention retention(OwnService own, Chores.Backlog kafkaIsStored) {
        return new Retention(
                new RetentionPolicy(Duration.ofDays(20), Duration.ofDays(10), Duration.ofMinutes(10)),
                own.service.database().owner(),
                kafkaIsStored,
                List.of());
    }

    /** The horizon falls among planted events of every kind. */
    @Test
    void noAlertIsLostWhenVesselsGoOnOrAreReprocessedAfterTheirPositionsHaveGone() throws Exception {
        String alerts =
                "SELECT concat_ws(' ', id, type, started_at, geom) FROM alert WHERE NOT withdrawn AND started_at < '2024-02-01'";
        Simulator simulator = new Simulator(5, 20, true);
        Instant later = FEBRUARY.plus(Duration.ofHours(1));
        try (OwnService own = OwnService.with("kept")) {
            Traffic.chart(own.api);
            own.api.ingest(simulator.stream(START, later).readAllBytes());
            List<String> before = own.sql(alerts);
            assertThat(before.stream().map(alert -> alert.split(" ")[1]))
                    .contains("ais-gap", "encounter", "identity-change");

            retention(own, () -> true).apply(FEBRUARY.plus(Duration.ofDays(20)));
            assertThat(own.sql("SELECT name FROM closed_partition")).hasSize(1);
            own.api.ingest(
                    simulator.stream(later, later.plus(Duration.ofHours(1))).readAllBytes());
            json(own.api.send("POST", "/api/reprocess", ""));
            assertThat(own.sql(alerts)).containsAll(before);
        }
    }

    @Test
    void oldPositionsAreThinnedAndThenDroppedAndWhatWasMadeOfThemStays() throws Exception {
        try (OwnService own = OwnService.with("retention")) {
            own.api.addZone("'name':'Reef','noEntry':true", Voyage.box(0.1, -0.1, 0.2, 0.1));
            List<String> rows =
                    new Voyage(211_000_001, 0, 0).from(START).sail(90, 12, 540).rows();
            own.api.ingest(table(rows.subList(0, 480)));
            own.api.ingest(table(new Voyage(211_000_002, 5, 5).from(START).sail(90, 12, 60)));
            List<String> made = own.sql(MADE);
            String track = own.api.get("/api/vessels/211000002/track").body();
            Retention retention = retention(own, () -> true);
            retention(own, () -> false).apply(FEBRUARY.plus(Duration.ofDays(25)));

            retention.apply(FEBRUARY.plus(Duration.ofDays(9)));
            assertThat(own.api.count("*", "?p a pel:Position")).isEqualTo(480 + 60);
            retention.apply(FEBRUARY.plus(Duration.ofDays(10)));
            assertThat(own.api.count("*", "?p a pel:Position")).isEqualTo(24 + 240 + 6);
            json(own.api.send("POST", "/api/reprocess", ""));
            assertThat(own.sql(MADE)).isEqualTo(made);

            retention.apply(FEBRUARY.plus(Duration.ofDays(20)));
            assertThat(own.api.count("*", "?p a pel:Position")).isEqualTo(240);
            assertThat(problem(own.api.send("POST", "/api/ingest", table(rows.subList(0, 250))), 422)
                            .get("detail")
                            .asText())
                    .startsWith("240 of the file's positions were not stored, and 10 were.");
            json(own.api.send("POST", "/api/reprocess", ""));
            assertThat(own.sql(MADE)).isEqualTo(made);
            assertThat(own.api.get("/api/vessels/211000002/track").body()).isEqualTo(track);

            for (int days : new int[] {20, 10}) {
                own.api.ingest(table(new Voyage(211_000_002, 5, 5)
                        .from(FEBRUARY.plus(Duration.ofDays(days)))
                        .sail(90, 12, 10)));
            }
            assertThat(own.sql("SELECT fixes FROM trajectory WHERE mmsi = 211000002 ORDER BY started_at"))
                    .as("a late file of a vessel that had fallen silent")
                    .containsExactly("60", "10", "10");

            own.api.ingest(table(rows.subList(480, 540)));
            assertThat(own.sql("SELECT fixes || ' ' || ST_NPoints(geom) FROM trajectory_shape WHERE mmsi = 211000001"))
                    .containsExactly("540 540");
            assertThat(own.api.alerts(""))
                    .map(alert -> alert.get("type").asText())
                    .containsExactly("zone-entry");
        }
    }
}
