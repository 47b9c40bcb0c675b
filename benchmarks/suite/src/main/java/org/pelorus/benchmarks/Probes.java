package org.pelorus.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.pelorus.ingest.message.AisField;
import org.pelorus.ingest.message.Layout;
import org.pelorus.ingest.message.MessageBuilder;
import org.pelorus.ingest.message.MessageMeaning;
import org.pelorus.ingest.message.Payload;
import org.pelorus.ingest.nmea.SentenceWriter;

/**
 * Vessels that each report once outside a closed zone and once inside, far from all other traffic. Each is timed from
 * when its second report was due to be sent until its alert is read from the event stream.
 */
final class Probes {
    static final String ZONE = """
            {"type": "Feature", "properties": {"name": "Probes", "noEntry": true}, "geometry": {"type": "Polygon",
             "coordinates": [[[-80, -60], [80, -60], [80, -59], [-80, -59], [-80, -60]]]}}""";
    private static final int FIRST_MMSI = 636_000_000;
    private static final int IN_A_ROW = 15_000;

    /** So many others set out between a probe's two reports. */
    private static final int LEAD = 40;

    private final Map<String, Long> due = new ConcurrentHashMap<>();
    private final Map<Integer, Long> setOut = new HashMap<>();
    private final Timings latencies = new Timings();
    private int next;

    Probes(Endpoint service) throws IOException {
        BufferedReader stream =
                new BufferedReader(new InputStreamReader(service.get("/api/stream?events=alert"), UTF_8));
        Thread reader = new Thread(() -> listen(stream));
        reader.setDaemon(true);
        reader.start();
    }

    private void listen(BufferedReader stream) {
        try (stream) {
            for (String line = stream.readLine(); line != null; line = stream.readLine()) {
                int vessels = line.indexOf("\"vessels\":[\"") + 12;
                Long since = line.contains("\"type\":\"zone-entry\"")
                        ? due.remove(line.substring(vessels, vessels + 9))
                        : null;
                if (since != null) {
                    latencies.add((System.nanoTime() - since) / 1e6);
                }
            }
        } catch (IOException e) {
            Bench.say("The event stream has ended: " + e.getMessage());
        }
    }

    /** Writes the first report of one and the second of another, and gives the number of reports. */
    int advance(long epochSecond, long dueNanos, boolean timed, SentenceWriter out) {
        setOut.put(next, epochSecond);
        out.write(epochSecond - 10, fix(next, -60.0002));
        int entering = next++ - LEAD;
        Long second = setOut.remove(entering);
        if (second == null) {
            return 1;
        }
        if (timed) {
            due.put(Integer.toString(FIRST_MMSI + entering), dueNanos);
        }
        out.write(second, fix(entering, -59.9998));
        return 2;
    }

    private static Payload fix(int probe, double lat) {
        return new MessageBuilder(Layout.CLASS_A_POSITION, 1, FIRST_MMSI + probe)
                .set(AisField.LON, Math.round((-75 + 0.01 * (probe % IN_A_ROW)) * MessageMeaning.UNITS_PER_DEGREE))
                .set(AisField.LAT, Math.round(lat * MessageMeaning.UNITS_PER_DEGREE))
                .set(AisField.SPEED, 86)
                .set(AisField.SECOND, 60)
                .build();
    }

    /** Waits for the last alerts, none of which may be missing. */
    Timings latencies() throws InterruptedException {
        for (int waited = 0; !due.isEmpty(); waited++) {
            Bench.check(waited < 600, due.size() + " probes raised no alert.");
            Thread.sleep(100);
        }
        return latencies;
    }
}
