package org.pelorus.server.sparql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pelorus.server.Api;
import org.pelorus.server.Voyage;

/** The thesis's queries, in our vocabulary, on the voyages of {@link Bight}. */
class ThesisQueriesTest {
    private static Api api;

    @BeforeAll
    static void load() throws Exception {
        api = Bight.load();
    }

    /** It asks a position itself for geo:asWKT. BERTA has a fix every five minutes for two hours, the first at 8.15° 53.95°. */
    @Test
    void listing63GivesThePositionsOfAVesselThroughTime() throws Exception {
        List<String> rows = api.select("""
                PREFIX : <https://w3id.org/pelorus/ontology#> PREFIX geos: <http://www.opengis.net/ont/geosparql#>
                SELECT DISTINCT ?x ?z ?g ?timestamp
                WHERE { ?x rdf:type :Vessel. ?x :hasName "BERTA"^^xsd:string. ?x :hasLocation ?z. ?z :hasDateTime ?timestamp . ?z geos:asWKT ?g. }
                ORDER BY DESC(?timestamp)""");
        assertThat(rows).hasSize(24).last().asString().endsWith("POINT(8.15 53.95) " + Voyage.at(0));
    }

    /** Both ports lie in the ring and in no other mark. */
    @Test
    void figure67GivesWhatPortsIntersect() throws Exception {
        assertThat(api.select("""
                SELECT DISTINCT ?lu ?geo WHERE {
                  ?x a pel:Port . ?x geo:asWKT ?geo . ?x1 geo:asWKT ?geo1 . ?x1 layer:name ?lu . FILTER (geof:sfIntersects(?geo,?geo1))}""")).containsExactlyInAnyOrder("Ring POINT(7.9 54.2)", "Ring POINT(8.85 54.13)");
    }

    @Test
    void listing29GivesWhatHoldsNow() throws Exception {
        assertThat(
                        api.select(
                                "SELECT ?name WHERE { ?v rdf:type pel:Tanker . ?v pel:hasName ?name ?t . FILTER(strdf:during(NOW, ?t))}"))
                .containsExactly("ANNA B");
    }

    /** The listing has the period during the instant, which holds of no period; its text means the reverse. */
    @Test
    void listing210SelectsAndJoinsByTime() throws Exception {
        assertThat(api.select("""
                SELECT ?mmsi WHERE { ?v rdf:type pel:Vessel ; pel:hasMMSI ?mmsi ; pel:hasName "ANNA" ?t1 ; pel:hasName "ANNA B" ?t2 .
                  FILTER(strdf:during("%s"^^xsd:dateTime, ?t1) && strdf:after(?t2,?t1))}""".formatted(Voyage.at(10)))).containsExactly("211000001");
    }

    /** Only ANNA goes through the wind farm and then the reserve. A tenth of a degree is 6,546 m by 11,131 m there. */
    @Test
    void listing211SumsAreasOverATemporalJoin() throws Exception {
        List<String> rows = api.select("""
                SELECT (SUM(strdf:area(?geo)) AS ?totalArea) WHERE {
                  ?v rdf:type pel:Tanker ; pel:inZone ?first ?t1 ; pel:inZone ?second ?t2 . ?first geo:hasGeometry/geo:asWKT ?geo .
                  FILTER(strdf:before(?t1,?t2))} GROUP BY ?v""");
        assertThat(Double.parseDouble(rows.get(0))).isCloseTo(6546.0 * 11131, within(2e4));
        assertThat(rows).hasSize(1);
    }

    /** The listing lacks a bracket, and its text means that the polygon contains the geometry. */
    @Test
    void listing212JoinsByTimeAndSelectsByPlace() throws Exception {
        assertThat(api.select("""
                SELECT ?n1 ?t1 ?n2 ?t2 WHERE { ?v rdf:type pel:Vessel ; pel:hasName ?n1 ?t1 ; pel:hasName ?n2 ?t2 ; pel:hasCurrentLocation/geo:hasGeometry/geo:asWKT ?geo .
                  FILTER(strdf:contains("POLYGON((8 54,9 54,9 55,8 55,8 54))"^^strdf:WKT, ?geo)) FILTER(strdf:before(?t1,?t2))}"""))
                .containsExactly("ANNA [%1$s,%2$s) ANNA B [%2$s,UC)".formatted(Voyage.at(0), Voyage.at(40)));
    }

    @Test
    void listing31RelatesFeaturesByAProperty() throws Exception {
        assertThat(
                        api.select(
                                "SELECT ?n WHERE { ?s1 a layer:Marks ; layer:name ?n . ?s2 a pel:Zone ; pel:hasName 'Wind farm' . ?s1 geo:sfOverlaps ?s2. }"))
                .containsExactlyInAnyOrder("Core", "Corner", "Ring");
    }

    /** Five trajectories last the whole two hours, and the sixth the first half hour. */
    @Test
    void listing42RelatesPeriodsByAProperty() throws Exception {
        assertThat(api.select("""
                SELECT DISTINCT ?id1 ?id2 WHERE { ?x1 a pel:Trajectory . ?x2 a pel:Trajectory . ?x1 strdf:hasTime ?p1 . ?x2 strdf:hasTime ?p2 .
                  ?p1 strdf:contains ?p2 . ?x1 pel:ofVessel/pel:hasMMSI ?id1 . ?x2 pel:ofVessel/pel:hasMMSI ?id2 }"""))
                .hasSize(5 * 6 + 1)
                .contains("211000001 211000006")
                .doesNotContain("211000006 211000001");
    }

    @Test
    void validTimeIsTheSameInStandardSyntaxAndCanBeGiven() throws Exception {
        assertThat(api.select("SELECT ?v ?z ?t { ?v pel:inZone ?z ?t }"))
                .isNotEmpty()
                .containsExactlyInAnyOrderElementsOf(
                        api.select("SELECT ?v ?z ?t { GRAPH ?g { ?v pel:inZone ?z } ?g strdf:hasValidTime ?t }"));
        assertThat(api.select(
                        "SELECT ?n ?l { <vessel/211000001> pel:hasName ?n '%1$s'^^xsd:dateTime ; pel:hasLength ?l '[%2$s,UC)'^^strdf:period }"
                                .formatted(Voyage.at(39), Voyage.at(0))))
                .containsExactly("ANNA 180.0");
        assertThat(api.select("SELECT ?n ?p { ?v pel:inPort/pel:hasName ?p ; pel:hasName ?n }"))
                .containsExactly("ELSE Büsum");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            VALUES ?t { '2024-03-01T12:10:00Z'^^xsd:dateTime } <vessel/211000001> pel:hasName ?x ?t                       | ANNA
            <vessel/211000001> pel:hasName ?x ?t ; pel:hasCurrentLocation/pel:hasDateTime ?t                              | ANNA B
            BIND(NOW() AS ?t) ?v pel:inPort ?p ?t . ?p pel:hasName ?x                                                     | Büsum
            <vessel/211000005> pel:hasName ?x OPTIONAL { <vessel/211000005> pel:hasTrajectory ?t } FILTER(pelf:length(?t) < 1) | ELSE
            ?v pel:hasName ?x ; pel:hasTrajectory ?t FILTER EXISTS { ?v pel:hasLength ?l FILTER(pelf:length(?t) < ?l) }   | ELSE
            <vessel/211000003> pel:hasPortCall ?c ; pel:hasTrajectory ?t ; pel:hasName ?x . ?c strdf:overlaps ?t          | CLARA
            BIND('POINT(8.15 54.1)'^^geo:wktLiteral AS ?a) BIND(COALESCE(?a) AS ?b) ?z a pel:Zone ; geo:sfContains ?b ; pel:hasName ?x | Wind farm
            ?p a pel:Port ; pel:hasName ?x ; geo:asGeoJSON ?json FILTER CONTAINS(STR(?json), '7.9')                       | Westhaven
            """)
    void aTermIsUnderstoodHoweverItIsBound(String pattern, String expected) throws Exception {
        assertThat(api.select("SELECT ?x { " + pattern + " }")).containsExactly(expected);
    }

    /** ANNA makes 12.5 kn from 8° east, and the wind farm lies from 6,550 m to 13,099 m on. */
    @Test
    void aTrajectoryHasASolutionForEachPassage() throws Exception {
        String[] row = api.select("""
                SELECT (pelf:seconds(strdf:period_start(?passage) - ?start) AS ?in) (pelf:length(pelf:partDuring(?track, ?passage)) AS ?metres) {
                  <vessel/211000001> pel:hasTrajectory ?track . ?track pel:hasStartTime ?start . ?zone pel:hasName 'Wind farm' .
                  (?track ?zone) pelf:periodsInside ?passage }""").get(0).split(" ");
        assertThat(Double.parseDouble(row[0])).isCloseTo(6550 / (12.5 * 1852 / 3600), within(0.5));
        assertThat(Double.parseDouble(row[1])).isCloseTo(6550, within(2.0));
    }

    @Test
    void theOntologyCanBeAsked() throws Exception {
        assertThat(
                        api.select(
                                "SELECT ?label { <vessel/211000003> a ?class . ?class rdfs:subClassOf+ pel:Vessel ; rdfs:label ?label }"))
                .containsExactlyInAnyOrder("tug", "special craft", "vessel");
        assertThat(api.select("SELECT ?p { ?p rdfs:subPropertyOf pel:hasSegment }"))
                .hasSize(3);
        assertThat(api.sparql("DESCRIBE pel:Tanker", "text/turtle").body()).contains("ship type 80 to 89");
        assertThat(
                        api.count(
                                "*",
                                "?f a layer:Marks ; geo:hasGeometry [ a gml:Surface ; geo:asGML ?gml ] ; geo:hasMetricArea ?area FILTER(?area > 0)"))
                .isEqualTo(7);
    }
}
