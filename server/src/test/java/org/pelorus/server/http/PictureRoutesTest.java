package org.pelorus.server.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pelorus.server.Api.JSON;
import static org.pelorus.server.Api.encode;
import static org.pelorus.server.Api.json;
import static org.pelorus.server.Api.problem;
import static org.pelorus.server.Voyage.at;
import static org.pelorus.server.Voyage.box;
import static org.pelorus.server.Voyage.table;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.pelorus.server.Api;
import org.pelorus.server.SharedService;
import org.pelorus.server.Voyage;

/** The routes that the dashboard draws from. On the equator, 12 kn is 0.1° in 30.05 min. */
class PictureRoutesTest {
    private Api api;

    @BeforeEach
    void empty() throws Exception {
        api = SharedService.emptied();
    }

    @Test
    void aPlaybackHasTheLastFixAtEachFrameAndTheFirstAfterItsSpan() throws Exception {
        api.ingest(table(
                new Voyage(211_000_001, 0, 0).sail(90, 12, 20).stray(50_000).sail(90, 12, 39),
                new Voyage(211_000_002, 5, 5).sail(90, 12, 60),
                new Voyage(211_000_003, 0, 0.5).sail(90, 12, 3),
                new Voyage(211_000_004, 9, 9).lie(1)));
        assertThat(playback(5, 6, "bbox=8,8,10,10").findValuesAsText("mmsi"))
                .as("a vessel with one fix")
                .containsExactly("211000004");
        JsonNode features = playback(10.5, 30.5, "frames=2&bbox=-1,-1,1,1");
        assertThat(features.findValuesAsText("mmsi")).containsExactly("211000001", "211000003");
        assertThat(features.at("/0/properties/times"))
                .map(JsonNode::asText)
                .containsExactly(at(10), at(19), at(30), at(31));
        assertThat(features.at("/1/properties/times")).map(JsonNode::asText).containsExactly(at(2));

        assertThat(playback(13, 14, "bbox=-1,-1,1,1").findValuesAsText("mmsi")).containsExactly("211000001");
        assertThat(playback(0, 60, "mmsi=211000002").findValuesAsText("mmsi")).containsExactly("211000002");
        assertThat(problem(api.get("/api/playback"), 400).get("detail").asText())
                .contains("from and to");
    }

    private JsonNode playback(double from, double to, String parameters) throws Exception {
        return json(api.get("/api/playback?from=" + at(from) + "&to=" + at(to) + "&" + parameters))
                .get("features");
    }

    @Test
    void densityCountsEachVesselOnceInEachCellThatItCrosses() throws Exception {
        api.ingest(table(
                new Voyage(211_000_001, 0.05, 0.05).every(300).sail(90, 12, 65).sail(270, 12, 60),
                new Voyage(211_000_002, 0.15, 0.02).sail(0, 12, 40),
                new Voyage(211_000_003, 179.95, 0.05).sail(90, 12, 30)));
        String grid = "/api/density?bbox=0,0,0.4,0.2&columns=4&rows=2";
        assertThat(json(api.get(grid)).get("cells")).hasToString("[[0,0,1],[1,0,2],[2,0,1],[1,1,1]]");
        assertThat(json(api.get(grid + "&from=" + at(50) + "&to=" + at(70))).get("cells"))
                .hasToString("[[2,0,1]]");
        assertThat(json(api.get("/api/density?bbox=179.8,0,-179.8,0.1&columns=4&rows=1"))
                        .get("cells"))
                .hasToString("[[1,0,1],[2,0,1]]");
        problem(api.get("/api/density?bbox=1,1,1,2"), 400);
    }

    @Test
    void aSearchFindsNamesAndNumbersTheBestFirstAndTakesItsTextAsText() throws Exception {
        api.ingest("""
                time,mmsi,lon,lat,name,imo,callsign
                2024-03-01T12:00:00Z,211000001,1,1,BLUE STAR,9074729,DABC
                2024-03-01T12:00:00Z,211000002,2,1,STARLING,,
                2024-03-01T12:00:00Z,244000003,3,1,STAR,,
                """);
        assertThat(search(" star")).containsExactly("244000003", "211000002", "211000001");
        assertThat(search("2110")).containsExactly("211000001", "211000002");
        for (String text : List.of("9074729", "IMO 9074729", "dabc")) {
            assertThat(search(text)).containsExactly("211000001");
        }
        for (String text : List.of("%", "_", "' OR ''='", "IMO")) {
            assertThat(search(text)).isEmpty();
        }
    }

    private List<String> search(String text) throws Exception {
        return json(api.get("/api/vessels?q=" + encode(text))).findValuesAsText("mmsi");
    }

    @Test
    void theStatusTellsWhatIsStoredAndWhereTheLastFileLies() throws Exception {
        String before = json(api.get("/api/status")).get("revision").asText();
        api.addZone("'name':'Reef'", box(0, 0, 1, 1));
        api.ingest(table(
                new Voyage(211_000_001, 8, 54).lie(60).stray(900_000).lie(60),
                new Voyage(211_000_002, 8, 54).from(Instant.parse(at(40))).lie(11),
                new Voyage(211_000_003, 8, 54)
                        .from(Instant.EPOCH.plusSeconds(1_200_000_000))
                        .lie(1)));
        JsonNode status = json(api.get("/api/status"));
        assertThat(status.get("revision").asText()).isNotEqualTo(before);
        assertThat(List.of("/vessels", "/earliest", "/clock", "/lastFile/busiest", "/lastFile/to"))
                .map(member -> status.at(member).asText())
                .containsExactly("3", at(0), at(120), at(50), at(120));
        assertThat(status.at("/lastFile/from").asText()).startsWith("2024-03-01T12:0");
        assertThat(status.at("/lastFile/bbox")).hasToString("[8.0,54.0,8.0,54.0]");
    }

    @Test
    void aLayerIsDrawnCutToTheBox() throws Exception {
        String land = "{'type':'Feature','properties':{'name':'Isle'},'geometry':" + box(0, 0, 10, 10) + "}";
        json(api.send("POST", "/api/layers?source=land", land.replace('\'', '"')));
        JsonNode drawn = json(api.get("/api/layers/land?bbox=8,8,12,12")).at("/features/0");
        assertThat(drawn.get("properties")).hasToString("{\"name\":\"Isle\"}");
        assertThat(drawn.at("/geometry/coordinates/0"))
                .map(JsonNode::toString)
                .containsOnly("[8,8]", "[8,10]", "[10,10]", "[10,8]");
        assertThat(json(api.get("/api/layers/land?bbox=20,20,21,21")).get("features"))
                .isEmpty();
        problem(api.get("/api/layers/sea"), 404);
    }

    @Test
    void aMapIsKeptAsItWasGivenUntilItIsReplacedOrDeleted() throws Exception {
        String content = "{\"z\":[1,2.5],\"a\":\"<b>'\\\"\"}";
        var created = api.send("POST", "/api/maps", "{\"title\":\"Elbe\",\"content\":" + content + "}");
        assertThat(created.statusCode()).isEqualTo(201);
        String path = created.headers().firstValue("Location").orElseThrow();
        assertThat(json(api.get(path)).get("content")).isEqualTo(JSON.readTree(content));

        json(api.send("PUT", path, "{\"title\":\"Weser\",\"content\":{}}"));
        assertThat(json(api.get("/api/maps")).findValuesAsText("title"))
                .contains("Weser")
                .doesNotContain("Elbe");
        assertThat(problem(api.send("PUT", path, "{\"content\":{}}"), 400)
                        .get("detail")
                        .asText())
                .contains("title");
        assertThat(api.send("DELETE", path, "").statusCode()).isEqualTo(204);
        problem(api.get(path), 404);
    }

    @Test
    void onlyTheDashboardsOwnFilesAreServed() throws Exception {
        assertThat(api.get("/").headers().firstValue("Content-Security-Policy").orElseThrow())
                .contains("default-src 'none'", "script-src 'self';")
                .doesNotContain("unsafe");
        problem(api.get("/assets/missing.js"), 404);
        problem(api.get("/assets/..%2F..%2Fserver%2Fhttp%2Fopenapi.yaml"), 404);
    }
}
