package org.pelorus.server.cli;

import java.io.IOException;
import java.net.InetAddress;
import java.sql.SQLException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.pelorus.server.http.WebServer;
import org.pelorus.server.service.Service;
import org.pelorus.server.service.Settings;
import picocli.CommandLine;

/** Runs a service until the process is told to stop. */
final class Foreground {
    /** What a command does between the service's start and its first request. */
    interface Preparation {
        /** Gives what must be stopped before the service is. */
        AutoCloseable prepare(Service service) throws IOException, SQLException;
    }

    private Foreground() {}

    /** Never returns, but by a failure to start. */
    static int run(Settings settings, Terminal terminal, Preparation preparation, Function<String, String> advice)
            throws Exception {
        WebServer.checkAddress(settings.host(), settings.port());
        ServiceLog log = new ServiceLog(settings.needsDataDirectory());
        CountDownLatch stop = new CountDownLatch(1);
        CountDownLatch stopped = new CountDownLatch(1);
        try (Service service = Service.start(settings, directory -> {
                    log.alsoTo(directory.log());
                    terminal.say("Starting, with data in " + settings.dataDirectory() + " ...");
                });
                AutoCloseable prepared = preparation.prepare(service);
                WebServer web = WebServer.start(service)) {
            Runtime.getRuntime().addShutdownHook(new Thread(() -> stopAndWait(stop, stopped), "shutdown"));
            if (!InetAddress.getAllByName(settings.host())[0].isLoopbackAddress()) {
                terminal.say("Warning: there is no login. Anyone who can reach this address can read and add data.");
            }
            String urlOption = web.address().toString().equals(Client.DEFAULT_URL) ? "" : " --url " + web.address();
            terminal.print(
                    "Pelorus is ready at " + web.address() + "\n\n" + advice.apply(urlOption) + "\nCtrl-C stops it.");
            stop.await();
            terminal.say("Stopping ...");
        } finally {
            stopped.countDown();
        }
        return CommandLine.ExitCode.OK;
    }

    /** Being asked to stop is how a service is done, so the exit code is 0 and not the signal's. */
    private static void stopAndWait(CountDownLatch stop, CountDownLatch stopped) {
        boolean failedByItself = stopped.getCount() == 0;
        stop.countDown();
        try {
            if (stopped.await(1, TimeUnit.MINUTES) && !failedByItself) {
                Runtime.getRuntime().halt(CommandLine.ExitCode.OK);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** As the user typed it. */
    static String program() {
        return System.getProperty("pelorus.program", "pelorus");
    }
}
