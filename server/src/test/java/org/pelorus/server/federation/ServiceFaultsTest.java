package org.pelorus.server.federation;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.Socket;
import java.net.http.HttpResponse;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pelorus.federation.remote.EndpointSpec;
import org.pelorus.obda.mapping.Definitions;
import org.pelorus.server.Api;
import org.pelorus.server.OwnService;

class ServiceFaultsTest {
    private static StandIn remote;
    private static StandIn elsewhere;
    private static String dead;
    private static OwnService own;

    @BeforeAll
    static void start() throws Exception {
        remote = new StandIn();
        elsewhere = new StandIn();
        dead = StandIn.dead();
        own = new OwnService(
                "faults",
                1,
                Map.of(),
                Definitions.SHIPPED,
                StandIn.allowing(
                        List.of(
                                described("quick", "timeout", "300ms"),
                                described("small", "max-size", "1kb"),
                                described("kept", "cache", "1h"),
                                described("brief", "cache", "200ms"),
                                described("single", "concurrency", "1"),
                                described(
                                        "secret",
                                        "user",
                                        "Aladdin",
                                        "password",
                                        "open sesame",
                                        "contact",
                                        "watch@example.org")),
                        remote.url("/open"),
                        elsewhere.url("/open"),
                        dead));
    }

    private static EndpointSpec described(String name, String... options) {
        Map<String, String> all = new HashMap<>(Map.of("name", name, "url", remote.url("/" + name)));
        for (int i = 0; i < options.length; i += 2) {
            all.put(options[i], options[i + 1]);
        }
        return EndpointSpec.parse(all);
    }

    @BeforeEach
    void forget() {
        remote.requests.clear();
        elsewhere.requests.clear();
    }

    @AfterEach
    void theNextQueryWorks() throws Exception {
        assertThat(own.api.select(query(remote.url("/open/well")))).containsExactly("one");
    }

    @AfterAll
    static void stop() {
        own.close();
        remote.close();
        elsewhere.close();
    }

    private static String query(String endpoint) {
        return "SELECT ?x { SERVICE <" + endpoint + "> { ?s ?p ?x } }";
    }

    private static String failure(String endpoint, int status) throws Exception {
        return Api.problem(own.api.sparql(query(endpoint), "*/*"), status)
                .get("detail")
                .asText();
    }

    @Test
    void aSlowOneIsLeftAtItsTimeLimit() throws Exception {
        CountDownLatch left = new CountDownLatch(1);
        remote.on("/quick", StandIn.dawdling(left));
        assertThat(failure("service:quick", 504))
                .contains("<service:quick>", remote.url("/quick"), "time limit of 0.3 s");
        assertThat(left.await(20, TimeUnit.SECONDS)).isTrue();
    }

    @Test
    void theEndOfAQueryEndsItsCall() throws Exception {
        CountDownLatch left = new CountDownLatch(2);
        String slow = remote.on("/open/slow", StandIn.dawdling(left));
        assertThat(own.api
                        .get("/sparql?timeout=0.5&query=" + Api.encode(query(slow)))
                        .body())
                .contains("limit of 0.5 s", slow);
        try (Socket client =
                new Socket(own.api.address().getHost(), own.api.address().getPort())) {
            remote.requests.clear();
            client.getOutputStream()
                    .write(("GET /sparql?query=" + Api.encode(query(slow)) + " HTTP/1.1\r\nHost: localhost\r\n\r\n")
                            .getBytes(UTF_8));
            await().until(() -> !remote.requests.isEmpty());
        }
        assertThat(left.await(20, TimeUnit.SECONDS)).isTrue();
    }

    @Test
    void aDeadOneIsNamedOrSilent() throws Exception {
        assertThat(failure(dead, 502)).contains(dead, "cannot be reached");
        assertThat(own.api.select("SELECT * { VALUES ?s { 1 2 } SERVICE SILENT <" + dead + "> { ?s ?p ?x } }"))
                .containsExactly("1 - -", "2 - -");
    }

    @Test
    void retryAfterIsWaitedForOrElseTold() throws Exception {
        List<Long> times = new CopyOnWriteArrayList<>();
        String once = remote.on("/open/once", exchange -> {
            times.add(System.currentTimeMillis());
            StandIn.reply(exchange, times.size() == 1 ? 429 : 200, StandIn.ONE_ROW, "Retry-After", "1");
        });
        assertThat(own.api.select(query(once))).containsExactly("one");
        assertThat(times.get(1) - times.get(0)).isGreaterThanOrEqualTo(1_000);

        remote.requests.clear();
        String banned = remote.on(
                "/open/banned",
                exchange -> StandIn.reply(exchange, 429, "", "Retry-After", "Fri, 31 Dec 2100 23:59:59 GMT"));
        assertThat(List.of(failure(banned, 502), failure(banned, 502)))
                .allMatch(detail -> detail.contains(banned) && detail.contains("2100-12-31T23:59:59Z"));
        assertThat(remote.requests).hasSize(1);

        assertThat(failure(
                        remote.on(
                                "/open/busy",
                                exchange -> StandIn.reply(exchange, 429, "{\"exception\":\"Query timed out\"}")),
                        502))
                .contains("429", "Query timed out");
    }

    @Test
    void anAnswerCutShortAnywhereIsAnError() throws Exception {
        String xml =
                "<sparql xmlns='http://www.w3.org/2005/sparql-results#'><head><variable name='x'/></head><results><result><binding name='x'><literal>one</literal></binding></result></results></sparql>";
        for (String whole : List.of(StandIn.ONE_ROW, xml)) {
            for (int length = whole.length(); length >= 0; length -= length > whole.length() - 22 ? 1 : 13) {
                String part = whole.substring(0, length);
                String url = remote.on(
                        "/open/cut",
                        exchange -> StandIn.reply(
                                exchange,
                                200,
                                part,
                                "Content-Type",
                                "application/sparql-results+" + (whole.equals(xml) ? "xml" : "json")));
                if (part.equals(whole)) {
                    assertThat(own.api.select(query(url))).containsExactly("one");
                } else {
                    assertThat(failure(url, 502)).as(part).contains(url);
                }
            }
        }
        assertThat(failure(
                        remote.on("/open/closed", exchange -> {
                            exchange.sendResponseHeaders(200, 5_000);
                            exchange.getResponseBody().write(StandIn.ONE_ROW.getBytes(UTF_8));
                            exchange.getResponseBody().flush();
                            throw new IOException("It breaks off.");
                        }),
                        502))
                .contains("cut its answer short");
        assertThat(failure(
                        remote.on(
                                "/open/late",
                                exchange -> StandIn.reply(
                                        exchange, 200, StandIn.ONE_ROW + "\n!!!!>># An error has occurred")),
                        502))
                .contains("cut its answer short");
        assertThat(failure(
                        remote.on(
                                "/open/anytime",
                                exchange -> StandIn.reply(exchange, 200, StandIn.ONE_ROW, "X-SQL-State", "S1TAT")),
                        502))
                .contains("cut its answer short");
        assertThat(failure(
                        remote.on(
                                "/open/page",
                                exchange -> StandIn.reply(exchange, 200, "<p>Log in", "Content-Type", "text/html")),
                        502))
                .contains("text/html");
        assertThat(failure(
                        remote.on(
                                "/open/other",
                                exchange -> StandIn.reply(exchange, 200, "{\"head\":{\"vars\":[\"x\"]}}")),
                        502))
                .contains("/open/other");
    }

    @Test
    void anAnswerOverTheSizeLimitIsAnError() throws Exception {
        remote.on("/small", exchange -> StandIn.reply(exchange, 200, StandIn.ONE_ROW + " ".repeat(2_000)));
        assertThat(failure("service:small", 502)).contains("<service:small>", "size limit of 1024 bytes");
    }

    @Test
    void anAnswerIsKeptForItsWindowAndAFailureIsNot() throws Exception {
        remote.on(
                "/kept", exchange -> StandIn.reply(exchange, remote.requests.size() == 1 ? 500 : 200, StandIn.ONE_ROW));
        assertThat(failure("service:kept", 502)).contains("500");
        assertThat(own.api.select(query("service:kept")))
                .isEqualTo(own.api.select(query(remote.url("/kept"))))
                .containsExactly("one");
        assertThat(remote.requests).hasSize(2);
        await().until(() -> own.api.select(query("service:brief")).size() == 1 && remote.requests.size() == 4);
    }

    @Test
    void noMoreRequestsAreAtWorkThanAllowed() throws Exception {
        AtomicInteger working = new AtomicInteger();
        AtomicInteger most = new AtomicInteger();
        remote.on("/single", exchange -> {
            most.accumulateAndGet(working.incrementAndGet(), Math::max);
            LockSupport.parkNanos(100_000_000);
            working.decrementAndGet();
            StandIn.reply(exchange, 200, StandIn.ONE_ROW);
        });
        var answers = IntStream.range(0, 6)
                .mapToObj(i -> Api.HTTP.sendAsync(
                        own.api
                                .request("/sparql?query=" + Api.encode(query("service:single")))
                                .build(),
                        HttpResponse.BodyHandlers.ofString()))
                .toList();
        assertThat(answers).allMatch(answer -> answer.join().body().contains("one"));
        assertThat(most).hasValue(1);
    }

    @Test
    void itNamesItselfAndKeepsCredentialsToTheirHost() throws Exception {
        remote.on("/secret", exchange -> StandIn.reply(exchange, 307, "", "Location", elsewhere.url("/open/moved")));
        assertThat(own.api.select(query("service:secret"))).containsExactly("one");
        // The example of RFC 7617.
        assertThat(remote.requests.get(0).authorization()).isEqualTo("Basic QWxhZGRpbjpvcGVuIHNlc2FtZQ==");
        assertThat(remote.requests.get(0).agent()).startsWith("Pelorus/").contains("watch@example.org");
        assertThat(elsewhere.requests.get(0).authorization()).isNull();
        assertThat(elsewhere.requests.get(0).query())
                .isEqualTo(remote.requests.get(0).query());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "/closed",
                "/opened",
                "/open/../closed",
                "/open/%2e%2e/closed",
                "/open/..;/closed",
                "/quick/below"
            })
    void whatIsNotAllowedIsNotCalledEvenByARedirect(String path) throws Exception {
        assertThat(failure(remote.url(path), 400)).containsAnyOf("--allow-service", "in disguise");
        assertThat(own.api
                        .sparql(
                                "SELECT * { BIND(<%s> AS ?at) SERVICE ?at { ?s ?p ?x } }".formatted(remote.url(path)),
                                "*/*")
                        .statusCode())
                .isEqualTo(400);
        assertThat(own.api
                        .sparql(query(remote.url(path)).replace("SERVICE", "SERVICE SILENT"), "*/*")
                        .headers()
                        .allValues("Pelorus-Note"))
                .hasSize(1);
        assertThat(failure(
                        remote.on("/open/away", exchange -> StandIn.reply(exchange, 302, "", "Location", path)), 502))
                .contains("redirects to");
        assertThat(remote.requests).extracting(StandIn.Request::path).containsExactly("/open/away");
    }

    @Test
    void aRefusalSaysHowToAllowIt() throws Exception {
        assertThat(failure(remote.url("/closed"), 400)).contains("--allow-service " + remote.url("/closed"));
        assertThat(failure("service:wikidata", 400)).contains("--allow-service wikidata");
        assertThat(failure("service:geoname", 400)).contains("<service:geonames>");
        assertThat(failure(remote.url("/open").replace("//", "//me:hush@"), 400))
                .doesNotContain("hush");
        assertThat(failure("urn:example:x", 400)).contains("not an http or https URL");
    }
}
