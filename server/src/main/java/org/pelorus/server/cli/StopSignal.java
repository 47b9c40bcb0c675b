package org.pelorus.server.cli;

import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import picocli.CommandLine;

/**
 * Turns Ctrl-C or SIGTERM into an orderly end. That is how a long-running command is done, so its own exit code stands.
 */
final class StopSignal {
    private static final Duration LONGEST_STOP = Duration.ofMinutes(1);
    private static final CompletableFuture<Integer> EXIT_CODE = new CompletableFuture<>();

    private StopSignal() {}

    interface Announcement {
        void make() throws IOException;
    }

    /**
     * Returns when the process is told to stop, or the thread is interrupted. It is listening before it announces so.
     */
    static void await(Announcement announcement) throws IOException {
        CountDownLatch asked = new CountDownLatch(1);
        Thread hook = new Thread(
                () -> {
                    asked.countDown();
                    Runtime.getRuntime()
                            .halt(EXIT_CODE
                                    .completeOnTimeout(
                                            CommandLine.ExitCode.SOFTWARE, LONGEST_STOP.toSeconds(), TimeUnit.SECONDS)
                                    .join());
                },
                "shutdown");
        Runtime.getRuntime().addShutdownHook(hook);
        announcement.make();
        try {
            asked.await();
        } catch (InterruptedException stopped) {
            Runtime.getRuntime().removeShutdownHook(hook);
        }
    }

    static void exit(int code) {
        EXIT_CODE.complete(code);
        System.exit(code);
    }
}
