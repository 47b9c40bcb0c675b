package org.pelorus.server.statements;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.locationtech.jts.geom.Geometry;
import org.pelorus.obda.constraint.Formula;
import org.pelorus.obda.value.Shape;

/** The worked examples of the report on stRDF, and of its slides, with their printed answers. */
class StSparqlTest {
    private static final String DIALECT = "dialect=stsparql";
    private static final String WINDOW = "\"710 <= x <= 770 and 405 <= y <= 425\"";
    private static final String FORESTS = "?LP rdf:type :LandParcel . ?LP :has_use \"forest\" . ";
    private static Store report;
    private static Store slides;

    @BeforeAll
    static void load() throws Exception {
        report = Store.emptied()
                .apart("report")
                .with(Store.resource("report.ttl").replace("^^SET", "^^strdf:SemiLinearPointSet"));
        slides = report.apart("slides")
                .with(Store.resource("slides.ttl").replace("^^SET", "^^strdf:SemiLinearPointSet"));
    }

    private static List<String> ask(String query) throws Exception {
        return report.select(query, DIALECT);
    }

    private static Geometry set(String constraints) {
        return Formula.parse(constraints).geometry(Shape.FACTORY);
    }

    /** Each row is a name and a set, or a dash for none. */
    private static void assertSets(List<String> rows, Map<String, String> printed) {
        assertThat(rows).map(row -> row.split(" ", 2)[0]).containsExactlyInAnyOrderElementsOf(printed.keySet());
        for (String row : rows) {
            String found = row.split(" ", 2)[1];
            String expected = printed.get(row.split(" ", 2)[0]);
            assertThat(
                            expected.equals("-")
                                    ? found.equals("-")
                                    : set(found).getArea() > 1
                                            && set(found)
                                                            .symDifference(set(expected))
                                                            .getArea()
                                                    < 1e-3)
                    .as(row)
                    .isTrue();
        }
    }

    private static String parcel(String name) throws Exception {
        return "(" + Store.resource("report.ttl").replaceFirst("(?s).*:" + name + " a .*?\"\"\"(.*?)\"\"\".*", "$1")
                + ")";
    }

    @Test
    void theSensorsOfTheSolent() throws Exception {
        String sensors =
                "select ?SENS, %POS where {?SENS rdf:type :Sensor . ?SENS :location %POS . s-filter(%POS inside \"50.744072 <= lon <= 50.917442 and\n -1.577019 <= lat <= -0.79875\")";
        String first = "speed1 lon=50.8839 and lat=-1.3936";
        String second = "speed2 lon=50.77556 and lat=-0.94611";
        assertThat(ask(sensors + "}")).containsExactly("direction lon=50.8839 and lat=-1.3936", first, second);
        assertThat(ask(sensors + " ?SENS :sensor_type :WindSpeed }")).containsExactly(first, second);
        assertThat(
                        ask(
                                sensors
                                        + " . ?SENS :sensor_type :WindSpeed . ?SENS :state \"dead\" #TIME . t-filter(#TIME contains 2009-01-18T10:30:00+00:00)}"))
                .containsExactly(second);
        // The print has lan for lat, and in the first query a bracket too many.
        assertThat(Store.refusal(report.send("query", Store.PREFIX + sensors.replace("lat", "lan") + "}", DIALECT)))
                .contains("not lan");
    }

    /** The print puts sensor2 at y=12, where its data has 13. */
    @Test
    void theSensorNetworks() throws Exception {
        String box = "\"11 <= x <= 303 and 11 <= y <=303\"";
        String where =
                " where {?NETWORK rdf:type :SensorNetwork . ?NETWORK :has_sensor ?SENSOR . ?SENSOR rdf:type :Sensor . ?SENSOR :located_at %SENS_POS ."
                        + " s-filter(%SENS_POS inside " + box
                        + ") . optional {?NETWORK :has_links %NETWORK_LINKS . s-filter(%NETWORK_LINKS anyinteract "
                        + box + ")}}";
        List<String> clipped = ask("select ?SENSOR, %SENS_POS, %NETWORK_LINKS INTER " + box + where);
        assertThat(clipped).hasSize(2).startsWith("sensor2 x=12 and y=13 -");
        assertThat(set(clipped.get(1).replace("sensor3 x=300 and y=300 ", ""))
                        .equalsTopo(set("x - y = 0 and 300 <= x <= 303 and 300 <= y <= 303")))
                .isTrue();
        assertThat(ask("select ?SENSOR, %SENS_POS, %NETWORK_LINKS" + where))
                .containsExactly(
                        "sensor2 x=12 and y=13 -",
                        "sensor3 x=300 and y=300 y - x = 0 and 300 <= x <= 305 and 300 <= y <= 305");
    }

    @Test
    void aPointQueryAndAnOptionalGeometry() throws Exception {
        assertThat(
                        ask(
                                "select ?LP, ?USE where {?LP rdf:type :LandParcel . ?LP :has_use ?USE . ?LP :has_geometry %GEO . s-filter(%GEO contains \"x=710 and y=400\")}"))
                .containsExactly("lp13 forest");
        assertSets(
                ask("select ?LP, %GEO where {" + FORESTS + "optional {?LP :has_geometry %GEO}}"),
                Map.of("lp13", parcel("lp13"), "lp14", parcel("lp14"), "lp15", parcel("lp15"), "lp16", "-"));
    }

    @Test
    void theForestsOfNewYork() throws Exception {
        assertSets(
                ask(
                        "select ?LP, %GEO1 INTER %GEO2 where {" + FORESTS
                                + "?LP :has_geometry %GEO1 . ?S rdf:type :State . ?S :has_name \"New York\". ?S :has_geometry %GEO2 . s-filter(%GEO1 anyinteract %GEO2) }"),
                Map.of(
                        "lp14",
                        parcel("lp14"),
                        "lp15",
                        parcel("lp15")
                                + " and -x+1.363636y<-132.545456 and y<499 and x-0.090909y<793.636353 and -y<-433"));
    }

    @Test
    void clippingAndItsArea() throws Exception {
        String within = " and -x<-710 and x<770 and -y<-405 and y<425";
        String clipped = "?LP :has_geometry %GEO . s-filter(%GEO anyinteract " + WINDOW + ")";
        assertSets(
                ask("select ?LP, %GEO INTER " + WINDOW + " where {" + FORESTS + clipped + "}"),
                Map.of("lp13", parcel("lp13") + within, "lp15", parcel("lp15") + within));
        // The print leaves lp14 out, which OPTIONAL keeps without a geometry, as the report's own example of the
        // networks does.
        assertSets(
                ask("select ?LP, %GEO INTER " + WINDOW + " where {" + FORESTS + "optional {" + clipped + "}}"),
                Map.of("lp13", parcel("lp13") + within, "lp14", "-", "lp15", parcel("lp15") + within, "lp16", "-"));
        // The print's 88.625 is the area of all of lp13, and its 644.926 is more than half the window and nearly all of
        // lp15.
        // The right ones are by clipping each triangle, and the shoelace formula.
        assertThat(areas("select ?LP, AREA(%GEO) where {?LP rdf:type :LandParcel . " + clipped + "}"))
                .startsWith(88.625);
        assertThat(areas("select ?LP, AREA(%GEO INTER " + WINDOW + ") where {?LP rdf:type :LandParcel . " + clipped
                        + "}"))
                .containsExactly(38.944, 139.164);
    }

    private static Stream<Double> areas(String query) throws Exception {
        return ask(query).stream()
                .map(row -> Math.round(1000 * Double.parseDouble(row.substring("lp13 ".length()))) / 1000.0);
    }

    /**
     * No distance gives the printed answer: it has fs2, which is 25.9 from lp14, and not fs1, which is 19.6 from it. It lists each station
     * with its nearest forest. The distances are those from each station to each edge.
     */
    @Test
    void theFireStationsNearForests() throws Exception {
        String query = "select ?LP, ?FS where {" + FORESTS
                + "?LP :has_geometry %GEO . ?FS rdf:type :FireStation . ?FS :has_location %FS_LOC . s-filter(BUFFER(%GEO, 100) contains %FS_LOC)}";
        assertThat(ask(query)).hasSize(16).doesNotContain("lp13 fs2", "lp13 fs4", "lp13 fs5", "lp13 fs6", "lp14 fs7");
        assertThat(ask(query.replace("100", "10")))
                .containsExactly("lp14 fs4", "lp14 fs5", "lp14 fs6", "lp15 fs1", "lp15 fs3");
    }

    @Test
    void theSlidesSelections() throws Exception {
        String located =
                "?G rdf:type :SensorGrounding . ?L rdf:type :Location . ?S :supports ?G . ?G :hasLocation ?L . ?L strdf:hasGeometry ?GEO . filter(?GEO inside \"0<=x<=100 and 0<=y<=100\")";
        assertThat(slides.select("select ?S where { ?S rdf:type :Sensor . " + located + " }", DIALECT))
                .containsExactly("sensor1");
        assertThat(slides.select("select ?S ?GEO where { ?S rdf:type :Sensor . optional { " + located + " }}", DIALECT))
                .containsExactly("sensor1 x=40 and y=15", "sensor2 -");
        assertThat(slides.select("""
                select ?V ?RA where { ?OBS rdf:type :Observation . ?LOC rdf:type :Location . ?R rdf:type :ResultData . ?RA rdf:type :SuburbanArea .
                  ?OBS :observationLocation ?LOC . ?LOC strdf:hasGeometry ?OBSLOC . ?OBS :result ?R . ?R :value ?V ?T . ?RA strdf:hasGeometry ?RAGEO .
                  filter(?T contains "t = 11" && ?RAGEO contains ?OBSLOC) }""", DIALECT)).containsExactly("27 area1");
    }

    /** The print has the second leg as x=50 and 25<=y<=50, where the data has y=25 and 50<=x<=100, and 5.2 for 5.3. The first leg enters at y=13. */
    @Test
    void theSlidesTrajectory() throws Exception {
        String query = """
                select (?TR[1,2] INTER ?GEO) as ?SENSEDAREA ?TR[3] as ?T1 where { ?SN rdf:type :Sensor . ?Y rdf:type :Location . ?X rdf:type :SensorGrounding .
                  ?RA rdf:type :SuburbanArea . ?SN :supports ?X . ?X :hasLocation ?Y . ?Y strdf:hasTrajectory ?TR . ?RA :hasName "Dudweiller" .
                  ?RA strdf:hasGeometry ?GEO . filter(?TR[1,2] overlap ?GEO) }""";
        assertThat(slides.select(query, DIALECT))
                .containsExactly("(x - 2y = 0 and 13 <= y <= 25) or (50 <= x <= 100 and y = 25) 0 <= t <= 10");
        assertThat(slides.select(query.replace("?TR[3]", "(?TR INTER ?GEO)[3]"), DIALECT))
                .singleElement()
                .asString()
                .endsWith(" 2.6 <= t <= 10");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            AREA(SQUARE UNION "1 <= x <= 3 and 0 <= y <= 2")                       | 6
            AREA(SQUARE MINUS "1 <= x <= 3 and 1 <= y <= 3") + VOL(SQUARE)         | 3
            LEN(BD(SQUARE))                                                        | 8
            AREA(BB("x + y <= 3 and x >= 0 and y >= 0"))                           | 9
            DISTANCE(SQUARE, "x = 5 and y = 6")                                    | 5
            MAX(SQUARE[1]) - MIN("x = 2t and y = 0 and 5 <= t <= 6"[3])            | -3
            "x = 1 and y = 2 and 0 <= t <= 5" INTER SQUARE                         | x = 1 and y = 2 and 0 <= t <= 5
            SQUARE[2]                                                              | 0 <= y <= 2
            ("x = 2t and y = 0 and 0 <= t <= 6" INTER "1 <= t <= 2")[1]            | 2 <= x <= 4
            SQUARE covered by "0 <= x <= 2 and 0 <= y <= 3"                        | true
            SQUARE inside "0 <= x <= 2 and 0 <= y <= 3"                            | false
            SQUARE touch "POINT(2 1)" && NOT SQUARE disjoint SQUARE                | true
            SQUARE OVERLAPBDINTER "1 <= x <= 3 and 1 <= y <= 3"                    | true
            SQUARE OVERLAPBDDISJOINT "1 <= x <= 3 and 1 <= y <= 3"                 | false
            "1 <= t <= 5" meets [5, 6] && [1, 5] contains "t = 1 or t = 5"         | true
            ELAPSEDTIME([1, 5], RANGE([9, 10], [12, 13]))                          | 4
            pelf:asConstraints("0 <= t <= 9" MINUS "t >= 4")                       | 0 <= t < 4
            pelf:asConstraints("POINT(1 2)"^^geo:wktLiteral)                       | x = 1 and y = 2
            geof:asWKT("x = 2t and y = 0 and 0 <= t <= 6"^^strdf:SemiLinearPointSet) | LINESTRING M (0 0 0,12 0 6)""")
    void eachOperatorHasItsMeaning(String expression, String value) throws Exception {
        assertThat(ask("select " + expression.replace("SQUARE", "\"0 <= x <= 2 and 0 <= y <= 2\"") + " where {}"))
                .map(row -> row.replaceFirst("\\.0(E0)?$", ""))
                .containsExactly(value);
    }

    @Test
    void theRestOfSparqlIsThere() throws Exception {
        assertThat(ask("""
                select distinct ?use (count(*) as ?n) where { { ?lp :has_use ?use } union { ?lp :has_name ?use } values ?skip { "Ohio" }
                  filter(?use not in (?skip) && not exists { ?lp :has_name "Pennsylvania" }) minus { ?lp a/^a [ :has_links [] ] } } # A comment.
                group by ?use having (count(*) > 0) ORDER BY desc(?n) limit 5""")).containsExactly("forest 4", "New York 1");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            stsparql  | select ?a where {~ ?a ?b %c . s-filter(%c beside %c) }            | 2 | 25 | ")" is expected, not "beside"
            stsparql  | select ?a where { ?a ?b %c . s-filter(%c inside "x > 0") }        | 1 | 49 | unbounded
            stsparql  | select ?a where { ?a ?b ?c #t . t-filter(#t inside "x=1 and y=1") } | 1 | 42 | a set in the plane is expected
            stsparql  | select %c[1,3] where { ?a ?b %c }                                 | 1 | 10 | can be projected on
            stsparql  | select ?c where { ?a ?b %c }                                      | 1 | 25 | another sign
            sparql    | SELECT ?a, ?b WHERE { TEMPORAL FILTER (true) }                    | 1 | 10 | dialect sparql-st
            sparql-st | SELECT ?a WHERE { ?a ex:b ?c }                                    | 1 | 22 | "ex:" is not declared
            sparql-st | SELECT ?a WHERE { ?a ?b %c SPATIAL FILTER (near(%c, %c)) }        | 1 | 44 | no function near
            sparql-st | SELECT interval(02:30:2008, 03:01:2008, MM:DD:YYYY) WHERE {}      | 1 | 8  | cannot be read
            sparql-st | SELECT ?a WHERE { ?a ?b ?c #t ~                                   | 2 | 1  | the text ends""")
    void anErrorHasItsPlace(String dialect, String query, int line, int column, String complaint) throws Exception {
        assertThat(Store.refusal(report.send("query", query.replace('~', '\n'), "dialect=" + dialect)))
                .contains("line %s, column %s:".formatted(line, column), complaint);
    }
}
