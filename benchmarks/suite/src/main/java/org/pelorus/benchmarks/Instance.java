package org.pelorus.benchmarks;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The service as the launcher starts it, with its own PostgreSQL and Kafka, and always in a heap of 1 GB. */
final class Instance implements AutoCloseable {
    private static final Pattern READY = Pattern.compile("Pelorus is ready at (http://[\\d.:]+)\\s");

    private final Bench bench;
    private final Process process;
    private final Endpoint http;
    private final String jdbcUrl;
    private final Connection database;
    private final Connection withoutWorkers;

    Instance(Bench bench, String name, String... flags) throws Exception {
        this.bench = bench;
        Path folder = bench.work().resolve(name);
        Path log = bench.work().resolve(name + ".log");
        List<String> command = new ArrayList<>(
                List.of(bench.launcher(), "serve", "--port=0", "--query-timeout=30m", "--data-dir=" + folder));
        command.addAll(List.of(flags));
        ProcessBuilder builder =
                new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile());
        builder.environment().merge("PELORUS_JAVA_OPTS", "-Xmx1g", (given, heap) -> heap + " " + given);
        process = builder.start();
        Matcher ready = READY.matcher("");
        while (!ready.reset(Files.readString(log)).find()) {
            Bench.check(process.isAlive(), "The service did not start: " + Files.readString(log));
            Thread.sleep(200);
        }
        http = new Endpoint(URI.create(ready.group(1)));
        jdbcUrl = Files.readString(folder.resolve("postgres/psql.env"))
                .strip()
                .replaceAll(
                        "export PGHOST=(\\S+) PGPORT=(\\S+) PGDATABASE=(\\S+) PGUSER=(\\S+) PGPASSWORD=(\\S+)",
                        "jdbc:postgresql://$1:$2/$3?user=$4&password=$5&currentSchema=pelorus,public");
        // Compiling costs most of these statements more than it saves.
        database = DriverManager.getConnection(jdbcUrl + "&options=-cjit=off");
        withoutWorkers =
                DriverManager.getConnection(jdbcUrl + "&options=-cjit=off%20-cmax_parallel_workers_per_gather=0");
    }

    static Instance fresh(Bench bench, String name, String... flags) throws Exception {
        Bench.delete(bench.work().resolve(name));
        return new Instance(bench, name, flags);
    }

    Endpoint http() {
        return http;
    }

    String jdbcUrl() {
        return jdbcUrl;
    }

    Connection database() {
        return database;
    }

    /** Runs one of the launcher's client commands against it. */
    String command(Object... arguments) throws IOException, InterruptedException {
        return bench.run(
                Stream.of(Stream.of(bench.launcher()), Stream.of(arguments), Stream.of("--url=" + http.address()))
                        .flatMap(words -> words.map(String::valueOf))
                        .toArray(String[]::new));
    }

    void execute(String sql) throws SQLException {
        try (Statement statement = database.createStatement()) {
            statement.execute(sql);
        }
    }

    Answer select(String sql) throws SQLException {
        return select(sql, database);
    }

    /** Without PostgreSQL's parallel workers, which suits some statements better. */
    Answer selectAlone(String sql) throws SQLException {
        return select(sql, withoutWorkers);
    }

    private static Answer select(String sql, Connection database) throws SQLException {
        List<List<String>> rows = new ArrayList<>();
        try (Statement statement = database.createStatement();
                ResultSet found = statement.executeQuery(sql)) {
            int columns = found.getMetaData().getColumnCount();
            while (found.next()) {
                List<String> row = new ArrayList<>();
                for (int column = 1; column <= columns; column++) {
                    row.add(requireNonNullElse(found.getString(column), ""));
                }
                rows.add(row);
            }
        }
        return new Answer(rows);
    }

    double number(String sql) throws SQLException {
        return select(sql).number();
    }

    /** What is left after a full collection. */
    long liveHeapMegabytes() throws IOException, InterruptedException {
        String histogram = bench.run(
                        Path.of(Bench.JAVA).resolveSibling("jcmd").toString(), "" + process.pid(), "GC.class_histogram")
                .strip();
        return Long.parseLong(histogram.substring(histogram.lastIndexOf(' ') + 1)) >> 20;
    }

    @Override
    public void close() throws SQLException {
        database.close();
        withoutWorkers.close();
        process.destroy();
        process.onExit().join();
    }
}
