package org.pelorus.server.sparql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pelorus.server.sparql.GridFiles.byGdal;
import static org.pelorus.server.sparql.GridFiles.load;
import static org.pelorus.server.sparql.GridFiles.made;
import static org.pelorus.server.sparql.GridFiles.run;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pelorus.federation.plan.Pushdown;
import org.pelorus.server.Api;
import org.pelorus.server.Plans;
import org.pelorus.server.SharedService;
import org.pelorus.server.TestData;
import org.pelorus.server.Voyage;

/** Expected values are those of gdallocationinfo. */
class GridsTest {

    private Api api;

    @TempDir
    Path folder;

    @BeforeEach
    void empty() throws Exception {
        api = SharedService.emptied();
    }

    private List<Double> byPelorus(String name, String time, List<String> points) throws Exception {
        return api
                .select(
                        "SELECT ?value { ?grid pel:hasGridName '%1$s' VALUES (?n ?wkt) { %3$s } BIND (pelf:gridValue('%1$s', ?wkt%2$s) AS ?value) } ORDER BY ?n"
                                .formatted(
                                        name,
                                        time == null ? "" : ", '" + time + "'^^xsd:dateTime",
                                        IntStream.range(0, points.size())
                                                .mapToObj(i ->
                                                        "(%s 'POINT(%s)'^^geo:wktLiteral)".formatted(i, points.get(i)))
                                                .collect(Collectors.joining(" "))))
                .stream()
                .map(value -> value.equals("-") ? Double.NaN : Double.parseDouble(value))
                .toList();
    }

    private static void assertSame(List<Double> ours, List<Double> gdals) {
        assertThat(gdals).anyMatch(Double::isFinite);
        assertThat(ours)
                .usingElementComparator((a, b) -> Math.abs(a - b) <= 1e-13 * Math.abs(b) ? 0 : Double.compare(a, b))
                .containsExactlyElementsOf(gdals);
    }

    @ParameterizedTest
    @CsvSource({
        "weather_wind_wave.nc, VHM0, /VHM0, 4, 2023-07-20T20:30:00Z, -geoloc, 13, 54, 1.1",
        "weather_wind_wave.nc, u-component_of_wind_height_above_ground, /u-component_of_wind_height_above_ground@30, 10, 2023-07-20T13:00:00Z, -geoloc, 13, 54, 1.1",
        "arome_wind_norway.nc, y_wind_10m, /y_wind_10m, 3, 2016-01-14T02:00:00Z, -wgs84, 1.5, 60, 5",
        "depth.nc, , , 1, , -wgs84, 1.75, 51, 2",
        "landsat_bahamas_utm18.tif, , /band2, 2, 2020-01-01T00:00:00Z, -wgs84, -79, 23.4, 2.5"
    })
    void theValuesOfRealFilesAreGdals(
            String file,
            String variable,
            String suffix,
            int band,
            String time,
            String system,
            double west,
            double south,
            double side)
            throws Exception {
        Path path = TestData.file("grids/" + file);
        load(
                path,
                variable == null
                        ? new Object[] {"--name=real"}
                        : new Object[] {"--name=real", "--variable=" + suffix.substring(1)});
        Random random = new Random(1);
        // Round numbers lie on the edges of some cells.
        List<String> points = IntStream.range(0, 300)
                .mapToObj(i -> i < 100
                        ? (west + side * (i % 10) / 8) + " " + (south + side * (i - i % 10) / 80)
                        : (west + side * random.nextDouble()) + " " + (south + side * random.nextDouble()))
                .toList();

        assertSame(
                byPelorus("real" + Objects.toString(suffix, ""), time, points),
                byGdal(
                        variable == null ? path.toString() : "NETCDF:\"%s\":%s".formatted(path, variable),
                        band,
                        system,
                        file.endsWith(".tif") ? 0 : -99999,
                        points));
    }

    @ParameterizedTest
    @ValueSource(strings = {"packed.tif", "packed.nc"})
    void packedValuesAreUnpackedAndLongitudesGoRound(String name) throws Exception {
        load(made(
                folder,
                name,
                360,
                2,
                "xllcorner -0.5\nyllcorner 50\ncellsize 1",
                (column, row) -> column + 1000 * row,
                "-ot",
                "Int16",
                "-a_scale",
                0.5,
                "-a_offset",
                10,
                "-a_srs",
                "EPSG:4326"));

        assertThat(byPelorus(
                        "packed", null, List.of("3 51.5", "-3 50.5", "180 51.5", "-179.7 51.5", "9 51.5", "3 52.5")))
                .containsExactly(11.5, 688.5, 100.0, 100.0, Double.NaN, Double.NaN);
        assertThat(
                        api.select(
                                "SELECT ?value { [] pel:hasValue ?value ; geo:hasGeometry/geo:asWKT ?cell FILTER geof:sfIntersects(?cell, 'LINESTRING(-179.9 51.5,-178.9 51.5)'^^geo:wktLiteral) }"))
                .map(Double::valueOf)
                .containsExactlyInAnyOrder(100.0, 100.5);
        String query =
                "SELECT (pelf:gridValue('packed', 'POINT(3 51.5)'^^geo:wktLiteral, NOW()) AS ?in) (pelf:gridValue('packed', 'POINT(3 0)'^^geo:wktLiteral) AS ?out) { [] a pel:Grid }";
        assertThat(Answers.of(Pushdown.PATTERNS, query)).isEqualTo(Answers.ofOneStatement(query));
        assertThat(Api.json(api.get("/api/grids/values?name=packed&bbox=7.5,50,9.5,52&columns=2&rows=2"))
                        .get("values")
                        .toString())
                .isEqualTo("[514.0,514.5,14.0,null]");
    }

    @Test
    void cellsJoinWithZonesThroughTheIndexOfTiles() throws Exception {
        load(made(
                folder,
                "large.tif",
                1_000,
                1_000,
                "xllcorner 0\nyllcorner 0\ncellsize 0.01",
                (column, row) -> 10 + column,
                "-a_srs",
                "EPSG:4326"));
        api.addZone("'name':'Bank'", Voyage.box(3.005, 3.005, 3.025, 3.015));

        for (String test :
                List.of("geof:sfIntersects(?outline, ?cell)", "(geof:distance(?cell, ?outline, uom:metre) < 10)")) {
            String query =
                    "SELECT ?name ?value { ?c a pel:GridCell ; pel:inGrid/pel:hasGridName 'large' ; pel:hasValue ?value ; geo:hasGeometry/geo:asWKT ?cell . ?zone a pel:Zone ; pel:hasName ?name ; geo:hasGeometry/geo:asWKT ?outline FILTER "
                            + test + " }";

            assertThat(api.select(query))
                    .map(row -> Double.valueOf(row.substring("Bank ".length())))
                    .containsExactlyInAnyOrder(310.0, 310.0, 311.0, 311.0, 312.0, 312.0);
            assertThat(Plans.ofOneStatement(api, query))
                    .contains("grid_tile_geom")
                    .containsOnlyOnce("Function Scan on tile_values");
        }
    }

    @Test
    void whatIsNoSoundGridIsRefusedWithItsCause() throws Exception {
        byte[] whole = Files.readAllBytes(
                made(folder, "whole.nc", 100, 100, "xllcorner 0\nyllcorner 0\ncellsize 0.1", (column, row) -> 1));
        Map<Path, String> causes = Map.of(
                Files.writeString(folder.resolve("other.tif"), "<VRTDataset/>"), "not GeoTIFF or NetCDF",
                Files.write(folder.resolve("cut.nc"), Arrays.copyOf(whole, whole.length / 2)), "cut short",
                made(
                                folder,
                                "metres.tif",
                                2,
                                2,
                                "xllcorner 500000\nyllcorner 6000000\ncellsize 100",
                                (column, row) -> 1),
                        "--crs");

        causes.forEach((file, cause) -> assertThat(
                        SharedService.cli("", "import", "grid", file).err())
                .contains(cause)
                .doesNotContain("pelorus-grid"));
        assertThat(load(folder.resolve("metres.tif"), "--crs=EPSG:25832")).contains("metres: 2 × 2 cells");
        assertThat(Api.problem(
                                api.sparql(
                                        "SELECT (pelf:gridValue('meters', 'POINT(9 54)'^^geo:wktLiteral) AS ?v) {}",
                                        "*/*"),
                                400)
                        .get("detail")
                        .asText())
                .contains("no grid \"meters\"; there are metres");
        assertThat(api.send("DELETE", "/api/grids?name=metres", "").statusCode())
                .isEqualTo(204);
        assertThat(api.count("*", "?c a pel:GridCell")).isZero();
    }

    /** Of 2 by 3 cells of a degree, with the values 1 to 6, and further arrays and attributes as GDAL's multidimensional VRT has them. */
    private Path netcdf(String name, String rows, String columns, String arrays, String attributes) throws Exception {
        String vrt = "<VRTDataset><Group name='/'>" + rows + columns + arrays
                + "<Array name='swh'><DataType>Float64</DataType><DimensionRef ref='%s'/><DimensionRef ref='%s'/><InlineValues>1 2 3 4 5 6</InlineValues>"
                        .formatted(rows.split("'", -1)[1], columns.split("'", -1)[1])
                + attributes + "</Array></Group></VRTDataset>";
        run(
                "",
                "gdalmdimtranslate",
                Files.writeString(folder.resolve(name + ".vrt"), vrt),
                folder.resolve(name + ".nc"));
        return folder.resolve(name + ".nc");
    }

    private static String axis(String name, String meaning, String unit, String values) {
        return "<Dimension name='%1$s' size='%2$s' indexingVariable='%1$s'/><Array name='%1$s'><DataType>Float64</DataType><DimensionRef ref='%1$s'/><Unit>%3$s</Unit><InlineValues>%4$s</InlineValues>%5$s</Array>"
                .formatted(name, values.split(" ", -1).length, unit, values, attribute("standard_name", meaning));
    }

    private static String attribute(String name, Object value) {
        return "<Attribute name='%s'><DataType>%s</DataType><Value>%s</Value></Attribute>"
                .formatted(name, value instanceof String ? "String" : "Float64", value);
    }

    @Test
    void longitudeMayComeFirstAndTimeHaveNoDimension() throws Exception {
        assertThat(load(netcdf(
                        "turned",
                        axis("lon", "longitude", "degrees_east", "7 8"),
                        axis("lat", "latitude", "degrees_north", "53 54 55"),
                        "<Array name='time'><DataType>Float64</DataType><Unit>hours since 2024-03-01</Unit><InlineValues>5</InlineValues></Array>",
                        attribute("coordinates", "time"))))
                .contains("it closes zones");
        assertThat(byPelorus("turned", "2024-03-01T05:00:00Z", List.of("7 53", "7 55", "8 54", "54 8")))
                .containsExactly(1.0, 3.0, 5.0, Double.NaN);
        assertThat(byPelorus("turned", "2024-03-01T04:59:00Z", List.of("7 53"))).containsExactly(Double.NaN);
    }

    /** A pole at 40°N 170°W puts the origin at 50°N 10°E, where a degree along the equator of the grid is 1.56° of longitude. */
    @Test
    void aRotatedPoleIsTurnedBack() throws Exception {
        load(netcdf(
                "rotated",
                axis("rlat", "grid_latitude", "degrees", "0 1"),
                axis("rlon", "grid_longitude", "degrees", "-1 0 1"),
                "<Array name='pole'><DataType>Int32</DataType>"
                        + attribute("grid_mapping_name", "rotated_latitude_longitude")
                        + attribute("grid_north_pole_latitude", 40) + attribute("grid_north_pole_longitude", -170)
                        + "</Array>",
                attribute("grid_mapping", "pole")));
        assertThat(byPelorus("rotated", null, List.of("10 50", "10 51", "11.56 50", "0 0")))
                .containsExactly(2.0, 5.0, 3.0, Double.NaN);
    }
}
