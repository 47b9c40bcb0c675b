package org.pelorus.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.URLEncoder;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.concurrent.atomic.AtomicInteger;

/** SPARQL over HTTP beside hand-written SQL through JDBC. */
final class HandSql {
    private static final int WARMING_ROUNDS = 50;
    private static final AtomicInteger VARIANTS = new AtomicInteger();

    private HandSql() {}

    static void compare(String data, Archives.Archive archive) throws Exception {
        Instance service = archive.service();
        Constants constants = archive.constants();
        warm(archive);
        for (Question question : Question.all()) {
            String sparql = constants.fill(question.sparql());
            String sql = constants.fill(question.sql());
            Answer answer = service.http().answer(sparql);
            answer.requireSame(service.select(sql), question.name());
            double[] millis = Timings.sideBySide(
                    () -> service.http().ask(sparql),
                    () -> service.select(sql),
                    () -> service.http().ask(constants.fill(question.sparql(), VARIANTS.incrementAndGet())),
                    () -> service.selectAlone(sql));
            millis[1] = Math.min(millis[1], millis[3]);
            Bench.report(
                    "%s (%s; rows: %,d)"
                            .formatted(question.name(), data, answer.rows().size()),
                    "%s; fresh %s".formatted(Timings.text(millis[0]), Timings.text(millis[2])),
                    "SQL: %s, or %.2f×".formatted(Timings.text(millis[1]), millis[0] / millis[1]),
                    "1.2× + 10 ms; fresh + 30 ms",
                    millis[0] <= 1.2 * millis[1] + 10 && millis[2] < millis[0] + 30);
        }
    }

    /** Lets the JVM compile the translator, as it has in a service that is in use. The database hardly works for these. */
    static void warm(Archives.Archive archive) throws IOException {
        for (int round = 0; round < WARMING_ROUNDS; round++) {
            for (Question question : Question.all()) {
                String sparql = archive.constants().fill(question.sparql(), VARIANTS.incrementAndGet());
                Endpoint.drain(
                        archive.service().http().get("/sparql?explain=true&query=" + URLEncoder.encode(sparql, UTF_8)));
            }
        }
    }

    static void compareLargeResult(Bench bench, Archives.Archive archive) throws Exception {
        Instance service = archive.service();
        long rows = bench.scaled(5_000_000);
        String sparql =
                "SELECT ?vessel ?time ?wkt { ?vessel pel:hasLocation [ pel:hasDateTime ?time ; geo:hasGeometry/geo:asWKT ?wkt ] } LIMIT "
                        + rows;
        double ours = Timings.of(() -> {
            try (BufferedReader csv =
                    new BufferedReader(new InputStreamReader(service.http().query(sparql, "text/csv"), UTF_8))) {
                Bench.check(csv.lines().count() == rows + 1, "The large result is not whole.");
            }
        });
        double theirs = Timings.of(() -> readAll(
                service.database(), "SELECT mmsi, reported_at, ST_AsText(geom) FROM vessel_position LIMIT " + rows));
        Bench.report(
                "A result of %,d rows as CSV".formatted(rows),
                Timings.text(ours) + ", in a heap of 1 GB",
                "SQL: %s, or %.1f×".formatted(Timings.text(theirs), ours / theirs),
                "In 1 GB",
                true);
    }

    private static void readAll(Connection database, String sql) throws SQLException {
        database.setAutoCommit(false);
        try (Statement statement = database.createStatement()) {
            statement.setFetchSize(10_000);
            try (ResultSet rows = statement.executeQuery(sql)) {
                int columns = rows.getMetaData().getColumnCount();
                while (rows.next()) {
                    for (int column = 1; column <= columns; column++) {
                        rows.getString(column);
                    }
                }
            }
        } finally {
            database.setAutoCommit(true);
        }
    }
}
