package org.pelorus.server.alerts;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pelorus.server.Api;
import org.pelorus.server.Cli;
import org.pelorus.server.SharedService;
import org.pelorus.server.TestData;

/** The files in other formats and systems are made by GDAL. */
class ImportTest {
    private static final String ZONES = """
            {"type":"FeatureCollection","features":[
             {"type":"Feature","properties":{"name":"Süd <b>","maxSpeedKnots":8,"noEntry":"yes","bannedTypes":"tanker,70-79"},
              "geometry":{"type":"Polygon","coordinates":[[[7,54],[8,54],[8,55],[7,55],[7,54]],[[7.4,54.4],[7.6,54.4],[7.6,54.6],[7.4,54.4]]]}},
             {"type":"Feature","properties":{"name":"Nord"},"geometry":{"type":"Polygon","coordinates":[[[7,56],[8,56],[8,57],[7,56]]]}}]}""";

    @TempDir
    Path folder;

    private Api api;

    @BeforeEach
    void empty() throws Exception {
        api = SharedService.emptied();
    }

    private Path converted(String name, String options) throws Exception {
        List<String> command = new ArrayList<>(List.of(
                "ogr2ogr",
                folder.resolve(name).toString(),
                Files.writeString(folder.resolve("in.geojson"), ZONES).toString()));
        command.addAll(List.of(options.split(" ")));
        assertThat(new ProcessBuilder(command)
                        .redirectError(ProcessBuilder.Redirect.DISCARD)
                        .start()
                        .waitFor())
                .isZero();
        return folder.resolve(name);
    }

    private static Cli run(Object... arguments) {
        return SharedService.cli(
                "", Stream.concat(Stream.of("import"), Stream.of(arguments)).toArray());
    }

    @ParameterizedTest
    @CsvSource({
        "z.geojson, -t_srs EPSG:3035",
        "z.kml, -f KML",
        "z.kmz, -f LIBKML",
        "z.shp, -t_srs EPSG:25832",
        "z.shp.zip, -t_srs EPSG:3857",
        "z.gpkg, -t_srs EPSG:31467"
    })
    void zonesComeFromAnyFormatInAnyCrsAndASecondImportAddsNone(String name, String options) throws Exception {
        Path file = converted(name, options);
        for (int i = 0; i < 2; i++) {
            Cli imported = run("zones", file, "--max-dwell", "2h");
            assertThat(imported.out()).as(imported.err()).isEqualTo("Imported 2 zones.\n");
        }
        JsonNode zones = Api.json(api.get("/api/zones")).get("features");
        assertThat(Outcome.brief(
                        zones.valueStream().toList(),
                        "properties/name",
                        "properties/noEntry",
                        "properties/maxSpeedKnots",
                        "properties/bannedTypes/1",
                        "properties/maxDwell"))
                .containsExactly("Süd <b> true 8 70-79 2h", "Nord false - - 2h");
        assertThat(
                        SharedService.sql(
                                "SELECT ST_HausdorffDistance(geom, 'SRID=4326;POLYGON((7 54,8 54,8 55,7 55,7 54),(7.4 54.4,7.6 54.4,7.6 54.6,7.4 54.4))') < 1e-5 FROM zone WHERE no_entry"))
                .containsExactly("t");
    }

    @Test
    void aShapefileWithoutItsCrsIsRefusedUntilOneIsNamed() throws Exception {
        Path file = converted("z.shp", "-t_srs EPSG:25832");
        Files.delete(folder.resolve("z.prj"));
        assertThat(run("zones", file).err()).contains("CRS");
        assertThat(run("zones", file, "--crs", "EPSG:25832").exitCode()).isZero();
        assertThat(SharedService.sql("SELECT round(ST_XMin(geom)) FROM zone")).containsExactly("7", "7");
    }

    @Test
    void anInvalidZoneIsNamedAndTheOthersAreStored() throws Exception {
        Cli imported = run(
                "zones", Files.writeString(folder.resolve("z.json"), ZONES.replace("[8,57],[7,56]", "[8,57],[7,57]")));
        assertThat(imported.exitCode()).isEqualTo(1);
        assertThat(imported.err()).contains("Feature 2 (Nord)", "not closed");
        assertThat(imported.out()).isEqualTo("Imported 1 zone; 1 refused.\n");
    }

    @ParameterizedTest
    @CsvSource({
        "z.json, {, not JSON",
        "z.zip, x, zip",
        "z.kml, <kml, GDAL",
        "z.txt, hello, Latitude",
        "z.csv, '', empty",
        "z.shp, x, GDAL"
    })
    void anUnreadableFileIsNamedWithTheCause(String name, String content, String cause) throws Exception {
        Cli imported = run("zones", Files.writeString(folder.resolve(name), content));
        assertThat(imported.exitCode()).isEqualTo(1);
        assertThat(imported.err()).contains(name, cause);
    }

    @Test
    void aCodePageIsDeclaredOrNamedOrElseGuessedAloud() throws Exception {
        Charset cyrillic = Charset.forName("windows-1251");
        Path table =
                Files.writeString(folder.resolve("p.csv"), "name,lat,lon\nСочи,43.58,39.72\nNowhere,n/a,1\n", cyrillic);
        assertThat(run("ports", table).err()).contains("--encoding", "Feature 2 (Nowhere)", "\"n/a\"");
        run("ports", table, "--encoding", "windows-1251", "--name", "named");
        run("ports", Files.writeString(folder.resolve("p.kml"), """
                <?xml version="1.0" encoding="windows-1251"?><kml xmlns="http://www.opengis.net/kml/2.2"><Document>
                <Placemark><name>Сочи</name><Point><coordinates>39.72,43.58</coordinates></Point></Placemark></Document></kml>""", cyrillic), "--name", "declared");
        assertThat(SharedService.sql("SELECT source FROM port WHERE name = 'Сочи' ORDER BY id"))
                .containsExactly("named", "declared");
    }

    @Test
    void aTimeSpanInKmlIsTheZonesValidity() throws Exception {
        run("zones", Files.writeString(folder.resolve("z.kml"), """
                <kml xmlns="http://www.opengis.net/kml/2.2"><Document><Placemark>
                <TimeSpan><begin>2020-01-01</begin><end>2020-02-01T12:00:00+01:00</end></TimeSpan>
                <Point><coordinates>7,54</coordinates></Point></Placemark></Document></kml>"""), "--radius", "1km");
        assertThat(api.select("SELECT ?period { ?z a pel:Zone ; strdf:hasTime ?period }"))
                .containsExactly("[2020-01-01T00:00:00Z,2020-02-01T11:00:00Z)");
    }

    @Test
    void aWrongFlagIsWrongUsage() {
        assertThat(run("zones", "z.json", "--max-speed", "fast").exitCode()).isEqualTo(2);
    }

    @Test
    void portsComeFromATableAndALaterImportReplacesThem() throws Exception {
        Path file = Files.write(
                folder.resolve("ports.csv"),
                "Name;Latitude;Longitude\nBüsum;54,12;8,86\nList;55,02;8,44\n".getBytes(ISO_8859_1));
        assertThat(run("ports", file, "--radius", "1nm").exitCode()).isZero();
        JsonNode first = Api.json(api.get("/api/ports")).at("/features/0");
        assertThat(Outcome.brief(
                        List.of(first), "properties/name", "properties/radiusMetres", "geometry/coordinates/0"))
                .containsExactly("Büsum 1852.0 8.86");
        run("ports", Files.writeString(file, "name,lat,lon\nBüsum,54.12,8.86\n"));
        assertThat(Api.json(api.get("/api/ports")).get("features"))
                .map(port -> port.get("id"))
                .containsExactly(first.get("id"));
    }

    @Test
    void theSameWindFarmsInTwoSystemsComeOutTheSame() throws Exception {
        assertThat(run("zones", TestData.file("zones/derived_de_windfarms.geojson"), "--no-entry")
                        .out())
                .isEqualTo("Imported 46 zones.\n");
        assertThat(run("zones", TestData.file("zones/derived_de_windfarms_epsg3035.geojson"))
                        .out())
                .isEqualTo("Imported 46 zones.\n");
        assertThat(
                        SharedService.sql(
                                "SELECT count(*) FROM zone a JOIN zone b USING (key) WHERE a.no_entry AND NOT b.no_entry AND ST_HausdorffDistance(a.geom, b.geom) < 1e-5"))
                .containsExactly("46");
        assertThat(run("zones", TestData.file("zones/sydney_port_visit_shp.zip"))
                        .out())
                .isEqualTo("Imported 1 zone.\n");
    }

    /** The counts are ogrinfo's. */
    @ParameterizedTest
    @CsvSource({"ne_10m_ports.shp, '1,081'", "derived_ices_harbour_polygons.geojson, 942"})
    void realPortsAreRead(String name, String count) {
        assertThat(run("ports", TestData.file("places/" + name)).out()).isEqualTo("Imported " + count + " ports.\n");
    }
}
