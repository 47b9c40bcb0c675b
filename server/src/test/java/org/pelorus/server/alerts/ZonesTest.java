package org.pelorus.server.alerts;

import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.pelorus.server.Voyage.at;
import static org.pelorus.server.Voyage.box;
import static org.pelorus.server.Voyage.ring;
import static org.pelorus.server.Voyage.table;
import static org.pelorus.server.alerts.Outcome.brief;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pelorus.server.Api;
import org.pelorus.server.SharedService;
import org.pelorus.server.Voyage;

/** On the equator a degree of longitude is 111,319.5 m, so 12 kn is 0.01° in 180.3 s. */
class ZonesTest {
    private static final int MMSI = 211_000_001;
    private static final String SQUARE = box(0.1, -0.05, 0.2, 0.05);
    private Api api;

    @BeforeEach
    void empty() throws Exception {
        api = SharedService.emptied();
    }

    private static Voyage crossing(int mmsi, int shipType) {
        return new Voyage(mmsi, 0.05, (mmsi - MMSI) * 0.01)
                .is("SHIP " + mmsi % 10, shipType, 100)
                .sail(90, 12, 70);
    }

    private List<String> visits() throws Exception {
        return api.select(
                "SELECT ?mmsi { [] pel:hasMMSI ?mmsi ; pel:hasZoneVisit [ pel:atZone [ a pel:Zone ] ] } ORDER BY ?mmsi");
    }

    @Test
    void eachRuleRaisesOneAlertThatExplainsItself() throws Exception {
        String zone = api.addZone(
                "'name':'Reef','noEntry':true,'maxSpeedKnots':10,'bannedTypes':['Tanker'],'maxDwell':'PT20M'", SQUARE);
        api.ingest(table(crossing(MMSI, 80)));
        List<JsonNode> alerts = api.alerts("zone=" + zone);
        assertThat(brief(alerts, "type", "raisedAt", "message"))
                .containsExactlyInAnyOrder(
                        "zone-entry " + at(16)
                                + " SHIP 1 (211000001) entered Reef, which is closed to traffic, at 12:15 UTC, and was inside for 30 min.",
                        "zone-vessel-type " + at(16)
                                + " SHIP 1 (211000001) entered Reef, where its ship type 80 (tanker) is banned, at 12:15 UTC, and was inside for 30 min.",
                        "zone-speed " + at(16) + " SHIP 1 (211000001) made up to 12 kn in Reef; the limit is 10 kn.",
                        "zone-dwell " + at(36) + " SHIP 1 (211000001) stayed in Reef for 30 min; the limit is 20 min.");
        JsonNode entry = api.alerts("type=zone-entry").get(0);
        assertThat(Instant.parse(entry.get("start").asText()))
                .isCloseTo(Voyage.NOON.plusMillis(901_616), within(100, ChronoUnit.MILLIS));
        assertThat(entry.at("/evidence/positions/0/lon").asDouble()).isEqualTo(0.1);
        assertThat(brief(
                        api.alerts("type=zone-speed"),
                        "evidence/measured/maxSpeedKnots",
                        "evidence/thresholds/maxSpeedKnots"))
                .containsExactly("12.0 10.0");
        assertThat(api.select("""
                SELECT ?zone ?severity { ?v pel:hasAlert ?a . ?a pel:hasAlertType "zone-dwell" ; pel:ofVessel ?v ; pel:hasSeverity ?severity ;
                  pel:atZone/pel:hasName ?zone ; geo:hasGeometry/geo:asWKT ?wkt ; strdf:hasTime ?period }""")).containsExactly("Reef warning");
    }

    @Test
    void anExemptVesselRaisesNothingAndEveryVisitIsRecorded() throws Exception {
        api.addZone("'noEntry':true,'exempt':['211000001','pilot']", SQUARE);
        api.ingest(table(crossing(MMSI, 70), crossing(MMSI + 1, 50), crossing(MMSI + 2, 70)));
        assertThat(brief(api.alerts(""), "vessels/0")).containsExactly("211000003");
        assertThat(visits()).containsExactly("211000001", "211000002", "211000003");
    }

    @Test
    void aCrossingBetweenTwoFixesCounts() throws Exception {
        api.addZone("'noEntry':true,'maxSpeedKnots':20", box(0.1, -0.01, 0.101, 0.01));
        api.ingest(table(new Voyage(MMSI, 0.07, 0).every(180).sail(90, 30, 15)));
        assertThat(brief(api.alerts(""), "type", "state", "raisedAt"))
                .containsExactlyInAnyOrder("zone-entry closed " + at(6), "zone-speed closed " + at(6));
    }

    @Test
    void switchingOffNeitherHidesACrossingNorEndsAStay() throws Exception {
        api.addZone("'noEntry':true,'maxDwell':'1h'", SQUARE);
        api.ingest(table(
                new Voyage(MMSI, 0.05, 0).sail(90, 12, 10).unheard(90, 12, 45).sail(90, 12, 5),
                new Voyage(MMSI + 1, 0.11, 0.04)
                        .sail(90, 3, 20)
                        .unheard(90, 3, 45)
                        .sail(90, 3, 20)));
        assertThat(brief(api.alerts("type=zone-entry,zone-dwell"), "type", "vessels/0"))
                .containsExactlyInAnyOrder("zone-entry 211000001", "zone-entry 211000002", "zone-dwell 211000002");
    }

    @Test
    void anAlertEndsWhenItsVesselTurnsOutExempt() throws Exception {
        api.addZone("'noEntry':true,'exempt':['tug']", SQUARE);
        api.ingest(table(new Voyage(MMSI, 0.15, 0).lie(3).is("HELPER", 52, 30).lie(30)));
        assertThat(brief(api.alerts(""), "end")).containsExactly(at(2));
    }

    @Test
    void theNoiseInDerivedSpeedsBreaksNoLimit() throws Exception {
        api.addZone("'maxSpeedKnots':8", box(0, -1, 1, 1));
        Voyage noisy = new Voyage(MMSI, 0.1, 0).bare().every(10);
        Random random = new Random(1);
        for (int i = 0; i < 200; i++) {
            double error = random.nextDouble(-8, 8);
            noisy.shift(90, error).sail(90, 7.5, 1 / 6.0).shift(270, error);
        }
        api.ingest(table(noisy, new Voyage(MMSI + 1, 0.1, 0.5).bare().every(10).sail(90, 11, 5)));
        assertThat(brief(api.alerts(""), "vessels/0")).containsExactly("211000002");
    }

    @Test
    void aVesselOnTheEdgeDoesNotFlap() throws Exception {
        api.addZone("'noEntry':true", SQUARE);
        Voyage voyage = new Voyage(MMSI, 0.1, 0).shift(270, 20);
        for (int i = 0; i < 30; i++) {
            voyage.lie(7).shift(90, 40).lie(1).shift(270, 40);
        }
        api.ingest(table(voyage));
        assertThat(brief(api.alerts(""), "state")).containsExactly("open");
        assertThat(visits()).hasSize(1);
    }

    @Test
    void holesPartsAndCirclesAreHonoured() throws Exception {
        api.addZone(
                "'name':'ring','noEntry':true",
                "{'type':'MultiPolygon','coordinates':[[%s,%s],[%s]]}"
                        .formatted(ring(0, 0, 1, 1), ring(0.4, 0.4, 0.6, 0.6), ring(2, 0, 3, 1)));
        api.addZone("'name':'circle','noEntry':true,'radiusMetres':1000", "{'type':'Point','coordinates':[10,70]}");
        api.ingest(table(
                new Voyage(1, 0.5, 0.5).lie(2),
                new Voyage(2, 2.5, 0.5).lie(2),
                new Voyage(3, 1.5, 0.5).lie(2),
                new Voyage(4, 10, 70).shift(90, 995).lie(2),
                new Voyage(5, 10, 70).shift(0, 1005).lie(2)));
        assertThat(brief(api.alerts(""), "vessels/0", "evidence/measured/zone"))
                .containsExactlyInAnyOrder("000000002 ring", "000000004 circle");
    }

    @Test
    void aZoneHoldsOnlyInItsPeriod() throws Exception {
        api.addZone("'noEntry':true,'validFrom':'%s','validTo':'%s'".formatted(at(10), at(20)), SQUARE);
        api.addZone("'noEntry':true,'validTo':'2020-01-01'", SQUARE);
        api.ingest(table(new Voyage(MMSI, 0.15, 0).lie(30)));
        assertThat(brief(api.alerts(""), "start", "state")).containsExactly(at(10) + " closed");
        assertThat(Instant.parse(api.alerts("").get(0).get("end").asText()))
                .isBetween(Instant.parse(at(19)), Instant.parse(at(20)));
    }

    @Test
    void aChangeTakesEffectAtOnceAndDeletingClosesTheAlert() throws Exception {
        List<String> rows = new Voyage(MMSI, 0.15, 0).lie(4).rows();
        String id = api.addZone("'name':'<b>x</b>','owner':'port authority'", SQUARE);
        api.ingest(table(rows.subList(0, 2)));
        ObjectNode zone = (ObjectNode) Api.json(api.get("/api/zones/" + id));
        zone.withObjectProperty("properties").put("noEntry", true);
        assertThat(Api.json(api.send("PUT", "/api/zones/" + id, zone.toString())))
                .isEqualTo(zone);
        api.ingest(table(rows.subList(2, 3)));
        assertThat(brief(api.alerts(""), "state", "raisedAt")).containsExactly("open " + at(2));
        assertThat(api.send("DELETE", "/api/zones/" + id, "").statusCode()).isEqualTo(204);
        api.ingest(table(rows.subList(3, 4)));
        assertThat(SharedService.cli("", "reprocess").exitCode()).isZero();
        assertThat(brief(api.alerts(""), "end", "zone")).containsExactly(at(2) + " " + id);
        Api.problem(api.get("/api/zones/" + id), 404);
        assertThat(Api.json(api.get("/api/zones")).get("features")).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            | {'type':'Polygon','coordinates':[[[0,0],[1,1],[1,0],[0,1],[0,0]]]} | self-intersection at longitude 0.5, latitude 0.5
            | {'type':'Polygon','coordinates':[[[0,0],[1,1],[1,0],[0,1]]]}       | not closed
            | {'type':'Polygon','coordinates':[[[0,0],[1,95],[1,0],[0,0]]]}      | not a longitude and a latitude
            | {'type':'Polygon','coordinates':[[0,0],[1,1],[1,0],[0,0]]}         | nested wrongly
            | {'type':'LineString','coordinates':[[0,0],[1,1]]}                  | encloses no area
            | {'type':'Point','coordinates':[0,0]}                               | radiusMetres
            | null                                                               | no geometry
            'radiusMetres':-5         | {'type':'Point','coordinates':[0,0]}     | above 0
            'maxSpeedKnots':'fast'    |                                          | maxSpeedKnots
            'noEntry':'perhaps'       |                                          | true or false
            'bannedTypes':['u-boat']  |                                          | u-boat
            'maxDwell':'soon'         |                                          | maxDwell
            'validFrom':'2024-02-01','validTo':'2024-01-01' |                    | not after
            """)
    void anInvalidZoneIsRefusedWithTheReasonAndNoneOfItsCollectionIsStored(
            String properties, String geometry, String reason) throws Exception {
        String body =
                "{'type':'FeatureCollection','features':[{'geometry':%s},{'type':'Feature','properties':{%s},'geometry':%s}]}"
                        .formatted(SQUARE, requireNonNullElse(properties, ""), requireNonNullElse(geometry, SQUARE))
                        .replace('\'', '"');
        assertThat(Api.problem(api.send("POST", "/api/zones", body), 400)
                        .get("detail")
                        .asText())
                .contains("Feature 2", reason);
        assertThat(Api.json(api.get("/api/zones")).get("features")).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "{", "[]", "7", "{\"type\":\"FeatureCollection\"}"})
    void whatIsNotGeoJsonIsRefused(String body) throws Exception {
        assertThat(Api.problem(api.send("POST", "/api/zones", body), 400)
                        .get("detail")
                        .asText())
                .contains("JSON");
    }
}
