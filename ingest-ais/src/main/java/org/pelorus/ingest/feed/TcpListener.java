package org.pelorus.ingest.feed;

import java.io.IOException;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Optional;

/** Takes the connections of receivers that send their stream. */
final class TcpListener implements Source {
    /** At once, on one port. */
    static final int MOST_SENDERS = 1_000;

    @Override
    public Optional<Duration> run(Session session) throws IOException, InterruptedException {
        ServerSocket server = session.keep(new ServerSocket());
        server.bind(session.socketAddress());
        session.meter().enter(FeedMeter.State.LISTENING);
        try {
            while (true) {
                Socket sender = server.accept();
                if (session.senders() < MOST_SENDERS) {
                    session.readAside(
                            sender.getInetAddress().getHostAddress(),
                            TcpClient.input(sender, session.spec().silence()),
                            InstantSource.system(),
                            () -> {});
                } else {
                    sender.close();
                    session.meter().complain("a sender was turned away: there are " + MOST_SENDERS + " already");
                }
            }
        } finally {
            session.close();
            session.awaitReaders();
        }
    }
}
