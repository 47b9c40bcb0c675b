package org.pelorus.server.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.pelorus.server.service.Backups;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(description = "Write the whole database to a file, as it is at one moment. The service may keep running.")
final class BackupCommand implements Callable<Integer> {
    private final Terminal terminal;

    @Parameters(
            paramLabel = "FILE",
            description = "In the custom format of pg_dump. It is replaced only by a whole backup.")
    private Path file = Path.of("");

    @Mixin
    private StorageOptions storage;

    BackupCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() throws IOException, InterruptedException {
        long bytes = storage.withDatabase(terminal, false, database -> Backups.write(database, file));
        terminal.print("Wrote %s to %s.".formatted(Terminal.count(bytes, "byte"), file));
        return CommandLine.ExitCode.OK;
    }
}
