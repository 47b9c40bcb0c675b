package org.pelorus.ingest.feed;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Predicate;
import org.junit.jupiter.api.AfterEach;
import org.pelorus.ingest.Sentences;
import org.pelorus.ingest.report.Rejection;
import org.pelorus.ingest.report.Report;
import org.pelorus.ingest.report.ReportSink;

/** A feed under test, and what it has delivered. */
abstract class FeedFixture {
    static final Duration PATIENCE = Duration.ofSeconds(60);

    final List<Report> reports = Collections.synchronizedList(new ArrayList<>());
    final List<Rejection> rejections = Collections.synchronizedList(new ArrayList<>());

    /** While a test holds it, the sink is as slow as can be. */
    final ReentrantLock gate = new ReentrantLock();

    Feed feed;

    @AfterEach
    void stop() {
        if (feed != null) {
            feed.close();
        }
    }

    /** Options are names and values in turn. */
    void start(String url, String... options) {
        Map<String, List<String>> values = new HashMap<>(Map.of("url", List.of(url)));
        for (int i = 0; i < options.length; i += 2) {
            values.put(options[i], List.of(options[i + 1]));
        }
        feed = Feed.start(FeedSpec.parse(name -> values.getOrDefault(name, List.of())), new ReportSink() {
            @Override
            public void accept(Report report) {
                gate.lock();
                gate.unlock();
                reports.add(report);
            }

            @Override
            public void reject(Rejection rejection) {
                rejections.add(rejection);
            }
        });
    }

    static String line(int mmsi) {
        return Sentences.sentence(Sentences.position(mmsi, 0).build()) + "\r\n";
    }

    static ServerSocket server() throws IOException {
        ServerSocket server = new ServerSocket(0, 5, InetAddress.getLoopbackAddress());
        server.setSoTimeout((int) PATIENCE.toMillis());
        return server;
    }

    static void write(Socket socket, String text) throws IOException {
        socket.getOutputStream().write(text.getBytes(ISO_8859_1));
    }

    void awaitVessels(Integer... mmsis) {
        await().atMost(PATIENCE)
                .untilAsserted(() -> assertThat(List.copyOf(reports))
                        .extracting(Report::mmsi)
                        .containsExactlyInAnyOrder(mmsis));
    }

    void awaitStatus(Predicate<FeedStatus> wanted) {
        await().atMost(PATIENCE).pollInterval(Duration.ofMillis(10)).until(feed::status, wanted);
    }
}
