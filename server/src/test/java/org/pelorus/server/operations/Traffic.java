package org.pelorus.server.operations;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.pelorus.replay.Chart;
import org.pelorus.replay.Simulator;
import org.pelorus.server.Api;
import org.pelorus.server.OwnService;
import org.pelorus.server.alerts.Outcome;

/** Four simulated hours with planted events, in parts, and what a service that is left in peace makes of them. */
final class Traffic {
    private static final Instant START = Instant.parse("2025-06-01T06:00:00Z");
    private static final Duration PART = Duration.ofMinutes(20);
    private static List<String> undisturbed;

    private Traffic() {}

    static List<byte[]> parts() throws IOException {
        Simulator simulator = new Simulator(5, 20, true);
        List<byte[]> parts = new ArrayList<>();
        for (int i = 0; i < 12; i++) {
            parts.add(simulator.stream(START.plus(PART.multipliedBy(i)), START.plus(PART.multipliedBy(i + 1)))
                    .readAllBytes());
        }
        return parts;
    }

    static void chart(Api api) throws Exception {
        assertThat(api.send("POST", "/api/zones", Chart.zones().toString()).statusCode())
                .isEqualTo(201);
        Api.json(api.send("POST", "/api/ports?source=simulator", Chart.ports().toString()));
    }

    static synchronized List<String> undisturbed() throws Exception {
        if (undisturbed == null) {
            try (OwnService own = OwnService.with("undisturbed")) {
                chart(own.api);
                ByteArrayOutputStream whole = new ByteArrayOutputStream();
                parts().forEach(whole::writeBytes);
                own.api.ingest(whole.toByteArray());
                assertThat(own.sql("SELECT DISTINCT type FROM alert")).hasSizeGreaterThan(8);
                undisturbed = own.sql(Outcome.query(false));
            }
        }
        return undisturbed;
    }
}
