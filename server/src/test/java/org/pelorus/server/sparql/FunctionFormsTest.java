package org.pelorus.server.sparql;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.pelorus.federation.plan.Pushdown;
import org.pelorus.obda.function.Functions;
import org.pelorus.obda.function.Parameter;
import org.pelorus.obda.value.Shape;
import org.pelorus.obda.value.Terms;
import org.pelorus.server.SharedService;

/** Every function is called on all combinations of samples, in SQL and in memory. */
class FunctionFormsTest {
    private static final List<String> GEOMETRIES = Stream.concat(
                    Stream.of(
                                    "POINT(8.25 54.125)",
                                    "POINT Z (8.5 54 7)",
                                    "LINESTRING(7.875 54.125,8.75 54.25,8.75 54.5)",
                                    "POLYGON((8 54,8.5 54,8.5 54.25,8 54.25,8 54),(8.125 54.0625,8.1875 54.0625,8.1875 54.125,8.125 54.0625))",
                                    "MULTIPOLYGON(((8.25 54.125,8.75 54.0625,8.625 54.375,8.25 54.125)),((9 54,9.25 54,9.125 54.3,9 54)))",
                                    "GEOMETRYCOLLECTION(POINT(7 53),LINESTRING(8 53.5,8.375 54.5))",
                                    "POINT EMPTY",
                                    "LINESTRING M (8.25 54.1 1709294400,8.25 54.1 1709298000)",
                                    "GEOMETRYCOLLECTION(POINT EMPTY,POLYGON((8 54,8.375 54,8 54.5,8 54)))",
                                    "POLYGON((8 54,9 55,9 54,8 55,8 54))",
                                    "POINT(8",
                                    "LINESTRING M (8 54.2 1709294400,8.3 54.1 1709296200,8.3 54.1 1709297000,8.6 54.2 1709298000)",
                                    "LINESTRING M (8.4 53.9 1709295000,8.2 54.3 1709299000)",
                                    "MULTILINESTRING M ((179.9 10 1709294400,180 10.1 1709296200),(-180 10.1 1709296200,-179.8 10.15 1709299800))",
                                    "<http://www.opengis.net/def/crs/EPSG/0/4326> POINT(54.1 8.4)",
                                    "<http://www.opengis.net/def/crs/EPSG/0/3035> POLYGON((3440000 4195000,3440000 4215000,3460000 4210000,3440000 4195000))")
                            .map(wkt -> "'" + wkt + "'^^geo:wktLiteral"),
                    Stream.of(
                            "'POINT(450000 5995000);http://www.opengis.net/def/crs/EPSG/0/25832'^^strdf:WKT",
                            "'{\"type\":\"LineString\",\"coordinates\":[[8.1,53.9],[8.3,54.4]]}'^^geo:geoJSONLiteral",
                            "'<gml:Point srsName=\"EPSG:4326\"><gml:pos>54.2 8.3</gml:pos></gml:Point>'^^geo:gmlLiteral"))
            .toList();

    private static final List<String> INSTANTS = List.of(
            "'2024-03-01T12:00:00Z'^^xsd:dateTime",
            "'2024-03-01T13:40:00.25+01:00'^^xsd:dateTime",
            "'2024-03-31'^^xsd:date",
            "'9999-12-31T23:59:59Z'^^xsd:dateTime");

    private static final List<String> PERIODS = Stream.concat(
                    Stream.of(
                                    "[12:00,13:00)",
                                    "[12:00,13:00]",
                                    "(13:00,14:00]",
                                    "[13:00,14:00)",
                                    "[12:20,12:40]",
                                    "(12:00,12:20)",
                                    "[11:00,UC)",
                                    "[12:30,14:00]",
                                    "[14:00,13:00]",
                                    "[soon,later]")
                            .map(period -> "'" + period.replaceAll("(\\d\\d:\\d\\d)", "2024-03-01T$1:00Z")
                                    + "'^^strdf:period"),
                    INSTANTS.stream().limit(2))
            .toList();

    private static final Map<Parameter, List<String>> CONSTANTS = Map.of(
            Parameter.NUMBER, List.of("0.3", "2"),
            Parameter.UNIT, List.of("uom:nauticalMile", "uom:degree"),
            Parameter.SYSTEM, List.of("<http://www.opengis.net/def/crs/EPSG/0/4326>", "'EPSG:3857'"),
            Parameter.TEXT, List.of("'T*T***T**'", "'short'"),
            Parameter.LAPSE, List.of("'-P1M2DT3.5S'^^xsd:duration", "'PT36H'^^xsd:dayTimeDuration"));

    @BeforeAll
    static void load() throws Exception {
        SharedService.emptied().ingest("mmsi,time,lon,lat\n7,2024-01-01T00:00:00Z,0,0\n");
    }

    /** One name is enough where a function has the same in two namespaces. */
    static Stream<String> calls() {
        Set<String> seen = new HashSet<>();
        return Functions.SCALARS.values().stream()
                .flatMap(List::stream)
                .filter(function -> function.hasSql() && !function.name().equals(Functions.MAY_BE_WITHIN))
                // It needs a grid, so GridsTest compares its forms.
                .filter(function -> !function.name().endsWith("#gridValue"))
                .filter(function ->
                        seen.add(function.name().replaceFirst(".*[/#](sf)?", "").toLowerCase(Locale.ROOT)
                                + function.parameters()
                                + function.resultType(Terms.PERIOD)))
                .map(function -> {
                    StringBuilder tables = new StringBuilder();
                    List<List<String>> arguments = new ArrayList<>();
                    for (Parameter parameter : function.parameters()) {
                        String variable = "?x" + arguments.size();
                        arguments.add(CONSTANTS.getOrDefault(parameter, List.of(variable)));
                        tables.append(CONSTANTS.containsKey(parameter) ? "" : table(variable, samples(parameter)));
                    }

                    return Lists.cartesianProduct(arguments).stream()
                            .map(given -> function.name().length() == 1
                                    ? String.join(function.name(), given.get(0) + " ", " " + given.get(1))
                                    : "<%s>(%s)".formatted(function.name(), String.join(", ", given)))
                            .map(call -> call + "\n" + tables)
                            .toList();
                })
                .flatMap(List::stream);
    }

    private static List<String> samples(Parameter parameter) {
        return parameter.isGeometry() ? GEOMETRIES : parameter == Parameter.PERIOD ? PERIODS : INSTANTS;
    }

    /** Its rows are numbered by a variable of their own. */
    private static String table(String variable, List<String> samples) {
        return IntStream.range(0, samples.size())
                .mapToObj(i -> "(" + i + " " + samples.get(i) + ")")
                .collect(Collectors.joining(" ", "VALUES (%1$sn %1$s) { ".formatted(variable), " }"));
    }

    @ParameterizedTest
    @MethodSource("calls")
    void aFunctionGivesTheSameInSqlAndInMemory(String callAndTables) throws Exception {
        String[] parts = callAndTables.split("\n", -1);
        compare("SELECT ?x0n ?x1n (%s AS ?result) { <vessel/7> pel:isSimulated ?m %s }".formatted(parts[0], parts[1]));
    }

    /** The manual gives a closest approach as only rough beyond 1,000 km. */
    private static boolean areAnOceanApart(String samples) {
        int pacific = Iterables.indexOf(GEOMETRIES, wkt -> wkt.contains("179.9"));
        return samples.startsWith("[" + pacific + ",") != samples.contains(" " + pacific + ",");
    }

    private static void compare(String query) throws Exception {

        Map<String, JsonNode> inSql = results(Answers.ofOneStatement(query));
        Map<String, JsonNode> inMemory = results(Answers.of(Pushdown.PATTERNS, query));
        assertThat(inSql.keySet()).isNotEmpty().isEqualTo(inMemory.keySet());
        assertThat(inSql.keySet().stream()
                        .filter(samples -> !(query.contains("closestApproach") && areAnOceanApart(samples)))
                        .filter(samples -> !agree(inSql.get(samples), inMemory.get(samples)))
                        .limit(3)
                        .map(samples -> "%s: %.200s in SQL, %.200s in memory"
                                .formatted(
                                        samples,
                                        inSql.get(samples).path("value"),
                                        inMemory.get(samples).path("value"))))
                .as("%.120s", query)
                .isEmpty();
    }

    private static Map<String, JsonNode> results(JsonNode answer) {
        return answer.at("/results/bindings")
                .valueStream()
                .collect(Collectors.toMap(
                        row -> Stream.of("x0n", "x1n", "group")
                                .map(name -> row.path(name).path("value").asText())
                                .toList()
                                .toString(),
                        row -> row.path("result")));
    }

    /** Geometries to within half a metre, times of closest approach to a tenth of a second, and measures to within a ten-thousandth. */
    private static boolean agree(JsonNode a, JsonNode b) {
        if (a.isMissingNode() || !a.path("datatype").equals(b.path("datatype")) || b.isMissingNode()) {
            return a.equals(b);
        }
        if (a.path("datatype").asText().endsWith("#double")) {
            return Math.abs(a.get("value").asDouble() - b.get("value").asDouble())
                    <= 1e-4 * Math.abs(a.get("value").asDouble()) + 1e-6;
        }
        if (a.path("datatype").asText().endsWith("#dateTime") && !a.equals(b)) {
            return Duration.between(
                                    Instant.parse(a.get("value").asText()),
                                    Instant.parse(b.get("value").asText()))
                            .abs()
                            .toMillis()
                    <= 100;
        }
        Shape first = Answers.shape(a);
        Shape second = Answers.shape(b);
        if (first == null || first.geometry().isEmpty() || second.geometry().isEmpty()) {
            return Answers.value(a).equals(Answers.value(b));
        }
        double tolerance = first.srid() == Shape.WGS84 ? 5e-6 : 0.5;
        return first.crs() == second.crs()
                && first.geometry().getDimension() == second.geometry().getDimension()
                && org.locationtech.jts.algorithm.distance.DiscreteHausdorffDistance.distance(
                                first.geometry(), second.geometry())
                        <= tolerance;
    }

    static Set<String> aggregates() {
        return Functions.AGGREGATES.keySet();
    }

    @ParameterizedTest
    @MethodSource("aggregates")
    void anAggregateGivesTheSameInSqlAndInMemory(String name) throws Exception {
        List<String> members = samples(Functions.aggregate(name).parameters().get(0)).stream()
                .filter(sample -> sample.matches(".*(wktLiteral|period)"))
                .toList();
        String groups = IntStream.range(0, members.size())
                .mapToObj(i -> "(%1$s %2$s) (%1$s %3$s) (%1$s %3$s)".formatted(i, members.get(i), members.get(3)))
                .collect(Collectors.joining(" "));
        compare(
                "SELECT ?group (<%s>(?x) AS ?result) { <vessel/7> pel:isSimulated ?m VALUES (?group ?x) { %s } } GROUP BY ?group"
                        .formatted(name, groups));
    }
}
