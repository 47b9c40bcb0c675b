package org.pelorus.server.sparql;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pelorus.federation.plan.Pushdown;
import org.pelorus.obda.function.Functions;
import org.pelorus.server.Api;
import org.pelorus.server.Cli;
import org.pelorus.server.SharedService;

/** Each expression is evaluated in SQL and in memory. */
class FunctionValuesTest {
    private static final String EAST = "'LINESTRING M (0 0 0,1 0 1000,2 0 3000)'^^geo:wktLiteral";

    private static Api api;

    @BeforeAll
    static void load() throws Exception {
        api = SharedService.emptied();
        api.ingest("mmsi,time,lon,lat\n7,2024-01-01T00:00:00Z,0,0\n");
    }

    /** WKT stands in «», a period in ‹›, and T1 to T9 for the hours of a day. A dash stands for an error. */
    private static List<String> values(String expression) throws Exception {
        String written = expression
                .replace("EAST", EAST)
                .replace("«", "'")
                .replace("»", "'^^geo:wktLiteral")
                .replace("‹", "'")
                .replace("›", "'^^strdf:period")
                .replaceAll("@(T\\d)", "'$1'^^xsd:dateTime");
        String query = "SELECT (%s AS ?value) { <vessel/7> pel:isSimulated [] }".formatted(hours(written));
        List<String> values = new ArrayList<>();
        for (Pushdown pushdown : Pushdown.values()) {
            values.add(Answers.of(pushdown, query)
                    .at("/results/bindings/0/value/value")
                    .asText("-"));
        }
        return values;
    }

    private static String hours(String text) {
        return text.replaceAll("\\bT(\\d)\\b", "2024-01-01T0$1:00:00Z");
    }

    /** On WGS 84, a degree of the equator is 111,319.491 m and the meridian's quadrant 10,001,965.729 m; the whole has 510,065,621.724 km². */
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            geof:metricDistance(«POINT(0 0)», «POINT(1 0)»)                                       | 111319.491    | 0.001
            geof:distance(«POINT(0 0)», «POINT(0 90)», uom:kilometre)                             | 10001.965729  | 1e-6
            geof:distance(«POINT(179.5 0)», «POINT(-179.5 0)», uom:nauticalMile)                  | 60.107716     | 1e-6
            geof:distance(«POINT(0 0)», «POINT(3 4)», uom:degree)                                 | 5             | 1e-12
            geof:distance(«POINT(0 0)», «POLYGON((1 -1,2 -1,2 1,1 1,1 -1))», <http://qudt.org/vocab/unit/M>) | 111319.491 | 0.01
            geof:metricDistance(«POINT(5 59.99)», «POLYGON((0 50,10 50,10 60,0 60,0 50))»)        | 0             | 0
            strdf:distance(«<http://www.opengis.net/def/crs/EPSG/0/4326> POINT(0 1)», «POINT(0 0)», uom:metre) | 111319.491 | 0.001
            geof:length(«LINESTRING(0 0,90 0)», uom:kilometre)                                    | 10018.754171  | 1e-6
            geof:metricPerimeter(«POLYGON((0 0,90 0,0 90,0 0))»)                                  | 30022685.63   | 0.01
            geof:area(«POLYGON((0 0,90 0,0 90,0 0))», uom:squareKilometre)                        | 63758202.7155 | 0.001
            geof:metricArea(geof:metricBuffer(«POINT(8 60)», 1000))                               | 3140331.2     | 1
            geof:metricArea(geof:buffer(«POINT(179.999 -20)», 1, uom:kilometre))                  | 3140331.2     | 5
            geof:metricArea(geof:metricBuffer(«LINESTRING(0 0,0.1 0)», 1000))                     | 25404229.3    | 50
            pelf:length(EAST)                                                                     | 222638.982    | 0.001
            pelf:closestApproachDistance(EAST, «LINESTRING M (1.5 -1 0,1.5 1 4000)»)              | 0             | 0.01
            pelf:closestApproachDistance(EAST, «LINESTRING M (3 0 0,3 0 2000)»)                   | 166979.236    | 0.01
            pelf:seconds(‹[T1,T3)›) + pelf:seconds(@T2 - @T1)                                     | 10800         | 0
            """)
    void aMeasureIsGeodesic(String expression, double expected, double tolerance) throws Exception {
        assertThat(values(expression))
                .allSatisfy(value -> assertThat(Double.parseDouble(value)).isCloseTo(expected, within(tolerance)));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            geof:asWKT(geof:transform(«POINT(8 54)», <http://www.opengis.net/def/crs/EPSG/0/4326>)) | <http://www.opengis.net/def/crs/EPSG/0/4326> POINT(54 8)
            geof:asGeoJSON(«<http://www.opengis.net/def/crs/EPSG/0/4258> POINT(54 8)»)    | "{""type"":""Point"",""coordinates"":[8,54]}"
            geof:asWKT('<Point><coordinates>8,54</coordinates></Point>'^^geo:kmlLiteral)  | POINT(8 54)
            geof:asWKT('<gml:Polygon><gml:outerBoundaryIs><gml:LinearRing><gml:coordinates>0,0 1,0 1,1 0,0</gml:coordinates></gml:LinearRing></gml:outerBoundaryIs></gml:Polygon>'^^geo:gmlLiteral) | POLYGON((0 0,1 0,1 1,0 0))
            geof:getSRID(geof:envelope('POINT(1 2);http://www.opengis.net/def/crs/EPSG/0/3857'^^strdf:WKT)) | http://www.opengis.net/def/crs/EPSG/0/3857
            DATATYPE(geof:centroid(geof:asGML(«POINT(1 2)»)))                             | http://www.opengis.net/ont/geosparql#gmlLiteral
            geof:sfEquals(«», «POINT EMPTY»)                                              | true
            geof:isSimple(«POLYGON((0 0,1 1,1 0,0 1,0 0))»)                               | false
            geof:sfWithin(«POINT(0 0)», «POLYGON((0 0,1 1,1 0,0 1,0 0))»)                 | -
            geof:sfWithin(«POINT(0 0) and more», «POINT(0 0)»)                            | -
            geof:sfWithin(«<http://example.org/crs> POINT(0 0)», «POINT(0 0)»)            | -
            geof:sfWithin('POINT(0 0)', «POINT(0 0)»)                                     | -
            geof:dimension('<!DOCTYPE a [<!ENTITY b "1 1">]><Point><pos>&b;</pos></Point>'^^geo:gmlLiteral) | -
            "geof:sfWithin(«POINT(», «POINT(0 0)») || true"                               | true
            geof:metricDistance(«POINT(0 100)», «POINT(0 0)»)                             | -
            geof:numGeometries(geof:metricBuffer(«POINT(180 0)», 10))                     | 2
            geof:geometryN(«MULTIPOINT(1 1,2 2)», 2)                                      | POINT(2 2)
            strdf:above(«POINT(9 2)», «LINESTRING(0 0,1 1)») && !strdf:left(«POINT(0 5)», «LINESTRING(0 0,1 1)») | true
            strdf:period_intersect(‹[T1,T3]›, ‹(T2,UC)›)                                  | (T2,T3]
            strdf:period_intersect(‹[T1,T2)›, ‹[T2,T3)›)                                  | -
            strdf:period_union(‹[T1,T2)›, ‹[T2,UC)›)                                      | [T1,UC)
            strdf:period_union(‹[T1,T2)›, ‹(T2,T3)›)                                      | -
            strdf:minus(‹[T1,T3]›, ‹[T2,T4)›)                                             | [T1,T2)
            strdf:period_minus(‹[T1,T4]›, ‹[T2,T3)›)                                      | -
            strdf:period(@T1, UC)                                                         | [T1,UC)
            strdf:period_start(‹[2024-01-01T03:00:00+02:00, NOW]›)                        | T1
            strdf:period_end(‹[T1,NOW]›) = NOW && strdf:period_end(‹[T1,UC)›) = UC        | true
            strdf:during(‹[T1,T2)›, ‹[T1,T2)›) && !time:intervalDuring(‹[T1,T2)›, ‹[T1,T2)›) | true
            strdf:meets(‹[T1,T2]›, ‹[T2,T3]›) && !strdf:adjacent(‹[T1,T2]›, ‹[T2,T3]›)    | true
            strdf:during(@T2, ‹[T1,T2)›)                                                  | false
            strdf:during(@T2, ‹[T3,T1)›)                                                  | -
            @T1 - @T9 - 'P1DT0.5S'^^xsd:dayTimeDuration                                   | -P1DT8H0.5S
            pelf:positionAt(EAST, '1970-01-01T00:25:00Z'^^xsd:dateTime)                   | POINT(1.25 0)
            geof:sfWithin(«LINESTRING(1 1,1 1)», «POLYGON((0 0,3 0,1 3,0 0))»)            | true
            geof:sfWithin(pelf:partDuring(«LINESTRING M (1 1 0,1 1 9,5 5 20)», ‹[1970-01-01T00:00:01Z,1970-01-01T00:00:05Z]›), «POLYGON((0 0,3 0,1 3,0 0))») | true
            geof:boundingCircle(«MULTIPOINT(1 1,1 1)»)                                    | POINT(1 1)
            pelf:positionAt(EAST, @T1)                                                    | -
            pelf:positionAt(«LINESTRING(0 0,1 1)», @T1)                                   | -
            pelf:partDuring(EAST, ‹[1970-01-01T00:08:20Z,1970-01-01T00:25:00Z]›)          | LINESTRING M (0.5 0 500,1 0 1000,1.25 0 1500)
            pelf:periodsInside(EAST, «MULTIPOLYGON(((0.5 -1,1.25 -1,1.25 1,0.5 1,0.5 -1)),((1.75 -1,3 -1,3 1,1.75 1,1.75 -1)))») | [1970-01-01T00:08:20Z,1970-01-01T00:25:00Z] [1970-01-01T00:41:40Z,1970-01-01T00:50:00Z]
            pelf:closestApproachTime(EAST, «LINESTRING M (1.5 -1 0,1.5 1 4000)»)          | 1970-01-01T00:33:20Z
            pelf:closestApproachTime(«LINESTRING M (179 0 0,179.9 0 900)», «LINESTRING M (-179 0 0,-179.5 0 500,-179 0 600)») | 1970-01-01T00:08:20Z
            pelf:closestApproachTime(EAST, «LINESTRING M (0 0 4000,1 1 5000)»)            | -
            """)
    void aFunctionGivesWhatItsDefinitionSays(String expression, String expected) throws Exception {
        assertThat(values(expression)).containsOnly(hours(expected));
    }

    /** Long enough to be searched in stretches. The second meets the first at its 700th second. */
    @Test
    void theClosestApproachOfLongTracksIsFound() throws Exception {
        IntFunction<String> line = side -> IntStream.range(0, 1000)
                .mapToObj(i -> "%s %s %s"
                        .formatted(
                                i / 1e4,
                                side
                                        * (Math.abs(i - 700)
                                                + 1
                                                + (i % 100 == 50 ? 0 : 2 * Math.min(1, Math.abs(i - 700))))
                                        / 1e4,
                                i))
                .collect(Collectors.joining(",", "«LINESTRING M (", ")»"));
        assertThat(values("pelf:closestApproachTime(%s, %s)".formatted(line.apply(0), line.apply(1))))
                .containsOnly("1970-01-01T00:11:40Z");
    }

    /** GDAL writes a URN's axes in the EPSG's order, by its own copy of the register. */
    @ParameterizedTest
    @ValueSource(ints = {4326, 4258, 4230, 3035, 31467, 25832, 3857, 2180, 3006, 32661, 3413, 7035, 5514})
    void aSystemHasTheAxisOrderOfTheRegister(int code, @TempDir Path folder) throws Exception {
        Path point =
                Files.writeString(folder.resolve("point.json"), "{\"type\":\"Point\",\"coordinates\":[9.5,54.25]}");
        Process gdal = new ProcessBuilder(
                        "ogr2ogr",
                        "-f",
                        "GML",
                        "/vsistdout/",
                        point.toString(),
                        "-t_srs",
                        "EPSG:" + code,
                        "-dsco",
                        "FORMAT=GML3.2")
                .start();
        Matcher position = Pattern.compile("<gml:pos>(.*)</gml:pos>")
                .matcher(new String(gdal.getInputStream().readAllBytes(), UTF_8));
        assertThat(position.find()).isTrue();
        assertThat(values(
                        "geof:metricDistance(«<http://www.opengis.net/def/crs/EPSG/0/%s> POINT(%s)», «POINT(9.5 54.25)») < 5"
                                .formatted(code, position.group(1))))
                .containsOnly("true");
    }

    @Test
    void anAggregateGivesOneValueForItsGroup() throws Exception {
        String query = """
                SELECT (strdf:extent(?g) AS ?a) (geof:area(strdf:union(?g), uom:degree) AS ?b) (geof:area(strdf:intersection(?g), uom:degree) AS ?c)
                       (geof:aggCentroid(?g) AS ?d) (geof:area(geof:aggConcaveHull(?g, 1), uom:degree) AS ?e) (strdf:intersectAll(?t) AS ?f) (strdf:maximalPeriod(?t) AS ?h) {
                  <vessel/7> pel:isSimulated []
                  VALUES (?g ?t) { ('POLYGON((0 0,2 0,2 2,0 2,0 0))'^^geo:wktLiteral '[T1,T3)'^^strdf:period) ('POLYGON((1 1,3 1,3 3,1 3,1 1))'^^geo:wktLiteral '[T2,UC)'^^strdf:period) } }""";
        assertThat(api.select(hours(query)))
                .containsExactly(hours("POLYGON((0 0,0 3,3 3,3 0,0 0)) 7 1 POINT(1.5 1.5) 8 [T2,T3) [T1,UC)"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            ?v pel:hasNmae ?n                         | pel:hasNmae is not a known term. The nearest is pel:hasName.
            ?v a pel:Tankr                            | The nearest is pel:Tanker.
            ?v pel:speed ?s                           | The nearest is pel:hasSpeed.
            ?v pel:hasGeometry ?g                     | The nearest is geo:hasGeometry.
            VALUES ?c { pel:cargoShip } ?v a ?c       | The nearest is pel:CargoShip.
            FILTER geof:sfWithn(?a, ?b)               | The nearest is geof:sfWithin.
            FILTER geof:distance(?a, ?b)              | geof:distance takes (geometry, geometry, unit).
            FILTER(geof:distance(?a, ?b, uom:league) < 1) | is not a known unit
            BIND(geof:transform(?a, 'EPSG:1234567') AS ?b) | is not a known reference system
            ?v pel:hasFlag ?f ?t                      | pel:hasFlag has no valid time. These have: pel:hasBeam,
            ?v pel:hasName+ ?n ?t                     | A valid time can only follow a plain triple pattern
            ?t pelf:periodsInside ?p                  | Write (?trajectory ?area) pelf:periodsInside ?period
            ?v pel:hasName ?n ?t . FILTER(NOW < UC) ] | line 1, column 52
            ?v pel:hasName ?n ?v pel:hasFlag ?f       | line 1, column 30
            """)
    void whatCanOnlyGiveNothingIsRefusedWithItsCause(String pattern, String message) throws Exception {
        assertThat(Api.problem(api.sparql("SELECT * { " + pattern + " }", "*/*"), 400)
                        .get("detail")
                        .asText())
                .contains(message);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            ?g geo:asWKT ?w FILTER geof:sfWithin(?w, 'POLYGON((0 0,1 0,1 1))'^^geo:wktLiteral) | closed linestring
            ?g geo:asWKT ?w FILTER geof:sfWithin(?w, 'POLYGON((0 0,1 1,1 0,0 1,0 0))'^^geo:wktLiteral) | Self-intersection
            ?g geo:asWKT ?w FILTER geof:sfWithin(?w, 'POINT(0 0)')       | it takes (geometry, geometry)
            ?p a pel:Position FILTER geof:isEmpty(?p)                    | geof:isEmpty is an error for ?p
            ?g geo:asWkt ?w                                              | The nearest is geo:asWKT
            ?g geo:asWKT ?w ; geo:sfWithin 'SRID=4326;POINT(0 0)'^^geo:wktLiteral | a system is named by its IRI
            ?g geo:sfWithin 'POINT(0 0)'                                 | give it a datatype
            ?v pel:hasLength 100                                         | a decimal, such as 100.0
            <vessel/7> pel:hasStop ?s                                    | those of its pel:hasTrajectory
            ?o osmkey:leisure 'marina'                                   | belongs in SERVICE <service:osm>
            SERVICE <service:geonames> { ?f gn:featureCode 'HBR' }       | codes are IRIs
            SERVICE <service:geonames> { ?f gn:population ?p FILTER(?p > 5) } | Comparing text with a number
            ?v pel:hasMMSI 7                                             | the value of pel:hasMMSI is text
            ?s pel:hasDuration ?d FILTER(?d > 'PT1M'^^xsd:duration)      | Comparing a number with a duration
            ?s pel:hasStartTime ?a ; pel:hasEndTime ?b FILTER(?b - ?a > 9) | Comparing a duration with a number
            ?p pel:hasDateTime ?t FILTER(?t > '2016-01-12T00:00:00Z')    | Comparing an xsd:dateTime with text
            ?v a pel:Tanker ?t                                           | pel:Tanker has no valid time
            ?c a pel:PortCall ; strdf:hasValidTime ?t                    | The period of a thing is strdf:hasTime
            ?v a pel:Vessel ; geo:sfWithin ?z                            | relate its pel:hasCurrentLocation
            FILTER(pelf:length(<vessel/7>) > 0)                          | give pelf:length its pel:hasTrajectory
            """)
    void anEvaluationErrorThatIsCertainIsNoted(String pattern, String note) {
        Cli query = SharedService.cli("", "query", "--format", "csv", "SELECT ?w { " + pattern + " }");
        assertThat(query.exitCode()).isZero();
        assertThat(query.out()).isEqualTo("w\r\n");
        assertThat(query.err()).contains("Note: ", note);
    }

    @Test
    void theManualNamesEveryFunction() throws IOException {
        Path docs = Path.of(System.getProperty("pelorus.checkout"), "docs");
        String manual = Files.readString(docs.resolve("sparql.md")) + Files.readString(docs.resolve("dialects.md"));
        assertThat(Stream.concat(Functions.SCALARS.keySet().stream(), Functions.AGGREGATES.keySet().stream())
                        .filter(name -> name.startsWith("http")))
                .allMatch(name -> Pattern.compile("[`:]" + name.replaceFirst(".*[/#]", "") + "[`(]")
                        .matcher(manual)
                        .find());
    }
}
