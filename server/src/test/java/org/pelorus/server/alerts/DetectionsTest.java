package org.pelorus.server.alerts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.collect.Iterables;
import com.google.common.collect.Maps;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pelorus.ingest.kafka.ReportTopic;
import org.pelorus.server.Api;
import org.pelorus.server.Cli;
import org.pelorus.server.SharedService;
import org.pelorus.server.TestData;
import org.pelorus.server.Voyage;

/** Along the equator, a minute at 12 knots is 370.4 m. */
class DetectionsTest {

    private static final String HEADER = "id,time,lon,lat,accuracy,length\n";
    private static final double DEGREES_A_METRE = 1 / 111_319.49;

    private Api api;

    @BeforeEach
    void empty() throws Exception {
        api = SharedService.emptied();
    }

    /** So many metres east and north of 0°, 0°. */
    private static String plot(String id, double minute, double east, double north, String length) {
        return "%s,%s,%s,%s,20,%s\n"
                .formatted(id, Voyage.at(minute), east * DEGREES_A_METRE, north / 110_574.3, length);
    }

    private JsonNode send(String... plots) throws Exception {
        return Api.json(api.send("POST", "/api/detections?source=Radar", HEADER + String.join("", plots)));
    }

    private Map<String, JsonNode> stored() throws Exception {
        return Api.json(api.get("/api/detections"))
                .get("features")
                .valueStream()
                .collect(Collectors.toMap(
                        feature -> feature.at("/properties/id").asText(), feature -> feature.get("properties")));
    }

    private Map<String, String> verdicts() throws Exception {
        return Maps.transformValues(
                stored(), plot -> plot.path("mmsi").asText(plot.get("status").asText()));
    }

    private static Voyage runner() {
        return new Voyage(211_000_001, 0, 0).is("RUNNER", 70, 100);
    }

    @Test
    void aScanIsMatchedOneToOneSoThatTheWholeIsLikeliest() throws Exception {
        api.ingest(Voyage.table(
                runner().sail(90, 12, 20),
                new Voyage(211_000_002, 0, 0)
                        .shift(0, 100)
                        .is("CONSORT", 70, 100)
                        .sail(90, 12, 20)));

        // The nearest track of both the first two is RUNNER's, but the first can have no other.
        JsonNode answer = send(
                plot("south", 10, 3_704, -50, ""),
                plot("between", 10, 3_704, 45, ""),
                plot("apart", 10, 3_704, 3_000, "35"),
                plot("midway", 10.5, 3_889, 0, "100"));

        assertThat(verdicts())
                .isEqualTo(
                        Map.of("south", "211000001", "between", "211000002", "apart", "dark", "midway", "211000001"));
        assertThat(List.of(
                        answer.get("stored").asInt(),
                        answer.get("matched").asInt(),
                        answer.get("dark").asInt()))
                .containsExactly(4, 3, 1);
        assertThat(stored().get("south").get("distanceMetres").asDouble()).isCloseTo(50, within(1.0));
        assertThat(stored().get("between").get("confidence").asDouble())
                .isBetween(0.05, 0.6)
                .isLessThan(stored().get("midway").get("confidence").asDouble());
        assertThat(api.alerts("type=dark-vessel")).singleElement().satisfies(alert -> {
            assertThat(alert.get("message").asText())
                    .isEqualTo("Radar saw a vessel of about 35 m with no AIS at 0.0271°N 0.0333°E, at 12:10 UTC.");
            assertThat(alert.get("vessels")).isEmpty();
            assertThat(alert.get("id")).isEqualTo(stored().get("apart").get("alert"));
        });
        assertThat(
                        api.select(
                                "SELECT ?id ?name { ?d a pel:Detection ; pel:hasSensorId ?id ; pel:matchesVessel/pel:hasName ?name ; pel:hasConfidence [] }"))
                .containsExactlyInAnyOrder("south RUNNER", "between CONSORT", "midway RUNNER");
        assertThat(
                        api.select(
                                "SELECT ?id { [] pel:hasAlertType 'dark-vessel' ; pel:hasDetection [ pel:hasSensorId ?id ; geo:hasGeometry/geo:asWKT [] ] }"))
                .containsExactly("apart");
        assertThat(send(plot("south", 10, 3_704, -50, "")).get("duplicates").asInt())
                .isOne();
    }

    /** The deviation is that of 20, 5 and 20 m together, so 125 m is 4.4 of them. */
    @Test
    void aStrayPlotIsThatOfAVesselWhichTheScanHasNotSeenOtherwise() throws Exception {
        api.ingest(Voyage.table(runner().sail(90, 12, 20)));
        send(plot("stray", 5, 1_852, 125, ""), plot("on", 10, 3_704, 0, ""), plot("beside", 10, 3_704, 125, ""));
        assertThat(verdicts()).isEqualTo(Map.of("stray", "211000001", "on", "211000001", "beside", "dark"));
    }

    @Test
    void aVesselThatTurnsAsItFallsSilentIsNamed() throws Exception {
        api.ingest(Voyage.table(runner().sail(90, 12, 11), new Voyage(211_000_009, 0.2, 0.2).lie(60)));
        send(IntStream.range(1, 30)
                .mapToObj(since -> plot("p" + since, 10 + since, 3_704, since * 370.4, ""))
                .toArray(String[]::new));
        assertThat(api.alerts("type=dark-vessel"))
                .map(alert -> alert.at("/vessels/0").asText())
                .containsExactly("211000001");
    }

    @Test
    void anOutlineAcrossTheAntimeridianHasItsMiddleThere() throws Exception {
        Api.json(api.send("POST", "/api/detections", """
        {"type":"Feature","properties":{"time":"2024-03-01T12:00:00Z"},"geometry":{"type":"Polygon",
         "coordinates":[[[179.999,0],[-179.997,0],[-179.997,0.002],[179.999,0.002],[179.999,0]]]}}"""));
        assertThat(Api.json(api.get("/api/detections"))
                        .at("/features/0/geometry/coordinates/0")
                        .asDouble())
                .isCloseTo(-179.999, within(1e-6));
    }

    @Test
    void theGateGrowsWithTheAgeOfTheNearestFix() throws Exception {
        api.ingest(Voyage.table(runner().sail(90, 12, 11), new Voyage(211_000_009, 0.2, 0.2).lie(60)));

        send(plot("fresh", 10, 3_704, 600, ""), plot("aged", 16, 5_926, 600, ""), plot("lost", 25, 9_260, 0, ""));

        assertThat(verdicts()).isEqualTo(Map.of("fresh", "dark", "aged", "211000001", "lost", "dark"));
        assertThat(stored().get("aged").get("fixAgeSeconds").asInt()).isEqualTo(360);
    }

    @Test
    void nothingIsDarkAtAStructureOrWhereNoAisIsHeard() throws Exception {
        api.ingest(Voyage.table(runner().sail(90, 12, 20)));
        Api.json(api.send(
                "POST",
                "/api/layers?source=structures",
                "{\"type\":\"Feature\",\"properties\":{},\"geometry\":{\"type\":\"Point\",\"coordinates\":[0.1,0]}}"));
        Api.json(
                api.send(
                        "POST",
                        "/api/datasets/osm",
                        "{\"id\":\"node/1\",\"properties\":{\"seamark:type\":\"platform\"},\"geometry\":{\"type\":\"Point\",\"coordinates\":[0.2,0]}}"));

        send(
                plot("turbine", 10, 11_132, 60, ""),
                plot("rig", 10, 22_264, 0, ""),
                plot("beside", 10, 11_132, 400, ""),
                plot("far", 10, 200_000, 0, ""),
                plot("later", 120, 0, 0, ""));

        assertThat(verdicts())
                .isEqualTo(Map.of(
                        "turbine",
                        "structure",
                        "rig",
                        "structure",
                        "beside",
                        "dark",
                        "far",
                        "uncovered",
                        "later",
                        "uncovered"));
        assertThat(api.alerts("type=dark-vessel")).hasSize(1);
    }

    @Test
    void oneEpisodeNamesTheSilentVesselAndItsLateAisWithdrawsIt() throws Exception {
        List<String> whole = runner().sail(90, 12, 120).rows();
        api.ingest(Voyage.table(whole.subList(0, 20)));
        api.ingest(Voyage.table(
                new Voyage(211_000_009, 0.2, 0.1).lie(120), new Voyage(211_000_003, 3, 0).sail(0, 12, 20)));

        send(IntStream.range(60, 90)
                .mapToObj(minute -> plot("p" + minute, minute, minute * 370.4, 0, "95"))
                .toArray(String[]::new));

        JsonNode alert = Iterables.getOnlyElement(api.alerts("type=dark-vessel"));
        assertThat(alert.get("message").asText())
                .endsWith(
                        "at 13:00 UTC, and for 29 min after. It could be RUNNER (211000001), silent since 12:19 UTC.");
        assertThat(alert.at("/evidence/measured/detections").asInt()).isEqualTo(30);
        assertThat(alert.at("/vessels/0").asText()).isEqualTo("211000001");

        api.ingest(Voyage.table(whole.subList(20, 120)));

        assertThat(verdicts().values()).hasSize(30).containsOnly("211000001");
        assertThat(api.alerts("type=dark-vessel")).isEmpty();
        assertThat(api.alerts("type=dark-vessel&state=withdrawn"))
                .map(gone -> gone.get("id"))
                .containsExactly(alert.get("id"));
    }

    @Test
    void detectionsThatComeBeforeAllAisAreJudgedWithIt() throws Exception {
        send(plot("on", 10, 3_704, 0, ""), plot("off", 10, 40_000, 20_000, ""));
        assertThat(verdicts().values()).containsOnly("uncovered");

        api.ingest(Voyage.table(runner().sail(90, 12, 20)));

        assertThat(verdicts()).isEqualTo(Map.of("on", "211000001", "off", "dark"));
    }

    @Test
    void theTopicTakesBothFormatsAndKeepsWhatItCannotRead() throws Exception {
        api.ingest(Voyage.table(runner().sail(90, 12, 20)));
        try (var producer = new KafkaProducer<>(
                ReportTopic.ensure(SharedService.service().brokers(), "reports.detections", 1)
                        .clientSettings(),
                new StringSerializer(),
                new StringSerializer())) {
            Stream.of(
                            HEADER + plot("row", 5, 1_852, 0, ""),
                            "{\"type\":",
                            "{\"type\":\"Feature\",\"id\":\"json\",\"properties\":{\"timestamp\":1709295000,\"sensor\":\"SAR\"},\"geometry\":{\"type\":\"Point\",\"coordinates\":[0.1,0.1]}}")
                    .forEach(text -> assertThat(producer.send(new ProducerRecord<>("reports.detections", text)))
                            .succeedsWithin(Duration.ofSeconds(30)));
        }

        await().atMost(Duration.ofMinutes(1))
                .until(() -> verdicts().equals(Map.of("row", "211000001", "json", "dark")));
        assertThat(api.get("/api/rejections").body()).contains("bad-detection", "reports.detections/0");
    }

    @Test
    void aBadRowIsNamedAndTheCommandStoresTheOthers(@TempDir Path folder) throws Exception {
        String table =
                "Date;Time;Latitude;Longitude;Length (m)\n01.03.2024;13:10:00;0,1;0,2;44\n01.03.2024;soon;0,1;0,2;\n01.03.2024;13:10:00;0,3;0,2;long\n";
        assertThat(Api.problem(api.send("POST", "/api/detections", table), 400)
                        .get("detail")
                        .asText())
                .contains("Feature 2", "\"soon\"", "Feature 3", "length");
        assertThat(Api.problem(api.send("POST", "/api/detections", table.replace(";44", ";1,200")), 400)
                        .toString())
                .contains("thousands mark");
        assertThat(api.count("*", "?d a pel:Detection")).isZero();

        Cli run = SharedService.cli(
                "",
                "import",
                "detections",
                Files.writeString(folder.resolve("coast.csv"), table),
                "--timezone",
                "+01:00",
                "--accuracy",
                "40m");

        assertThat(run.exitCode()).isOne();
        assertThat(run.out()).isEqualTo("Imported 1 detection; 2 refused.\n  uncovered: 1\n");
        assertThat(
                        api.select(
                                "SELECT ?by ?time (xsd:integer(?accuracy) AS ?a) (xsd:integer(?length) AS ?l) { [] pel:bySensor ?by ; pel:hasDateTime ?time ; pel:hasAccuracy ?accuracy ; pel:hasObservedLength ?length }"))
                .containsExactly("coast 2024-03-01T12:10:00Z 40 44");
    }

    /**
     * Every five minutes a sensor sees all vessels, each between its two fixes, with noise. A tenth of them,
     * drawn by lot, send no AIS. The properties pelorus.seeds and pelorus.noise give more draws, and their figures.
     */
    @ParameterizedTest
    @CsvSource({"derived_northsea_2022-11-01_1h.csv.gz, 2, 3, 9", "solent_2016-01-12.csv, 3, 2, -1"})
    void onRealTrafficNineteenInTwentyAreRight(String file, int lon, int lat, int length) throws Exception {
        Recording recording = Recording.of(TestData.ais(file), lon, lat, length);
        SoftAssertions all = new SoftAssertions();
        for (String noise : System.getProperty("pelorus.noise", "10").split(",", -1)) {
            List<JsonNode> heard = new ArrayList<>();
            List<Boolean> raised = new ArrayList<>();
            for (int seed = 1; seed <= Integer.getInteger("pelorus.seeds", 1); seed++) {
                Random random = new Random(seed);
                Set<String> withheld = recording.tenth(random);
                SharedService.emptied().ingest(recording.without(withheld));
                send(recording.scenes(Integer.parseInt(noise), random));
                stored().values().stream()
                        .collect(Collectors.groupingBy(DetectionsTest::vesselOf))
                        .forEach((vessel, plots) -> {
                            if (withheld.contains(vessel)) {
                                raised.add(plots.stream().anyMatch(plot -> plot.has("alert")));
                            } else {
                                heard.addAll(plots);
                            }
                        });
            }
            double matched = share(heard, DetectionsTest::isRight);
            List<JsonNode> sure = heard.stream()
                    .filter(plot -> plot.path("confidence").asDouble() >= 0.9)
                    .toList();
            System.out.printf(
                    Locale.ROOT,
                    "%s, %s m: of %d detections of the others, %.3f matched rightly and %.3f dark; of %d sure matches, %.3f right; of %d withheld vessels, %.3f raised%n",
                    file,
                    noise,
                    heard.size(),
                    matched,
                    share(heard, plot -> plot.has("alert")),
                    sure.size(),
                    share(sure, DetectionsTest::isRight),
                    raised.size(),
                    share(raised, dark -> dark));
            all.assertThat(List.of(matched, share(raised, dark -> dark))).allMatch(share -> share >= 0.95);
        }
        all.assertAll();
    }

    private static boolean isRight(JsonNode plot) {
        return plot.path("mmsi").asLong() == Long.parseLong(vesselOf(plot));
    }

    private static String vesselOf(JsonNode plot) {
        return plot.get("id").asText().replaceFirst("/.*", "");
    }

    private static <T> double share(Collection<T> all, Predicate<T> test) {
        return (double) all.stream().filter(test).count() / all.size();
    }
}
