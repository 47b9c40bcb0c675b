package org.pelorus.server.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pelorus.server.Api.encode;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pelorus.server.Api;
import org.pelorus.server.SharedService;

class VirtualGraphTest {
    private static final String PEL = "https://w3id.org/pelorus/ontology#";
    private static Api api;

    @BeforeAll
    static void load() throws Exception {
        api = SharedService.emptied();
        api.ingest("""
                mmsi,time,lon,lat,sog,cog,heading,status,name,shiptype,destination,type of mobile
                211000001,2024-01-01T10:00:00Z,8.5,54,12.5,0,0,0,ANNA,84,KIEL,Class A
                211000001,2024-01-02T10:00:00.25Z,8.6,54.1,102.3,360,511,15,BERTA,84,KIEL,Class A
                3669999,2024-01-01T10:00:00Z,-70,40,,,,,,52,,Class B
                2110000,2024-01-01T10:00:00Z,8,53,,,,,,,,Base Station
                992110000,2024-01-01T10:00:00Z,8,53.5,,,,,ELBE 1,,,AtoN
                111211500,2024-01-01T10:00:00Z,7,54,140,,,,,,,SAR Airborne
                """);
        api.ingest(IntStream.range(0, 5_000)
                .mapToObj(i -> "7,%s,%s,10\n".formatted(1_600_000_000 + i, i / 100.0))
                .collect(Collectors.joining("", "mmsi,time,lon,lat\n", "")));
    }

    @Test
    void aPositionHasWhatWasReportedAndNothingThatWasNot() throws Exception {
        assertThat(api.select("""
                SELECT ?time ?knots ?course ?heading ?status ?wkt {
                  <vessel/211000001> pel:hasLocation ?p . ?p a pel:Position, geo:Feature ; pel:hasDateTime ?time ; geo:hasGeometry [ a geo:Geometry ; geo:asWKT ?wkt ]
                  OPTIONAL { ?p pel:hasSpeed ?knots } OPTIONAL { ?p pel:hasCourse ?course } OPTIONAL { ?p pel:hasHeading ?heading } OPTIONAL { ?p pel:hasNavigationStatus ?status }
                } ORDER BY ?time"""))
                .containsExactly(
                        "2024-01-01T10:00:00Z 12.5 0.0 0 0 POINT(8.5 54)",
                        "2024-01-02T10:00:00.25Z - - - - POINT(8.6 54.1)");
    }

    @Test
    void vesselsAreClassedByShipTypeAndOtherStationsAreNoVessels() throws Exception {
        assertThat(
                        api.select(
                                "SELECT ?mmsi ?flag { ?v a pel:Vessel ; pel:hasMMSI ?mmsi OPTIONAL { ?v pel:hasFlag ?flag } } ORDER BY ?mmsi"))
                .containsExactly("000000007 -", "003669999 -", "211000001 DE");
        assertThat(
                        api.select(
                                "SELECT ?mmsi ?class { VALUES ?class { pel:Tanker pel:CargoShip pel:SpecialCraft pel:BaseStation pel:AidToNavigation pel:Aircraft } [] a ?class ; pel:hasMMSI ?mmsi } ORDER BY ?mmsi"))
                .containsExactly(
                        "002110000 " + PEL + "BaseStation",
                        "003669999 " + PEL + "SpecialCraft",
                        "111211500 " + PEL + "Aircraft",
                        "211000001 " + PEL + "Tanker",
                        "992110000 " + PEL + "AidToNavigation");
        assertThat(api.select("SELECT ?knots { [] a pel:Aircraft ; pel:hasFlightPosition/pel:hasSpeed ?knots }"))
                .containsExactly("140.0");
    }

    @Test
    void aChangeOfNameCanBeQueried() throws Exception {
        assertThat(api.select("""
                SELECT ?now ?name ?period { <vessel/211000001> pel:hasName ?now ;
                  pel:hasDeclaration [ pel:declaredProperty pel:hasName ; pel:declaredValue ?name ; pel:hasStartTime ?start ; strdf:hasTime ?period ] } ORDER BY ?start"""))
                .containsExactly(
                        "BERTA ANNA [2024-01-01T10:00:00Z,2024-01-02T10:00:00.25Z)",
                        "BERTA BERTA [2024-01-02T10:00:00.25Z,UC)");
    }

    @Test
    void anIriFromOneAnswerFindsItsRowInTheNext() throws Exception {
        String iri = api.select("SELECT ?p { <vessel/211000001> pel:hasCurrentLocation ?p }")
                .get(0);
        assertThat(iri)
                .startsWith("https://w3id.org/pelorus/id/position/211000001/1704189600250/")
                .doesNotContain("%");
        assertThat(api.select("SELECT ?lon { <" + iri + "> pel:hasLongitude ?lon }"))
                .containsExactly("8.6");
        assertThat(api.select("SELECT ?lon { VALUES ?p { <" + iri + "> <position/1/2/3> } ?p pel:hasLongitude ?lon }"))
                .containsExactly("8.6");
    }

    @ParameterizedTest
    @ValueSource(strings = {"sfWithin", "sfIntersects"})
    void aSpatialFilterIsOneStatementOnOneTableThatUsesTheIndex(String function) throws Exception {
        String query = """
                SELECT ?vessel ?time { ?vessel a pel:Vessel ; pel:hasLocation [ pel:hasDateTime ?time ; geo:hasGeometry/geo:asWKT ?wkt ]
                  FILTER geof:%s(?wkt, "POLYGON((1.005 9, 1.055 9, 1.055 11, 1.005 11, 1.005 9))"^^geo:wktLiteral) }""".formatted(function);
        assertThat(api.select(query)).hasSize(5);
        JsonNode statements = explain(query);
        assertThat(statements).hasSize(1);
        assertThat(statements.at("/0/sql").asText())
                .containsOnlyOnce("\"pelorus\".")
                .doesNotContain("DISTINCT");
        assertThat(statements.at("/0/plan").asText()).contains("vessel_position_202009_geom_idx");
    }

    @Test
    void aTimeFilterLeavesOutOtherPartitions() throws Exception {
        String query =
                "SELECT ?t { [] pel:hasLocation/pel:hasDateTime ?t FILTER(?t >= '2024-01-02T01:00:00+01:00'^^xsd:dateTime) }";
        assertThat(api.select(query)).containsExactly("2024-01-02T10:00:00.25Z");
        assertThat(explain(query).at("/0/plan").asText())
                .contains("vessel_position_202401")
                .doesNotContain("vessel_position_202009");
    }

    /** A degree of longitude at 10° north is 109.6 km, so 3 km reach two steps of 0.01° to each side. */
    @Test
    void aBufferInMetresCanBeSearched() throws Exception {
        assertThat(
                        api.count(
                                "*",
                                "[] geo:asWKT ?wkt FILTER geof:sfWithin(?wkt, geof:buffer('POINT(20 10)'^^geo:wktLiteral, 3000, uom:metre))"))
                .isEqualTo(5);
    }

    @Test
    void functionsAnswerAsTheStandardSays() throws Exception {
        assertThat(api.select("""
            SELECT (REPLACE(?n, "(B)(E)", "$2$1-$0\\\\$") AS ?a) (REPLACE(?m, "0|X", "_", "i") AS ?b) (REPLACE(?n, "r", "_", "i") AS ?c) (TZ(?t) AS ?d)
            { ?v a pel:Tanker ; pel:hasName ?n ; pel:hasMMSI ?m ; pel:hasCurrentLocation/pel:hasDateTime ?t }""")).containsExactly("EB-BE$RTA 211_____1 BE_TA Z");
    }

    private static JsonNode explain(String query) throws Exception {
        return Api.json(api.get("/sparql?explain=true&query=" + encode(query), "Accept", "application/json"))
                .get("statements");
    }
}
