package org.pelorus.server;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RealDataTest {
    private static final String PORTSMOUTH = """
            ?vessel a pel:Vessel ; pel:hasLocation ?position . ?position geo:hasGeometry/geo:asWKT ?wkt
            FILTER geof:sfWithin(?wkt, "POLYGON((-1.125 50.785, -1.1 50.785, -1.1 50.8, -1.125 50.8, -1.125 50.785))"^^geo:wktLiteral)""";

    @ParameterizedTest
    @ValueSource(
            strings = {
                "dma_2013_gatehouse.txt.gz",
                "kystverket_aiscast.nmea",
                "solent_2016-01-12.csv",
                "noaa_nyharbor_2020-06-30_1h.csv"
            })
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

    @Test
    void theSolentFileGivesTheAnswersComputedInPostgis() throws Exception {
        byte[] solent = Files.readAllBytes(TestData.ais("solent_2016-01-12.csv"));
        Api api = SharedService.emptied();
        api.ingest(solent);

        assertThat(api.count("DISTINCT ?vessel", PORTSMOUTH)).isEqualTo(46);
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
