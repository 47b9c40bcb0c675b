package org.pelorus.ingest.feed;

import static java.util.Objects.requireNonNullElse;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.pelorus.ingest.kafka.Brokers;
import org.pelorus.ingest.text.TimeParser;

/**
 * Reads someone else's Kafka topic, whose records are lines of AIS. A line with no time of its own takes its record's.
 * Offsets are committed only once the reports are safe, so after a crash some are read twice and none is lost.
 */
final class RawTopic implements Source {
    private static final Duration POLL = Duration.ofMillis(500);
    private static final Duration CLOSING_TIME = Duration.ofSeconds(2);

    @Override
    public Optional<Duration> run(Session session) throws IOException {
        FeedSpec spec = session.spec();
        String topic = spec.address().getPath().substring(1);
        Map<String, Object> settings =
                Brokers.at(spec.address().getRawAuthority()).clientSettings();
        settings.put(ConsumerConfig.GROUP_ID_CONFIG, "pelorus-feed-" + spec.name());
        settings.put(ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG, false);
        settings.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest");
        settings.put(ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, false);
        settings.put(ConsumerConfig.MAX_POLL_RECORDS_CONFIG, 10_000);
        settings.put(ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG, 10_000);
        settings.put(ConsumerConfig.DEFAULT_API_TIMEOUT_MS_CONFIG, (int) Session.CONNECTING_TIME.toMillis());
        KafkaConsumer<byte[], byte[]> consumer =
                new KafkaConsumer<>(settings, new ByteArrayDeserializer(), new ByteArrayDeserializer());
        try {
            session.<AutoCloseable>keep(consumer::wakeup);
            if (consumer.partitionsFor(topic).isEmpty()) {
                throw new IOException("there is no topic " + topic);
            }
            consumer.subscribe(List.of(topic));
            session.meter().enter(FeedMeter.State.CONNECTED);
            Records records = new Records(consumer, session);
            session.read(records, records, true);
            return Optional.empty();
        } catch (org.apache.kafka.common.errors.TimeoutException e) {
            throw new IOException("Kafka does not answer at " + spec.address().getRawAuthority(), e);
        } finally {
            consumer.close(CloseOptions.timeout(CLOSING_TIME));
        }
    }

    /** A reader asks for more only when it has dealt with all before, so that is the moment to commit. */
    private static final class Records extends InputStream implements InstantSource {
        private final KafkaConsumer<byte[], byte[]> consumer;
        private final Session session;
        private ConsumerRecords<byte[], byte[]> polled = ConsumerRecords.empty();
        private Iterator<ConsumerRecord<byte[], byte[]>> unread = Collections.emptyIterator();
        private ByteArrayInputStream line = new ByteArrayInputStream(new byte[0]);
        private Instant arrival = Instant.now();

        Records(KafkaConsumer<byte[], byte[]> consumer, Session session) {
            this.consumer = consumer;
            this.session = session;
        }

        @Override
        public int read() throws IOException {
            return line().read();
        }

        @Override
        public int read(byte[] buffer, int offset, int length) throws IOException {
            return line().read(buffer, offset, length);
        }

        private ByteArrayInputStream line() throws IOException {
            if (line.available() == 0) {
                ConsumerRecord<byte[], byte[]> record = next();
                byte[] value = requireNonNullElse(record.value(), new byte[0]);
                line = new ByteArrayInputStream(ByteBuffer.allocate(value.length + 1)
                        .put(value)
                        .put((byte) '\n')
                        .array());
                Instant stamped = Instant.ofEpochMilli(record.timestamp());
                arrival = TimeParser.isPlausible(stamped) ? stamped : Instant.now();
            }
            return line;
        }

        private ConsumerRecord<byte[], byte[]> next() throws IOException {
            Instant deadline = Instant.now().plus(session.spec().silence());
            while (!unread.hasNext()) {
                if (!polled.isEmpty()) {
                    session.flush();
                    consumer.commitSync(polled.nextOffsets());
                }
                if (Instant.now().isAfter(deadline)) {
                    // The client hides a broker that is gone. This asks it, and fails if there is none.
                    consumer.listTopics();
                    deadline = Instant.now().plus(session.spec().silence());
                }
                polled = consumer.poll(POLL);
                unread = polled.iterator();
            }
            return unread.next();
        }

        @Override
        public Instant instant() {
            return arrival;
        }
    }
}
