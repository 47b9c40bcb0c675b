package org.pelorus.server.cli;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.net.http.HttpRequest;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import me.tongfei.progressbar.ConsoleProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;
import org.pelorus.ingest.feed.FeedSpec;
import org.pelorus.ingest.format.Tally;
import org.pelorus.ingest.report.Rejection;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(description = "Send AIS to the service. For files, it returns once they are stored; feeds run until Ctrl-C.")
final class IngestCommand implements Callable<Integer> {
    /** The service's answer to an upload. */
    record Summary(
            String format,
            long lines,
            long vessels,
            long stored,
            long duplicates,
            Map<String, Long> rejected,
            Map<String, Long> skipped,
            List<Rejection> firstRejections,
            List<String> notes) {}

    private final Terminal terminal;

    @Spec
    private CommandSpec command;

    @Parameters(
            arity = "1..*",
            paramLabel = "SOURCE",
            description = "Files, folders, - for standard input, or feeds: tcp://, "
                    + "tcp-listen://, udp://, ws(s)://, http(s)://, kafka://.")
    private List<String> sources = new ArrayList<>();

    @Option(
            names = "--speed",
            paramLabel = "N",
            description = "Replay at N times real time. Default: as fast as it goes.")
    private @Nullable Double speed;

    @Option(names = "--json", description = "Print one line of JSON for each file.")
    private boolean json;

    @Mixin
    private ReadingOptions reading;

    @Mixin
    private FeedOptions feeds;

    @Mixin
    private Client client;

    IngestCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() throws IOException {
        reading.parse();
        if (speed != null && !(speed > 0 && Double.isFinite(speed))) {
            throw new ParameterException(command.commandLine(), "--speed takes a number above 0");
        }
        List<FeedSpec> live =
                feeds.parse(sources.stream().filter(FeedSpec::isAddress).toList(), reading.given());
        List<InputFile> files = InputFile.expand(
                sources.stream().filter(source -> !FeedSpec.isAddress(source)).toList());
        int exitCode = files.isEmpty() ? CommandLine.ExitCode.OK : store(files);
        return live.isEmpty() ? exitCode : Math.max(exitCode, relay(live));
    }

    private int relay(List<FeedSpec> live) throws IOException {
        client.json(client.request("/api/feeds", Map.of()));
        List<FeedRelay> relays =
                live.stream().map(spec -> new FeedRelay(spec, client, terminal)).toList();
        StopSignal.await(() -> terminal.say("Sending to " + client.url() + " until Ctrl-C."));
        int exitCode = CommandLine.ExitCode.OK;
        for (FeedRelay relay : relays) {
            try {
                relay.close();
            } catch (IOException e) {
                terminal.say(String.valueOf(e.getMessage()));
                exitCode = CommandLine.ExitCode.SOFTWARE;
            }
        }
        return exitCode;
    }

    private int store(List<InputFile> files) throws IOException {
        long largest = client.json(client.request("/api/ingest", Map.of()))
                .path("maxUploadBytes")
                .asLong(Long.MAX_VALUE);
        Outcomes outcomes = new Outcomes(terminal);
        for (InputFile file : files) {
            if (file.size() > largest) {
                outcomes.unreadable(
                        file,
                        ("%s is larger than the %s that the service takes; compress or"
                                        + " split it, or raise its --max-upload.")
                                .formatted(file.name(), Terminal.count(largest, "byte")),
                        false);
                continue;
            }
            try {
                JsonNode answer = upload(file);
                Summary summary = Client.JSON.treeToValue(answer, Summary.class);
                terminal.print(json ? answer.toString() : Terminal.harmless(sentence(file, summary)));
                outcomes.read(file, summary.rejected, summary.firstRejections, summary.notes);
            } catch (Client.Refusal refusal) {
                if (refusal.status() >= 500) {
                    throw refusal;
                }
                outcomes.unreadable(
                        file,
                        String.valueOf(refusal.getMessage()),
                        refusal.problem().path("notAis").asBoolean());
            }
        }
        return outcomes.exitCode();
    }

    private JsonNode upload(InputFile file) throws IOException {
        Map<String, List<String>> parameters = new TreeMap<>(reading.given());
        parameters.put("name", List.of(file.name()));
        parameters.put("speed", Stream.ofNullable(speed).map(String::valueOf).toList());
        try (InputStream in = withProgress(file)) {
            return client.json(client.request("/api/ingest", parameters)
                    .header("Content-Type", "application/octet-stream")
                    .POST(HttpRequest.BodyPublishers.fromPublisher(new StreamBody(in))));
        }
    }

    private InputStream withProgress(InputFile file) throws IOException {
        InputStream in = file.open(terminal);
        if (!terminal.interactive() || file.size() <= 0) {
            return in;
        }
        boolean large = file.size() > 10 << 20;
        return ProgressBar.wrap(
                in,
                new ProgressBarBuilder()
                        .setTaskName(Terminal.harmless(
                                String.valueOf(requireNonNull(file.path()).getFileName())))
                        .setInitialMax(file.size())
                        .setUnit(large ? " MB" : " kB", large ? 1 << 20 : 1 << 10)
                        .setStyle(ProgressBarStyle.ASCII)
                        .setUpdateIntervalMillis(200)
                        .setConsumer(new ConsoleProgressBarConsumer(terminal.err(), 79))
                        .clearDisplayOnFinish());
    }

    private static String sentence(InputFile file, Summary summary) {
        return "%s (%s, %s): %s stored, %s, %s%s."
                .formatted(
                        file.name(),
                        summary.format,
                        Terminal.count(summary.lines, "line"),
                        Terminal.count(summary.stored, "position"),
                        Terminal.count(summary.duplicates, "duplicate"),
                        Terminal.count(summary.vessels, "vessel"),
                        summary.skipped.isEmpty() ? "" : "; passed over " + Tally.describe(summary.skipped));
    }
}
