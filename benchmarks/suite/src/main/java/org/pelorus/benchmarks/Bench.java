package org.pelorus.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.Stream;

/**
 * Where a run finds and leaves its files.
 *
 * @param scale the share of the full sizes and durations
 */
record Bench(Path checkout, Path work, double scale) {
    static final String JAVA =
            Path.of(System.getProperty("java.home"), "bin", "java").toString();

    long scaled(long full) {
        return Math.max(1, Math.round(full * scale));
    }

    String launcher() {
        return checkout.resolve("pelorus").toString();
    }

    /** Says so where it has none. */
    boolean hasRealData() {
        if (System.getenv("PELORUS_TEST_DATA") == null) {
            say("PELORUS_TEST_DATA is not set, so a comparison on real files is left out.");
            return false;
        }
        return true;
    }

    Path real(String name) {
        return Path.of(System.getenv("PELORUS_TEST_DATA"), "data", name).toAbsolutePath();
    }

    /** Runs a program in the work folder, and gives what it printed. */
    String run(String... command) throws IOException, InterruptedException {
        Process process = new ProcessBuilder(command)
                .directory(work.toFile())
                .redirectErrorStream(true)
                .start();
        String printed = new String(process.getInputStream().readAllBytes(), UTF_8);
        check(process.waitFor() == 0, String.join(" ", command) + " failed: " + printed);
        return printed;
    }

    static String resource(String name) throws IOException {
        try (InputStream in = Bench.class.getResourceAsStream(name)) {
            return new String(in.readAllBytes(), UTF_8);
        }
    }

    static void delete(Path folder) throws IOException {
        if (Files.exists(folder)) {
            try (Stream<Path> files = Files.walk(folder)) {
                for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                    Files.delete(file);
                }
            }
        }
    }

    static void say(String progress) {
        System.err.println(progress);
    }

    /** A row of the table. */
    static void report(String work, String ours, String beside, String target, boolean met) {
        System.out.printf(
                "| %s | %s | %s | %s | %s |%n",
                work, ours, beside, target, target.isEmpty() ? "" : met ? "yes" : "**no**");
    }

    static void check(boolean holds, String otherwise) {
        if (!holds) {
            throw new IllegalStateException(otherwise);
        }
    }
}
