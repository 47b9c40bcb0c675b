package org.pelorus.server.cli;

import org.pelorus.replay.Simulator;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** Which simulated fleet. */
final class FleetOptions {
    @Spec(Spec.Target.MIXEE)
    private CommandSpec command;

    @Option(names = "--vessels", paramLabel = "N", description = "How many simulated vessels. Default: 160.")
    private int vessels = 160;

    @Option(names = "--seed", paramLabel = "N", description = "The same seed gives the same traffic. Default: 1.")
    private long seed = 1;

    Simulator simulator(boolean events) {
        try {
            return new Simulator(seed, vessels, events);
        } catch (IllegalArgumentException e) {
            throw new ParameterException(command.commandLine(), e.getMessage(), e);
        }
    }
}
