package org.pelorus.alerts.delivery;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.serialization.StringSerializer;
import org.jspecify.annotations.Nullable;
import org.pelorus.ingest.kafka.Brokers;
import org.pelorus.ingest.kafka.KafkaUnavailable;
import org.pelorus.ingest.kafka.ReportTopic;

/** A Kafka topic of events as JSON. The key is the alert's id, and the header {@code event-id} numbers the event. */
public final class AlertTopic implements Receiver {
    private static final int TIMEOUT_MILLIS = 15_000;

    private final Brokers brokers;
    private final String topic;
    private volatile @Nullable Producer<String, String> producer;

    public AlertTopic(Brokers brokers, String topic) {
        this.brokers = brokers;
        this.topic = topic;
    }

    @Override
    public String name() {
        return "kafka:" + topic;
    }

    @Override
    public void open() throws KafkaUnavailable {
        if (producer == null) {
            Map<String, Object> settings = ReportTopic.ensure(brokers, topic, 1).clientSettings();
            settings.put(ProducerConfig.MAX_BLOCK_MS_CONFIG, TIMEOUT_MILLIS);
            settings.put(ProducerConfig.REQUEST_TIMEOUT_MS_CONFIG, TIMEOUT_MILLIS);
            settings.put(ProducerConfig.DELIVERY_TIMEOUT_MS_CONFIG, 2 * TIMEOUT_MILLIS);
            producer = new KafkaProducer<>(settings, new StringSerializer(), new StringSerializer());
        }
    }

    @Override
    public int take(List<Event> events) throws IOException, InterruptedException {
        List<Future<RecordMetadata>> sent = new ArrayList<>();
        try {
            for (Event event : events) {
                ProducerRecord<String, String> record =
                        new ProducerRecord<>(topic, event.parsed().path("id").asText(), event.json());
                record.headers().add("event-id", String.valueOf(event.id()).getBytes(UTF_8));
                Future<RecordMetadata> result = requireNonNull(producer).send(record);
                // A broker that is away fails each send only after a wait, so do not go on to the next.
                if (result.isDone()) {
                    result.get();
                }
                sent.add(result);
            }
            for (Future<RecordMetadata> result : sent) {
                result.get();
            }
        } catch (ExecutionException e) {
            throw new IOException(requireNonNullElse(e.getCause(), e).getMessage(), e);
        }
        return events.size();
    }

    @Override
    public void close() {
        Producer<String, String> open = producer;
        if (open != null) {
            open.close(Duration.ZERO);
        }
    }
}
