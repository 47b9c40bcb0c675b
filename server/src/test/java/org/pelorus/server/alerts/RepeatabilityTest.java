package org.pelorus.server.alerts;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.pelorus.replay.Chart;
import org.pelorus.replay.Simulator;
import org.pelorus.server.Api;
import org.pelorus.server.OwnService;

class RepeatabilityTest {
    private static final Instant START = Instant.parse("2025-06-01T06:00:00Z");
    private static final Instant MIDDLE = START.plusSeconds(10_007);
    private static final Instant END = START.plus(Duration.ofHours(6));

    private final Simulator simulator = new Simulator(3, 10, true);

    private static OwnService charted(String name, int partitions) throws Exception {
        OwnService own = new OwnService(name, partitions, Map.of());
        own.api.send("POST", "/api/zones", Chart.zones().toString());
        own.api.send("POST", "/api/ports?source=simulator", Chart.ports().toString());
        return own;
    }

    /** The second run takes long enough for the chores to work on its parts in the background. */
    @Test
    void onePartitionAtOnceGivesWhatEightGiveAtAPaceAndAcrossARestart() throws Exception {
        List<String> expected;
        try (OwnService whole = charted("whole", 1)) {
            whole.api.ingest(simulator.stream(START, END).readAllBytes());
            expected = whole.sql(Outcome.query(true));
            assertThat(whole.sql("SELECT DISTINCT type FROM alert")).hasSizeGreaterThan(11);
        }
        try (OwnService first = charted("paced", 8)) {
            Api.json(first.api.post(
                    "/api/ingest?speed=600", simulator.stream(START, MIDDLE).readAllBytes()));
        }
        try (OwnService second = new OwnService("paced", 8, Map.of())) {
            Api.json(second.api.post(
                    "/api/ingest?speed=5000", simulator.stream(MIDDLE, END).readAllBytes()));
            assertThat(second.sql(Outcome.query(true))).containsExactlyInAnyOrderElementsOf(expected);
        }
    }
}
