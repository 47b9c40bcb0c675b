package org.pelorus.embedded;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** A PostgreSQL server that an earlier run left on a cluster, still running or only named in its lock file. */
final class LeftoverServer {
    private static final Duration PATIENCE = Duration.ofSeconds(60);

    /** The lock file's start time and the system's are taken at different moments and by different clocks. */
    private static final Duration START_TOLERANCE = Duration.ofSeconds(10);

    private LeftoverServer() {}

    static void stop(Path cluster) throws IOException, InterruptedException {
        Path lockFile = cluster.resolve("postmaster.pid");
        List<String> lines;
        try {
            lines = Files.readAllLines(lockFile, ISO_8859_1);
        } catch (NoSuchFileException stoppedCleanly) {
            return;
        }
        if (lines.size() < 3 || !lines.get(0).matches("\\d+") || !lines.get(2).matches("\\d+")) {
            Files.deleteIfExists(lockFile);
            return;
        }
        Optional<ProcessHandle> named = ProcessHandle.of(Long.parseLong(lines.get(0)));
        if (named.isEmpty()) {
            // PostgreSQL clears the file itself, once it has made sure that no backend outlived the server.
            return;
        }
        Instant started = Instant.ofEpochSecond(Long.parseLong(lines.get(2)));
        if (isServer(named.get(), started)) {
            Programs.output("sh", "-c", "kill -INT " + named.get().pid());
        }
        Instant deadline = Instant.now().plus(PATIENCE);
        while (isServer(named.get(), started)) {
            if (Instant.now().isAfter(deadline)) {
                throw new StartupException("An earlier PostgreSQL (process %s) still runs on %s and does not stop."
                        .formatted(lines.get(0), cluster));
            }
            Thread.sleep(50);
        }
        // The number may now be a zombie's or another program's, and PostgreSQL would take either for a rival.
        Files.deleteIfExists(lockFile);
    }

    private static boolean isServer(ProcessHandle process, Instant started) {
        ProcessHandle.Info info = process.info();
        return process.isAlive()
                && info.commandLine().filter(line -> line.contains("postgres")).isPresent()
                && info.startInstant()
                        .filter(start -> Duration.between(start, started).abs().compareTo(START_TOLERANCE) < 0)
                        .isPresent();
    }
}
