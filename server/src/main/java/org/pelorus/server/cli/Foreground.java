package org.pelorus.server.cli;

import java.io.IOException;
import java.sql.SQLException;
import java.util.function.Consumer;
import java.util.function.Function;
import org.pelorus.server.http.WebServer;
import org.pelorus.server.service.Duty;
import org.pelorus.server.service.Service;
import org.pelorus.server.service.Settings;
import org.slf4j.LoggerFactory;
import picocli.CommandLine;

/** Runs a service until the process is told to stop. */
final class Foreground {
    /** What a command does between the service's start and its first request. */
    interface Preparation {
        /** Gives what must be stopped before the service is. */
        AutoCloseable prepare(Service service) throws IOException, SQLException, InterruptedException;
    }

    private Foreground() {}

    static int run(Settings settings, Terminal terminal, Preparation preparation, Function<String, String> advice)
            throws Exception {
        WebServer.checkAddress(settings.host(), settings.port());
        ServiceLog log = new ServiceLog(
                settings.needsDataDirectory(), settings.operation().jsonLog());
        Thread.setDefaultUncaughtExceptionHandler(Foreground::threadDied);
        // A reader of JSON gets nothing else.
        Consumer<String> say =
                settings.operation().jsonLog() ? LoggerFactory.getLogger(Foreground.class)::info : terminal::say;

        try (Service service = Service.start(settings, directory -> {
                    log.alsoTo(directory.log());
                    say.accept("Starting, with data in " + settings.dataDirectory() + " ...");
                });
                AutoCloseable prepared = preparation.prepare(service);
                WebServer web = WebServer.start(service)) {

            if (settings.access().tls() == null && !AccessOptions.isLoopback(settings.host())) {
                say.accept(
                        "Warning: without --tls-certificate, or a proxy that has one, tokens cross the network in the clear.");
            }
            String urlOption = web.address().toString().equals(Client.DEFAULT_URL) ? "" : " --url " + web.address();
            String ready = "Pelorus is ready at " + web.address();
            StopSignal.await(() -> {
                if (settings.operation().jsonLog()) {
                    say.accept(ready);
                } else {
                    terminal.print(ready + "\n\n" + (service.has(Duty.QUERY) ? advice.apply(urlOption) + "\n" : "")
                            + "Ctrl-C stops it.");
                }
            });
            say.accept("Stopping ...");
        }
        return CommandLine.ExitCode.OK;
    }

    /**
     * A request or a rule that asks for too much memory at once fails alone. Where any other thread runs out, the
     * service would go on without it, so it ends, for its supervisor to start it again.
     */
    private static void threadDied(Thread thread, Throwable cause) {
        try {
            LoggerFactory.getLogger(Foreground.class)
                    .error("The thread {} has died: {}", thread.getName(), cause.toString(), cause);
        } finally {
            if (cause instanceof OutOfMemoryError) {
                Runtime.getRuntime().halt(CommandLine.ExitCode.SOFTWARE);
            }
        }
    }

    /** As the user typed it. */
    static String program() {
        return System.getProperty("pelorus.program", "pelorus");
    }
}
