package org.pelorus.server.sparql;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pelorus.server.Api;
import org.pelorus.server.Plans;
import org.pelorus.server.SharedService;
import org.pelorus.server.Voyage;
import org.pelorus.trajectory.database.Sql;

/** On enough rows that PostgreSQL takes an index of its own accord. They lie on a grid, in January and in March. */
class IndexPlansTest {
    private static final String POSITION = "?p a pel:Position ; geo:hasGeometry/geo:asWKT ?w . ";
    private static final String BOX =
            "'POLYGON((8.005 54.005,8.035 54.005,8.035 54.025,8.005 54.025,8.005 54.005))'^^geo:wktLiteral";
    private static final String SPOT = "'POINT(8.5 54.5)'^^geo:wktLiteral";
    private static final String HOUR = "'[2024-03-02T00:00:00Z,2024-03-02T01:00:00Z)'^^strdf:period";

    private static Api api;

    @BeforeAll
    static void fill() throws Exception {
        api = SharedService.emptied();
        api.addZone("'name':'Small'", Voyage.box(8.005, 54.005, 8.035, 54.025));
        api.ingest("mmsi,time,lon,lat\n1,2024-01-01T00:00:00Z,0,0\n1,2024-03-01T00:00:00Z,0,0\n");
        SharedService.sql("""
                WITH grid AS (SELECT i, timestamptz '2024-01-01Z' + i % 2 * interval '60 days' + i * interval '1 minute' AS t,
                                     ST_Point(8 + i % 200 / 100.0, 54 + i / 200 / 100.0, 4326) AS geom FROM generate_series(0, 19999) AS i),
                positions AS (INSERT INTO vessel_position (reported_at, mmsi, place, wild, speed_derived, course_derived, geom)
                              SELECT t, 2 + i % 500, i, false, false, false, geom FROM grid),
                vessels AS (INSERT INTO vessel (mmsi, simulated) SELECT i, false FROM generate_series(2, 501) AS i),
                names AS (INSERT INTO vessel_history SELECT 2 + i % 500, 'name', t, t + interval '5 minutes', 'N' || i FROM grid),
                visits AS (INSERT INTO zone_visit SELECT t, t + interval '5 minutes', 0, (SELECT id FROM zone), 2 + i % 500 FROM grid),
                calls AS (INSERT INTO port_call SELECT t, t + interval '5 minutes', 0, 1, 2 + i % 500 FROM grid),
                stops AS (INSERT INTO segment (started_at, ended_at, trajectory_start, settled, mmsi, fixes, kind, metres, mean_speed, top_speed)
                          SELECT t, t + interval '5 minutes', t, 0, 2 + i % 500, 2, 'stop', 0, 0, 0 FROM grid)
                SELECT 1""");
        try (var connection = SharedService.service().database().owner().getConnection()) {
            Sql.update(connection, "ANALYZE");
        }
    }

    static Stream<String> spatialSelections() {
        Stream<String> relations = Stream.of(
                        "geof:sfIntersects",
                        "geof:sfWithin",
                        "geof:sfTouches",
                        "geof:sfEquals",
                        "geof:sfCrosses",
                        "geof:sfOverlaps",
                        "geof:ehInside",
                        "geof:ehCoveredBy",
                        "geof:ehMeet",
                        "geof:rcc8ntpp",
                        "strdf:within",
                        "strdf:mbbIntersects")
                .map(relation -> POSITION + "FILTER " + relation + "(?w, " + BOX + ")");
        return Stream.concat(
                relations,
                Stream.of(
                        POSITION + "FILTER geof:sfContains(" + BOX + ", ?w)",
                        POSITION + "FILTER geof:relate(?w, " + BOX + ", 'T*F**F***')",
                        POSITION + "FILTER strdf:left(?w, 'POINT(8.005 54)'^^geo:wktLiteral)",
                        POSITION + "FILTER(geof:distance(?w, " + SPOT + ", uom:metre) < 900)",
                        POSITION + "FILTER(0.5 >= geof:distance(" + SPOT + ", ?w, uom:nauticalMile))",
                        POSITION + "FILTER(geof:distance(?w, " + SPOT + ", uom:degree) <= 0.01)",
                        POSITION + "BIND(geof:metricDistance(?w, " + SPOT + ") AS ?d) FILTER(?d < 900)",
                        POSITION + "FILTER geof:sfWithin(?w, geof:buffer(" + SPOT + ", 1, uom:kilometre))",
                        "BIND(geof:metricBuffer(" + SPOT + ", 900) AS ?area) " + POSITION
                                + "FILTER geof:sfIntersects(?w, ?area)",
                        "VALUES ?area { " + BOX + " " + SPOT + " } " + POSITION + "FILTER geof:sfIntersects(?w, ?area)",
                        "VALUES (?at ?m) { (" + SPOT
                                + " 900) ('{\"type\":\"Point\",\"coordinates\":[9,54.2]}'^^geo:geoJSONLiteral 50) } "
                                + POSITION + "FILTER(geof:metricDistance(?w, ?at) < ?m)",
                        POSITION
                                + "FILTER geof:sfWithin(?w, '<http://www.opengis.net/def/crs/EPSG/0/25832> POLYGON((450000 6000000,452000 6000000,452000 6002000,450000 6000000))'^^geo:wktLiteral)",
                        POSITION
                                + "FILTER geof:sfWithin(?w, '<gml:Envelope srsName=\"EPSG:4326\"><gml:lowerCorner>54 8</gml:lowerCorner><gml:upperCorner>54.02 8.02</gml:upperCorner></gml:Envelope>'^^geo:gmlLiteral)",
                        POSITION + "?z a pel:Zone ; geo:hasGeometry/geo:asWKT ?a FILTER geof:sfWithin(?w, ?a)",
                        POSITION
                                + "?z a pel:Zone ; geo:hasGeometry/geo:asWKT ?a FILTER(geof:metricDistance(?a, ?w) < 500)",
                        "?z a pel:Zone ; geo:hasGeometry/geo:asWKT ?a OPTIONAL { " + POSITION
                                + "FILTER geof:sfWithin(?w, ?a) }",
                        "?z a pel:Zone FILTER NOT EXISTS { ?p a pel:Position ; geo:sfWithin ?z }",
                        "?z a pel:Zone . ?x geo:sfWithin ?z",
                        "?p a pel:Position ; geo:sfWithin " + BOX,
                        "?g geo:asWKT ?w FILTER geof:sfWithin(?w, " + BOX + ")"));
    }

    @ParameterizedTest
    @MethodSource("spatialSelections")
    void aSpatialFilterIsOneStatementThatUsesTheIndex(String pattern) throws Exception {
        assertThat(Plans.ofOneStatement(api, "SELECT * { " + pattern + " }"))
                .contains("vessel_position_202401_geom_idx", "vessel_position_202403_geom_idx")
                .doesNotContain("Seq Scan on vessel_position", "geometry_of");
    }

    /** The grid's steps are 0.01°, which is 648 m east and 1,113 m north at 54.5°. */
    @Test
    void anIndexedDistanceFindsTheNeighbours() throws Exception {
        assertThat(api.count("*", POSITION + "FILTER(geof:metricDistance(?w, " + SPOT + ") < 1200)"))
                .isEqualTo(5);
        assertThat(api.count("*", POSITION + "FILTER(geof:metricDistance(?w, " + SPOT + ") < 1300)"))
                .isEqualTo(11);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            ?s a pel:Stop ; strdf:hasTime ?t FILTER strdf:periodOverlaps(?t, HOUR)                      | segment_period
            ?s a pel:Stop ; strdf:hasTime ?t FILTER strdf:during(?t, HOUR)                              | segment_period
            ?s a pel:Stop ; strdf:hasTime ?t FILTER strdf:meets(?t, HOUR)                               | segment_period
            ?s a pel:Stop ; strdf:hasTime ?t FILTER time:intervalStartedBy(HOUR, ?t)                    | segment_period
            ?s a pel:Stop ; strdf:hasTime ?t FILTER strdf:before(?t, '2024-01-01T02:00:00Z'^^xsd:dateTime) | segment_period
            ?s a pel:Stop ; strdf:periodContains '2024-03-02T00:00:00Z'^^xsd:dateTime                   | segment_period
            ?i a pel:ZoneVisit ; strdf:during HOUR                                                      | zone_visit_period
            ?v pel:inZone ?z ?t FILTER strdf:during(NOW, ?t)                                            | zone_visit_period
            ?v pel:inPort ?p ?t FILTER strdf:periodOverlaps(?t, HOUR)                                   | port_call_period
            ?v pel:hasName ?n '2024-03-02T00:00:00Z'^^xsd:dateTime                                      | vessel_history_period
            GRAPH ?g { ?v pel:hasName ?n } ?g strdf:hasValidTime ?t FILTER strdf:after(?t, NOW)         | vessel_history_period
            <vessel/7> pel:inZone ?z ?t . ?s a pel:Stop ; strdf:hasTime ?u FILTER strdf:periodOverlaps(?t, ?u) | segment_period
            ?v a pel:Vessel FILTER NOT EXISTS { ?v pel:hasLocation ?p } VALUES ?v { <vessel/7> <vessel/8> } | vessel_position_202403_mmsi_reported_at_idx
            VALUES ?p { <position/3/1709251260000/1> <position/2/1704067200000/0> } ?p pel:hasLongitude ?x | reported_at =
            """)
    void aPeriodOrAKeyIsLookedUpInItsIndex(String pattern, String index) throws Exception {
        assertThat(Plans.ofOneStatement(api, "SELECT * { " + pattern.replace("HOUR", HOUR) + " }"))
                .contains(index);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "?p pel:hasDateTime ?t FILTER strdf:during(?t, HOUR)",
                "?p pel:hasDateTime ?t FILTER strdf:periodContains(HOUR, ?t)",
                "?p pel:hasDateTime ?t FILTER strdf:after(?t, HOUR)",
                "?p strdf:during HOUR",
                "?p pel:hasDateTime ?t FILTER strdf:during(?t, '[2024-03-02T00:00:00Z,NOW]'^^strdf:period)",
                "?p pel:hasDateTime ?t FILTER strdf:during(?t, strdf:period('2024-03-02T00:00:00Z'^^xsd:dateTime, UC))",
                "?p pel:hasDateTime ?t FILTER(?t >= '2024-03-02'^^xsd:date)",
                "?p pel:hasDateTime ?t FILTER(?t > '2024-03-03T00:00:00Z'^^xsd:dateTime - 'P1D'^^xsd:duration)"
            })
    void aRelationOfInstantsLeavesOutOtherPartitions(String pattern) throws Exception {
        assertThat(Plans.ofOneStatement(api, "SELECT * { ?p a pel:Position . " + pattern.replace("HOUR", HOUR) + " }"))
                .contains("vessel_position_202403")
                .doesNotContain("vessel_position_202401");
    }

    @Test
    void aPathThatTheMappingsBoundIsOneStatement() throws Exception {
        assertThat(Plans.ofOneStatement(api, "SELECT * { ?v (pel:hasTrajectory|pel:hasSegment)+ ?x }"))
                .contains("segment");
    }

    @Test
    void aFilterThatHasNoSqlLeavesTheOthersToTheIndex() throws Exception {
        JsonNode explanation = Plans.explain(
                api,
                "SELECT * { " + POSITION + "BIND(SHA1(STR(?p)) AS ?h) FILTER(?h < '8' && geof:sfWithin(?w, " + BOX
                        + ")) }");
        assertThat(explanation.at("/statements/0/plan").asText()).contains("_geom_idx");
        assertThat(explanation.get("steps").toString()).contains("No SQL for SHA1");
    }

    /** More solutions than one batch holds. */
    @Test
    void solutionsInMemoryAreJoinedInBatches() throws Exception {
        assertThat(
                        api.count(
                                "?x",
                                "?p pel:hasLatitude ?y FILTER(?y > 54 && ?y < 54.125) BIND(IRI(STRLANG(STR(?p), 'en')) AS ?unused) OPTIONAL { ?p pel:hasLongitude ?x }"))
                .isEqualTo(12 * 200);
    }

    /** The grid's 20,000 positions and the two at its side are more groups than are fetched at once. */
    @Test
    void aSummaryOfManyGroupsIsWhole() throws Exception {
        assertThat(api.select("SELECT ?p (COUNT(*) AS ?n) { ?p a pel:Position } GROUP BY ?p"))
                .hasSize(20_002)
                .doesNotHaveDuplicates();
    }

    @Test
    void theCurrentPictureIsReadWithoutTheHistory() throws Exception {
        String query =
                "SELECT ?mmsi ?time ?w { ?v pel:hasMMSI ?mmsi ; pel:hasCurrentLocation [ pel:hasDateTime ?time ; geo:hasGeometry/geo:asWKT ?w ] }";
        assertThat(Plans.ofOneStatement(api, query))
                .contains("current_position")
                .doesNotContain("vessel_position");
        assertThat(api.select(query)).containsExactly("000000001 2024-03-01T00:00:00Z POINT(0 0)");
    }

    @Test
    void aGeometryThatOnlyAFilterReadsIsNotFetched() throws Exception {
        String query =
                "SELECT ?mmsi { ?v pel:hasMMSI ?mmsi ; pel:hasCurrentLocation/geo:hasGeometry/geo:asWKT ?w FILTER geof:sfIntersects(?w, 'POINT(0 0)'^^geo:wktLiteral) }";
        assertThat(Plans.explain(api, query).at("/statements/0/sql").asText().split("FROM", 2)[0])
                .doesNotContain("geom");
        assertThat(api.select(query)).containsExactly("000000001");
    }
}
