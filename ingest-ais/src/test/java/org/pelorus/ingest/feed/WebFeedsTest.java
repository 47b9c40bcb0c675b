package org.pelorus.ingest.feed;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.DataInputStream;
import java.io.IOException;
import java.net.ServerSocket;
import java.net.Socket;
import java.security.MessageDigest;
import java.util.Base64;
import org.junit.jupiter.api.Test;

class WebFeedsTest extends FeedFixture {
    private static final String STREAM =
            "HTTP/1.1 200 OK\r\nContent-Type: text/event-stream\r\nTransfer-Encoding: chunked\r\n\r\n";

    @Test
    void aWebSocketSubscribesAgainAfterADrop() throws Exception {
        try (ServerSocket server = server()) {
            start("ws://127.0.0.1:" + server.getLocalPort() + "/v0/stream", "api-key", "key", "bbox", "6,53,9,55");
            for (int mmsi = 1; mmsi <= 2; mmsi++) {
                try (Socket connection = server.accept()) {
                    upgrade(connection);
                    assertThat(readFrame(connection))
                            .isEqualTo("{\"APIKey\":\"key\",\"BoundingBoxes\":[[[53.0,6.0],[55.0,9.0]]]}");
                    // A binary message in two frames, as aisstream sends binary; then one of text.
                    String json = record(mmsi);
                    write(
                            connection,
                            frame(0x02, json.substring(0, 10))
                                    + frame(0x80, json.substring(10))
                                    + frame(0x81, record(mmsi + 10)));
                    int expected = 2 * mmsi;
                    awaitStatus(status -> status.reports() == expected);
                }
            }
            awaitVessels(1, 11, 2, 12);
        }
    }

    @Test
    void aServicesOwnComplaintIsShownAndASilentWebSocketIsReplaced() throws Exception {
        try (ServerSocket server = server()) {
            start("ws://127.0.0.1:" + server.getLocalPort(), "silence", "2s");
            try (Socket connection = server.accept()) {
                upgrade(connection);
                write(connection, frame(0x81, "{\"error\": \"Api Key Is Not Valid\"}"));
                awaitStatus(status -> String.valueOf(status.error()).contains("Api Key Is Not Valid"));
                server.accept().close();
            }
        }
    }

    @Test
    void anHttpStreamSendsItsHeadersAndComesBackAfterADropAndASilence() throws Exception {
        try (ServerSocket server = server()) {
            start(
                    "http://127.0.0.1:" + server.getLocalPort() + "/sse?key=secret",
                    "header",
                    "Authorization: Bearer abc",
                    "silence",
                    "2s");
            try (Socket dropped = server.accept()) {
                assertThat(readHead(dropped)).startsWith("GET /sse?key=secret ").contains("Authorization: Bearer abc");
                write(dropped, STREAM + chunk("data: " + record(1) + "\n\n"));
                awaitVessels(1);
            }
            try (Socket silent = server.accept()) {
                readHead(silent);
                write(silent, STREAM + chunk("data: " + record(2) + "\n\n"));
                try (Socket last = server.accept()) {
                    readHead(last);
                    write(last, STREAM + chunk(line(3)));
                    awaitVessels(1, 2, 3);
                }
            }
            assertThat(feed.status().toString()).doesNotContain("secret");
        }
    }

    @Test
    void pollingGoesOnThroughAnEmptyAnswerARefusalAndADrop() throws Exception {
        try (ServerSocket server = server()) {
            start("http://127.0.0.1:" + server.getLocalPort(), "poll", "50ms");
            answer(server, "200 OK", "[" + record(1) + "]", 0);
            answer(server, "200 OK", "{\"type\": \"FeatureCollection\", \"features\": []}", 0);
            answer(server, "429 Too Many Requests\r\nRetry-After: 1", "", 0);
            awaitStatus(status -> String.valueOf(status.error()).contains("429"));
            answer(server, "200 OK", "[" + record(2) + ", {", 100);
            answer(server, "200 OK", "[" + (record(3) + ",").repeat(60_000) + record(4) + "]", 0);
            awaitStatus(status -> status.reports() >= 60_002
                    && reports.get(reports.size() - 1).mmsi() == 4);
            assertThat(feed.status().reconnects()).isEqualTo(2);
        }
    }

    @Test
    void aChunkedDocumentIsReadWholeAndNotFetchedAgainAtOnce() throws Exception {
        try (ServerSocket server = server()) {
            start("http://127.0.0.1:" + server.getLocalPort());
            try (Socket connection = server.accept()) {
                readHead(connection);
                write(connection, STREAM.replace("event-stream", "csv") + chunk("mmsi,lon,lat\n1,8,54") + chunk(""));
                awaitStatus(status -> status.state().equals("waiting") && status.reports() == 1);
            }
        }
    }

    private static void answer(ServerSocket server, String status, String body, int missingBytes) throws IOException {
        try (Socket connection = server.accept()) {
            readHead(connection);
            write(
                    connection,
                    "HTTP/1.1 " + status + "\r\nConnection: close\r\nContent-Length: " + (body.length() + missingBytes)
                            + "\r\n\r\n" + body);
        }
    }

    private static String record(int mmsi) {
        return "{\"mmsi\": " + mmsi + ", \"lon\": 8, \"lat\": 54}";
    }

    private static String chunk(String text) {
        return Integer.toHexString(text.length()) + "\r\n" + text + "\r\n";
    }

    private static String readHead(Socket connection) throws IOException {
        StringBuilder head = new StringBuilder();
        DataInputStream in = new DataInputStream(connection.getInputStream());
        while (head.indexOf("\r\n\r\n") < 0) {
            head.append((char) in.readUnsignedByte());
        }
        return head.toString();
    }

    /** RFC 6455, 4.2.2. */
    private static void upgrade(Socket connection) throws Exception {
        String key = readHead(connection).replaceFirst("(?s).*Sec-WebSocket-Key: (\\S+).*", "$1");
        byte[] digest = MessageDigest.getInstance("SHA-1")
                .digest((key + "258EAFA5-E914-47DA-95CA-C5AB0DC85B11").getBytes(US_ASCII));
        write(
                connection,
                "HTTP/1.1 101 Switching Protocols\r\nUpgrade: websocket\r\nConnection: Upgrade\r\nSec-WebSocket-Accept: "
                        + Base64.getEncoder().encodeToString(digest) + "\r\n\r\n");
    }

    private static String frame(int finAndOpcode, String shortPayload) {
        return "" + (char) finAndOpcode + (char) shortPayload.length() + shortPayload;
    }

    private static String readFrame(Socket connection) throws IOException {
        byte[] head = connection.getInputStream().readNBytes(6);
        byte[] payload = connection.getInputStream().readNBytes(head[1] & 0x7F);
        for (int i = 0; i < payload.length; i++) {
            payload[i] ^= head[2 + i % 4];
        }
        return new String(payload, UTF_8);
    }
}
