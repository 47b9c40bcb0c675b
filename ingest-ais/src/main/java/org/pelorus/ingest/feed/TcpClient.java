package org.pelorus.ingest.feed;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.net.Socket;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Optional;

/** Connects to a receiver or a network that serves its stream on a TCP port. */
final class TcpClient implements Source {
    @Override
    public Optional<Duration> run(Session session) throws IOException {
        Socket socket = session.keep(new Socket());
        socket.connect(session.socketAddress(), (int) Session.CONNECTING_TIME.toMillis());
        session.meter().enter(FeedMeter.State.CONNECTED);
        String subscription = session.spec().subscription();
        if (subscription != null) {
            socket.getOutputStream().write((subscription + "\r\n").getBytes(UTF_8));
        }
        session.read(input(socket, session.spec().silence()), InstantSource.system(), false);
        return Optional.empty();
    }

    /** A read of it fails after the silence. */
    static InputStream input(Socket socket, Duration silence) throws IOException {
        socket.setSoTimeout((int) Math.min(silence.toMillis(), Integer.MAX_VALUE));
        return socket.getInputStream();
    }
}
