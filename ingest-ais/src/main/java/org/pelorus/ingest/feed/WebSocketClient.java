package org.pelorus.ingest.feed;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.net.http.WebSocketHandshakeException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import org.jspecify.annotations.Nullable;

/** Subscribes to a WebSocket, such as aisstream's. Each message, text or binary, is one or more lines. */
final class WebSocketClient implements Source {
    private static final int INBOX_BYTES = 1 << 20;

    private final HttpClient http = HttpClient.newHttpClient();

    @Override
    public Optional<Duration> run(Session session) throws IOException, InterruptedException {
        FeedSpec spec = session.spec();
        Inbox inbox = session.keep(new Inbox(INBOX_BYTES, spec.silence()));
        WebSocket.Builder builder = http.newWebSocketBuilder().connectTimeout(Session.CONNECTING_TIME);
        spec.headers().forEach(builder::header);
        try {
            WebSocket socket =
                    builder.buildAsync(spec.address(), new Delivery(inbox)).get();
            session.<AutoCloseable>keep(socket::abort);
            if (spec.subscription() != null) {
                socket.sendText(spec.subscription(), true).get();
            }
        } catch (ExecutionException e) {
            if (e.getCause() instanceof WebSocketHandshakeException refusal) {
                throw new HttpFetcher.Refused(refusal.getResponse());
            }
            throw e.getCause() instanceof IOException cause
                    ? cause
                    : new IOException(requireNonNull(e.getCause()).getMessage(), e);
        }
        session.meter().enter(FeedMeter.State.CONNECTED);
        session.read(inbox, inbox, false);
        return Optional.empty();
    }

    /** Asks for the next part only once there was room for this one. */
    private record Delivery(Inbox inbox) implements WebSocket.Listener {
        @Override
        public @Nullable CompletionStage<?> onText(WebSocket socket, CharSequence text, boolean last) {
            return onBinary(socket, UTF_8.encode(CharBuffer.wrap(text)), last);
        }

        @Override
        public @Nullable CompletionStage<?> onBinary(WebSocket socket, ByteBuffer data, boolean last) {
            ByteBuffer part =
                    ByteBuffer.allocate(data.remaining() + (last ? 1 : 0)).put(data);
            inbox.put((last ? part.put((byte) '\n') : part).array());
            socket.request(1);
            return null;
        }

        @Override
        public @Nullable CompletionStage<?> onClose(WebSocket socket, int code, String reason) {
            inbox.end(reason.isEmpty() ? null : new IOException("the source closed the connection: " + reason));
            return null;
        }

        @Override
        public void onError(WebSocket socket, Throwable error) {
            inbox.end(new IOException(error.getMessage(), error));
        }
    }
}
