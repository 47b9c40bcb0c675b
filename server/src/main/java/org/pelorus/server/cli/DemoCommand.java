package org.pelorus.server.cli;

import java.time.Duration;
import java.util.concurrent.Callable;
import org.pelorus.replay.Simulator;
import org.pelorus.server.service.DemoTraffic;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(description = "Run the service with simulated traffic, zones and ports in the German Bight.")
final class DemoCommand implements Callable<Integer> {
    private static final String ADVICE = """
            Open that address in a browser; all its traffic is simulated. Or, in another terminal, ask for the fastest vessels:
              %s query%s '
                SELECT ?name ?knots ?wkt {
                  ?vessel pel:hasName ?name ; pel:hasCurrentLocation ?now .
                  ?now pel:hasSpeed ?knots ; geo:hasGeometry/geo:asWKT ?wkt
                } ORDER BY DESC(?knots) LIMIT 5'
            """;

    private final Terminal terminal;

    @Mixin
    private FleetOptions fleet;

    @Option(names = "--history", paramLabel = "TIME", description = "How much of the past to load first. Default: 3h.")
    private Duration history = Duration.ofHours(3);

    @Mixin
    private ServiceOptions options;

    DemoCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() throws Exception {
        Simulator simulator = fleet.simulator(true).withRegulars();
        Foreground.Preparation simulate = service -> {
            terminal.say("Loading simulated history ...");
            DemoTraffic traffic = new DemoTraffic(service, simulator, history);
            traffic.chart();
            traffic.catchUp();
            traffic.runLive();
            return traffic;
        };
        return Foreground.run(
                options.settings(terminal, "demo"),
                terminal,
                simulate,
                url -> ADVICE.formatted(Foreground.program(), url));
    }
}
