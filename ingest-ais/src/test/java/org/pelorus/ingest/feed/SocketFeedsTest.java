package org.pelorus.ingest.feed;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.pelorus.embedded.Loopback;
import org.pelorus.ingest.Sentences;
import org.pelorus.ingest.report.Particular;

class SocketFeedsTest extends FeedFixture {
    @Test
    void aTcpClientSubscribesAndComesBackAfterADrop() throws Exception {
        Instant before = Instant.now().minusMillis(1);
        try (ServerSocket server = server()) {
            start("tcp://127.0.0.1:" + server.getLocalPort(), "subscribe", "?WATCH");
            try (Socket first = server.accept()) {
                assertThat(first.getInputStream().readNBytes(8)).asString(UTF_8).isEqualTo("?WATCH\r\n");
                write(first, line(1) + line(9).substring(0, 20));
                awaitVessels(1);
                first.setSoLinger(true, 0);
            }
            try (Socket second = server.accept()) {
                write(second, line(2));
                awaitVessels(1, 2);
                awaitStatus(status -> status.reports() == 2);
                assertThat(feed.status())
                        .extracting(FeedStatus::state, FeedStatus::reconnects, FeedStatus::rejected, FeedStatus::error)
                        .containsExactly("connected", 1L, Map.of("bad-checksum", 1L), null);
            }
        }
        assertThat(reports).allSatisfy(report -> assertThat(report.time()).isBetween(before, Instant.now()));
    }

    @Test
    void aRowThatADropCutShortIsNotReadAsAnotherPlace() throws Exception {
        try (ServerSocket server = server()) {
            start("tcp://127.0.0.1:" + server.getLocalPort());
            try (Socket connection = server.accept()) {
                write(connection, "mmsi,lon,lat\n1,8.25,54.56\n2,8.25,54.5");
            }
            awaitStatus(status -> status.rejected().containsKey("bad-number"));
            awaitVessels(1);
        }
    }

    @Test
    void aSilentConnectionIsReplaced() throws Exception {
        try (ServerSocket server = server()) {
            start("tcp://127.0.0.1:" + server.getLocalPort(), "silence", "300ms");
            try (Socket silent = server.accept();
                    Socket next = server.accept()) {
                assertThat(silent.getInputStream().read()).isEqualTo(-1);
                assertThat(feed.status().error()).isEqualTo("the source fell silent");
            }
        }
    }

    @Test
    void aSlowSinkHoldsTheSenderUpAndNothingIsLost() throws Exception {
        String lines =
                IntStream.rangeClosed(1, 1_000).mapToObj(FeedFixture::line).collect(Collectors.joining());
        try (ServerSocketChannel server =
                ServerSocketChannel.open().bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0))) {
            gate.lock();
            start("tcp://127.0.0.1:" + server.socket().getLocalPort());
            try (SocketChannel sender = server.accept()) {
                sender.configureBlocking(false);
                ByteBuffer unsent = ByteBuffer.allocate(0);
                int rounds = 0;
                for (; !unsent.hasRemaining() && rounds < 2_000; rounds++) {
                    unsent = ByteBuffer.wrap(lines.getBytes(UTF_8));
                    sender.write(unsent);
                }
                assertThat(unsent.hasRemaining()).as("the sender is held up").isTrue();
                gate.unlock();
                sender.configureBlocking(true);
                sender.write(unsent);
                long sent = rounds * 1_000L;
                awaitStatus(status -> status.reports() == sent);
            }
        }
    }

    @Test
    void aTcpListenerKeepsItsSendersApartAndOutlivesThem() throws Exception {
        int port = Loopback.freePort();
        List<String> anna = Sentences.parts(Sentences.named(1, "ANNA"), "1", "A");
        List<String> berta = Sentences.parts(Sentences.named(2, "BERTA"), "1", "A");
        start("tcp-listen://:" + port);
        awaitStatus(status -> status.state().equals("listening"));
        try (Socket one = new Socket(Loopback.HOST, port);
                Socket other = new Socket(Loopback.HOST, port)) {
            write(one, anna.get(0) + "\n");
            write(other, berta.get(0) + "\n");
            write(one, anna.get(1) + "\n");
            write(other, berta.get(1) + "\n");
            awaitVessels(1, 2);
            one.setSoLinger(true, 0);
        }
        try (Socket again = new Socket(Loopback.HOST, port)) {
            write(again, line(3));
            awaitVessels(1, 2, 3);
        }
        assertThat(reports)
                .extracting(report -> report.mmsi() + " " + report.particulars().get(Particular.NAME))
                .contains("1 ANNA", "2 BERTA");
    }

    @Test
    void aUdpListenerWaitsForItsPortAndOutlivesItsSenders() throws Exception {
        int port;
        try (DatagramSocket squatter = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
            port = squatter.getLocalPort();
            start("udp://:" + port);
            awaitStatus(status -> String.valueOf(status.error()).contains("in use"));
        }
        awaitStatus(status -> status.state().equals("listening"));
        try (DatagramSocket sender = new DatagramSocket()) {
            send(sender, port, line(1).strip());
            send(sender, port, line(2).substring(0, 20));
            send(sender, port, line(2).substring(20) + line(3));
        }
        try (DatagramSocket restarted = new DatagramSocket()) {
            send(restarted, port, "{\"nmea\": [\"" + line(4).strip() + "\"]}");
        }
        awaitVessels(1, 2, 3, 4);
    }

    @Test
    void eachDatagramOfATableIsARow() throws Exception {
        int port = Loopback.freePort();
        start("udp://:" + port);
        awaitStatus(status -> status.state().equals("listening"));
        try (DatagramSocket sender = new DatagramSocket()) {
            for (String row : List.of("mmsi,lon,lat", "1,8,54", "2,8,54")) {
                send(sender, port, row);
            }
        }
        awaitVessels(1, 2);
    }

    @Test
    void aServersRefusalIsShown() throws Exception {
        try (ServerSocket server = server()) {
            start("tcp://127.0.0.1:" + server.getLocalPort());
            try (Socket connection = server.accept()) {
                write(connection, "Login incorrect\r\n");
                awaitStatus(status -> String.valueOf(status.error()).contains("Login incorrect"));
            }
        }
    }

    @Test
    void udpCountsWhatItLoses() throws Exception {
        int port = Loopback.freePort();
        int datagrams = 60_000;
        start("udp://:" + port);
        awaitStatus(status -> status.state().equals("listening"));
        gate.lock();
        try (DatagramSocket sender = new DatagramSocket()) {
            String line = line(1);
            for (int i = 0; i < datagrams; i++) {
                send(sender, port, line);
            }
        } finally {
            gate.unlock();
        }
        awaitStatus(status -> status.lost() > 0 && status.lost() + status.reports() == datagrams);
    }

    @Test
    void pausesDoubleUpToAMinute() {
        assertThat(Feed.backOff(1)).isBetween(Duration.ofMillis(400), Duration.ofMillis(500));
        assertThat(Feed.backOff(4)).isBetween(Duration.ofMillis(3_200), Duration.ofSeconds(4));
        assertThat(Feed.backOff(1_000)).isBetween(Duration.ofSeconds(48), Duration.ofSeconds(60));
    }

    @Test
    void theRateIsOfTheLastTenSecondsAndAQuietListenerIsSilent() {
        AtomicLong second = new AtomicLong();
        FeedMeter meter = new FeedMeter(
                FeedSpec.parse(name -> name.equals("url") ? List.of("udp://:1") : List.of()),
                () -> Instant.ofEpochSecond(second.get()));
        meter.enter(FeedMeter.State.LISTENING);
        for (; second.get() < 30; second.incrementAndGet()) {
            IntStream.range(0, 7).forEach(i -> meter.countReport());
        }
        assertThat(meter.status())
                .extracting(FeedStatus::rate, FeedStatus::state)
                .containsExactly(7.0, "listening");
        second.addAndGet(121);
        assertThat(meter.status())
                .extracting(FeedStatus::rate, FeedStatus::state)
                .containsExactly(0.0, "silent");
    }

    private static void send(DatagramSocket sender, int port, String text) throws IOException {
        sender.send(new DatagramPacket(text.getBytes(UTF_8), text.length(), InetAddress.getLoopbackAddress(), port));
    }
}
