package org.pelorus.server.cli;

import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(description = "Run the service, with a private PostGIS and Kafka unless others are named.")
final class ServeCommand implements Callable<Integer> {
    private static final String ADVICE = """
            Open that address in a browser. Or, in another terminal, load a file of AIS and ask about it:
              %1$s ingest%2$s FILE
              %1$s query%2$s 'SELECT (COUNT(*) AS ?vessels) { ?vessel a pel:Vessel }'
            """;

    private final Terminal terminal;

    @Mixin
    private ServiceOptions options;

    ServeCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() throws Exception {
        return Foreground.run(
                options.settings(terminal, "data"),
                terminal,
                service -> () -> {},
                url -> ADVICE.formatted(Foreground.program(), url));
    }
}
