package org.pelorus.ingest.feed;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.SocketAddress;
import java.net.SocketTimeoutException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Takes receivers' datagrams. A sender cannot be held up, so what finds no room is counted as lost. */
final class UdpListener implements Source {
    /** For each sender: some 10,000 sentences. */
    private static final int INBOX_BYTES = 2 << 20;

    private static final int SOCKET_BUFFER_BYTES = 8 << 20;
    private static final int LARGEST_DATAGRAM = 65_535;
    private static final int CHECK_MILLIS = 1_000;

    /** Most senders end a datagram with its last sentence, and no line break. A serial bridge cuts anywhere. */
    private static final Pattern COMPLETE = Pattern.compile("(?:[!$][^*\r\n]*\\*\\p{XDigit}{2}[^\r\n!$\\\\]*|})\\z");

    /** The senders of NMEA or JSON. Any other's datagrams are rows, and each ends its line. */
    private final Set<Inbox> framed = Collections.newSetFromMap(new WeakHashMap<>());

    @Override
    public Optional<Duration> run(Session session) throws IOException, InterruptedException {
        DatagramSocket socket = session.keep(new DatagramSocket(null));
        socket.setReceiveBufferSize(SOCKET_BUFFER_BYTES);
        socket.setSoTimeout(CHECK_MILLIS);
        socket.bind(session.socketAddress());
        session.meter().enter(FeedMeter.State.LISTENING);
        Map<SocketAddress, Inbox> senders = new ConcurrentHashMap<>();
        DatagramPacket packet = new DatagramPacket(new byte[LARGEST_DATAGRAM], LARGEST_DATAGRAM);
        long countedDrops = 0;
        try {
            while (true) {
                long until = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(CHECK_MILLIS);
                while (System.nanoTime() - until < 0 && receive(socket, packet)) {
                    deliver(packet, senders, session);
                }
                long drops = Math.max(countedDrops, kernelDrops(socket.getLocalPort()));
                session.meter().countLost(drops - countedDrops);
                countedDrops = drops;
            }
        } finally {
            session.close();
            session.awaitReaders();
        }
    }

    private static boolean receive(DatagramSocket socket, DatagramPacket packet) throws IOException {
        try {
            packet.setLength(LARGEST_DATAGRAM);
            socket.receive(packet);
            return true;
        } catch (SocketTimeoutException quiet) {
            return false;
        }
    }

    private void deliver(DatagramPacket packet, Map<SocketAddress, Inbox> senders, Session session) {
        SocketAddress sender = packet.getSocketAddress();
        Inbox inbox = senders.get(sender);
        if (inbox == null) {
            if (senders.size() >= TcpListener.MOST_SENDERS) {
                // A script opens a socket for each datagram. Such senders are done, and make room.
                senders.values().stream()
                        .min(Comparator.comparing(Inbox::instant))
                        .ifPresent(oldest -> {
                            senders.values().remove(oldest);
                            oldest.close();
                        });
            }
            inbox = open(sender, packet.getAddress().getHostAddress(), senders, session);
        }
        String text = new String(packet.getData(), 0, packet.getLength(), ISO_8859_1);
        if (text.contains("!") || text.startsWith("$") || text.startsWith("\\") || text.startsWith("{")) {
            framed.add(inbox);
        }
        boolean needsBreak = (!framed.contains(inbox) && !text.endsWith("\n"))
                || COMPLETE.matcher(text)
                        .region(Math.max(0, text.length() - 300), text.length())
                        .find();
        if (!inbox.offer((needsBreak ? text + "\n" : text).getBytes(ISO_8859_1))) {
            session.meter().countLost(1);
        }
    }

    private static Inbox open(SocketAddress sender, String name, Map<SocketAddress, Inbox> senders, Session session) {
        Inbox inbox = new Inbox(INBOX_BYTES, session.spec().silence());
        senders.put(sender, inbox);
        session.readAside(name, inbox, inbox, () -> {
            senders.remove(sender, inbox);
            session.meter().countLost(inbox.unread());
        });
        return inbox;
    }

    /** What Linux dropped because the socket's own buffer was full. Other systems do not tell. */
    private static long kernelDrops(int port) {
        String suffix = ":" + HexFormat.of().withUpperCase().toHexDigits((short) port);
        long drops = 0;
        for (String table : List.of("/proc/net/udp", "/proc/net/udp6")) {
            try (Stream<String> sockets = Files.lines(Path.of(table))) {
                drops += sockets.map(line -> line.strip().split(" +", -1))
                        .filter(fields -> fields[1].endsWith(suffix))
                        .mapToLong(fields -> Long.parseLong(fields[fields.length - 1]))
                        .sum();
            } catch (IOException notLinux) {
                return drops;
            }
        }
        return drops;
    }
}
