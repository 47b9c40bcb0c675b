package org.pelorus.server.sparql;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.function.IntBinaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pelorus.federation.plan.Pushdown;
import org.pelorus.server.Api;
import org.pelorus.server.Cli;
import org.pelorus.server.Plans;
import org.pelorus.server.SharedService;
import org.pelorus.server.TestData;
import org.pelorus.server.Voyage;

/** Expected values are those of gdallocationinfo. */
class GridsTest {

    private static final String WAVES = "grids/weather_wind_wave.nc";
    private static final Instant FIRST_STEP = Instant.parse("2023-07-20T10:00:00Z");

    private Api api;

    @TempDir
    Path folder;

    @BeforeEach
    void empty() throws Exception {
        api = SharedService.emptied();
    }

    private static String run(String input, Object... command) throws Exception {
        Process process = new ProcessBuilder(
                        Stream.of(command).map(String::valueOf).toList())
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        try (OutputStream in = process.getOutputStream()) {
            in.write(input.getBytes(UTF_8));
        }
        String printed = new String(process.getInputStream().readAllBytes(), UTF_8);
        process.waitFor();
        return printed;
    }

    private static String load(Path file, Object... flags) {
        Cli cli = SharedService.cli(
                "",
                Stream.concat(Stream.of("import", "grid", file), Stream.of(flags))
                        .toArray());
        assertThat(cli.exitCode()).as(cli.err()).isZero();
        return cli.out();
    }

    /** NaN for no value. Each point is its longitude, a space, and its latitude. */
    private static List<Double> byGdal(String source, int band, String system, double noData, List<String> points)
            throws Exception {
        return run(String.join("\n", points) + "\n", "gdallocationinfo", "-valonly", "-b", band, system, source)
                .lines()
                .map(value -> value.matches("|-?nan") || Double.parseDouble(value) == noData
                        ? Double.NaN
                        : Double.parseDouble(value))
                .toList();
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

    /** From ESRI's text format, with 9 for no value. */
    private Path made(String name, int columns, int rows, String corner, IntBinaryOperator value, Object... flags)
            throws Exception {
        Path text = Files.writeString(
                folder.resolve(name + ".asc"),
                "ncols %s\nnrows %s\n%s\nNODATA_value 9\n%s\n"
                        .formatted(
                                columns,
                                rows,
                                corner,
                                IntStream.range(0, columns * rows)
                                        .mapToObj(i -> String.valueOf(value.applyAsInt(i % columns, i / columns)))
                                        .collect(Collectors.joining(" "))));
        run(
                "",
                Stream.concat(Stream.of("gdal_translate", text, folder.resolve(name)), Stream.of(flags))
                        .toArray());
        return folder.resolve(name);
    }

    @ParameterizedTest
    @ValueSource(strings = {"packed.tif", "packed.nc"})
    void packedValuesAreUnpackedAndLongitudesGoRound(String name) throws Exception {
        load(made(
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
                made("whole.nc", 100, 100, "xllcorner 0\nyllcorner 0\ncellsize 0.1", (column, row) -> 1));
        Map<Path, String> causes = Map.of(
                Files.writeString(folder.resolve("other.tif"), "<VRTDataset/>"), "not GeoTIFF or NetCDF",
                Files.write(folder.resolve("cut.nc"), Arrays.copyOf(whole, whole.length / 2)), "cut short",
                made("metres.tif", 2, 2, "xllcorner 500000\nyllcorner 6000000\ncellsize 100", (column, row) -> 1),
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

    private String state(Object time) throws Exception {
        return Api.json(api.get("/api/sea-state?time=" + time))
                .get("zones")
                .valueStream()
                .map(zone -> zone.get("state").asText())
                .collect(Collectors.joining(" "));
    }

    private List<String> closures(String filter) throws Exception {
        return api.alerts("type=zone-sea-state" + filter).stream()
                .map(alert -> alert.get("vessels") + " " + alert.get("start").asText() + " "
                        + alert.get("end").asText())
                .toList();
    }

    @Test
    void theRealWavesCloseAZoneAtTheRightHours() throws Exception {
        Path file = TestData.file(WAVES);
        // The zone reaches into two cells.
        List<String> cells = List.of("13.90 54.90", "13.85 54.90");
        List<Double> highest = new ArrayList<>();
        for (int band = 1; band <= 10; band++) {
            highest.add(Collections.max(byGdal("NETCDF:\"" + file + "\":VHM0", band, "-geoloc", -1, cells)));
        }
        List<Double> sorted = highest.stream().sorted().toList();
        double limit = (sorted.get(4) + sorted.get(5)) / 2;
        api.addZone("'name':'Ground','maxWaveHeightMetres':" + limit, Voyage.box(13.85, 54.89, 13.90, 54.91));
        assertThat(state(FIRST_STEP)).isEqualTo("unknown");

        assertThat(load(file))
                .contains(
                        "Imported 23 grids",
                        "weather_wind_wave/VHM0: 12 × 12 cells, in m, 10 steps from 2023-07-20T10:00:00Z to 2023-07-21T16:00:00Z; it closes zones");

        List<String> expected = new ArrayList<>();
        for (int step = 0, since = 0; step < 10; step++) {
            assertThat(state(FIRST_STEP.plus(Duration.ofMinutes(180L * step + 179))))
                    .isEqualTo(highest.get(step) > limit ? "closed" : "open");
            if (highest.get(step) <= limit) {
                since = step + 1;
            } else if (step == 9 || highest.get(step + 1) <= limit) {
                expected.add("[] " + FIRST_STEP.plus(Duration.ofHours(3L * since)) + " "
                        + FIRST_STEP.plus(Duration.ofHours(3L * step + 3)));
            }
        }
        assertThat(closures("")).isNotEmpty().isEqualTo(expected);
        assertThat(List.of(state(FIRST_STEP.minusSeconds(1)), state(FIRST_STEP.plus(Duration.ofHours(30)))))
                .containsOnly("unknown");
    }

    /** Two cells of a degree from 0°, 0°, of which the eastern has no value. */
    private void waves(int metres, Object time, String validity) throws Exception {
        load(
                made(
                        "sea.tif",
                        2,
                        1,
                        "xllcorner 0\nyllcorner -0.5\ncellsize 1",
                        (column, row) -> column == 0 ? metres : 9),
                "--waves",
                "--time",
                time,
                "--valid-for",
                validity);
    }

    @Test
    void vesselsInAClosedZoneAreNamedAndUnknownSeasAreNotCalm() throws Exception {
        String site =
                api.addZone("'name':'Site','maxWaveHeightMetres':2,'exempt':['tug']", Voyage.box(0.1, -0.1, 0.9, 0.1));
        api.addZone("'name':'No value','maxWaveHeightMetres':2", Voyage.box(1.1, -0.1, 1.2, 0.1));
        api.addZone("'name':'Half outside','maxWaveHeightMetres':4", Voyage.box(-0.5, 0.2, 0.5, 0.3));
        api.ingest(Voyage.table(
                new Voyage(211_000_001, 0.2, 0).is("EARLY", 70, 90).sail(90, 5, 150),
                new Voyage(211_000_002, 0.3, 0.05).is("TUG", 52, 30).sail(90, 5, 150)));
        waves(2, Voyage.at(0), "6h");
        waves(3, Voyage.at(60), "1h");
        api.ingest(Voyage.table(new Voyage(211_000_003, 0.5, -0.05)
                .from(Voyage.NOON.plusSeconds(5_400))
                .sail(90, 5, 11)));

        assertThat(List.of(state(Voyage.at(30)), state(Voyage.at(90)), state(Voyage.at(120))))
                .containsExactly("open unknown unknown", "closed unknown unknown", "unknown unknown unknown");
        assertThat(closures(""))
                .containsExactlyInAnyOrder(
                        "[] " + Voyage.at(60) + " " + Voyage.at(120),
                        "[\"211000001\"] " + Voyage.at(60) + " " + Voyage.at(120),
                        "[\"211000003\"] " + Voyage.at(90) + " null");

        waves(1, Voyage.at(60), "1h");
        assertThat(closures("")).isEmpty();

        Instant soon = Instant.now().plusSeconds(4).truncatedTo(ChronoUnit.SECONDS);
        waves(3, soon, "3s");
        await().atMost(Duration.ofMinutes(1))
                .until(() -> closures("&zone=" + site).equals(List.of("[] " + soon + " " + soon.plusSeconds(3))));
    }
}
