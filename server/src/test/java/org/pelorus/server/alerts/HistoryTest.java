package org.pelorus.server.alerts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pelorus.server.Voyage.at;
import static org.pelorus.server.Voyage.box;
import static org.pelorus.server.Voyage.table;
import static org.pelorus.server.alerts.Outcome.brief;

import com.fasterxml.jackson.databind.JsonNode;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pelorus.replay.Chart;
import org.pelorus.replay.Simulator;
import org.pelorus.server.Api;
import org.pelorus.server.SharedService;
import org.pelorus.server.Voyage;

/** Late data, any order, and reprocessing. */
class HistoryTest {
    private static final int MMSI = 211_000_001;
    private static final String SQUARE = box(0.1, -0.05, 0.2, 0.05);
    private Api api;

    @BeforeEach
    void empty() throws Exception {
        api = SharedService.emptied();
    }

    private static Voyage crossing(Instant start) {
        return new Voyage(MMSI, 0.05, 0).from(start).sail(90, 12, 70);
    }

    private static long events() throws SQLException {
        return Long.parseLong(SharedService.sql("SELECT count(*) FROM pelorus_internal.alert_event")
                .get(0));
    }

    @Test
    void aLateFixGoesIntoHistoryAndRaisesNoLiveAlert() throws Exception {
        api.addZone("'noEntry':true", box(0.1, 0.002, 0.2, 0.05));
        api.ingest(table(crossing(Voyage.NOON)));
        long before = events();
        api.ingest(table(new Voyage(MMSI, 0.15, 0.003)
                .from(Voyage.NOON.plusSeconds(1_830))
                .sail(90, 12, 1)));
        assertThat(SharedService.sql("SELECT ST_NPoints(geom) FROM trajectory_shape"))
                .containsExactly("71");
        assertThat(Api.json(api.get("/api/vessels/" + MMSI))
                        .at("/properties/time")
                        .asText())
                .isEqualTo(at(69));
        assertThat(brief(api.alerts(""), "late")).containsExactly("true");
        assertThat(events()).isEqualTo(before);
    }

    @Test
    void filesOfDifferentYearsEachGetTheirTrajectoriesAndAlerts() throws Exception {
        api.addZone("'noEntry':true", SQUARE);
        for (int year : new int[] {2022, 2016, 2024, 2019}) {
            api.ingest(table(crossing(Instant.parse(year + "-05-01T00:00:00Z"))));
        }
        assertThat(brief(api.alerts(""), "raisedAt"))
                .containsExactlyElementsOf(Stream.of(2016, 2019, 2022, 2024)
                        .map(year -> year + "-05-01T00:16:00Z")
                        .toList());
        assertThat(SharedService.sql("SELECT fixes FROM trajectory_shape")).containsExactly("70", "70", "70", "70");
        assertThat(api.alerts("from=2019-01-01&to=2020-01-01")).hasSize(1);
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2})
    void theOrderOfArrivalDoesNotMatter(long seed) throws Exception {
        Instant start = Instant.parse("2025-06-01T06:00:00Z");
        Simulator simulator = new Simulator(seed, 4, true);
        List<byte[]> parts = new ArrayList<>();
        for (int i = 0; i < 12; i++) {
            parts.add(simulator.stream(start.plusSeconds(i * 1_300L), start.plusSeconds((i + 1) * 1_300L))
                    .readAllBytes());
        }
        List<List<String>> outcomes = new ArrayList<>();
        for (int run = 0; run < 2; run++) {
            api = SharedService.emptied();
            api.send("POST", "/api/zones", Chart.zones().toString());
            api.send("POST", "/api/ports?source=simulator", Chart.ports().toString());
            for (byte[] part : parts) {
                api.ingest(part);
            }
            outcomes.add(Outcome.ofSharedService());
            Collections.shuffle(parts, new Random(seed));
        }
        assertThat(outcomes.get(0)).filteredOn(row -> row.startsWith("(alert")).hasSizeGreaterThan(5);
        assertThat(outcomes.get(1)).containsExactlyInAnyOrderElementsOf(outcomes.get(0));
        long before = events();
        assertThat(SharedService.cli("", "reprocess").exitCode()).isZero();
        assertThat(Outcome.ofSharedService()).containsExactlyInAnyOrderElementsOf(outcomes.get(0));
        assertThat(events()).isEqualTo(before);
    }

    /** A checkpoint is due after 128 fixes, which is in the middle of the strays. */
    @Test
    void aLateFixCanUndoAJump() throws Exception {
        List<String> rows = new Voyage(MMSI, 7, 55)
                .sail(90, 10, 126)
                .shift(0, 90_000)
                .sail(90, 10, 4)
                .rows();
        api.ingest(table(rows));
        assertThat(brief(api.alerts(""), "type")).containsExactly("position-jump");
        api.ingest(table(new Voyage(MMSI, 7, 55).unheard(90, 10, 127.5).sail(90, 10, 1)));
        assertThat(api.count("*", "?p pel:isWild true")).isEqualTo(4);
        assertThat(api.alerts("")).isEmpty();
    }

    @Test
    void reprocessingLeavesNothingOpenThatNoLongerHolds() throws Exception {
        String zone = api.addZone("'noEntry':true", SQUARE);
        api.ingest(table(new Voyage(MMSI, 0.05, 0).sail(90, 12, 30)));
        api.send("PUT", "/api/zones/" + zone, ("{'geometry':" + box(5, 5, 6, 6) + "}").replace('\'', '"'));
        SharedService.cli("", "reprocess", "--to", at(5));
        assertThat(api.count("*", "{ ?x a pel:Alert } UNION { ?x a pel:ZoneVisit }"))
                .isZero();
    }

    @Test
    void aChangeOfNameEarlyInAFileIsDelivered() throws Exception {
        api.ingest(table(new Voyage(MMSI, 7, 55)
                .is("ANNA", 70, 90)
                .lie(5)
                .is("BERTA", 70, 90)
                .lie(600)));
        assertThat(brief(api.alerts(""), "type", "late")).containsExactly("identity-change false");
    }

    @Test
    void aRegisterLoadedAfterwardsTellsTheVesselsType() throws Exception {
        api.addZone("'bannedTypes':[80]", SQUARE);
        api.ingest(table(crossing(Voyage.NOON)));
        assertThat(api.alerts("")).isEmpty();
        api.ingest("mmsi,name,shiptype\n%s,ANNA,80\n".formatted(MMSI));
        assertThat(brief(api.alerts(""), "type", "raisedAt")).containsExactly("zone-vessel-type " + at(16));
    }

    @Test
    void reprocessingRebuildsItsSpanAloneAndKeepsAcknowledgements() throws Exception {
        api.ingest(table(new Voyage(MMSI, 0.05, 0).sail(90, 12, 70).sail(270, 12, 70)));
        String zone = api.addZone("'noEntry':true", SQUARE);
        assertThat(SharedService.cli("", "reprocess", "--from", at(0), "--to", at(60))
                        .out())
                .isEqualTo("Reprocessed 1 vessel.\n");
        assertThat(brief(api.alerts(""), "raisedAt")).containsExactly(at(16));
        String id = api.alerts("").get(0).get("id").asText();
        Api.json(api.send("POST", "/api/alerts/" + id + "/ack", "{\"comment\":\"Called her.\"}"));

        replace(zone, box(0.12, -0.05, 0.2, 0.05));
        assertThat(brief(api.alerts("acknowledged=true"), "id", "raisedAt", "acknowledged/comment"))
                .containsExactly(id + " " + at(22) + " Called her.");
        assertThat(api.alerts("")).hasSize(2);

        replace(zone, box(5, 5, 6, 6));
        assertThat(api.alerts("")).isEmpty();
        assertThat(api.count("*", "{ ?x a pel:Alert } UNION { ?x a pel:ZoneVisit }"))
                .isZero();
        assertThat(brief(api.alerts("state=withdrawn"), "id")).containsExactly(id);

        replace(zone, SQUARE);
        assertThat(api.select("SELECT ?comment { ?a pel:hasComment ?comment ; pel:acknowledgedAt ?t }"))
                .containsExactly("Called her.");
    }

    private void replace(String zone, String geometry) throws Exception {
        Api.json(api.send(
                "PUT",
                "/api/zones/" + zone,
                ("{'properties':{'noEntry':true},'geometry':" + geometry + "}").replace('\'', '"')));
        assertThat(SharedService.cli("", "reprocess").exitCode()).isZero();
    }

    @Test
    void alertsComeInPagesAndWrongParametersAreNamed() throws Exception {
        api.ingest(table(IntStream.range(0, 5)
                .mapToObj(i -> new Voyage(970_000_001 + i, i, 0).lie(1))
                .toArray(Voyage[]::new)));
        Set<String> seen = new HashSet<>();
        for (String page = "/api/alerts?limit=2&type=distress"; page != null; ) {
            JsonNode answer = Api.json(api.get(page));
            answer.get("alerts")
                    .forEach(alert ->
                            assertThat(seen.add(alert.get("id").asText())).isTrue());
            page = answer.get("next").textValue();
        }
        assertThat(seen).hasSize(5);
        for (String wrong : List.of(
                "type=piracy", "mmsi=ship", "from=noon", "limit=none", "after=x", "state=odd", "severity=dire")) {
            assertThat(Api.problem(api.get("/api/alerts?" + wrong), 400)
                            .get("detail")
                            .asText())
                    .contains(wrong.split("=")[1]);
        }
        Api.problem(api.send("POST", "/api/alerts/ffff/ack", ""), 404);
        assertThat(SharedService.cli("", "reprocess", "--from", at(9), "--to", at(1))
                        .exitCode())
                .isEqualTo(2);
    }
}
