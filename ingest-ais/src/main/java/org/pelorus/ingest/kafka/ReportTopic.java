package org.pelorus.ingest.kafka;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;

/**
 * The topic of reports on a Kafka cluster.
 *
 * @param id Kafka's id for it, which is another once the topic or the cluster has been made anew
 */
public record ReportTopic(Brokers brokers, String name, String id) {
    private static final int TIMEOUT_MILLIS = 10_000;

    /** Creates the topic where it is missing, with the cluster's own replication and retention. */
    public static ReportTopic ensure(Brokers brokers, String name, int partitions) throws KafkaUnavailable {
        return withAdmin(brokers, admin -> {
            try {
                return new ReportTopic(brokers, name, describe(admin, name).toString());
            } catch (ExecutionException e) {
                if (!(e.getCause() instanceof UnknownTopicOrPartitionException)) {
                    throw e;
                }
                return new ReportTopic(
                        brokers, name, create(admin, name, partitions).toString());
            }
        });
    }

    /** How many brokers answer at the address. */
    public static int countBrokers(Brokers brokers) throws KafkaUnavailable {
        return withAdmin(brokers, admin -> admin.describeCluster().nodes().get().size());
    }

    /** By partition, the offset after its last record. */
    public Map<Integer, Long> endOffsets() throws KafkaUnavailable {
        return withAdmin(brokers, this::ends);
    }

    public Map<Integer, Long> endOffsets(Admin admin) throws KafkaUnavailable {
        return ask(brokers, admin, this::ends);
    }

    private Map<Integer, Long> ends(Admin admin) throws ExecutionException, InterruptedException {
        Map<TopicPartition, OffsetSpec> wanted = new HashMap<>();
        requireNonNull(admin.describeTopics(List.of(name)).allTopicNames().get().get(name))
                .partitions()
                .forEach(partition -> wanted.put(new TopicPartition(name, partition.partition()), OffsetSpec.latest()));
        Map<Integer, Long> ends = new HashMap<>();
        admin.listOffsets(wanted)
                .all()
                .get()
                .forEach((partition, end) -> ends.put(partition.partition(), end.offset()));
        return ends;
    }

    /** The settings that every client of this topic starts from. */
    public Map<String, Object> clientSettings() {
        return brokers.clientSettings();
    }

    private static Uuid describe(Admin admin, String name) throws ExecutionException, InterruptedException {
        return requireNonNull(admin.describeTopics(List.of(name))
                        .allTopicNames()
                        .get()
                        .get(name))
                .topicId();
    }

    private static Uuid create(Admin admin, String name, int partitions)
            throws ExecutionException, InterruptedException {
        try {
            return admin.createTopics(List.of(new NewTopic(name, Optional.of(partitions), Optional.empty())))
                    .topicId(name)
                    .get();
        } catch (ExecutionException e) {
            if (!(e.getCause() instanceof TopicExistsException)) {
                throw e;
            }
            // Another process was quicker. The brokers need a moment to hear of its topic.
            Thread.sleep(1_000);
            return describe(admin, name);
        }
    }

    private interface Request<T> {
        T send(Admin admin) throws ExecutionException, InterruptedException;
    }

    private static <T> T withAdmin(Brokers brokers, Request<T> request) throws KafkaUnavailable {
        try (Admin admin = admin(brokers)) {
            return ask(brokers, admin, request);
        } catch (KafkaException e) {
            throw new KafkaUnavailable(
                    "Kafka at %s cannot be used: %s"
                            .formatted(
                                    brokers,
                                    Stream.<Throwable>iterate(e, Objects::nonNull, Throwable::getCause)
                                            .reduce(e, (outer, inner) -> inner)
                                            .getMessage()),
                    e);
        }
    }

    /** A client that gives up soon. */
    public static Admin admin(Brokers brokers) {
        Map<String, Object> settings = brokers.clientSettings();
        settings.put(AdminClientConfig.REQUEST_TIMEOUT_MS_CONFIG, TIMEOUT_MILLIS);
        settings.put(AdminClientConfig.DEFAULT_API_TIMEOUT_MS_CONFIG, TIMEOUT_MILLIS);
        return Admin.create(settings);
    }

    private static <T> T ask(Brokers brokers, Admin admin, Request<T> request) throws KafkaUnavailable {
        try {
            return request.send(admin);
        } catch (ExecutionException | KafkaException e) {
            Throwable cause = requireNonNullElse(e.getCause(), e);
            throw new KafkaUnavailable(
                    cause instanceof org.apache.kafka.common.errors.TimeoutException
                            ? "Kafka does not answer at %s.".formatted(brokers)
                            : "Kafka at %s cannot be used: %s".formatted(brokers, cause.getMessage()),
                    e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new KafkaUnavailable("The wait for Kafka was interrupted.", e);
        }
    }
}
