package org.pelorus.ingest.kafka;

import java.time.Duration;
import java.util.Map;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/** Sends reports to the topic. One serves all threads of a process. When Kafka is slow, sending blocks. */
public final class ReportPublisher implements AutoCloseable {
    private static final Duration CLOSING_TIME = Duration.ofSeconds(10);

    /** The broker pays for each batch, and the writers for each vessel in one. A flush ends the wait. */
    private static final int FILES_LINGER_MILLIS = 400;

    private static final int FEEDS_LINGER_MILLIS = 40;

    private final String topic;
    private final Producer<byte[], byte[]> producer;

    /** For senders that can be told of a failure: it gives up after Kafka's usual minute or two. */
    public ReportPublisher(ReportTopic topic) {
        this(topic, topic.clientSettings(), FILES_LINGER_MILLIS);
    }

    /** For feeds, which nobody would send again: it holds on to its reports for as long as Kafka is away. */
    public static ReportPublisher patient(ReportTopic topic) {
        Map<String, Object> settings = topic.clientSettings();
        settings.put(ProducerConfig.MAX_BLOCK_MS_CONFIG, (long) Integer.MAX_VALUE);
        settings.put(ProducerConfig.DELIVERY_TIMEOUT_MS_CONFIG, Integer.MAX_VALUE);
        return new ReportPublisher(topic, settings, FEEDS_LINGER_MILLIS);
    }

    private ReportPublisher(ReportTopic topic, Map<String, Object> settings, int lingerMillis) {
        settings.put(ProducerConfig.ACKS_CONFIG, "all");
        settings.put(ProducerConfig.ENABLE_IDEMPOTENCE_CONFIG, true);
        settings.put(ProducerConfig.COMPRESSION_TYPE_CONFIG, "lz4");
        settings.put(ProducerConfig.BATCH_SIZE_CONFIG, 256 << 10);
        settings.put(ProducerConfig.LINGER_MS_CONFIG, lingerMillis);
        this.topic = topic.name();
        this.producer = new KafkaProducer<>(settings, new ByteArraySerializer(), new ByteArraySerializer());
    }

    /** Begins a run of reports whose arrival is to be followed, such as those of one file. */
    public Publication begin(long upload) {
        return new Publication(producer, topic, upload);
    }

    @Override
    public void close() {
        producer.close(CLOSING_TIME);
    }
}
