package org.pelorus.server.service;

import static java.util.Objects.requireNonNullElse;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pelorus.ingest.feed.FeedSpec;
import org.pelorus.ingest.kafka.Brokers;
import org.pelorus.obda.mapping.Definitions;
import org.pelorus.server.access.AccessSettings;
import org.pelorus.server.map.TileSource;

/**
 * How a service is to run. docs/configuration.md describes each.
 *
 * @param database a JDBC URL; null for a private cluster
 * @param kafka brokers; null for a broker in this process
 */
public record Settings(
        String host,
        int port,
        Path dataDirectory,
        @Nullable String database,
        @Nullable String databaseReader,
        @Nullable String kafka,
        String topic,
        int partitions,
        int writers,
        Duration queryTimeout,
        int concurrentQueries,
        long largestUploadBytes,
        List<FeedSpec> feeds,
        AlertSettings alerts,
        Definitions graph,
        FederationSettings federation,
        List<TileSource> tiles,
        AccessSettings access,
        Operation operation) {
    /** Null for a broker in this process. */
    public @Nullable Brokers brokers() {
        return kafka == null ? null : new Brokers(kafka, operation.kafkaProperties());
    }

    /** Whether it keeps anything in its data directory. */
    public boolean needsDataDirectory() {
        return database == null || kafka == null;
    }

    public String detectionTopic() {
        return requireNonNullElse(alerts.detectionTopic(), topic.replaceFirst("(\\.reports)?$", ".detections"));
    }
}
