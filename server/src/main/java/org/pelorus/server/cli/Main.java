package org.pelorus.server.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import org.pelorus.embedded.StartupException;
import org.pelorus.server.access.Secrets;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The {@code pelorus} command. It exits with 0 when done, 1 on failure and 2 on wrong usage. */
@Command(
        name = "pelorus",
        description = "Maritime situation awareness: AIS through Kafka into PostGIS, answered in SPARQL.",
        versionProvider = Main.Version.class,
        scope = ScopeType.INHERIT,
        sortOptions = false,
        usageHelpAutoWidth = true,
        abbreviateSynopsis = true,
        usageHelpWidth = 100,
        synopsisSubcommandLabel = "COMMAND")
public final class Main {
    private static final Map<String, Function<Terminal, Object>> COMMANDS = commands();

    // Picocli's own two are named by variables, which are not interpolated here.
    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = ScopeType.INHERIT,
            order = 1_000,
            description = "Show this help.")
    boolean help;

    @Option(
            names = {"-V", "--version"},
            versionHelp = true,
            description = "Show the version.")
    boolean version;

    private Main() {}

    private static Map<String, Function<Terminal, Object>> commands() {
        Map<String, Function<Terminal, Object>> commands = new LinkedHashMap<>();
        commands.put("demo", DemoCommand::new);
        commands.put("serve", ServeCommand::new);
        commands.put("ingest", IngestCommand::new);
        commands.put("query", QueryCommand::new);
        commands.put("update", UpdateCommand::new);
        commands.put("export", ExportCommand::new);
        commands.put("import", ImportCommand::create);
        commands.put("rule", RuleCommand::new);
        commands.put("reprocess", ReprocessCommand::new);
        commands.put("token", TokenCommand::new);
        commands.put("backup", BackupCommand::new);
        commands.put("restore", RestoreCommand::new);
        commands.put("decode", DecodeCommand::new);
        commands.put("simulate", SimulateCommand::new);
        commands.put("doctor", DoctorCommand::new);
        return commands;
    }

    public static void main(String[] arguments) {
        // Kafka's broker does not start in a Turkish locale, where "classic" in capitals has a dotted I.
        Locale.setDefault(Locale.ROOT);
        StopSignal.exit(run(Terminal.ofProcess(), arguments));
    }

    /** Gives the exit code. */
    public static int run(Terminal terminal, String... arguments) {
        CommandLine line = new CommandLine(new Main());
        // Setting up a command takes time that a short run would feel, so only the one that is named is set up.
        boolean named = arguments.length > 0 && COMMANDS.containsKey(arguments[0]);
        COMMANDS.forEach((name, command) -> {
            if (!named || name.equals(arguments[0])) {
                line.addSubcommand(name, command.apply(terminal));
            }
        });
        return configure(line, terminal.environment())
                .setOut(new PrintWriter(new OutputStreamWriter(terminal.out(), UTF_8), true))
                .setErr(new PrintWriter(new OutputStreamWriter(terminal.err(), UTF_8), true))
                .setParameterExceptionHandler((wrong, ignored) -> wrongUsage(wrong))
                .setExecutionExceptionHandler((failure, command, parsed) -> failed(failure, terminal))
                .execute(arguments);
    }

    /** No argument names a file of arguments, and no value is searched for variables. */
    static CommandLine configure(CommandLine line, Map<String, String> environment) {
        return line.setExpandAtFiles(false)
                .setInterpolateVariables(false)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .registerConverter(Duration.class, Quantities::duration)
                .setDefaultValueProvider(new SettingSources(environment));
    }

    private static int wrongUsage(ParameterException wrong) {
        CommandLine command = wrong.getCommandLine();
        if (String.valueOf(wrong.getMessage()).equals("Missing required subcommand")) {
            command.usage(command.getErr());
        } else {
            command.getErr().println(Secrets.hidden(String.valueOf(wrong.getMessage())));
            UnmatchedArgumentException.printSuggestions(wrong, command.getErr());
            command.getErr().println("See " + command.getCommandSpec().qualifiedName() + " --help.");
        }
        return ExitCode.USAGE;
    }

    private static int failed(Exception failure, Terminal terminal) throws Exception {
        if (!(failure instanceof IOException || failure instanceof StartupException)) {
            throw failure;
        }
        // The reader of a pipe has all that it wants, as head does.
        if ("Broken pipe".equals(failure.getMessage())) {
            return ExitCode.OK;
        }
        terminal.say(Secrets.hidden(Terminal.describe(failure)));
        return ExitCode.SOFTWARE;
    }

    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {
                "Pelorus " + requireNonNullElse(Main.class.getPackage().getImplementationVersion(), "(unpackaged)")
            };
        }
    }
}
