package org.pelorus.server.operations;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.pelorus.embedded.EmbeddedKafka;
import org.pelorus.embedded.EmbeddedPostgres;
import org.pelorus.embedded.Loopback;
import org.pelorus.server.Api;
import org.pelorus.server.OwnService;
import org.pelorus.server.ServiceProcess;
import org.pelorus.server.alerts.Outcome;
import org.pelorus.trajectory.database.Sql;

/**
 * Real processes are killed while a part of the traffic is half stored. A part is sent again only if it was not
 * acknowledged, and in the end all must be as in an undisturbed run.
 */
class FaultsTest {
    private static final Duration PATIENCE = Duration.ofMinutes(3);
    private static final String SECRET = "whsec_c2VjcmV0LXNlY3JldC1zZWNyZXQtc2VjcmV0";

    @TempDir
    Path folder;

    private final Deque<AutoCloseable> started = new ArrayDeque<>();
    private final Map<String, String> delivered = new ConcurrentHashMap<>();
    private Iterator<byte[]> parts;
    private Callable<String> database;
    private volatile Api api;

    private interface Fault {
        void strike() throws Exception;
    }

    @BeforeEach
    void prepare() throws IOException {
        parts = Traffic.parts().iterator();
    }

    @AfterEach
    void stop() throws Exception {
        for (AutoCloseable each : started) {
            each.close();
        }
    }

    private <T extends AutoCloseable> T keep(T resource) {
        started.push(resource);
        return resource;
    }

    @Test
    void theServiceAndItsDatabaseAreKilledWhileTheWebhooksReceiverIsDown() throws Exception {
        int hook = Loopback.freePort();
        Object[] serve = {
            "serve",
            "--port",
            Loopback.freePort(),
            "--data-dir",
            folder,
            "--log-format",
            "json",
            "--webhook",
            "http://127.0.0.1:" + hook + "/hush",
            "--webhook-secret",
            SECRET
        };
        database = () -> EmbeddedPostgres.runningIn(folder.resolve("postgres"));
        ServiceProcess first = keep(ServiceProcess.start(Map.of(), serve));
        api = first.awaitReady();
        Traffic.chart(api);
        sendCalmly(5);

        sendThrough(() -> killPostgres(folder.resolve("postgres")), () -> {});
        assertThat(first.printed()).contains("PostgreSQL has ended");
        sendCalmly(2);
        sendThrough(() -> first.process().destroyForcibly().waitFor(), () -> {
            receiveOn(hook);
            api = keep(ServiceProcess.start(Map.of(), serve)).awaitReady();
        });
        finish();

        String password =
                Files.readString(folder.resolve("postgres/owner.password")).strip();
        assertThat(first.printed() + Files.readString(folder.resolve("pelorus.log")))
                .doesNotContain(password, SECRET, "/hush");
        for (String line : first.printed().lines().toList()) {
            assertThat(Api.JSON.readTree(line).path("level").asText()).isIn("INFO", "WARN", "ERROR");
        }
    }

    @Test
    @Tag("slow")
    @Timeout(value = 15, unit = TimeUnit.MINUTES)
    void inAClusterAWriterIsKilledAnotherFrozenAndTheBrokerTheDatabaseAndTheAnalysisAreKilled() throws Exception {
        int port = Loopback.freePort();
        int hook = Loopback.freePort();
        EmbeddedPostgres postgres = keep(EmbeddedPostgres.start(folder.resolve("postgres")));
        database = postgres::ownerUrl;
        ServiceProcess broker = startBroker(port);
        Map<String, String> shared = Map.of(
                "PELORUS_DB",
                postgres.ownerUrl(),
                "PELORUS_KAFKA",
                "127.0.0.1:" + port,
                "PELORUS_PORT",
                "0",
                "PELORUS_WRITERS",
                "1",
                "PELORUS_WEBHOOK",
                "http://127.0.0.1:" + hook,
                "PELORUS_WEBHOOK_SECRET",
                SECRET);
        api = startRole("query", shared).awaitReady();
        ServiceProcess analysis = startRole("analysis", shared);
        ServiceProcess killed = startRole("writers", shared);
        ServiceProcess frozen = startRole("writers", shared);
        Traffic.chart(api);
        sendCalmly(2);

        sendThrough(2, () -> killed.process().destroyForcibly().waitFor(), () -> {});
        startRole("writers", shared);
        sendCalmly(1);
        sendThrough(2, () -> signal("STOP", frozen), () -> {});
        sendCalmly(1);
        signal("CONT", frozen);
        sendCalmly(1);

        sendThrough(() -> broker.process().destroyForcibly().waitFor(), () -> {
            await().atMost(PATIENCE)
                    .untilAsserted(() -> assertThat(
                                    Api.problem(api.get("/health"), 503).toString())
                            .contains("Kafka does not answer"));
            assertThat(api.get("/health/ready").statusCode()).isEqualTo(200);
            var meanwhile = CompletableFuture.supplyAsync(
                    () -> isAcknowledged("time,mmsi,lon,lat\nnever,1,1,1\n".getBytes(UTF_8)));
            await().during(Duration.ofSeconds(5)).until(() -> !meanwhile.getNow(false));
            startBroker(port);
        });
        sendThrough(() -> killPostgres(folder.resolve("postgres")), () -> {});
        receiveOn(hook);
        sendThrough(() -> analysis.process().destroyForcibly().waitFor(), () -> startRole("analysis", shared));
        finish();
        assertThat(frozen.awaitReady().get("/health").statusCode()).isEqualTo(200);
    }

    /** A broker in a process of its own. */
    public static final class Broker {
        public static void main(String[] arguments) throws InterruptedException {
            Locale.setDefault(Locale.ROOT);
            System.out.println("Pelorus is ready at http://"
                    + EmbeddedKafka.start(Path.of(arguments[0]), Integer.parseInt(arguments[1]))
                            .address());
            Thread.currentThread().join();
        }
    }

    private ServiceProcess startBroker(int port) throws IOException {
        ServiceProcess broker = ServiceProcess.start(Broker.class, Map.of(), folder.resolve("kafka"), port);
        started.addLast(broker);
        broker.awaitReady();
        return broker;
    }

    private ServiceProcess startRole(String role, Map<String, String> shared) throws IOException {
        ServiceProcess process = ServiceProcess.start(shared, "serve", "--roles", role);
        // A frozen one would not end for less.
        keep(() -> process.process().destroyForcibly().waitFor());
        process.awaitReady();
        return process;
    }

    private static void signal(String name, ServiceProcess target) throws Exception {
        assertThat(new ProcessBuilder(
                                "sh",
                                "-c",
                                "kill -" + name + " " + target.process().pid())
                        .start()
                        .waitFor())
                .isZero();
    }

    private void killPostgres(Path home) throws Exception {
        ProcessHandle server = ProcessHandle.of(
                        Long.parseLong(Files.readAllLines(home.resolve("cluster/postmaster.pid"))
                                .get(0)))
                .orElseThrow();
        List<ProcessHandle> backends = server.children().toList();
        server.destroyForcibly();
        backends.forEach(ProcessHandle::destroyForcibly);
        await().atMost(PATIENCE)
                .pollInterval(Duration.ofMillis(20))
                .untilAsserted(
                        () -> assertThat(Api.problem(api.get("/health"), 503).toString())
                                .contains("cannot be stored"));
        assertThat(api.get("/health/live").statusCode()).isEqualTo(200);
    }

    private void receiveOn(int port) throws IOException {
        HttpServer receiver = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), port), 0);
        receiver.createContext("/", exchange -> {
            delivered.put(
                    exchange.getRequestHeaders().getFirst("webhook-id"),
                    new String(exchange.getRequestBody().readAllBytes(), UTF_8));
            exchange.sendResponseHeaders(204, -1);
            exchange.close();
        });
        receiver.start();
        keep(() -> receiver.stop(0));
    }

    private boolean isAcknowledged(byte[] part) {
        try {
            return api.post("/api/ingest", part).statusCode() == 200;
        } catch (Exception connectionLost) {
            return false;
        }
    }

    private void sendCalmly(int count) throws Exception {
        for (int i = 0; i < count && parts.hasNext(); i++) {
            api.ingest(parts.next());
        }
    }

    private void sendThrough(Fault fault, Fault afterwards) throws Exception {
        sendThrough(1, fault, afterwards);
    }

    /** A lock stops so many writers in the middle of their transactions, and there the fault finds them. */
    private void sendThrough(int writers, Fault fault, Fault afterwards) throws Exception {
        byte[] part = parts.next();
        CompletableFuture<Boolean> acknowledged;
        try (Connection obstacle = DriverManager.getConnection(database.call())) {
            obstacle.setAutoCommit(false);
            Sql.update(obstacle, "LOCK TABLE pelorus.current_position IN EXCLUSIVE MODE");
            acknowledged = CompletableFuture.supplyAsync(() -> isAcknowledged(part), task -> new Thread(task).start());
            await().atMost(PATIENCE)
                    .until(() ->
                            sql("SELECT pid FROM pg_locks WHERE NOT granted").size() >= writers);
            assertThat(acknowledged).isNotDone();
            fault.strike();
        }
        afterwards.strike();
        if (!acknowledged.get()) {
            await().atMost(PATIENCE).until(() -> isAcknowledged(part));
        }
    }

    private List<String> sql(String query) throws Exception {
        try (Connection connection = DriverManager.getConnection(database.call() + "&currentSchema=pelorus,public")) {
            Sql.update(connection, "SET TIME ZONE 'UTC'");
            return Sql.list(connection, query, row -> row.getString(1));
        }
    }

    private void finish() throws Exception {
        sendCalmly(Integer.MAX_VALUE);
        await().atMost(PATIENCE)
                .until(() -> sql("SELECT id FROM pelorus_internal.change").isEmpty()
                        && api.get("/health").statusCode() == 200);
        assertThat(sql(Outcome.query(false))).containsExactlyInAnyOrderElementsOf(Traffic.undisturbed());
        assertThat(
                        sql(
                                "SELECT content::json ->> 'id' FROM pelorus_internal.alert_event WHERE content::json ->> 'event' = 'opened'"))
                .isNotEmpty()
                .doesNotHaveDuplicates();
        await().atMost(PATIENCE)
                .untilAsserted(() -> assertThat(delivered.values())
                        .containsExactlyInAnyOrderElementsOf(sql("SELECT content FROM pelorus_internal.alert_event")));
    }

    @Test
    @Tag("slow")
    void queriesThatWouldFillTheHeapAreStoppedAndTheServiceLives() throws Exception {
        api = keep(ServiceProcess.start(OwnService.environment("hungry"), "serve"))
                .awaitReady();
        api.ingest(IntStream.range(0, 900)
                .mapToObj(i -> (i + 1) + ",1700000000,8,54\n")
                .collect(Collectors.joining("", "mmsi,time,lon,lat\n", "")));
        String path = " (pel:hasLocation|^pel:hasLocation)+ ";
        String hungry = "SELECT ?text { ?a" + path + "?p . ?b" + path + "?q BIND(CONCAT(STR(?p), STR(?q), '"
                + "x".repeat(2_000) + "') AS ?text) } ORDER BY ?text";
        var answers = Stream.generate(() -> Api.HTTP.sendAsync(
                        api.request("/sparql?query=" + Api.encode(hungry)).build(),
                        HttpResponse.BodyHandlers.ofString()))
                .limit(4)
                .toList();
        for (var answer : answers) {
            assertThat(Api.problem(answer.get(), 503).get("detail").asText()).contains("more memory");
        }
        String atOnce = "SELECT ?c { <vessel/1>" + path + "?p BIND(CONCAT(STR(?p), '" + "x".repeat(3_000) + "') AS ?a) "
                + "BIND(REPLACE(?a, '.', ?a) AS ?b) BIND(CONCAT(?b" + ", ?b".repeat(200) + ") AS ?c) }";
        assertThat(Api.problem(api.sparql(atOnce, "*/*"), 503).get("detail").asText())
                .contains("more memory");
        assertThat(api.count("*", "?v a pel:Vessel")).isEqualTo(900);
    }
}
