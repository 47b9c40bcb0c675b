package org.pelorus.server.cli;

import java.util.Map;
import org.pelorus.server.service.Settings;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** The settings that serve would have. */
@Command
public final class ParsedSettings {
    @Mixin
    private ServiceOptions options;

    public static Settings of(Map<String, String> environment, String... arguments) {
        ParsedSettings command = new ParsedSettings();
        Main.configure(new CommandLine(command), environment).parseArgs(arguments);
        return command.options.settings(new Terminal(null, null, null, environment, false), "data");
    }
}
