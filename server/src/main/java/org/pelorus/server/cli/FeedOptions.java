package org.pelorus.server.cli;

import static org.pelorus.server.cli.SettingSources.SETTING;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pelorus.ingest.feed.FeedSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** The options of the feeds on a command line. {@link FeedSpec} gives the meanings. */
final class FeedOptions {
    @Spec(Spec.Target.MIXEE)
    private CommandSpec command;

    @Option(names = "--name", description = "Feeds: what /api/feeds calls it. Default: its address.")
    private @Nullable String name;

    @Option(names = "--header", paramLabel = "'NAME: VALUE'", description = "Feeds: a header for HTTP or WebSocket.")
    private List<String> headers = new ArrayList<>();

    @Option(names = "--subscribe", paramLabel = "TEXT", description = "Feeds: what to send once connected.")
    private @Nullable String subscription;

    @Option(
            names = "--api-key",
            descriptionKey = SETTING,
            paramLabel = "KEY",
            description = "Feeds: subscribe as aisstream wants it. Default: PELORUS_API_KEY.")
    private @Nullable String apiKey;

    @Option(
            names = "--bbox",
            paramLabel = "W,S,E,N",
            description = "Feeds: with --api-key, an area to subscribe to. Default: the world.")
    private List<String> boxes = new ArrayList<>();

    @Option(names = "--poll", paramLabel = "TIME", description = "Feeds: fetch an HTTP address this often.")
    private @Nullable String poll;

    @Option(
            names = "--silence",
            paramLabel = "TIME",
            description = "Feeds: connect again after so long without data. Default: 2m.")
    private @Nullable String silence;

    /** Refuses a wrong one as wrong usage. */
    List<FeedSpec> parse(List<String> addresses, Map<String, List<String>> reading) {
        if (name != null && addresses.size() != 1) {
            throw new ParameterException(command.commandLine(), "--name names one feed");
        }
        try {
            return addresses.stream()
                    .distinct()
                    .map(address -> FeedSpec.parse(option -> values(option, address, reading)))
                    .toList();
        } catch (IllegalArgumentException e) {
            throw new ParameterException(command.commandLine(), e.getMessage(), e);
        }
    }

    private List<String> values(String option, String address, Map<String, List<String>> reading) {
        return switch (option) {
            case "url" -> List.of(address);
            case "name" -> Stream.ofNullable(name).toList();
            case "header" -> headers;
            case "subscribe" -> Stream.ofNullable(subscription).toList();
            case "api-key" -> Stream.ofNullable(apiKey).toList();
            case "bbox" -> boxes;
            case "poll" -> Stream.ofNullable(poll).toList();
            case "silence" -> Stream.ofNullable(silence).toList();
            default -> reading.getOrDefault(option, List.of());
        };
    }
}
