package org.pelorus.server.alerts;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.pelorus.alerts.log.AlertType;
import org.pelorus.replay.Chart;
import org.pelorus.replay.Fact;
import org.pelorus.replay.Simulator;
import org.pelorus.server.Api;
import org.pelorus.server.SharedService;

/**
 * Scores the detectors against what the simulator planted. {@code -Dpelorus.seeds=1001-1040} takes other seeds; the
 * table goes to {@code target/detector-scores.md}.
 */
class DetectorScoreTest {
    private static final Duration LENGTH = Duration.ofHours(9);

    /** What begins or ends nearer to an end of the run is not wholly in it, and is not scored. */
    private static final Duration MARGIN = Duration.ofMinutes(20);

    private static final Duration TOLERANCE = Duration.ofMinutes(7);

    /** By PostGIS, from the reported positions, in UTM. */
    private static final String CLOSEST = """
            SELECT ST_DistanceCPA(min(line) FILTER (WHERE mmsi = %1$s), min(line) FILTER (WHERE mmsi = %2$s))
            FROM (SELECT mmsi, ST_AsEWKT(ST_Transform(ST_SetSRID(ST_MakeLine(
                      ST_MakePointM(ST_X(geom), ST_Y(geom), epoch_ms(reported_at)) ORDER BY reported_at), 4326), 32632)) AS line
                  FROM vessel_position
                  WHERE mmsi IN (%1$s, %2$s) AND reported_at BETWEEN '%3$s' AND '%3$s'::timestamptz + interval '10 min'
                  GROUP BY mmsi) AS tracks""";

    private static final class Score {
        int planted;
        int found;
        int nearMisses;
        int alerts;
        final List<String> faults = new ArrayList<>();

        int right() {
            return alerts - (faults.size() - (planted - found));
        }
    }

    private final Map<String, Score> scores = new LinkedHashMap<>();

    @Test
    @Timeout(value = 1, unit = TimeUnit.HOURS)
    void everyDetectorFindsWhatIsPlantedAndLittleElse() throws Exception {
        // These need days of history, a rule, a sensor or a grid, and have tests of their own.
        EnumSet.complementOf(EnumSet.of(
                        AlertType.OFF_ROUTE, AlertType.RULE, AlertType.DARK_VESSEL, AlertType.ZONE_SEA_STATE))
                .forEach(type -> scores.put(type.label(), new Score()));
        String[] seeds = System.getProperty("pelorus.seeds", "101-104").split("-", -1);
        for (long seed = Long.parseLong(seeds[0]); seed <= Long.parseLong(seeds[1]); seed++) {
            score(seed);
        }
        StringBuilder table = new StringBuilder(
                "| Alert | Planted | Found | Near misses | Alerts | Right |\n|---|---|---|---|---|---|\n");
        scores.forEach((type, score) -> table.append("| `%s` | %s | %s | %s | %s | %s |\n"
                .formatted(type, score.planted, score.found, score.nearMisses, score.alerts, score.right())));
        scores.values()
                .forEach(score ->
                        score.faults.forEach(fault -> table.append("\n- ").append(fault)));
        Files.writeString(Path.of("target", "detector-scores.md"), table + "\n");
        assertThat(scores).allSatisfy((type, score) -> {
            assertThat(score.planted).isPositive();
            assertThat((double) score.found / score.planted)
                    .as("recall: " + score.faults)
                    .isGreaterThanOrEqualTo(0.95);
            assertThat((double) score.right() / score.alerts)
                    .as("precision: " + score.faults)
                    .isGreaterThanOrEqualTo(0.95);
        });
    }

    private void score(long seed) throws Exception {
        Api api = SharedService.emptied();
        api.send("POST", "/api/zones", Chart.zones().toString());
        api.send("POST", "/api/ports?source=simulator", Chart.ports().toString());
        Simulator simulator = new Simulator(seed, 20, true);
        Instant from = Instant.parse("2025-06-01T06:00:00Z");
        Instant until = from.plus(LENGTH);
        api.ingest(simulator.stream(from, until).readAllBytes());
        List<JsonNode> unexplained = api.alerts("");
        for (Fact fact : simulator.facts(from.minus(MARGIN), until)) {
            Score score = scores.get(fact.type());
            boolean whole =
                    fact.start().isAfter(from.plus(MARGIN)) && fact.end().isBefore(until.minus(MARGIN));
            Optional<JsonNode> alert = unexplained.stream()
                    .filter(one -> !fact.nearMiss() && matches(one, fact))
                    .findFirst();
            alert.ifPresent(unexplained::remove);
            if (whole && fact.nearMiss()) {
                score.nearMisses++;
            } else if (whole) {
                score.planted++;
                alert.ifPresentOrElse(
                        one -> {
                            score.found++;
                            score.alerts++;
                        },
                        () -> score.faults.add("seed " + seed + " missed " + fact));
            }
        }
        for (JsonNode alert : unexplained) {
            Score score = scores.get(alert.get("type").asText());
            score.alerts++;
            if (!isChanceCloseCall(alert)) {
                score.faults.add(
                        "seed %s raised at %s: %s".formatted(seed, alert.get("raisedAt"), alert.get("message")));
            }
        }
    }

    private static boolean matches(JsonNode alert, Fact fact) {
        Instant start = Instant.parse(alert.get("start").asText());
        return alert.get("type").asText().equals(fact.type())
                && alert.get("vessels")
                        .valueStream()
                        .map(JsonNode::asInt)
                        .toList()
                        .equals(fact.vessels())
                && start.isAfter(fact.start().minus(TOLERANCE))
                && start.isBefore(fact.end().plus(TOLERANCE));
    }

    /** The ordinary traffic takes no notice of itself, and so does come close. */
    private static boolean isChanceCloseCall(JsonNode alert) throws SQLException {
        return alert.get("type").asText().equals("collision-risk")
                && Double.parseDouble(SharedService.sql(CLOSEST.formatted(
                                        alert.at("/vessels/0").asInt(),
                                        alert.at("/vessels/1").asInt(),
                                        alert.get("start").asText()))
                                .get(0))
                        <= 150;
    }
}
