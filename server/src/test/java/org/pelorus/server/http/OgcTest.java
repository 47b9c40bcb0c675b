package org.pelorus.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.pelorus.server.Api.json;
import static org.pelorus.server.Api.problem;
import static org.pelorus.server.Voyage.NOON;
import static org.pelorus.server.Voyage.at;
import static org.pelorus.server.Voyage.box;
import static org.pelorus.server.Voyage.table;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pelorus.server.Api;
import org.pelorus.server.SharedService;
import org.pelorus.server.Voyage;

/** Twelve knots are 370.4 m a minute, and on the equator a degree of longitude is 111,319.5 m. */
class OgcTest {
    private static final int MOORED = 250;
    private static final String TRACK = "/ogc/collections/tracks/items/211000001-" + NOON.toEpochMilli();
    private static final double DEGREES_A_MINUTE = 370.4 / 111_319.49;

    private static Api api;

    @BeforeAll
    static void load() throws Exception {
        api = SharedService.emptied();
        api.addZone("'name':'Reef','noEntry':true,'bannedTypes':['fishing','tug']", box(0.05, -0.01, 0.06, 0.01));
        List<String> rows = new ArrayList<>(new Voyage(211_000_001, 0, 0)
                .is("RUNNER", 70, 100)
                .sail(90, 12, 31)
                .rows());
        rows.addAll(new Voyage(211_000_002, 179.99, 10)
                .from(NOON.plusSeconds(7200))
                .sail(90, 12, 10)
                .rows());
        IntStream.range(0, MOORED)
                .forEach(i -> rows.addAll(
                        new Voyage(244_000_001 + i, 20 + i / 10.0, 40).lie(1).rows()));
        api.ingest(table(rows));
    }

    @Test
    void gdalListsTheCollectionsAndPullsEveryVesselAcrossPages() throws Exception {
        String source = "OAPIF:" + api.address() + "/ogc";
        assertThat(run("ogrinfo", source)).contains("1: vessels", "2: tracks", "3: zones", "4: alerts");
        assertThat(run(
                                "ogr2ogr",
                                "-f",
                                "CSV",
                                "/vsistdout/",
                                "-oo",
                                "PAGE_SIZE=40",
                                "-select",
                                "mmsi",
                                source,
                                "vessels")
                        .lines()
                        .skip(1))
                .doesNotHaveDuplicates()
                .hasSize(MOORED + 2);
        assertThat(run("ogrinfo", "-spat", "0", "-1", "1", "1", source, "tracks", "zones", "alerts"))
                .contains(
                        "name (String) = RUNNER",
                        "start (DateTime) = 2024/03/01 12:00:00+00",
                        "bannedTypes (String) = fishing,tug",
                        "type (String) = zone-entry")
                .as("types of properties that no feature has")
                .contains("maxSpeedKnots: Real", "validFrom: DateTime")
                .doesNotContain("211000002");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            vessels | bbox=-1,-1,1,1                                       | 211000001
            vessels | bbox=-1,-1,-500,1,1,500                              | 211000001
            vessels | bbox=170,0,-170,20                                   | 211000002
            vessels | datetime=2024-03-01T12:30:00Z                        | 211000001
            vessels | datetime=2024-03-01T14:30:00%2B01:00/..              | 211000002
            tracks  | bbox=0.01,-1,0.011,1                                 | 211000001
            tracks  | bbox=-170,5,170,15                                   |
            tracks  | datetime=../2024-03-01T12:00:00Z                     | 211000001
            tracks  | datetime=2024-03-01T12:31:00Z/2024-03-01T13:59:00Z   |
            alerts  | datetime=2024-03-01T12:16:00Z&bbox=0,-1,1,1          | 211000001
            alerts  | datetime=2024-03-01T12:25:00Z/                       |
            """)
    void aBoxAndATimeSelect(String collection, String parameters, String mmsi) throws Exception {
        JsonNode page = json(api.get("/ogc/collections/" + collection + "/items?" + parameters));
        assertThat(page.findValuesAsText("mmsi")).isEqualTo(mmsi == null ? List.of() : List.of(mmsi));
        assertThat(page.get("numberMatched").asInt()).isEqualTo(mmsi == null ? 0 : 1);
    }

    @Test
    void theNextLinkKeepsTheSelection() throws Exception {
        List<Integer> sizes = new ArrayList<>();
        String next = "/ogc/collections/vessels/items?bbox=19,39,50,41";
        while (next != null) {
            JsonNode page = json(api.get(next));
            sizes.add(page.get("numberReturned").asInt());
            next = page.at("/links/1/href").textValue();
        }
        assertThat(sizes).containsExactly(100, 100, 50);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ships/items                       | 404 | there are vessels, tracks
            vessels/items/999999999           | 404 | no feature 999999999
            tracks/items/1'--/tgsequence      | 404 | no feature
            vessels/items?colour=red          | 400 | no parameter colour
            vessels/items?bbox=1,2,3          | 400 | west,south,east,north
            vessels/items?datetime=noon       | 400 | noon
            vessels/items?datetime=../..      | 400 | START/END
            vessels/items?limit=0             | 400 | limit
            zones/items?after=x               | 400 | the id of a feature
            tracks/items?subTrajectory=true   | 400 | a start and an end
            """)
    void aWrongRequestIsToldWhy(String path, int status, String cause) throws Exception {
        assertThat(problem(api.get("/ogc/collections/" + path), status)
                        .get("detail")
                        .asText())
                .contains(cause);
    }

    @Test
    void aTrackIsAMovingPointThatCanBeCutAndSampled() throws Exception {
        assertThat(json(api.get(TRACK + "/tgsequence")).at("/geometrySequence/0/datetimes"))
                .hasSize(31);

        JsonNode sampled = json(api.get(TRACK + "/tgsequence?leaf=" + at(2.5) + "," + at(90)))
                .at("/geometrySequence/0");
        assertThat(sampled.get("coordinates")).hasSize(1);
        assertThat(sampled.at("/coordinates/0/0").asDouble()).isCloseTo(2.5 * DEGREES_A_MINUTE, within(1e-6));
        assertThat(sampled.get("interpolation").asText()).isEqualTo("Discrete");

        JsonNode cut = json(api.get(
                        "/ogc/collections/tracks/items?subTrajectory=true&datetime=" + at(0.5) + "/" + at(2)))
                .at("/features/0/temporalGeometry");
        assertThat(cut.get("datetimes")).map(JsonNode::asText).containsExactly(at(0.5), at(1), at(2));
    }

    @ParameterizedTest
    @CsvSource({
        "tgsequence/path/distance, MTR, 3704",
        "tgsequence/path/velocity, MTS, 6.1733",
        "tgsequence/path/acceleration, MSK, 0",
        "tproperties/speed, KNT, 12"
    })
    void aTrackHasMeasuresAtAnyInstant(String path, String unit, double expected) throws Exception {
        JsonNode measure = json(api.get(TRACK + "/" + path + "?leaf=" + at(10)));
        assertThat(measure.get("form").asText()).isEqualTo(unit);
        assertThat(measure.at("/valueSequence/0/values/0").asDouble(Double.NaN))
                .isCloseTo(expected, within(Math.max(1e-4, expected * 1e-4)));
    }

    private static String run(String... command) throws Exception {
        Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
        String printed = new String(process.getInputStream().readAllBytes(), UTF_8);
        assertThat(process.waitFor()).as(printed).isZero();
        assertThat(printed).doesNotContain("ERROR", "Warning");
        return printed;
    }
}
