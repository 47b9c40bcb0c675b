package org.pelorus.server.cli;

import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The kinds of reference data are its subcommands. */
@Command(description = "Load reference data: zones, ports or a layer.", synopsisSubcommandLabel = "KIND")
final class ImportCommand {
    private ImportCommand() {}

    static CommandLine create(Terminal terminal) {
        return new CommandLine(new ImportCommand())
                .addSubcommand("zones", new ImportZonesCommand(terminal))
                .addSubcommand("ports", new ImportPortsCommand(terminal))
                .addSubcommand("layer", new ImportLayerCommand(terminal));
    }
}
