package org.pelorus.server.cli;

import java.util.List;
import java.util.Map;
import org.pelorus.ingest.format.Tally;
import org.pelorus.ingest.report.Rejection;
import picocli.CommandLine;

/**
 * Tells the user what became of each of several files. One that cannot be read fails the command and does not stop the
 * others; but a folder may hold files that are not AIS at all, as long as it holds one that is.
 */
final class Outcomes {
    private final Terminal terminal;
    private boolean anyRead;
    private boolean anyFailed;

    Outcomes(Terminal terminal) {
        this.terminal = terminal;
    }

    void read(InputFile file, Map<String, Long> rejected, List<Rejection> firstRejections, List<String> notes) {
        anyRead = true;
        notes.forEach(note -> terminal.say(file.name() + ": " + note));
        if (!rejected.isEmpty()) {
            long total = rejected.values().stream().mapToLong(Long::longValue).sum();
            terminal.say("%s: %s rejected (%s)%s"
                    .formatted(
                            file.name(),
                            Terminal.count(total, "line"),
                            Tally.describe(rejected),
                            total > firstRejections.size() ? ". The first:" : ":"));
            firstRejections.forEach(
                    one -> terminal.say("  %s:%s: %s".formatted(one.source(), one.line(), one.detail())));
        }
    }

    void unreadable(InputFile file, String message, boolean notAis) {
        boolean passedOver = notAis && file.inFolder();
        anyFailed |= !passedOver;
        terminal.say(passedOver ? message + " It is passed over." : message);
    }

    int exitCode() {
        return anyRead && !anyFailed ? CommandLine.ExitCode.OK : CommandLine.ExitCode.SOFTWARE;
    }
}
