package org.pelorus.server.cli;

import java.io.IOException;
import java.net.InetAddress;
import java.sql.SQLException;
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

    static int run(Settings settings, Terminal terminal, Preparation preparation, Function<String, String> advice)
            throws Exception {
        WebServer.checkAddress(settings.host(), settings.port());
        ServiceLog log = new ServiceLog(settings.needsDataDirectory());

        try (Service service = Service.start(settings, directory -> {
                    log.alsoTo(directory.log());
                    terminal.say("Starting, with data in " + settings.dataDirectory() + " ...");
                });
                AutoCloseable prepared = preparation.prepare(service);
                WebServer web = WebServer.start(service)) {

            if (!InetAddress.getAllByName(settings.host())[0].isLoopbackAddress()) {
                terminal.say("Warning: there is no login. Anyone who can reach this address can read and add data.");
            }
            String urlOption = web.address().toString().equals(Client.DEFAULT_URL) ? "" : " --url " + web.address();
            StopSignal.await(() -> terminal.print(
                    "Pelorus is ready at " + web.address() + "\n\n" + advice.apply(urlOption) + "\nCtrl-C stops it."));
            terminal.say("Stopping ...");
        }
        return CommandLine.ExitCode.OK;
    }

    /** As the user typed it. */
    static String program() {
        return System.getProperty("pelorus.program", "pelorus");
    }
}
