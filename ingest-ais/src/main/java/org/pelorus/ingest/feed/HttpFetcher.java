package org.pelorus.ingest.feed;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.net.http.HttpClient;
import java.net.http.HttpHeaders;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Flow;
import java.util.concurrent.ForkJoinPool;
import org.jspecify.annotations.Nullable;

/** Reads an HTTP address: an endless stream, or a document that is fetched again and again. */
final class HttpFetcher implements Source {
    private static final int INBOX_BYTES = 1 << 20;
    private static final Duration USUAL_POLL = Duration.ofMinutes(1);
    private static final Duration LONGEST_DOCUMENT = Duration.ofSeconds(15);
    private static final Duration LONGEST_RETRY_AFTER = Duration.ofHours(1);

    /** It follows no redirect, which would carry the user's headers to another host. */
    private final HttpClient http = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .connectTimeout(Session.CONNECTING_TIME)
            .build();

    /** The server answered, and not with the feed. */
    static final class Refused extends IOException {
        private final Duration retryAfter;

        Refused(HttpResponse<?> response) {
            super("the server answered with the status " + response.statusCode()
                    + response.headers()
                            .firstValue("Location")
                            .map(place -> ", and points to " + place.replaceFirst("\\?.*", ""))
                            .orElse(""));
            this.retryAfter = Collections.min(List.of(
                    LONGEST_RETRY_AFTER,
                    response.headers()
                            .firstValue("Retry-After")
                            .map(Refused::delay)
                            .orElse(Duration.ZERO)));
        }

        private static Duration delay(String text) {
            try {
                return text.matches("\\d{1,9}")
                        ? Duration.ofSeconds(Long.parseLong(text))
                        : Duration.between(
                                Instant.now(), Instant.from(DateTimeFormatter.RFC_1123_DATE_TIME.parse(text)));
            } catch (DateTimeException unreadable) {
                return Duration.ZERO;
            }
        }

        Duration retryAfter() {
            return retryAfter;
        }
    }

    @Override
    public Optional<Duration> run(Session session) throws IOException, InterruptedException {
        FeedSpec spec = session.spec();
        HttpRequest.Builder request = HttpRequest.newBuilder(spec.address())
                .timeout(spec.silence())
                .header("User-Agent", "Pelorus")
                .header("Accept-Encoding", "gzip");
        if (spec.subscription() != null) {
            request.POST(HttpRequest.BodyPublishers.ofString(spec.subscription()))
                    .header("Content-Type", "application/json");
        }
        spec.headers().forEach(request::setHeader);
        HttpResponse<Flow.Publisher<List<ByteBuffer>>> response =
                http.send(request.build(), HttpResponse.BodyHandlers.ofPublisher());
        Inbox inbox = session.keep(new Inbox(INBOX_BYTES, spec.silence()));
        response.body().subscribe(new Delivery(inbox, session));
        if (response.statusCode() / 100 != 2) {
            throw new Refused(response);
        }
        session.meter().enter(FeedMeter.State.CONNECTED);
        HttpHeaders headers = response.headers();
        boolean marksItsEnd = headers.firstValue("Content-Length").isPresent()
                || headers.firstValue("Transfer-Encoding").isPresent();
        Instant begun = Instant.now();
        session.read(inbox, inbox, marksItsEnd || spec.poll() != null);
        boolean wasStream = headers.firstValue("Content-Type").orElse("").contains("event-stream")
                || (headers.firstValue("Content-Length").isEmpty()
                        && begun.plus(LONGEST_DOCUMENT).isBefore(Instant.now()));
        return Optional.ofNullable(spec.poll()).or(() -> wasStream ? Optional.empty() : Optional.of(USUAL_POLL));
    }

    /** Asks for more only once there was room for the last. */
    private static final class Delivery implements Flow.Subscriber<List<ByteBuffer>> {
        private final Inbox inbox;
        private final Session session;
        private Flow.@Nullable Subscription subscription;

        Delivery(Inbox inbox, Session session) {
            this.inbox = inbox;
            this.session = session;
        }

        @Override
        public void onSubscribe(Flow.Subscription started) {
            subscription = started;
            session.<AutoCloseable>keep(started::cancel);
            // On another thread: the delivery of what has come already could fill the inbox before anyone reads it.
            ForkJoinPool.commonPool().execute(() -> started.request(1));
        }

        @Override
        public void onNext(List<ByteBuffer> buffers) {
            buffers.forEach(buffer -> inbox.put(
                    ByteBuffer.allocate(buffer.remaining()).put(buffer).array()));
            requireNonNull(subscription).request(1);
        }

        @Override
        public void onError(Throwable error) {
            inbox.end(new IOException("the connection broke", error));
        }

        @Override
        public void onComplete() {
            inbox.end(null);
        }
    }
}
