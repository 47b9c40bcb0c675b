package org.pelorus.server.alerts;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpServer;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.junit.jupiter.api.Test;
import org.pelorus.alerts.delivery.WebhookSpec;
import org.pelorus.ingest.kafka.Brokers;
import org.pelorus.server.Api;
import org.pelorus.server.OwnService;
import org.pelorus.server.SharedService;
import org.pelorus.server.Voyage;

class DeliveryTest {
    private static final Duration PATIENCE = Duration.ofSeconds(60);
    private static final String SQUARE = Voyage.box(0.1, -0.05, 0.2, 0.05);

    /** In the zone from the 17th row to the 46th. */
    private final List<String> crossing =
            new Voyage(211_000_001, 0.05, 0).sail(90, 12, 70).rows();

    private record Post(String path, String id, String timestamp, String signature, String body) {}

    /** The server-sent events of a connection, each as its fields. */
    private record Listener(InputStream body, BufferedReader lines) implements AutoCloseable {
        static Listener to(Api api, String path, String... headers) throws Exception {
            var response = Api.HTTP.send(api.request(path, headers).build(), HttpResponse.BodyHandlers.ofInputStream());
            assertThat(response.headers().firstValue("Content-Type").orElseThrow())
                    .startsWith("text/event-stream");
            return new Listener(response.body(), new BufferedReader(new InputStreamReader(response.body(), UTF_8)));
        }

        Map<String, String> next(String event) throws IOException {
            Map<String, String> fields = new HashMap<>();
            for (String line = lines.readLine();
                    !line.isEmpty() || !event.equals(fields.get("event"));
                    line = lines.readLine()) {
                if (line.isEmpty()) {
                    fields.clear();
                } else {
                    fields.put(
                            line.split(":", -1)[0],
                            line.substring(line.indexOf(':') + 1).strip());
                }
            }
            return fields;
        }

        @Override
        public void close() throws IOException {
            body.close();
        }
    }

    private static String member(String json, String pointer) {
        try {
            return Api.JSON.readTree(json).at(pointer).asText();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Test
    void theStreamTellsAnEpisodesLifeAndResumesFromTheLastEvent() throws Exception {
        Api api = SharedService.emptied();
        api.addZone("'noEntry':true", SQUARE);
        Map<String, String> opened;
        try (Listener alerts = Listener.to(api, "/api/stream");
                Listener positions = Listener.to(api, "/api/stream?events=position&bbox=0,-1,1,1")) {
            api.ingest(Voyage.table(new Voyage(211_000_002, 9, 9).lie(1)));
            api.ingest(Voyage.table(crossing.subList(0, 20)));
            opened = alerts.next("alert");
            assertThat(member(positions.next("position").get("data"), "/properties/mmsi"))
                    .isEqualTo("211000001");
        }
        String id = member(opened.get("data"), "/id");
        assertThat(member(opened.get("data"), "/event")).isEqualTo("opened");
        api.ingest(Voyage.table(crossing.subList(20, 21)));
        api.ingest(Voyage.table(crossing.subList(21, 40)));
        api.ingest(Voyage.table(crossing.subList(40, 70)));
        Api.json(api.send("POST", "/api/alerts/" + id + "/ack", "{\"comment\":\"two\\nlines\"}"));
        try (Listener resumed = Listener.to(api, "/api/stream", "Last-Event-ID", opened.get("id"))) {
            for (String event : List.of("updated", "closed", "acknowledged")) {
                String data = resumed.next("alert").get("data");
                assertThat(member(data, "/event") + " " + member(data, "/id")).isEqualTo(event + " " + id);
            }
        }
    }

    @Test
    void aClientThatDoesNotReadHoldsUpNeitherIngestNorOtherClients() throws Exception {
        Api api = SharedService.emptied();
        try (Socket stalled = new Socket()) {
            stalled.setReceiveBufferSize(1_024);
            stalled.connect(
                    new InetSocketAddress(api.address().getHost(), api.address().getPort()));
            stalled.getOutputStream().write("GET /api/stream HTTP/1.1\r\nHost: localhost\r\n\r\n".getBytes(US_ASCII));
            // Some 8 MB of events, which is more than the sockets' buffers hold.
            api.ingest(Voyage.table(IntStream.range(0, 6_000)
                    .mapToObj(i -> new Voyage(970_000_001 + i, i * 0.01, 0).lie(1))
                    .toArray(Voyage[]::new)));
            try (Listener other = Listener.to(api, "/api/stream")) {
                assertThat(api.ingest(Voyage.table(new Voyage(974_000_001, 0, 9).lie(1)))
                                .get("stored")
                                .asInt())
                        .isEqualTo(1);
                assertThat(member(other.next("alert").get("data"), "/vessels/0"))
                        .isEqualTo("974000001");
            }
        }
    }

    @Test
    void webhooksAreSignedFilteredAndRetriedAcrossARestartAndKafkaGetsAll() throws Exception {
        List<Post> posts = new CopyOnWriteArrayList<>();
        AtomicInteger status = new AtomicInteger(503);
        HttpServer receiver = receiver(posts, status);
        String url = "http://127.0.0.1:" + receiver.getAddress().getPort();
        WebhookSpec[] hooks = {
            hook(Map.of("url", url + "/all?token=hidden", "secret", "s3cret")),
            hook(Map.of("url", url + "/urgent", "secret", "s3cret", "severity", "critical"))
        };
        try {
            try (OwnService first = new OwnService("hooks", 2, Map.of(), hooks)) {
                first.api.addZone("'noEntry':true", SQUARE);
                first.api.ingest(Voyage.table(crossing));
                first.api.ingest(Voyage.table(new Voyage(970_000_001, 5, 5).lie(1)));
                await().atMost(PATIENCE).untilAsserted(() -> {
                    JsonNode state = Api.json(first.api.get("/api/deliveries")).at("/deliveries/1");
                    assertThat(state.toString())
                            .contains("\"pending\":3", "status 503")
                            .doesNotContain("hidden");
                    assertThat(state.get("retries").asInt()).isGreaterThan(1);
                });
            }
            status.set(204);
            try (OwnService second = new OwnService("hooks", 2, Map.of(), hooks)) {
                await().atMost(PATIENCE)
                        .until(() -> posts.size() == 4
                                && second.service.deliveries().status().stream()
                                        .allMatch(state -> state.pending() == 0));
            }
        } finally {
            receiver.stop(0);
        }
        List<String> all = posts.stream()
                .filter(post -> post.path.equals("/all"))
                .map(Post::body)
                .toList();
        assertThat(all)
                .map(body -> member(body, "/type") + " " + member(body, "/event"))
                .containsExactly("zone-entry opened", "zone-entry closed", "distress opened");
        assertThat(posts)
                .filteredOn(post -> post.path.equals("/urgent"))
                .map(Post::body)
                .containsExactly(all.get(2));
        Mac mac = Mac.getInstance("HmacSHA256");
        mac.init(new SecretKeySpec("s3cret".getBytes(UTF_8), "HmacSHA256"));
        assertThat(posts)
                .allMatch(post -> post.signature.equals("v1,"
                        + Base64.getEncoder()
                                .encodeToString(mac.doFinal(
                                        (post.id + "." + post.timestamp + "." + post.body).getBytes(UTF_8)))));
        assertThat(topic("hooks.alerts", 3)).isEqualTo(all);
    }

    @Test
    void aThresholdIsASetting() throws Exception {
        String slow = Voyage.table(new Voyage(211_000_001, 4, 56).sail(0, 1.5, 40));
        try (OwnService usual = new OwnService("tuned", 1, Map.of())) {
            usual.api.ingest(slow);
            assertThat(usual.api.alerts("")).isEmpty();
        }
        try (OwnService keen = new OwnService("tuned", 1, Map.of("loitering.duration", "30m"))) {
            Api.json(keen.api.send("POST", "/api/reprocess", ""));
            assertThat(Outcome.brief(keen.api.alerts(""), "type", "raisedAt"))
                    .containsExactly("loitering " + Voyage.at(30));
            assertThat(Api.json(keen.api.get("/api/thresholds"))
                            .get("loitering.duration")
                            .asText())
                    .isEqualTo("30m");
        }
    }

    private static WebhookSpec hook(Map<String, String> options) {
        return WebhookSpec.parse(
                option -> Stream.ofNullable(options.get(option)).toList());
    }

    private static HttpServer receiver(List<Post> accepted, AtomicInteger status) throws IOException {
        HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", exchange -> {
            var headers = exchange.getRequestHeaders();
            Post post = new Post(
                    exchange.getRequestURI().getPath(),
                    headers.getFirst("webhook-id"),
                    headers.getFirst("webhook-timestamp"),
                    headers.getFirst("webhook-signature"),
                    new String(exchange.getRequestBody().readAllBytes(), UTF_8));
            int answer = status.get();
            if (answer < 300) {
                accepted.add(post);
            }
            exchange.sendResponseHeaders(answer, -1);
            exchange.close();
        });
        server.start();
        return server;
    }

    private static List<String> topic(String name, int count) {
        List<String> values = new ArrayList<>();
        try (var consumer = new KafkaConsumer<>(
                Brokers.at(OwnService.KAFKA.address()).clientSettings(),
                new StringDeserializer(),
                new StringDeserializer())) {
            consumer.assign(List.of(new TopicPartition(name, 0)));
            consumer.seekToBeginning(consumer.assignment());
            while (values.size() < count) {
                consumer.poll(Duration.ofSeconds(1)).forEach(record -> values.add(record.value()));
            }
        }
        return values;
    }
}
