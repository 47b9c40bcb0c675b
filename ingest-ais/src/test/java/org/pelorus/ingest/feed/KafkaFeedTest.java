package org.pelorus.ingest.feed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;
import static org.awaitility.Awaitility.await;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Map;
import java.util.concurrent.FutureTask;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.pelorus.embedded.EmbeddedKafka;
import org.pelorus.embedded.Loopback;
import org.pelorus.ingest.Read;
import org.pelorus.ingest.kafka.Brokers;
import org.pelorus.ingest.kafka.Publication;
import org.pelorus.ingest.kafka.ReportPublisher;
import org.pelorus.ingest.kafka.ReportTopic;
import org.pelorus.ingest.kafka.TopicRecord;
import org.pelorus.ingest.report.Report;

class KafkaFeedTest extends FeedFixture {
    private static final Instant STAMP =
            Instant.now().minus(Duration.ofHours(1)).truncatedTo(ChronoUnit.MILLIS);

    @Test
    void readsARawTopicThroughAnOutageAndResumesWhereItWas(@TempDir Path folder) throws Exception {
        int port = Loopback.freePort();
        String brokers = Loopback.HOST + ":" + port;
        try (EmbeddedKafka broker = EmbeddedKafka.start(folder, port)) {
            ReportTopic.ensure(Brokers.at(brokers), "raw", 1);
            produce(brokers, 1);
            start("kafka://" + brokers + "/raw");
            awaitVessels(1);
            awaitCommit(brokers, 1);
        }
        try (EmbeddedKafka broker = EmbeddedKafka.start(folder, port)) {
            produce(brokers, 2);
            awaitVessels(1, 2);
            awaitCommit(brokers, 2);
            feed.close();
            produce(brokers, 3);
            start("kafka://" + brokers + "/raw");
            awaitVessels(1, 2, 3);
            feed.close();
        }
        assertThat(reports)
                .extracting(Report::time)
                .containsExactly(STAMP.plusSeconds(1), STAMP.plusSeconds(2), STAMP.plusSeconds(3));
    }

    @Test
    void reportsWaitForABrokerThatIsAway(@TempDir Path folder) throws Exception {
        int port = Loopback.freePort();
        ReportTopic topic;
        try (EmbeddedKafka broker = EmbeddedKafka.start(folder, port)) {
            topic = ReportTopic.ensure(Brokers.at(broker.address()), "reports", 1);
        }
        try (ReportPublisher publisher = ReportPublisher.patient(topic)) {
            Publication publication = publisher.begin(TopicRecord.NO_UPLOAD);
            FutureTask<Map<Integer, Long>> sending = new FutureTask<>(() -> {
                publication.accept(Read.of("1700000000 " + line(1)).only());
                return publication.finish();
            });
            new Thread(sending).start();
            try (EmbeddedKafka broker = EmbeddedKafka.start(folder, port)) {
                assertThat(sending.get()).containsOnly(entry(0, 1L));
            }
        }
    }

    private void awaitCommit(String brokers, long offset) {
        try (Admin admin = Admin.create(Brokers.at(brokers).clientSettings())) {
            await().atMost(PATIENCE)
                    .ignoreExceptions()
                    .until(() -> admin.listConsumerGroupOffsets(
                                            "pelorus-feed-" + feed.status().name())
                                    .partitionsToOffsetAndMetadata()
                                    .get()
                                    .get(new TopicPartition("raw", 0))
                                    .offset()
                            == offset);
        }
    }

    private static void produce(String brokers, int mmsi) throws Exception {
        try (var producer = new KafkaProducer<>(
                Brokers.at(brokers).clientSettings(), new StringSerializer(), new StringSerializer())) {
            producer.send(new ProducerRecord<>(
                            "raw",
                            0,
                            STAMP.plusSeconds(mmsi).toEpochMilli(),
                            null,
                            line(mmsi).strip()))
                    .get();
        }
    }
}
