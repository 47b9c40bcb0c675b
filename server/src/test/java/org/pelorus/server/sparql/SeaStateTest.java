package org.pelorus.server.sparql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.pelorus.server.sparql.GridFiles.byGdal;
import static org.pelorus.server.sparql.GridFiles.load;
import static org.pelorus.server.sparql.GridFiles.made;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.pelorus.server.Api;
import org.pelorus.server.Cli;
import org.pelorus.server.SharedService;
import org.pelorus.server.TestData;
import org.pelorus.server.Voyage;

class SeaStateTest {
    private static final String WAVES = "grids/weather_wind_wave.nc";
    private static final Instant FIRST_STEP = Instant.parse("2023-07-20T10:00:00Z");

    private Api api;

    @TempDir
    Path folder;

    @BeforeEach
    void empty() throws Exception {
        api = SharedService.emptied();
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
                        folder,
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

    @Test
    void aCorrectedStepLeavesTheLaterOnesAndHalfAZoneNeedsValues() throws Exception {
        api.addZone("'name':'Mostly valued','maxWaveHeightMetres':2", Voyage.box(0.7, -0.1, 1.1, 0.1));
        api.addZone("'name':'Mostly not','maxWaveHeightMetres':2", Voyage.box(0.9, -0.1, 1.3, 0.1));
        waves(3, Voyage.at(60), "1h");
        load(
                made(
                        folder,
                        "sea.tif",
                        2,
                        1,
                        "xllcorner 0\nyllcorner -0.5\ncellsize 1",
                        (column, row) -> column == 0 ? 1 : 9),
                "--time",
                Voyage.at(0));
        assertThat(List.of(state(Voyage.at(59)), state(Voyage.at(60)), state(Voyage.at(120))))
                .containsExactly("open unknown", "closed closed", "unknown unknown");
    }

    @Test
    void aZoneMayReachBeyondTheLastCorner() throws Exception {
        waves(3, Voyage.at(0), "1h");
        api.addZone("'name':'Wide','maxWaveHeightMetres':2", Voyage.box(-1, -2, 4, 1));
        Cli real = SharedService.cli(
                "", "import", "zones", TestData.file("zones/derived_de_eez.geojson"), "--max-wave-height", "0.01");
        assertThat(real.exitCode()).as(real.err()).isZero();
        load(
                made(folder, "bight.tif", 60, 27, "xllcorner 5.5\nyllcorner 53.85\ncellsize 0.05", (column, row) -> 1),
                "--waves",
                "--time",
                Voyage.at(0));
        assertThat(state(Voyage.at(30))).isEqualTo("closed closed");
    }
}
