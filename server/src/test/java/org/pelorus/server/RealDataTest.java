package org.pelorus.server;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class RealDataTest {
    private static final String PORTSMOUTH = """
            ?vessel a pel:Vessel ; pel:hasLocation ?position . ?position geo:hasGeometry/geo:asWKT ?wkt
            FILTER geof:sfWithin(?wkt, "POLYGON((-1.125 50.785, -1.1 50.785, -1.1 50.8, -1.125 50.8, -1.125 50.785))"^^geo:wktLiteral)""";

    @ParameterizedTest
    @MethodSource("filesWithCounts")
    void aFileGivesTheIndependentCountsAndASecondLoadAddsNothing(String name) throws Exception {
        String[] expected = Files.readAllLines(TestData.ais("expected.tsv")).stream()
                .filter(row -> row.startsWith(name + "\t"))
                .findFirst()
                .orElseThrow()
                .split("\t");
        Api api = SharedService.emptied();

        JsonNode first = SharedService.cli("", "ingest", "--json", TestData.ais(name))
                .json()
                .get(0);
        long positions = api.count("*", "?position a pel:Position");
        assertThat(api.count("DISTINCT ?vessel", "?vessel a pel:Vessel ; pel:hasLocation ?position"))
                .isEqualTo(Long.parseLong(expected[1]))
                .isEqualTo(first.get("vessels").asLong());
        assertThat(positions)
                .isBetween(Long.parseLong(expected[2]), Long.parseLong(expected[3]))
                .isEqualTo(first.get("stored").asLong());

        long triples = api.count("*", "?s ?p ?o");
        JsonNode second = api.ingest(Files.readAllBytes(TestData.ais(name)));
        assertThat(second.get("stored").asLong()).isZero();
        assertThat(second.get("duplicates").asLong())
                .isEqualTo(positions + first.get("duplicates").asLong());
        assertThat(api.count("*", "?s ?p ?o")).isEqualTo(triples);
    }

    /** Where the data is not there, one name stands for them all and is reported as skipped. */
    static Stream<String> filesWithCounts() throws IOException {
        return TestData.isPresent()
                ? Files.readAllLines(TestData.ais("expected.tsv")).stream()
                        .skip(1)
                        .map(row -> row.split("\t")[0])
                : Stream.of("expected.tsv");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "aiscatcher_doc_examples.ndjson",
                "aisstream_one_per_type.ndjson",
                "libais_test.aivdm",
                "sample.aivdm",
                "sample.aivdm.js.chk"
            })
    void theOtherFilesLoad(String name) throws Exception {
        byte[] file = Files.readAllBytes(TestData.ais(name));
        assertThat(SharedService.emptied().ingest(file).get("stored").asInt()).isPositive();
    }

    @Test
    void gpsdsJsonGivesTheSameFixesAsTheSentencesThatItCameFrom() throws Exception {
        Function<String, List<String>> fixes = name -> Cli.run("decode", TestData.ais(name))
                .out()
                .lines()
                .filter(line ->
                        line.contains("\"lon\"") && !line.contains("\"vessel\"") && !line.contains("base-station"))
                .map(line -> line.replaceAll("\"time\":\"[^\"]*\",", ""))
                .toList();
        assertThat(fixes.apply("sample.aivdm.js.chk")).hasSizeGreaterThan(10).isEqualTo(fixes.apply("sample.aivdm"));
    }

    @Test
    void theSolentFileGivesTheAnswersComputedInPostgis() throws Exception {
        byte[] solent = Files.readAllBytes(TestData.ais("solent_2016-01-12.csv"));
        Api api = SharedService.emptied();
        api.ingest(solent);

        assertThat(api.count("DISTINCT ?vessel", PORTSMOUTH)).isEqualTo(46);
        for (String near : List.of(
                "geof:distance(?wkt, %s, uom:metre) <= 1000",
                "geof:sfWithin(?wkt, geof:buffer(%s, 1, uom:kilometre))")) {
            assertThat(api.count(
                            "DISTINCT ?vessel",
                            "?vessel pel:hasLocation/geo:hasGeometry/geo:asWKT ?wkt FILTER("
                                    + near.formatted("'POINT(-1.11 50.79)'^^geo:wktLiteral") + ")"))
                    .isEqualTo(41);
        }
        assertThat(
                        api.select(
                                "SELECT DISTINCT ?mmsi { " + PORTSMOUTH
                                        + " ?vessel pel:hasMMSI ?mmsi . ?position pel:hasSpeed ?knots FILTER(?knots > 12) } ORDER BY ?mmsi"))
                .containsExactly("235013375", "235014661", "235061621", "235069877", "235109032");
        assertThat(api.select("""
                SELECT ?time ?knots (ROUND(?lon * 1000000) AS ?x) (ROUND(?lat * 1000000) AS ?y) {
                  [] pel:hasMMSI "235013375" ; pel:hasCurrentLocation [ pel:hasDateTime ?time ; pel:hasSpeed ?knots ; pel:hasLongitude ?lon ; pel:hasLatitude ?lat ]
                }""")).containsExactly("2016-01-12T14:26:41.159Z 15.4 -1102333 50781833");
    }
}
