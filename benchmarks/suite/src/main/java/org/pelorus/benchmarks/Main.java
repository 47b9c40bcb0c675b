package org.pelorus.benchmarks;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Runs the comparisons, and prints their figures as a Markdown table. A difference between two answers ends the run. */
@Command(
        name = "benchmarks/run",
        description = "Measure Pelorus beside its peers. All of it takes about an hour and 30 GB.")
public final class Main implements Callable<Integer> {
    enum Part {
        DECODE,
        INGEST,
        LIVE,
        FLEET,
        ALERTS,
        PICTURE,
        QUERIES,
        REAL,
        JENA,
        ONTOP,
        MEMORY,
        DISK,
        TABLE,
        STATEMENTS,
        HISTORY
    }

    @Parameters(paramLabel = "PART", description = "Any of: ${COMPLETION-CANDIDATES}. Default: all.")
    private Set<Part> parts = EnumSet.noneOf(Part.class);

    @Option(names = "--scale", description = "The share of the full sizes and durations, for a quick look. Default: 1.")
    private double scale = 1;

    @Option(
            names = "--keep",
            paramLabel = "DIR",
            description = "Keep the inputs, databases and logs there, and use those that it has.")
    private @Nullable Path kept;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Show this help.")
    @SuppressWarnings("unused") // Read by picocli.
    private boolean help;

    public static void main(String[] arguments) {
        ((ch.qos.logback.classic.Logger) LoggerFactory.getLogger(Logger.ROOT_LOGGER_NAME))
                .setLevel(ch.qos.logback.classic.Level.ERROR);
        Locale.setDefault(Locale.ROOT);
        Runtime.getRuntime()
                .addShutdownHook(
                        new Thread(() -> ProcessHandle.current().children().forEach(ProcessHandle::destroy)));
        System.exit(new CommandLine(new Main())
                .setCaseInsensitiveEnumValuesAllowed(true)
                .execute(arguments));
    }

    @Override
    public Integer call() throws Exception {
        Path work = kept == null
                ? Files.createTempDirectory("pelorus-benchmarks")
                : Files.createDirectories(kept.toAbsolutePath());
        Bench bench = new Bench(Path.of(System.getProperty("pelorus.checkout")), work, scale);
        System.out.println("| Work | Pelorus | Beside | Target | Met |\n|---|---|---|---|---|");
        try (Archives archives = new Archives(bench)) {
            for (Part part : parts.isEmpty() ? EnumSet.allOf(Part.class) : EnumSet.copyOf(parts)) {
                run(part, bench, archives);
            }
        } finally {
            if (kept == null) {
                Bench.delete(work);
            }
        }
        return CommandLine.ExitCode.OK;
    }

    private static void run(Part part, Bench bench, Archives archives) throws Exception {
        switch (part) {
            case DECODE -> Decoding.compare(bench);
            case INGEST -> BulkIngest.compare(bench);
            case LIVE -> LiveRuns.atFullRate(bench);
            case FLEET -> LiveRuns.withLargeFleet(bench);
            case ALERTS -> LiveRuns.withoutWatchers(bench);
            case PICTURE -> LiveRuns.withWatchers(bench);
            case QUERIES -> HandSql.compare("10 million positions", archives.large());
            case REAL -> {
                if (bench.hasRealData()) {
                    HandSql.compare("real North Sea file", archives.real());
                }
            }
            case JENA -> Jena.compare(bench, archives.small());
            case ONTOP -> StockOntop.compare(bench, archives.small());
            case MEMORY -> HandSql.compareLargeResult(bench, archives.large());
            case DISK -> Disk.measure(archives.large());
            case TABLE -> WebTable.measure(bench);
            case STATEMENTS -> Statements.compare(bench);
            case HISTORY -> {
                History.compare(bench, archives.small(), archives.large());
                archives.discard();
            }
        }
    }
}
