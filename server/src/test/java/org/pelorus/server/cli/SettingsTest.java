package org.pelorus.server.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pelorus.alerts.delivery.WebhookSpec;
import org.pelorus.alerts.log.AlertThreshold;
import org.pelorus.federation.remote.EndpointSpec;
import org.pelorus.ingest.feed.FeedSpec;
import org.pelorus.server.Cli;
import org.pelorus.server.map.TileSource;
import org.pelorus.server.service.AlertSettings;
import org.pelorus.server.service.FederationSettings;
import org.pelorus.server.service.Settings;

class SettingsTest {
    @TempDir
    Path folder;

    @Test
    void aFlagBeatsAVariableWhichBeatsTheFileWhichBeatsTheDefault() throws Exception {
        Path file =
                Files.writeString(folder.resolve("pelorus.yaml"), "port: 1\nwriters: 1\nquery-timeout: 5m\nkafka:\n");
        Settings settings = ParsedSettings.of(
                Map.of(
                        "PELORUS_PORT",
                        "2",
                        "PELORUS_WRITERS",
                        "3",
                        "PELORUS_CONFIG",
                        file.toString(),
                        "HOME",
                        "/home/ais"),
                "--port",
                "4");
        assertThat(settings)
                .extracting(
                        Settings::port,
                        Settings::writers,
                        Settings::queryTimeout,
                        Settings::kafka,
                        Settings::dataDirectory)
                .containsExactly(4, 3, Duration.ofMinutes(5), null, Path.of("/home/ais/.local/share/pelorus/data"));
    }

    @Test
    void tilesAreReadyOnesOrAnAddressOfOneHost() throws Exception {
        Path file = Files.writeString(
                folder.resolve("pelorus.yaml"), "tiles: [OpenSeaMap, 'http://maps.example:81/t/{z}/{x}/{-y}?k=1']\n");
        assertThat(ParsedSettings.of(Map.of(), "--config", file.toString()).tiles())
                .map(TileSource::origin)
                .containsExactly("https://tiles.openseamap.org", "http://maps.example:81");
        for (String wrong : List.of("google", "https://a.example/{z}/{x}", "https://a;script-src*/{z}/{x}/{y}")) {
            assertThatThrownBy(() -> ParsedSettings.of(Map.of(), "--tiles", wrong))
                    .hasMessageContaining(wrong);
        }
    }

    @Test
    void aValueStaysTheTextThatWasWritten() throws Exception {
        Path file = Files.writeString(
                folder.resolve("pelorus.yaml"), "\uFEFFtopic: 010\r\ndb: jdbc:postgresql://h/d?password=a${b}%n\r\n");
        assertThat(ParsedSettings.of(Map.of(), "--config", file.toString()))
                .extracting(Settings::topic, Settings::database)
                .containsExactly("010", "jdbc:postgresql://h/d?password=a${b}%n");
    }

    @Test
    void endpointsAndRulesComeFromTheFileAndTheFlags() throws Exception {
        Files.writeString(
                Files.createDirectory(folder.resolve("rules")).resolve("big.swrl"),
                "# Severity: info\r\nTanker(?v) -> Alert(?v)");
        Path file = Files.writeString(folder.resolve("pelorus.yaml"), """
                rule: [rules, dark-arrival]
                services:
                  - {name: osm, url: qlever-osm, token: hush, max-size: 1MB}
                """);
        FederationSettings settings = ParsedSettings.of(
                        Map.of(),
                        "--config",
                        file.toString(),
                        "--allow-service",
                        "wikidata",
                        "--allow-service",
                        "HTTP://Example.org:80/a/../b")
                .federation();
        assertThat(settings.services().described())
                .map(String::valueOf)
                .containsExactly(
                        "<service:osm> (https://qlever.dev/api/osm-planet)",
                        "<service:wikidata> (https://query.wikidata.org/sparql)");
        assertThat(settings.services().described().get(0))
                .extracting(EndpointSpec::authorization, EndpointSpec::largestBytes, EndpointSpec::cache)
                .containsExactly("Bearer hush", 1L << 20, Duration.ofHours(1));
        assertThat(settings.services().prefixes()).map(String::valueOf).containsExactly("http://example.org/b");
        assertThat(settings.rules())
                .map(rule -> rule.name() + " " + rule.severity() + " " + rule.enabled())
                .containsExactly("big INFO true", "dark-arrival WARNING true");
    }

    @Test
    void feedsComeFromTheFileAndTheCommandLine() throws Exception {
        Path file = Files.writeString(folder.resolve("pelorus.yaml"), """
                feeds:
                  - udp://:10110
                  - name: stream
                    url: wss://127.0.0.1/v0/stream?token=secret
                    header: "X-Client: pelorus"
                    api-key: key
                    bbox: ["170,-10,-170,10"]
                    silence: 30s
                """);
        List<FeedSpec> feeds = ParsedSettings.of(
                        Map.of(), "--config", file.toString(), "--feed", "tcp://127.0.0.1:5631")
                .feeds();
        assertThat(feeds)
                .extracting(FeedSpec::name, FeedSpec::shownAddress)
                .containsExactly(
                        tuple("udp://127.0.0.1:10110", "udp://127.0.0.1:10110"),
                        tuple("stream", "wss://127.0.0.1/v0/stream"),
                        tuple("tcp://127.0.0.1:5631", "tcp://127.0.0.1:5631"));
        assertThat(feeds.get(1))
                .extracting(FeedSpec::headers, FeedSpec::silence, FeedSpec::subscription)
                .containsExactly(
                        Map.of("X-Client", "pelorus"),
                        Duration.ofSeconds(30),
                        "{\"APIKey\":\"key\",\"BoundingBoxes\":[[[-10.0,170.0],[10.0,180.0]],[[-10.0,-180.0],[10.0,-170.0]]]}");
    }

    @Test
    void thresholdsAndWebhooksComeFromTheFileAndTheFlags() throws Exception {
        Path file = Files.writeString(folder.resolve("pelorus.yaml"), """
                preset: satellite
                thresholds:
                  loitering.duration: 2h
                  collision-risk: {cpa: 0.2nm, tcpa: 8m}
                webhooks:
                  - {url: 'http://127.0.0.1:9/a', name: watch, types: [drifting, distress]}
                """);
        AlertSettings alerts = ParsedSettings.of(
                        Map.of("PELORUS_WEBHOOK_SECRET", "s"),
                        "--config",
                        file.toString(),
                        "--threshold",
                        "collision-risk.tcpa=7m",
                        "--webhook",
                        "http://127.0.0.1:9/b")
                .alerts();
        assertThat(Stream.of(
                                AlertThreshold.LOITERING_DURATION,
                                AlertThreshold.COLLISION_CPA,
                                AlertThreshold.COLLISION_TCPA,
                                AlertThreshold.ENCOUNTER_DURATION)
                        .map(threshold -> Math.round(alerts.thresholds().of(threshold))))
                .containsExactly(7_200_000L, 370L, 420_000L, 7_200_000L);
        assertThat(alerts.webhooks()).map(WebhookSpec::types).containsExactly(Set.of("drifting", "distress"), Set.of());
    }

    @Test
    void theManualHasEveryThresholdWithItsValues() throws Exception {
        String manual = Files.readString(Path.of(System.getProperty("pelorus.checkout"), "docs", "thresholds.md"));
        Map<String, String> satellite = ParsedSettings.of(Map.of("PELORUS_PRESET", "satellite"))
                .alerts()
                .thresholds()
                .asText();
        assertThat(ParsedSettings.of(Map.of()).alerts().thresholds().asText())
                .allSatisfy((key, coastal) ->
                        assertThat(manual).contains("| `%s` | %s | %s |".formatted(key, coastal, satellite.get(key))));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            thresholds: {stop.sped: 1}       | there are stop.speed
            thresholds: {stop.radius: far}   | stop.radius: 'far' is not a distance
            thresholds: {stop.speed: 3}      | must not be above stop.end-speed
            webhooks: [http://127.0.0.1:9/a] | line 1: A webhook needs a secret
            port: 1\\nprot: 2   | line 2: there is no setting "prot"
            port: 1\\nport: 2   | line 2: port is set twice
            port: [1, 2]        | line 1: expected a single value
            just words          | line 1: expected settings
            port: 1\\n\\thost: x | line 2
            port: many          | is not a port
            feeds: [ftp://h]    | line 1: a feed's address begins with
            feeds:\\n- uri: x   | line 2: there is no setting "uri"
            services: [dbpedia] | line 1: a service needs a url, unless it is one of qlever-osm, wikidata
            services: [{url: wikidata, timeout: soon}] | is not a duration
            services: [wikidata, wikidata] | Two services are called wikidata
            allow-service: example.org | --allow-service takes a URL
            """)
    void aMistakeInTheFileIsNamed(String yaml, String complaint) throws Exception {
        Cli run = Cli.run(
                "doctor", "--config", Files.writeString(folder.resolve("pelorus.yaml"), yaml.translateEscapes()));
        assertThat(run.err()).contains(complaint);
        assertThat(run.exitCode()).isEqualTo(2);
    }
}
