package org.pelorus.ingest.kafka;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;
import org.pelorus.ingest.report.Rejection;
import org.pelorus.ingest.report.Report;
import org.pelorus.ingest.report.ReportSink;

/** A run of reports and rejections on their way to the topic. Reports that hold nothing are not sent. */
public final class Publication implements ReportSink {
    private final Producer<byte[], byte[]> producer;
    private final String topic;
    private final long upload;
    private final Map<Integer, Long> endOffsets = new ConcurrentHashMap<>();
    private final AtomicReference<@Nullable Exception> failure = new AtomicReference<>();

    Publication(Producer<byte[], byte[]> producer, String topic, long upload) {
        this.producer = producer;
        this.topic = topic;
        this.upload = upload;
    }

    @Override
    public void accept(Report report) throws KafkaUnavailable {
        if (!report.isEmpty()) {
            send(new ProducerRecord<>(topic, RecordCodec.key(report.mmsi()), RecordCodec.encode(report, upload)));
        }
    }

    @Override
    public void reject(Rejection rejection) throws KafkaUnavailable {
        send(new ProducerRecord<>(topic, RecordCodec.encode(rejection)));
    }

    /** Waits until Kafka has all that was sent. */
    @Override
    public void flush() throws KafkaUnavailable {
        producer.flush();
        throwAnyFailure();
    }

    /** Flushes, and gives for each partition the offset after the last that was sent. */
    public Map<Integer, Long> finish() throws KafkaUnavailable {
        flush();
        return Map.copyOf(endOffsets);
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The callback hears of failures.
    private void send(ProducerRecord<byte[], byte[]> record) throws KafkaUnavailable {
        try {
            producer.send(record, this::acknowledged);
        } catch (KafkaException | IllegalStateException e) {
            failure.set(e);
        }
        throwAnyFailure();
    }

    private void acknowledged(RecordMetadata metadata, @Nullable Exception error) {
        if (error == null) {
            endOffsets.merge(metadata.partition(), metadata.offset() + 1, Math::max);
        } else {
            failure.set(error);
        }
    }

    private void throwAnyFailure() throws KafkaUnavailable {
        // In one step: the producer's thread may report a failure at any moment.
        Exception error = failure.getAndSet(null);
        if (error != null) {
            throw new KafkaUnavailable("Kafka did not take the reports: " + error.getMessage(), error);
        }
    }
}
