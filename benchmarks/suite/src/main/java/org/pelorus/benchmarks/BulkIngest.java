package org.pelorus.benchmarks;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.FutureTask;
import org.postgresql.PGConnection;
import org.postgresql.copy.CopyManager;

/** {@code pelorus ingest} into a new service, beside binary COPY of the rows that it made into the emptied tables. */
final class BulkIngest {
    private static final List<String> OF_WRITERS = List.of(
            "vessel",
            "vessel_position",
            "current_position",
            "vessel_history",
            "trajectory",
            "segment",
            "port_call",
            "zone_visit",
            "alert",
            "pelorus_internal.alert_event",
            "pelorus_internal.static_report",
            "pelorus_internal.checkpoint",
            "pelorus_internal.head",
            "pelorus_internal.sample");

    static final String STORED = "pelorus_positions_total{outcome=\"stored\"}";

    private BulkIngest() {}

    static void compare(Bench bench) throws Exception {
        Traffic.Recording recording = Archives.FLEET.write(bench, Traffic.START, bench.scaled(5_000_000));
        try (Instance service = Instance.fresh(bench, "ingest")) {
            Archives.FLEET.furnish(service, bench);
            FutureTask<Double> whole = new FutureTask<>(() -> Timings.of(() -> requireStored(recording, service)));
            double stored = Timings.of(() -> {
                new Thread(whole).start();
                while (!whole.isDone() && service.http().metric(STORED) < recording.positions()) {
                    Thread.sleep(500);
                }
            });
            double analysed = whole.get();
            double copied = 0;
            for (String table : OF_WRITERS) {
                copied += copyAgain(table, service, bench.work().resolve("rows.copy"));
            }
            double thousands = recording.positions() * 1000.0;
            Bench.report(
                    "Ingest of %,d positions: stored, with trajectories, 1,000 zones and one vessel's detectors"
                            .formatted(recording.positions()),
                    "%,.0f a second".formatted(thousands / stored),
                    "COPY: %,.0f a second, or %.2f×".formatted(thousands / copied, copied / stored),
                    "0.5×",
                    copied / stored >= 0.5);
            Bench.report(
                    "The same until pairs, gaps, lines and routine are done too",
                    "%,.0f a second".formatted(thousands / analysed),
                    "",
                    "",
                    true);
        }
    }

    static void requireStored(Traffic.Recording recording, Instance service) throws IOException, InterruptedException {
        String summary = service.command("ingest", "--json", recording.file());
        Bench.check(
                summary.contains("\"stored\":" + recording.positions() + ","),
                "Not all %d positions were stored: %s".formatted(recording.positions(), summary));
    }

    /** Gives the milliseconds that it took to load them. */
    private static double copyAgain(String table, Instance service, Path file) throws Exception {
        String columns = service.select(
                        "SELECT string_agg(attname, ', ') FROM pg_attribute WHERE attrelid = '%s'::regclass AND attnum > 0 AND attgenerated = ''"
                                .formatted(table))
                .rows()
                .get(0)
                .get(0);
        CopyManager copying = service.database().unwrap(PGConnection.class).getCopyAPI();
        long rows;
        try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file))) {
            rows = copying.copyOut("COPY (SELECT %s FROM %s) TO STDOUT (FORMAT binary)".formatted(columns, table), out);
        }
        service.execute("TRUNCATE " + table);
        service.execute("CHECKPOINT");
        try (InputStream in = Files.newInputStream(file)) {
            return Timings.of(() -> Bench.check(
                    copying.copyIn("COPY %s (%s) FROM STDIN (FORMAT binary)".formatted(table, columns), in) == rows,
                    "COPY lost rows of " + table));
        }
    }
}
