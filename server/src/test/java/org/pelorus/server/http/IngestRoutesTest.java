package org.pelorus.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.pelorus.server.Api.json;
import static org.pelorus.server.Api.problem;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.pelorus.server.Api;
import org.pelorus.server.SharedService;

class IngestRoutesTest {
    private static final String FILE = """
            mmsi,time,lon,lat,sog,name
            211000001,2024-01-01T10:00:00Z,8.5,54,12.5,ANNA
            211000001,2024-01-01T10:00:00Z,8.5,54,12.5,ANNA
            211000001,yesterday,8.5,54,12.5,\0'; DROP TABLE vessel
            211000002,2024-01-01T10:00:00Z,179.5,-10,0,
            211000003,2024-01-01T10:00:00Z,181,91,0,NO FIX
            0,2024-01-01T10:00:00Z,8.5,54,12.5,
            3669999,2024-01-01T10:00:00Z,-179.5,-10,,
            """;

    private Api api;

    @BeforeEach
    void empty() throws Exception {
        api = SharedService.emptied();
    }

    @Test
    void answersWithTheCountsOnceTheFileIsStored() throws Exception {
        ObjectNode summary = (ObjectNode) api.ingest(FILE);
        assertThat(summary.retain("format", "lines", "vessels", "stored", "duplicates", "rejected", "skipped"))
                .isEqualTo(Api.JSON.readTree("""
                {"format": "csv", "lines": 8, "vessels": 3, "stored": 3, "duplicates": 1,
                 "rejected": {"bad-mmsi": 1, "bad-time": 1}, "skipped": {}}"""));
        assertThat(api.count("*", "?p a pel:Position")).isEqualTo(3);
        assertThat(api.get("/metrics").body())
                .contains(
                        "pelorus_positions_total{outcome=\"stored\"}",
                        "pelorus_upload_rejections_total{reason=\"bad-time\"}");
    }

    @Test
    void badLinesAreKeptOnceWithTheirSourceAndNumber() throws Exception {
        for (int load = 0; load < 2; load++) {
            api.post("/api/ingest?name=day+1.csv", FILE.getBytes(UTF_8));
        }
        JsonNode kept = json(api.get("/api/rejections?source=day+1.csv&reason=bad-time"))
                .get("rejections");
        assertThat(kept).hasSize(1);
        assertThat(kept.at("/0/line").asInt()).isEqualTo(4);
        assertThat(kept.at("/0/text").asText()).isEqualTo("211000001,yesterday,8.5,54,12.5,␀'; DROP TABLE vessel");
        JsonNode firstPage = json(api.get("/api/rejections?limit=1"));
        JsonNode lastPage = json(api.get("/api/rejections?limit=1&after=" + firstPage.get("next")));
        assertThat(List.of(
                        firstPage.at("/rejections/0/line").asInt(),
                        lastPage.at("/rejections/0/line").asInt()))
                .containsExactlyInAnyOrder(4, 7);
        assertThat(lastPage.has("next")).isFalse();
    }

    @Test
    void uploadsAtTheSameTimeEachGetTheirOwnCounts() throws Exception {
        List<Callable<Long>> uploads = IntStream.rangeClosed(1, 4)
                .<Callable<Long>>mapToObj(n -> () -> api.ingest(IntStream.range(0, n * 5_000)
                                .mapToObj(i -> "%s,%s,8,54\n".formatted(1 + i % 50, 1_700_000_000 + n * 100_000 + i))
                                .collect(Collectors.joining("", "mmsi,time,lon,lat\n", "")))
                        .get("stored")
                        .asLong())
                .toList();
        ExecutorService clients = Executors.newCachedThreadPool();
        assertThat(clients.invokeAll(uploads))
                .extracting(Future::get)
                .containsExactly(5_000L, 10_000L, 15_000L, 20_000L);
        clients.shutdown();
    }

    @Test
    void whatCannotBeReadIsAProblemThatNamesTheCause() throws Exception {
        assertThat(problem(api.post("/api/ingest", new byte[0]), 400).toString())
                .contains("it is empty");
        assertThat(problem(api.post("/api/ingest", "word\n".repeat(3_000_000).getBytes(UTF_8)), 400)
                        .toString())
                .contains("not NMEA, CSV or JSON");
        assertThat(problem(api.post("/api/ingest?timezone=Mars", FILE.getBytes(UTF_8)), 400)
                        .toString())
                .contains("--timezone", "Mars");
        assertThat(problem(
                                api.post(
                                        "/api/ingest",
                                        FILE.getBytes(UTF_8),
                                        "Content-Type",
                                        "multipart/form-data; boundary=x"),
                                415)
                        .toString())
                .contains("--data-binary");
    }

    @Test
    void anUploadOverTheLimitIsRefusedWithOrWithoutALength(@TempDir Path folder) throws Exception {
        Path large = Files.writeString(folder.resolve("large.csv"), FILE + "\n".repeat(21 << 20));
        assertThat(problem(api.post("/api/ingest", Files.readAllBytes(large)), 413)
                        .toString())
                .contains("--max-upload");
        assertThat(SharedService.cli("", "ingest", large).err()).contains("20,971,520 bytes", "--max-upload");
        assertThat(api.count("*", "?p a pel:Position")).isZero();
        assertThat(SharedService.cli("word\n" + FILE.lines().findFirst().get() + "\n".repeat(21 << 20), "ingest", "-")
                        .err())
                .contains("--max-upload");
    }

    @Test
    void theCurrentPictureIsGeoJsonAndABoxMaySpanTheDateLine() throws Exception {
        api.ingest(FILE);
        assertThat(json(api.get("/api/vessels?bbox=8,53,9,54"))).isEqualTo(Api.JSON.readTree("""
                {"type": "FeatureCollection", "features": [{"type": "Feature", "id": "211000001", "geometry": {"type": "Point", "coordinates": [8.5, 54]},
                  "properties": {"mmsi": "211000001", "time": "2024-01-01T10:00:00Z", "speed": 12.5, "name": "ANNA", "flag": "DE"}}]}"""));
        assertThat(json(api.get("/api/vessels?bbox=179,-11,-179,-9")).findValuesAsText("mmsi"))
                .containsExactly("003669999", "211000002");
        assertThat(json(api.get("/api/vessels")).get("features")).hasSize(3);
        assertThat(problem(api.get("/api/vessels?bbox=1,2,3"), 400).toString()).contains("west,south,east,north");
    }
}
