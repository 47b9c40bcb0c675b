package org.pelorus.server.federation;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pelorus.server.Api;
import org.pelorus.server.Cli;
import org.pelorus.server.SharedService;
import org.pelorus.server.TestData;
import org.pelorus.server.Voyage;

class PlacesTest {
    private static final String HARBOUR =
            "11\tAußenhafen\tAussenhafen\tOuter Harbour,Buitenhaven\t54.2\t7.9\tH\tHBR\tDE\t\t10\t\t\t\t0\t\t1\tEurope/Berlin\t2020-01-01\n";
    private static final String TOWN =
            "12\tSt. Peter's \"Town\"\t\t\t54.30000\t8.6\tP\tPPL\tDE\t\t10\t\t\t\t4000\t3\t1\tEurope/Berlin\t2020-01-01\n";

    private static final String OSM = """
            <?xml version="1.0" encoding="UTF-8"?>
            <osm version="0.6">
              <node id="1" lat="54.0" lon="8.0"/><node id="2" lat="54.0" lon="8.01"/><node id="3" lat="54.01" lon="8.01"/>
              <node id="4" lat="54.1" lon="8.1"><tag k="seamark:type" v="buoy_lateral"/><tag k="odd key>" v="a \\ &quot;b&quot;=>"/></node>
              <way id="4"><nd ref="1"/><nd ref="2"/><nd ref="3"/><nd ref="1"/><tag k="leisure" v="marina"/><tag k="name" v="Süderhafen"/></way>
              <way id="5"><nd ref="1"/><nd ref="3"/><tag k="man_made" v="pier"/></way>
              <relation id="6"><member type="way" ref="5" role=""/><tag k="type" v="route"/><tag k="route" v="ferry"/></relation>
            </osm>""";

    @TempDir
    Path folder;

    private Api api;

    @BeforeEach
    void empty() throws Exception {
        api = SharedService.emptied();
    }

    private Cli load(String dataset, Path file) {
        return SharedService.cli("", "import", dataset, file);
    }

    private Cli load(String dataset, String name, String content) throws IOException {
        return load(dataset, Files.writeString(folder.resolve(name), content));
    }

    private List<String> ask(String dataset, String query) {
        Cli answer = SharedService.cli("", "query", "--dataset", dataset, "--format", "tsv", query);
        assertThat(answer.err()).isEmpty();
        return answer.out().lines().skip(1).map(line -> line.replace('\t', ' ')).toList();
    }

    @Test
    void geoNamesHasTheFormOfItsOwnRdfAndItsHarboursArePorts() throws Exception {
        assertThat(load("geonames", "DE.txt", HARBOUR + TOWN).out()).contains("Imported 2 places", "1 port");
        assertThat(ask("geonames", "SELECT ?p ?o { <https://sws.geonames.org/12/> ?p ?o }"))
                .contains(
                        "<http://www.w3.org/1999/02/22-rdf-syntax-ns#type> <http://www.geonames.org/ontology#Feature>",
                        "<http://www.geonames.org/ontology#name> \"St. Peter's \\\"Town\\\"\"",
                        "<http://www.geonames.org/ontology#featureClass> <https://www.geonames.org/ontology#P>",
                        "<http://www.geonames.org/ontology#featureCode> <https://www.geonames.org/ontology#P.PPL>",
                        "<http://www.geonames.org/ontology#population> \"4000\"",
                        "<http://www.w3.org/2003/01/geo/wgs84_pos#lat> \"54.3\"");
        assertThat(ask(
                        "geonames",
                        "SELECT ?a { <http://sws.geonames.org/11/> gn:featureCode gn:H.HBR ; gn:alternateName ?a }"))
                .hasSize(2);

        api.ingest(Voyage.table(new Voyage(211000001, 7.9, 54.2).every(60).lie(30)));
        for (String endpoint : List.of("service:geonames", api.address() + "/datasets/geonames/sparql")) {
            assertThat(api.select(
                            "SELECT ?place ?name { ?call pel:atPlace ?place ; pel:atPort/owl:sameAs ?place SERVICE <%s> { ?place gn:name ?name } }"
                                    .formatted(endpoint)))
                    .containsExactly("https://sws.geonames.org/11/ Außenhafen");
        }
        assertThat(Api.json(api.get("/api/vessels/211000001/track"))
                        .at("/portCalls/0/sameAs")
                        .asText())
                .isEqualTo("https://sws.geonames.org/11/");
        assertThat(
                        api.select(
                                "SELECT ?n { VALUES ?at { <service:geonames> } SERVICE ?at { ?f gn:population [] ; gn:name ?n } }"))
                .hasSize(1);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "SERVICE <service:geonames> { VALUES ?c { gn:H.HBR gn:L.PRT } ?f gn:featureCode ?c }",
                "VALUES ?c { gn:H.HBR gn:L.PRT } SERVICE <service:geonames> { ?f gn:featureCode ?c }",
                "SERVICE <service:geonames> { ?f gn:featureCode ?c } FILTER(?c IN (gn:H.HBR, gn:L.PRT))"
            })
    void aCodeWithHttpIsUnderstoodWhereverItStands(String pattern) throws Exception {
        load("geonames", "DE.txt", HARBOUR + TOWN);
        assertThat(api.select("SELECT ?f { " + pattern + " }")).containsExactly("https://sws.geonames.org/11/");
    }

    @Test
    void anImportUpdatesAndNamesItsBadLines() throws Exception {
        load("geonames", "a.txt", HARBOUR + TOWN);
        Cli again = load(
                "geonames",
                "b.txt",
                "\uFEFF" + HARBOUR.replace("HBR", "BAY").replace("\n", "\r\n") + TOWN.replace("54.30000", "95"));
        assertThat(again.exitCode()).isOne();
        assertThat(again.err()).contains("line 2 is refused: \"95\" is not a latitude");
        assertThat(ask("geonames", "SELECT ?f { ?f a gn:Feature }")).hasSize(2);
        assertThat(Api.json(api.get("/api/ports")).get("features")).isEmpty();
        assertThat(load("geonames", "c.txt", "DE\t27472\tCuxhaven\n").err())
                .contains("not a line of a GeoNames dump", "Nothing was imported");
        assertThat(load("osm", "c.osm", "Cuxhaven").err()).contains("Cannot read");
        assertThat(load("osm", "d.osm", OSM.substring(0, 420)).exitCode()).isOne();
        assertThat(api.send("DELETE", "/api/datasets/geonames", "").statusCode())
                .isEqualTo(204);
        assertThat(Api.json(api.get("/api/datasets")).findValuesAsText("places"))
                .containsExactly("0", "0");
        assertThat(Api.problem(api.get("/datasets/other/sparql"), 404).toString())
                .contains("geonames and osm");
    }

    @Test
    void openStreetMapHasOsm2rdfsVocabulary() throws Exception {
        assertThat(load("osm", "bight.osm", OSM).out()).contains("Imported 4 objects", "1 port");
        assertThat(
                        ask(
                                "osm",
                                "SELECT ?o ?w { ?o a osm:way ; osmkey:leisure 'marina' ; geo:hasGeometry/geo:asWKT ?g BIND(strdf:geometryType(?g) AS ?w) }"))
                .containsExactly("<https://www.openstreetmap.org/way/4> \"Polygon\"");
        assertThat(ask("osm", "SELECT ?k ?v { <https://www.openstreetmap.org/node/4> ?k ?v FILTER isLiteral(?v) }"))
                .containsExactlyInAnyOrder(
                        "<https://www.openstreetmap.org/wiki/Key:seamark:type> \"buoy_lateral\"",
                        "<https://www.openstreetmap.org/wiki/Key:odd%20key%3E> \"a \\\\ \\\"b\\\"=>\"");
        assertThat(ask("osm", "SELECT ?o { ?o osmkey:route 'ferry' ; geo:sfIntersects [ osmkey:name 'Süderhafen' ] }"))
                .containsExactly("<https://www.openstreetmap.org/relation/6>");
        assertThat(api.select("SELECT ?n ?same { ?p a pel:Port ; pel:hasName ?n ; owl:sameAs ?same }"))
                .containsExactly("Süderhafen https://www.openstreetmap.org/way/4");

        api.ingest(Voyage.table(new Voyage(211000001, 8.1, 54.101).every(60).lie(10)));
        assertThat(api.select("""
                SELECT ?type { ?s a pel:Stop ; geo:hasGeometry/geo:asWKT ?w
                  OPTIONAL { SERVICE <service:osm> { ?o osmkey:seamark:type ?type ; geo:hasGeometry/geo:asWKT ?at } FILTER(geof:metricDistance(?w, ?at) < 200) } }""")).containsExactly("buoy_lateral");
        assertThat(
                        api.select(
                                "SELECT ?n { ?p pel:hasName ?n ; geo:sfEquals ?m SERVICE <service:osm> { ?m osmkey:leisure 'marina' } }"))
                .containsExactly("Süderhafen");
    }

    @Test
    void geofabriksClassesBecomeTags() throws Exception {
        Path source = Files.writeString(folder.resolve("traffic.geojson"), """
                {"type":"FeatureCollection","features":[{"type":"Feature","geometry":%s,
                 "properties":{"osm_id":"77","code":5301,"fclass":"marina","name":"Büsum"}}]}""".formatted(
                        Voyage.box(8, 54, 8.01, 54.01).replace('\'', '"')));
        Path shapes = Files.createDirectory(folder.resolve("extract"));
        run("ogr2ogr", "-lco", "ENCODING=UTF-8", shapes.resolve("gis_osm_traffic_a_free_1.shp"), source);
        assertThat(load("osm", shapes).out()).contains("1 object", "1 port");
        assertThat(ask("osm", "SELECT * { ?o osmkey:leisure 'marina' ; osmkey:name 'Büsum' }"))
                .containsExactly("<https://www.openstreetmap.org/way/77>");
    }

    private static String run(Object... command) throws Exception {
        Process process = new ProcessBuilder(
                        Stream.of(command).map(String::valueOf).toList())
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        assertThat(process.waitFor()).isZero();
        return output;
    }

    @Test
    void theDutchHarboursGiveTheirVessels() throws Exception {
        assertThat(SharedService.cli("", "import", "geonames", "--no-ports", TestData.file("places/NL.txt"))
                        .out())
                .contains("22,823 places");
        assertThat(
                        api.select(
                                "SELECT (COUNT(*) AS ?n) { SERVICE <service:geonames> { VALUES ?code { <https://www.geonames.org/ontology#H.HBR> <https://www.geonames.org/ontology#L.PRT> } ?f gn:featureCode ?code } } GROUP BY ?code ORDER BY ?code"))
                .containsExactly("76", "39");
        api.ingest(Files.readAllBytes(TestData.file("ais/signalk_merrimac.log")));
        String query = """
                SELECT ?name (COUNT(DISTINCT ?v) AS ?vessels) {
                  ?v pel:hasLocation/geo:hasGeometry/geo:asWKT ?w
                  SERVICE <service:geonames> { ?h gn:featureCode gn:H.HBR ; gn:name ?name ; geo:hasGeometry/geo:asWKT ?at }
                  FILTER(geof:distance(?w, ?at, uom:metre) <= 2000) } GROUP BY ?h ?name""";
        assertThat(api.select(query))
                .hasSize(9)
                .contains("Havenmond 39", "Nieuwe Voorhaven 48", "Nieuwe Vissershaven 50");
        assertThat(load("geonames", TestData.file("places/SG.zip")).exitCode()).isZero();
    }

    @Test
    void monacoHasTheMarinasAndSeamarksThatGdalFindsByItsOwnSettings() throws Exception {
        Path extract = TestData.file("places/monaco.osm.pbf");
        assertThat(load("osm", extract).exitCode()).isZero();
        String[] features = run(
                        "ogrinfo",
                        "-ro",
                        "-al",
                        "-geom=NO",
                        "--config",
                        "OGR_INTERLEAVED_READING",
                        "NO",
                        extract,
                        "points")
                .concat(run("ogrinfo", "-ro", "-geom=NO", extract, "lines")
                        + run("ogrinfo", "-ro", "-geom=NO", extract, "multipolygons"))
                .split("OGRFeature");
        Map.of(
                        "osmkey:leisure 'marina'",
                        "(?s).*(leisure \\(String\\) = |\"leisure\"=>\")marina.*",
                        "osmkey:seamark:type []",
                        "(?s).*\"seamark:type\"=>.*")
                .forEach((pattern, found) -> assertThat(ask("osm", "SELECT ?o { ?o " + pattern + " }"))
                        .map(iri -> iri.replaceAll("\\D", ""))
                        .isNotEmpty()
                        .containsExactlyInAnyOrderElementsOf(Stream.of(features)
                                .filter(feature -> feature.matches(found))
                                .map(feature ->
                                        feature.replaceFirst("(?s).*?osm_(?:way_)?id \\(String\\) = (\\d+).*", "$1"))
                                .toList()));
    }
}
