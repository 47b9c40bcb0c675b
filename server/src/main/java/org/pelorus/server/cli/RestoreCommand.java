package org.pelorus.server.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.pelorus.server.service.Backups;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(description = "Load a backup into a new data directory, or into an empty database.")
final class RestoreCommand implements Callable<Integer> {
    private final Terminal terminal;

    @Parameters(paramLabel = "FILE", description = "What backup wrote, with this release or an earlier one.")
    private Path file = Path.of("");

    @Mixin
    private StorageOptions storage;

    RestoreCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() throws IOException, InterruptedException {
        Backups.check(file);
        long vessels = storage.withDatabase(terminal, true, database -> Backups.restore(file, database));
        terminal.print("Restored " + Terminal.count(vessels, "vessel") + ", with all that belongs to them.");
        return CommandLine.ExitCode.OK;
    }
}
