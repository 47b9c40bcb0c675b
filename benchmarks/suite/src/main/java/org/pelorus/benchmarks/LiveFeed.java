package org.pelorus.benchmarks;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.Objects.requireNonNull;

import java.io.BufferedReader;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.sql.SQLException;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.pelorus.embedded.Loopback;
import org.pelorus.ingest.nmea.SentenceWriter;
import org.pelorus.ingest.report.Report;

/** A service with every detector and shipped rule on, fed over TCP. */
final class LiveFeed implements AutoCloseable {
    private static final String RULES =
            "dark-arrival,ferry-on-usual-route,gap-then-encounter,long-stop-far-from-harbour,speeding-near-marina,tanker-stops-in-protected-area";
    private static final String UNDONE = """
            SELECT (SELECT count(*) FROM pelorus_internal.change) + (SELECT count(*) FROM pelorus_internal.rule_backlog) + count(*)
            FROM pelorus_internal.head_behind""";
    private static final int TICKS_A_SECOND = 200;
    private static final int TICKS_A_PROBE = 10;
    private static final int WARMING_SECONDS = 30;

    /** Six minutes' worth for 10,000 vessels, in which each has sent its static data. */
    private static final int EARLIER_POSITIONS = 300_000;

    /**
     * @param lags in milliseconds' worth of reports that were due and not stored, one for each second
     * @param analysisDelay the longest that a change waited for a chore, in seconds
     */
    record Outcome(Timings alertLatencies, List<Double> lags, int analysisDelay) {}

    private final Instance service;
    private final int port = Loopback.freePort();
    private final Traffic.Recording earlier;
    private final Traffic.Recording recording;
    private final int rate;
    private final long seconds;
    private long positions;
    private long reports;

    /** The rate counts reports of any kind. */
    LiveFeed(Bench bench, Traffic traffic, int rate, long seconds) throws Exception {
        this.rate = rate;
        this.seconds = seconds;
        earlier = traffic.write(bench, Traffic.START, EARLIER_POSITIONS);
        recording = traffic.write(bench, earlier.until(), rate * (seconds + WARMING_SECONDS));
        service = Instance.fresh(bench, "live", "--feed=tcp-listen://127.0.0.1:" + port, "--rule=" + RULES);
        traffic.furnish(service, bench);
        service.command("import", "zones", Files.writeString(bench.work().resolve("probes.geojson"), Probes.ZONE));
        Bench.say("Loading the fleet's first reports ...");
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
            Files.copy(earlier.file(), socket.getOutputStream());
        }
        while (service.http().metric(BulkIngest.STORED) < earlier.positions()) {
            Thread.sleep(500);
        }
        awaitAnalysed();
    }

    /** Until nothing is left that writers have put off, or that a chore or a rule has yet to look at. */
    void awaitAnalysed() throws SQLException, InterruptedException {
        while (service.number(UNDONE) > 0) {
            Answer failures =
                    service.select("SELECT name, failure FROM pelorus_internal.rule WHERE failure IS NOT NULL");
            Bench.check(failures.rows().isEmpty(), "Rules fail: " + failures.rows());
            Thread.sleep(2_000);
        }
    }

    Instance service() {
        return service;
    }

    /** The rate rises evenly while it warms up. The task is run when that is over. */
    Outcome run(Runnable atFullRate) throws Exception {
        Bench.say("Feeding %,d reports a second for %d s ...".formatted(rate, seconds));
        Probes probes = new Probes(service.http());
        long before = LagWatch.storedRecords(service);
        long start = System.nanoTime();
        int warming = WARMING_SECONDS * TICKS_A_SECOND;
        LagWatch lag =
                new LagWatch(service, rate, () -> before + due((System.nanoTime() - start) * TICKS_A_SECOND / 1e9));
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port);
                BufferedReader lines = Files.newBufferedReader(recording.file());
                lag) {
            socket.setTcpNoDelay(true);
            for (int tick = 1; tick <= warming + seconds * TICKS_A_SECOND; tick++) {
                long moment = start + tick * (1_000_000_000L / TICKS_A_SECOND);
                LockSupport.parkNanos(moment - System.nanoTime());
                StringBuilder text = new StringBuilder();
                String last = take(due(tick), lines, text);
                if (tick % TICKS_A_PROBE == 0 && !last.isEmpty()) {
                    long second = Long.parseLong(last.substring(last.indexOf("c:") + 2, last.indexOf('*')));
                    int added = probes.advance(
                            second, moment, tick > warming, new SentenceWriter(text, Report.SIMULATED_SOURCE));
                    reports += added;
                    positions += added;
                }
                socket.getOutputStream().write(text.toString().getBytes(US_ASCII));
                if (tick == warming) {
                    lag.start();
                    atFullRate.run();
                }
            }
        }
        while (LagWatch.storedRecords(service) < before + reports) {
            Thread.sleep(200);
        }
        Timings latencies = probes.latencies();
        requireWhole();
        return new Outcome(latencies, lag.lags(), lag.longestAnalysisDelay());
    }

    /** The number of reports by a tick. */
    private long due(double tick) {
        double elapsed = tick / TICKS_A_SECOND;
        return Math.round(rate
                * (elapsed < WARMING_SECONDS
                        ? elapsed * elapsed / WARMING_SECONDS / 2
                        : elapsed - WARMING_SECONDS / 2.0));
    }

    /** Adds whole reports until so many have been sent, and gives the last line. */
    private String take(long wanted, BufferedReader lines, StringBuilder text) throws IOException {
        String line = "";
        while (reports < wanted) {
            line = requireNonNull(lines.readLine());
            text.append(line).append("\r\n");
            reports += line.contains("!AIVDM,2,1,") ? 0 : 1;
            positions += Traffic.isPosition(line) ? 1 : 0;
        }
        return line;
    }

    private void requireWhole() throws SQLException {
        long stored = (long) service.number("SELECT count(*) FROM vessel_position") - earlier.positions();
        Bench.check(stored == positions, "%d positions were sent, and %d stored.".formatted(positions, stored));
    }

    @Override
    public void close() throws SQLException {
        service.close();
    }
}
