package org.pelorus.server.cli;

import static org.pelorus.server.cli.SettingSources.SETTING;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pelorus.embedded.Loopback;
import org.pelorus.ingest.feed.FeedSpec;
import org.pelorus.server.map.TileSource;
import org.pelorus.server.service.AlertSettings;
import org.pelorus.server.service.Settings;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** The settings of a service. Each is also a PELORUS_* variable and a key in the configuration file. */
final class ServiceOptions {
    @Option(
            names = "--port",
            descriptionKey = SETTING,
            converter = Quantities.Port.class,
            description = "For HTTP; 0 takes a free one. Default: 8080.")
    private int port = 8080;

    @Option(names = "--host", descriptionKey = SETTING, description = "The address to listen on. Default: 127.0.0.1.")
    private String host = Loopback.HOST;

    @Mixin
    private StorageOptions storage;

    @Option(
            names = "--db-reader",
            descriptionKey = SETTING,
            paramLabel = "JDBC_URL",
            description = "With --db: a login of its own for queries, which may be on a read replica.")
    private @Nullable String databaseReader;

    @Option(
            names = "--kafka",
            descriptionKey = SETTING,
            paramLabel = "HOST:PORT",
            description = "An existing Kafka, in place of the private one.")
    private @Nullable String kafka;

    @Option(
            names = "--topic",
            descriptionKey = SETTING,
            description = "The topic of reports. Default: pelorus.reports.")
    private String topic = "pelorus.reports";

    @Option(
            names = "--partitions",
            descriptionKey = SETTING,
            paramLabel = "N",
            converter = Quantities.Count.class,
            description = "Of the topic, when it is created. Default: 8.")
    private int partitions = 8;

    @Option(
            names = "--writers",
            descriptionKey = SETTING,
            paramLabel = "N",
            converter = Quantities.Count.class,
            description = "Consumers in this process. Default: 2.")
    private int writers = 2;

    @Option(
            names = "--query-timeout",
            descriptionKey = SETTING,
            paramLabel = "TIME",
            description = "The longest that a query may take. Default: 60s.")
    private Duration queryTimeout = Duration.ofMinutes(1);

    @Option(
            names = "--max-queries",
            descriptionKey = SETTING,
            paramLabel = "N",
            converter = Quantities.Count.class,
            description = "How many queries run at once. Default: 16.")
    private int concurrentQueries = 16;

    @Option(
            names = "--max-upload",
            descriptionKey = SETTING,
            paramLabel = "SIZE",
            converter = Quantities.Size.class,
            description = "The largest upload. Default: 100GB.")
    private long largestUpload = 100L << 30;

    @Option(
            names = "--feed",
            descriptionKey = SETTING,
            paramLabel = "URL",
            split = "\\s+",
            splitSynopsisLabel = " ",
            description = "A live feed to keep running. The file's list under feeds takes their options too.")
    private List<String> feedAddresses = new ArrayList<>();

    @Option(
            names = "--tiles",
            descriptionKey = SETTING,
            paramLabel = "URL",
            split = "\\s+",
            splitSynopsisLabel = " ",
            description =
                    "Map tiles for the dashboard: openstreetmap, openseamap, or an address with {z}, {x} and {y}.")
    private List<String> tiles = new ArrayList<>();

    @Option(
            names = "--tiles-attribution",
            descriptionKey = SETTING,
            paramLabel = "TEXT",
            description = "The credit that the map shows for tiles of your own.")
    private String tileAttribution = "";

    @Mixin
    private AlertOptions alerts;

    @Mixin
    private GraphOptions graph;

    @Mixin
    private FederationOptions federation;

    @Spec(Spec.Target.MIXEE)
    private CommandSpec command;

    @Mixin
    private AccessOptions access;

    @Mixin
    private OperationOptions operation;

    /** The keys of single values that a configuration file may have. */
    static Set<String> keys() {
        return Stream.of(
                        ServiceOptions.class,
                        StorageOptions.class,
                        AccessOptions.class,
                        OperationOptions.class,
                        AlertOptions.class,
                        GraphOptions.class,
                        FederationOptions.class)
                .flatMap(options -> Stream.of(options.getDeclaredFields()))
                .flatMap(field -> Stream.ofNullable(field.getAnnotation(Option.class)))
                .map(option -> option.names()[0].substring("--".length()))
                .filter(key -> !key.equals("config"))
                .collect(Collectors.toCollection(LinkedHashSet::new));
    }

    private List<FeedSpec> feeds(ConfigFile file) {
        List<FeedSpec> feeds = new ArrayList<>(file.feeds());
        feedAddresses.forEach(
                address -> feeds.add(FeedSpec.parse(option -> option.equals("url") ? List.of(address) : List.of())));
        requireDistinct(feeds.stream().map(FeedSpec::name).toList(), "feeds");
        return feeds;
    }

    static void requireDistinct(List<String> names, String ofWhat) {
        Set<String> seen = new HashSet<>();
        for (String name : names) {
            if (!seen.add(name)) {
                throw new IllegalArgumentException(
                        "Two %s are called %s; give each a name of its own.".formatted(ofWhat, name));
            }
        }
    }

    /** The folder's name is that of the default data directory. */
    Settings settings(Terminal terminal, String folder) {
        try {
            return settings(terminal, folder, storage.file());
        } catch (IOException | IllegalArgumentException e) {
            throw new ParameterException(command.commandLine(), Terminal.describe(e), e);
        }
    }

    private Settings settings(Terminal terminal, String folder, ConfigFile file) throws IOException {
        AlertSettings alertSettings = alerts.settings(file);
        if (alertSettings.topic().equals(topic)) {
            throw new IllegalArgumentException("--alert-topic and --topic must differ.");
        }
        if (topic.equals(alertSettings.detectionTopic())
                || alertSettings.topic().equals(alertSettings.detectionTopic())) {
            throw new IllegalArgumentException("--detection-topic must differ from --topic and --alert-topic.");
        }
        return new Settings(
                host,
                port,
                storage.dataDirectory(terminal, folder),
                storage.database(),
                databaseReader,
                kafka,
                topic,
                partitions,
                writers,
                queryTimeout,
                concurrentQueries,
                largestUpload,
                feeds(file),
                alertSettings,
                graph.definitions(),
                federation.settings(file),
                tiles.stream()
                        .map(given -> TileSource.of(given, tileAttribution))
                        .toList(),
                access.settings(host),
                operation.settings(storage.database() != null, kafka != null));
    }
}
