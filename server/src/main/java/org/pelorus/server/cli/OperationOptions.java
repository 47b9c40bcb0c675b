package org.pelorus.server.cli;

import static org.pelorus.server.cli.SettingSources.SETTING;

import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.pelorus.server.service.Duty;
import org.pelorus.server.service.Operation;
import org.pelorus.trajectory.retention.RetentionPolicy;
import picocli.CommandLine.Option;

/** The settings of running among other processes, and for long. */
final class OperationOptions {
    enum LogFormat {
        TEXT,
        JSON
    }

    @Option(
            names = "--roles",
            descriptionKey = SETTING,
            paramLabel = "ROLE",
            split = "[\\s,]+",
            splitSynopsisLabel = ",",
            description = "The work of this process: feeds, writers, analysis, query. Default: all.")
    private List<Duty> duties = new ArrayList<>();

    @Option(
            names = "--kafka-config",
            descriptionKey = SETTING,
            paramLabel = "FILE",
            description = "With --kafka: client properties, such as those of TLS and SASL.")
    private @Nullable Path kafkaConfig;

    @Option(
            names = "--drop-after",
            descriptionKey = SETTING,
            paramLabel = "TIME",
            description = "Drop positions older than this, such as 365d. Default: never.")
    private @Nullable Duration dropAfter;

    @Option(
            names = "--thin-after",
            descriptionKey = SETTING,
            paramLabel = "TIME",
            description = "Thin positions older than this. Default: never.")
    private @Nullable Duration thinAfter;

    @Option(
            names = "--thin-to",
            descriptionKey = SETTING,
            paramLabel = "TIME",
            description = "Thinning keeps a position of each vessel in each such time. Default: 5m.")
    private Duration thinTo = RetentionPolicy.DEFAULT_INTERVAL;

    @Option(
            names = "--max-streams",
            descriptionKey = SETTING,
            paramLabel = "N",
            converter = Quantities.Count.class,
            description = "How many event streams may be open. Default: " + Operation.DEFAULT_STREAMS + ".")
    private int streams = Operation.DEFAULT_STREAMS;

    @Option(
            names = "--log-format",
            descriptionKey = SETTING,
            paramLabel = "FORMAT",
            description = "text or json. Default: text.")
    private LogFormat logFormat = LogFormat.TEXT;

    /** Refuses wrong ones with an {@link IllegalArgumentException}. */
    Operation settings(boolean sharedDatabase, boolean sharedKafka) throws IOException {
        Set<Duty> chosen = Set.copyOf(duties.isEmpty() ? List.of(Duty.values()) : duties);
        if (chosen.size() < Duty.values().length && !(sharedDatabase && sharedKafka)) {
            throw new IllegalArgumentException("--roles needs --db and --kafka, which the processes share.");
        }
        Properties properties = new Properties();
        if (kafkaConfig != null) {
            if (!sharedKafka) {
                throw new IllegalArgumentException("--kafka-config needs --kafka.");
            }
            properties.load(new StringReader(TextFiles.read(kafkaConfig, 1 << 20)));
        }
        return new Operation(
                chosen,
                properties.stringPropertyNames().stream()
                        .collect(Collectors.toMap(
                                name -> name,
                                name -> properties.getProperty(name).strip())),
                new RetentionPolicy(dropAfter, thinAfter, thinTo),
                streams,
                logFormat == LogFormat.JSON);
    }
}
