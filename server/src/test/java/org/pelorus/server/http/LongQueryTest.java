package org.pelorus.server.http;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static org.pelorus.server.Api.encode;

import java.io.IOException;
import java.io.OutputStream;
import java.net.Socket;
import java.net.http.HttpResponse;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.pelorus.server.Api;
import org.pelorus.server.SharedService;

/** The queries here would run for days, so whatever they show, they show before their end. */
class LongQueryTest {
    private static final String TRIPLES_OF_POSITIONS =
            "{ ?a a pel:Position ; pel:hasLongitude ?x . ?b pel:hasLongitude ?y . ?c pel:hasLongitude ?z . ?d pel:hasLongitude ?w }";
    private static final String SILENT =
            "/sparql?query=" + encode("SELECT (SUM(?x + ?y + ?z + ?w) AS ?sum) " + TRIPLES_OF_POSITIONS);
    private static final String ENDLESS = "/sparql?query=" + encode("SELECT ?a ?b ?c ?d " + TRIPLES_OF_POSITIONS);
    private static final Duration PATIENCE = Duration.ofSeconds(60);
    private static Api api;

    @BeforeAll
    static void load() throws Exception {
        api = SharedService.emptied();
        api.ingest(IntStream.range(0, 2_000)
                .mapToObj(i -> (i + 1) + ",1700000000,8,54\n")
                .collect(Collectors.joining("", "mmsi,time,lon,lat\n", "")));
    }

    @AfterEach
    void theSqlHasEndedAndTheNextQueryWorks() throws Exception {
        await().atMost(PATIENCE).until(() -> running().isEmpty());
        assertThat(api.count("*", "?v a pel:Vessel")).isEqualTo(2_000);
    }

    @Test
    void theTimeLimitCancelsTheSql() throws Exception {
        assertThat(Api.problem(api.get(SILENT + "&timeout=1.5"), 503)
                        .get("detail")
                        .asText())
                .contains("limit of 1.5 s");
    }

    @Test
    void aClientThatLeavesCancelsTheSqlWhichRanAsTheReader() throws Exception {
        try (Socket client = send(SILENT)) {
            await().atMost(PATIENCE).untilAsserted(() -> assertThat(running()).containsOnly("pelorus_reader"));
        }
    }

    @Test
    void resultsStreamAndEndWhenTheClientLeaves() throws Exception {
        try (Socket client = send(ENDLESS)) {
            assertThat(client.getInputStream().readNBytes(3_000_000))
                    .asString(UTF_8)
                    .startsWith("HTTP/1.1 200")
                    .contains("/id/position/");
        }
    }

    @Test
    void aClientThatStopsReadingIsCutOffAtTheTimeLimit() throws Exception {
        try (Socket client = send(ENDLESS + "&timeout=5")) {
            assertThat(client.getInputStream().readNBytes(12)).asString(UTF_8).isEqualTo("HTTP/1.1 200");
            await().atMost(PATIENCE).until(() -> running().isEmpty());
        }
    }

    @Test
    void anAnswerThatIsCutShortDoesNotLookWhole() throws Exception {
        var response = Api.HTTP.send(
                api.request(ENDLESS + "&timeout=5", "Accept", "text/csv").build(),
                HttpResponse.BodyHandlers.ofInputStream());
        assertThat(response.statusCode()).isEqualTo(200);
        assertThatThrownBy(() -> response.body().transferTo(OutputStream.nullOutputStream()))
                .isInstanceOf(IOException.class);
    }

    @Test
    void aLongAnswerArrivesWhole() throws Exception {
        assertThat(api.sparql("SELECT ?a ?b " + TRIPLES_OF_POSITIONS + " LIMIT 100000", "text/csv")
                        .body())
                .hasLineCount(100_001);
    }

    private static Socket send(String path) throws IOException {
        Socket client = new Socket(api.address().getHost(), api.address().getPort());
        client.setSoTimeout((int) PATIENCE.toMillis());
        client.getOutputStream().write(("GET " + path + " HTTP/1.1\r\nHost: localhost\r\n\r\n").getBytes(US_ASCII));
        return client;
    }

    private static List<String> running() throws SQLException {
        return SharedService.sql(
                "SELECT usename FROM pg_stat_activity WHERE application_name LIKE 'pelorus-reader%' AND state <> 'idle'");
    }
}
