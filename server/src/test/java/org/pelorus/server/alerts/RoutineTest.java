package org.pelorus.server.alerts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.pelorus.server.Api;
import org.pelorus.server.SharedService;
import org.pelorus.server.Voyage;

class RoutineTest {
    private Api api;

    @BeforeEach
    void chart() throws Exception {
        api = SharedService.emptied();
        Api.json(api.send("POST", "/api/ports?source=test", """
                {"type":"FeatureCollection","features":[
                {"type":"Feature","properties":{"name":"South","radius":1000},"geometry":{"type":"Point","coordinates":[7,54]}},
                {"type":"Feature","properties":{"name":"North","radius":1000},"geometry":{"type":"Point","coordinates":[7,54.2]}}]}"""));
    }

    /** The ports are 12 miles apart, so each round takes 160 minutes. */
    private static Voyage rounds(int mmsi, int shipType, int rounds) {
        Voyage ferry =
                new Voyage(mmsi, 7, 54).every(60).is("FERRY", shipType, 60).lie(20);
        for (int round = 0; round < rounds; round++) {
            ferry.sail(0, 12, 60).lie(20).sail(180, 12, 60).lie(20);
        }
        return ferry;
    }

    /** Six miles to the east at its farthest. */
    private static Voyage astray(Voyage ferry) {
        return ferry.sail(45, 12, 42).sail(315, 12, 42).lie(20);
    }

    @Test
    void aFerryOffItsRouteIsFoundAndItsOtherTripsAreRoutine() throws Exception {
        api.ingest(Voyage.table(astray(rounds(211000001, 60, 6))));
        List<JsonNode> alerts = api.alerts("type=off-route");
        assertThat(alerts).hasSize(1);
        // It leaves at minute 980, and goes 262 m east in each: 2 km after 7.6 minutes.
        assertThat(List.of(
                        alerts.get(0).path("start").asText(),
                        alerts.get(0).path("raisedAt").asText(),
                        alerts.get(0).path("state").asText()))
                .containsExactly(Voyage.at(988), Voyage.at(998), "closed");
        assertThat(alerts.get(0).at("/evidence/measured/distanceMetres").asDouble())
                .isCloseTo(42 * 261.9, within(100.0));

        assertThat(api.select("""
                SELECT ?earlier (EXISTS { ?trip a pel:RoutineTraffic } AS ?routine) {
                  ?trip pel:fromPort/pel:hasName 'South' ; pel:toPort/pel:hasName 'North' ; pel:hasEarlierTrips ?earlier } ORDER BY ?earlier"""))
                .containsExactly("0 false", "1 false", "2 false", "3 true", "4 true", "5 true", "6 false");
        assertThat(Api.json(api.send("POST", "/api/rules/trial", "{\"name\":\"ferry-on-usual-route\"}"))
                        .get("classified"))
                .hasSize(6);
        assertThat(Api.json(api.get("/api/usual-traffic?bbox=6.99,54.101,7.01,54.109"))
                        .findValues("properties"))
                .extracting(cell -> cell.get("kind").asText() + " " + cell.get("course") + " " + cell.get("speed"))
                .containsOnly("passenger 0 12.0", "passenger 180 12.0");
    }

    @Test
    void itIsRaisedWhileTheFerryIsOutAndIsTheSameInParts() throws Exception {
        List<String> rows = astray(rounds(211000001, 60, 5)).rows();
        api.ingest(Voyage.table(rows.subList(0, 500)));
        api.ingest(Voyage.table(rows.subList(500, 850)));
        JsonNode open = api.alerts("type=off-route").get(0);
        assertThat(open.path("state").asText()).isEqualTo("open");
        api.ingest(Voyage.table(rows.subList(850, rows.size())));
        List<JsonNode> inParts = api.alerts("type=off-route");
        assertThat(inParts).extracting(alert -> alert.get("id")).containsExactly(open.get("id"));
        chart();
        api.ingest(Voyage.table(rows));
        assertThat(api.alerts("type=off-route")).isEqualTo(inParts);
        Api.json(api.send("POST", "/api/reprocess", ""));
        assertThat(api.alerts("type=off-route")).isEqualTo(inParts);
    }

    @Test
    void nothingIsRaisedWithoutEnoughHistoryNorForAFishingBoat() throws Exception {
        api.ingest(Voyage.table(astray(rounds(211000001, 60, 4)), astray(rounds(211000002, 30, 6))));
        assertThat(api.alerts("type=off-route")).isEmpty();
    }

    @Test
    void aNewFerryIsJudgedByItsKindAndAnUnusualSpeedIsNotRoutine() throws Exception {
        Instant later = Voyage.NOON.plus(Duration.ofDays(2));
        api.ingest(Voyage.table(
                rounds(211000001, 60, 10),
                astray(new Voyage(211000002, 7, 54)
                        .from(later)
                        .every(60)
                        .is("RELIEF", 60, 60)
                        .lie(20)),
                new Voyage(211000004, 7, 54)
                        .from(later.plusSeconds(20_000))
                        .every(60)
                        .is("OTHER LINE", 60, 60)
                        .lie(20)
                        .sail(270, 12, 60),
                new Voyage(211000003, 7, 54)
                        .from(later.plusSeconds(36_000))
                        .every(60)
                        .is("SLOW", 60, 60)
                        .lie(20)
                        .sail(0, 5, 144)
                        .lie(20)));
        assertThat(api.alerts("type=off-route"))
                .extracting(alert -> alert.at("/vessels/0").asText())
                .containsExactly("211000002");
        assertThat(api.select("SELECT DISTINCT ?name { ?v pel:hasName ?name ; pel:hasTrip [ a pel:RoutineTraffic ] }"))
                .containsExactly("FERRY");
    }
}
