package org.pelorus.server.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;

/**
 * Finds a setting that no flag gave: {@code --data-dir} in the variable {@code PELORUS_DATA_DIR}, and failing that
 * under {@code data-dir} in the configuration file.
 */
final class SettingSources implements CommandLine.IDefaultValueProvider {
    /** The description key that marks an option as a setting, rather than a choice for one run. */
    static final String SETTING = "setting";

    private static final String CONFIG = "--config";

    private final Map<String, String> environment;
    private @Nullable ConfigFile file;

    SettingSources(Map<String, String> environment) {
        this.environment = environment;
    }

    @Override
    public @Nullable String defaultValue(ArgSpec argument) {
        if (!(argument instanceof OptionSpec option) || !option.descriptionKey().equals(SETTING)) {
            return null;
        }
        String variable = variable(option);
        if (variable != null) {
            return variable;
        }
        return option.longestName().equals(CONFIG)
                ? null
                : file(option.command()).value(key(option));
    }

    private ConfigFile file(CommandSpec command) {
        if (file == null) {
            OptionSpec option = command.findOption(CONFIG);
            String path = option == null
                    ? null
                    : option.getValue() != null ? option.getValue().toString() : variable(option);
            try {
                file = path == null ? ConfigFile.EMPTY : ConfigFile.read(Path.of(path), ServiceOptions.keys());
            } catch (IOException e) {
                throw new ParameterException(command.commandLine(), Terminal.describe(e), e);
            }
        }
        return file;
    }

    private @Nullable String variable(OptionSpec option) {
        String value =
                environment.get("PELORUS_" + key(option).replace('-', '_').toUpperCase(Locale.ROOT));
        return value == null || value.isEmpty() ? null : value;
    }

    static String key(OptionSpec option) {
        return option.longestName().substring("--".length());
    }
}
