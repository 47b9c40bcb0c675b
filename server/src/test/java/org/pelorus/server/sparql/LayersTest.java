package org.pelorus.server.sparql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.pelorus.server.Api;
import org.pelorus.server.Cli;
import org.pelorus.server.SharedService;
import org.pelorus.server.TestData;
import org.pelorus.trajectory.database.Sql;
import org.pelorus.trajectory.layer.Layers;

class LayersTest {
    @TempDir
    private Path folder;

    private Api api;

    @BeforeEach
    void empty() throws Exception {
        api = SharedService.emptied();
    }

    private Cli load(Object... arguments) {
        return SharedService.cli(
                "",
                Stream.concat(Stream.of("import", "layer"), Stream.of(arguments))
                        .toArray());
    }

    private static void gdal(Object... arguments) throws Exception {
        Process process = new ProcessBuilder(
                        Stream.concat(Stream.of("ogr2ogr"), Stream.of(arguments).map(String::valueOf))
                                .toList())
                .start();
        assertThat(process.waitFor()).isZero();
    }

    @Test
    void aShapefileAndAGeoPackageInAnotherSystemAreJoinedWithTheVesselsAtOnce() throws Exception {
        api.ingest("mmsi,time,lon,lat\n7,2024-01-01T00:00:00Z,8.2,54.1\n");
        Path marks = Files.writeString(folder.resolve("marks.geojson"), Bight.MARKS);
        gdal(folder.resolve("Sea areas.shp"), marks, "-t_srs", "EPSG:25832", "-where", "rank = 2");
        gdal(folder.resolve("both.gpkg"), marks, "-t_srs", "EPSG:3035", "-nln", "lines", "-where", "rank = 1");
        gdal(folder.resolve("both.gpkg"), marks, "-update", "-nln", "points", "-where", "rank = 0");

        assertThat(load(folder.resolve("Sea areas.shp")).out())
                .contains("Imported 7 features", "layer:Sea_areas", "layer:depth");
        assertThat(
                        api.select(
                                "SELECT ?n { ?a a layer:Sea_areas ; layer:name ?n ; geo:sfContains ?p . ?v pel:hasLocation ?p }"))
                .containsExactlyInAnyOrder("Roads", "Roads again", "Core");
        assertThat(
                        api.select(
                                "SELECT ?n ?d { ?a layer:name ?n ; layer:depth ?d ; layer:surveyed ?s FILTER(?d > 10 && YEAR(?s) = 2020) }"))
                .containsExactly("Roads 12.5");
        assertThat(SharedService.sql("SELECT indexdef FROM pg_indexes WHERE tablename = 'sea_areas'"))
                .anyMatch(index -> index.contains("gist (_geom)"));

        assertThat(load(folder.resolve("both.gpkg"), "--layer", "line").err())
                .contains("no layer line, only lines, points");
        assertThat(load(folder.resolve("both.gpkg"), "--layer", "lines", "--name", "sea areas")
                        .exitCode())
                .isZero();
        assertThat(api.select("SELECT ?n { ?a a layer:Sea_areas ; layer:name ?n }"))
                .containsExactlyInAnyOrder("Cable", "Pipe", "Spur");

        assertThat(Api.json(api.get("/api/layers")).at("/layers/0/name").asText())
                .isEqualTo("sea_areas");
        assertThat(api.send("DELETE", "/api/layers/sea_areas", "").statusCode()).isEqualTo(204);
        assertThat(api.send("DELETE", "/api/layers/sea_areas", "").statusCode()).isEqualTo(404);
        assertThat(api.sparql("ASK { ?a a layer:Sea_areas }", "*/*").statusCode())
                .isEqualTo(400);
    }

    @Test
    void namesAndValuesStayTextAndABadFeatureIsNamed() throws Exception {
        Path file = Files.writeString(folder.resolve("x.geojson"), """
                {"type":"FeatureCollection","features":[
                {"type":"Feature","properties":{"a\\"; DROP TABLE vessel; --":"it's","Größe (m²)":3,"{x}":[1],"xmin":true,"at":"2024-01-01T01:00:00+01:00","select":1},"geometry":{"type":"Polygon","coordinates":[[[0,0],[1,1],[1,0],[0,1]]]}},
                {"type":"Feature","properties":{"select":"one"},"geometry":null},
                {"type":"Feature","properties":{"name":"Far"},"geometry":{"type":"Point","coordinates":[500000,6000000]}}]}""");
        Cli result = load(file, "--name", "Häfen\"; {_id} ?");
        assertThat(result.exitCode()).isOne();
        assertThat(result.err()).contains("Feature 3 (Far) is refused", "not a longitude");
        assertThat(api.select("""
                SELECT ?a ?b ?c ?d ?e (geof:area(?w, uom:degree) AS ?area) { ?f a layer:Häfen_id ; layer:a_DROP_TABLE_vessel ?a ; layer:größe_m2 ?b ; layer:x ?c ; layer:xmin_2 ?d ; layer:at ?e ; geo:hasGeometry/geo:asWKT ?w }""")).containsExactly("it's 3 [1] true 2024-01-01T00:00:00Z 0.5");
        assertThat(api.select("SELECT ?s { ?f layer:select ?s FILTER NOT EXISTS { ?f geo:hasGeometry [] } }"))
                .containsExactly("one");
    }

    @Test
    void aTablesNumbersAreNumbersAndSpellingsOfAnAttributeAreOne() throws Exception {
        load(Files.writeString(
                folder.resolve("depth.csv"), "lon,lat,Depth,code,mmsi\n8,54,12.5,007,211000001\n9,54,7,8,211000002\n"));
        assertThat(
                        api.select(
                                "SELECT ?c { ?f a layer:Depth ; layer:depth ?d ; layer:code ?c ; layer:mmsi '211000001' FILTER(?d > 10) }"))
                .containsExactly("007");
        assertThat(load(Files.writeString(folder.resolve("x.csv"), "lon,lat,港\n8,54,a\n"), "--name", "港")
                        .out())
                .contains("layer:Layer_港", "layer:港");

        Api.json(api.send("POST", "/api/layers?source=mixed", Bight.MARKS.replaceFirst("NAME", "name")));
        assertThat(api.count("*", "?f a layer:Mixed ; layer:name ?name")).isEqualTo(13);
    }

    @Test
    void aRunningQueryKeepsItsRowsWhileALayerIsReplaced() throws Exception {
        Api.json(api.send("POST", "/api/layers?source=marks", Bight.MARKS));
        try (var reader = SharedService.service().database().readers().getConnection()) {
            reader.setAutoCommit(false);
            Sql.update(reader, "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ");
            String count = "SELECT count(*)::text FROM pelorus_layers.marks WHERE name = 'Core'";
            assertThat(Sql.text(reader, count)).isEqualTo("1");
            Api.json(api.send("POST", "/api/layers?source=marks", Bight.MARKS.replace("Core", "Kern")));
            assertThat(Sql.text(reader, count)).isEqualTo("1");
            assertThat(api.send("DELETE", "/api/layers/marks", "").body()).contains("is reading the layer");
        }
        assertThat(api.count("*", "?f layer:name 'Kern'")).isOne();
        assertThatThrownBy(() -> new Layers(SharedService.service().database().owner(), "marks"::equals).drop("Marks"))
                .hasMessageContaining("A mapping reads the layer marks");
    }

    @Test
    void aLayerThatAnotherProcessImportedIsSeen() throws Exception {
        new Layers(SharedService.service().database().owner(), name -> false)
                .replace("marks", Api.JSON.readTree(Bight.MARKS));
        await().atMost(Duration.ofMinutes(1))
                .until(() ->
                        api.sparql("ASK { ?m a layer:Marks }", "*/*").body().contains("true"));
    }

    @Test
    void theRealWindFarmsAreTheSameInBothSystems() throws Exception {
        assertThat(load(TestData.file("zones/derived_de_windfarms.geojson"), "--name", "plain")
                        .out())
                .contains("46 features");
        assertThat(load(TestData.file("zones/derived_de_windfarms_epsg3035.geojson"), "--name", "projected")
                        .exitCode())
                .isZero();
        assertThat(api.count("DISTINCT ?a", """
                ?a a layer:Plain ; geo:hasGeometry/geo:asWKT ?x . ?b a layer:Projected ; geo:hasGeometry/geo:asWKT ?y
                FILTER(geof:sfIntersects(?x, ?y) && geof:metricDistance(geof:centroid(?x), geof:centroid(?y)) < 1)""")).isEqualTo(46);
    }
}
