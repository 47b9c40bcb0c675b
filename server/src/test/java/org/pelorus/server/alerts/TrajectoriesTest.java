package org.pelorus.server.alerts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.pelorus.server.Voyage.at;
import static org.pelorus.server.Voyage.table;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pelorus.server.Api;
import org.pelorus.server.SharedService;
import org.pelorus.server.Voyage;

class TrajectoriesTest {
    private static final int MMSI = 211_000_001;
    private Api api;

    @BeforeEach
    void empty() throws Exception {
        api = SharedService.emptied();
    }

    private JsonNode track(String query) throws Exception {
        return Api.json(api.get("/api/vessels/" + MMSI + "/track?" + query));
    }

    private void addPort() throws Exception {
        Api.json(api.send("POST", "/api/ports?source=test", """
                {"type":"Feature","properties":{"name":"Testhaven","locode":"DE TST"},"geometry":{"type":"Point","coordinates":[7,55]}}"""));
    }

    @Test
    void aTrackBecomesMovesAndStopsAndIsCutAtAGap() throws Exception {
        api.ingest(table(new Voyage(MMSI, 7, 55)
                .sail(90, 12, 30)
                .lie(20)
                .sail(0, 6, 11)
                .unheard(0, 6, 120)
                .sail(0, 6, 6)));
        assertThat(api.select("""
                SELECT ?kind ?start ?end (xsd:integer(ROUND(?metres)) AS ?m) ?knots {
                  [] pel:hasTrajectory/pel:hasSegment ?s .
                  ?s a ?class ; pel:hasStartTime ?start ; pel:hasEndTime ?end ; pel:hasDistance ?metres ; pel:hasAverageSpeed ?knots
                  VALUES (?class ?kind) { (pel:Stop "stop") (pel:Move "move") } } ORDER BY ?start"""))
                .containsExactly(
                        "move %s %s 11112 12.0".formatted(at(0), at(30)),
                        "stop %s %s 0 0.0".formatted(at(30), at(49)),
                        "move %s %s 1852 5.5".formatted(at(49), at(60)),
                        "move %s %s 926 6.0".formatted(at(181), at(186)));
        assertThat(
                        api.select(
                                "SELECT ?period ?open { ?t a pel:Trajectory ; strdf:hasTime ?period ; pel:isOngoing ?open } ORDER BY ?open"))
                .containsExactly("[%s,%s] false".formatted(at(0), at(60)), "[%s,%s] true".formatted(at(181), at(186)));
        assertThat(SharedService.sql("""
                SELECT ST_IsValidTrajectory(geom) AND abs(ST_Length(geom::geography) - metres) < 0.1
                       AND ST_M(ST_StartPoint(geom)) = extract(epoch FROM started_at) FROM trajectory_shape""")).containsExactly("t", "t");
        assertThat(api.select("SELECT ?wkt { ?s a pel:Move ; geo:hasGeometry/geo:asWKT ?wkt }"))
                .hasSize(3)
                .allMatch(wkt -> wkt.startsWith("LINESTRING M ("));
    }

    @Test
    void theTrajectoryUnderWayGrows() throws Exception {
        List<String> rows = new Voyage(MMSI, 7, 55).sail(90, 12, 20).rows();
        for (int fixes : new int[] {5, 20}) {
            api.ingest(table(rows.subList(0, fixes)));
            assertThat(track("").at("/features/0/geometry/coordinates")).hasSize(fixes);
            assertThat(api.select("SELECT ?wkt { [] pel:hasTrajectory/geo:hasGeometry/geo:asWKT ?wkt }"))
                    .singleElement()
                    .satisfies(wkt -> assertThat(wkt.split(",")).hasSize(fixes));
        }
        assertThat(track("from=" + at(3) + "&to=" + at(5)).at("/features/0/properties/times"))
                .map(JsonNode::asText)
                .containsExactly(at(3), at(4), at(5));
        assertThat(track("from=" + at(19)).at("/features/0/geometry/type").asText())
                .isEqualTo("Point");
        assertThat(track("from=" + at(30)).get("features")).isEmpty();
    }

    @Test
    void aSparseTrackStaysWhole() throws Exception {
        api.ingest(table(new Voyage(MMSI, -30, 40).every(7_200).sail(90, 14, 24 * 60)));
        assertThat(track("").get("features"))
                .singleElement()
                .satisfies(line -> assertThat(line.at("/geometry/coordinates")).hasSize(12));
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 10, 20})
    void aWildFixIsStoredAndFlaggedAndInNoTrackZoneOrCurrentPosition(int minute) throws Exception {
        api.addZone("'noEntry':true", Voyage.box(6, 55.5, 9, 57));
        for (String row : new Voyage(MMSI, 7, 55)
                .sail(90, 10, minute)
                .stray(100_000)
                .sail(90, 10, 20 - minute)
                .rows()) {
            api.ingest(table(List.of(row)));
        }
        assertThat(api.select("SELECT ?t { ?p pel:isWild true ; pel:hasDateTime ?t }"))
                .containsExactly(at(minute));
        assertThat(track("").at("/features/0/geometry/coordinates"))
                .hasSize(20)
                .allMatch(point -> point.get(1).asDouble() < 55.1);
        assertThat(Api.json(api.get("/api/vessels/" + MMSI))
                        .at("/geometry/coordinates/1")
                        .asDouble())
                .isCloseTo(55, within(0.01));
        assertThat(api.alerts("")).isEmpty();
        assertThat(api.count("*", "?visit a pel:ZoneVisit")).isZero();
    }

    @Test
    void speedAndCourseAreDerivedWhereThereAreNone() throws Exception {
        api.ingest(table(new Voyage(MMSI, 7, 0).bare().sail(90, 9.5, 5)));
        assertThat(api.select("""
                SELECT ?knots ?course ?derived { [] pel:hasCurrentLocation [ pel:hasSpeed ?knots ; pel:hasCourse ?course ; pel:isSpeedDerived ?derived ] }""")).containsExactly("9.5 90.0 true");
    }

    @Test
    void aTrackAcross180IsCutThereAndMeasuredTheShortWay() throws Exception {
        String zone = api.addZone("'noEntry':true", Voyage.box(179.99, -1, -179.99, 1));
        api.addZone("'noEntry':true", Voyage.box(-10, -1, 10, 1));
        api.ingest(table(new Voyage(MMSI, 179.9, 0).bare().every(600).sail(90, 12, 70)));
        JsonNode line = track("").at("/features/0");
        assertThat(line.at("/properties/distanceMetres").asDouble()).isCloseTo(12 * 1852, within(0.5));
        assertThat(line.at("/properties/maxSpeed").asDouble()).isEqualTo(12);
        assertThat(line.at("/geometry/coordinates")).hasSize(2);
        assertThat(line.at("/geometry/coordinates/1/0/0").asDouble()).isEqualTo(-180);
        assertThat(SharedService.sql("SELECT round(ST_Length(geom::geography)) FROM trajectory_shape"))
                .containsExactly("22224");
        assertThat(Outcome.brief(api.alerts(""), "zone")).containsExactly(zone);
    }

    @Test
    void stopsInAPortAreOneCallUntilTheVesselLeaves() throws Exception {
        addPort();
        Voyage voyage = new Voyage(MMSI, 7, 55)
                .shift(270, 11_112)
                .sail(90, 12, 30)
                .lie(30)
                .sail(0, 4, 5)
                .lie(10)
                .unheard(0, 0, 600)
                .lie(10)
                .sail(90, 12, 30)
                .lie(30);
        api.ingest(table(voyage, new Voyage(MMSI + 1, 6.9, 55).sail(90, 12, 60)));
        assertThat(api.select("""
                SELECT ?mmsi ?name ?code ?start ?end { [] pel:hasMMSI ?mmsi ; pel:hasPortCall
                  [ a pel:PortCall ; pel:atPort [ pel:hasName ?name ; pel:hasLocode ?code ] ; pel:hasStartTime ?start ; pel:hasEndTime ?end ] }""")).containsExactly("%s Testhaven DETST %s %s".formatted(MMSI, at(30), at(685)));
        assertThat(track("").at("/portCalls/0/port").asText()).isEqualTo("Testhaven");
        assertThat(api.count("*", "?stop a pel:Stop FILTER(!BOUND(?port)) OPTIONAL { ?stop pel:atPort ?port }"))
                .isEqualTo(1);
    }

    @Test
    void aFixFromAWrongClockDoesNotPinTheCurrentPosition() throws Exception {
        Instant now = Instant.now().truncatedTo(ChronoUnit.SECONDS);
        api.ingest(table(
                new Voyage(MMSI, 7, 55).from(now.plus(Duration.ofHours(20))).lie(1)));
        api.ingest(table(new Voyage(MMSI, 7, 55).from(now.minusSeconds(120)).sail(90, 10, 3)));
        assertThat(Api.json(api.get("/api/vessels/" + MMSI))
                        .at("/properties/time")
                        .asText())
                .isEqualTo(now.toString());
        assertThat(api.count("*", "?p pel:isWild true")).isEqualTo(1);
        assertThat(api.select("SELECT ?open { [] pel:hasTrajectory/pel:isOngoing ?open }"))
                .containsExactly("true");
    }

    @Test
    void anUnknownVesselOrAWrongTimeIsRefused() throws Exception {
        Api.problem(api.get("/api/vessels/211000009/track"), 404);
        Api.problem(api.get("/api/vessels/ship"), 400);
        api.ingest("mmsi,name,length\n%s,ANNA,90\n".formatted(MMSI));
        assertThat(Api.json(api.get("/api/vessels/" + MMSI)).get("geometry").isNull())
                .isTrue();
        assertThat(Api.problem(api.get("/api/vessels/" + MMSI + "/track?from=noon"), 400)
                        .toString())
                .contains("from", "noon");
    }
}
