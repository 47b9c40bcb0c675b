package org.pelorus.ingest.feed;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.io.EOFException;
import java.io.IOException;
import java.net.ConnectException;
import java.net.SocketTimeoutException;
import java.net.UnknownHostException;
import java.net.http.HttpTimeoutException;
import java.nio.channels.UnresolvedAddressException;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.pelorus.ingest.report.Reason;
import org.pelorus.ingest.report.Rejection;
import org.pelorus.ingest.report.Report;
import org.pelorus.ingest.report.ReportSink;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps one feed running on a thread of its own, connecting again after every failure, ever more slowly. */
public final class Feed implements AutoCloseable {
    static final Map<String, Supplier<Source>> SOURCES = Map.of(
            "tcp", TcpClient::new,
            "tcp-listen", TcpListener::new,
            "udp", UdpListener::new,
            "ws", WebSocketClient::new,
            "wss", WebSocketClient::new,
            "http", HttpFetcher::new,
            "https", HttpFetcher::new,
            "kafka", RawTopic::new);

    private static final Logger LOG = LoggerFactory.getLogger(Feed.class);
    private static final Duration FIRST_PAUSE = Duration.ofMillis(500);
    private static final Duration LONGEST_PAUSE = Duration.ofMinutes(1);
    private static final Duration CLOSING_TIME = Duration.ofSeconds(5);

    private final FeedSpec spec;
    private final FeedMeter meter;
    private final ReportSink sink;
    private final Thread thread;
    private final CountDownLatch stop = new CountDownLatch(1);
    private volatile @Nullable Session session;

    private Feed(FeedSpec spec, ReportSink destination) {
        this.spec = spec;
        this.meter = new FeedMeter(spec, InstantSource.system());
        this.sink = new Counting(meter, destination);
        this.thread = new Thread(this::run, "feed-" + spec.name());
    }

    /** The sink must take calls from several threads. */
    public static Feed start(FeedSpec spec, ReportSink sink) {
        Feed feed = new Feed(spec, sink);
        feed.thread.setDaemon(true);
        feed.thread.start();
        return feed;
    }

    public FeedStatus status() {
        return meter.status();
    }

    /**
     * After so many failures in a row. Up to a fifth less, so that many clients of one source do not come back at once.
     */
    static Duration backOff(int failures) {
        long doubled = Math.min(FIRST_PAUSE.toMillis() << Math.min(failures - 1, 20), LONGEST_PAUSE.toMillis());
        return Duration.ofMillis(doubled - ThreadLocalRandom.current().nextLong(doubled / 5));
    }

    private void run() {
        Source source = requireNonNull(SOURCES.get(spec.address().getScheme())).get();
        int failures = 0;
        try {
            for (Duration pause = Duration.ZERO; !stop.await(pause.toMillis(), TimeUnit.MILLISECONDS); ) {
                long before = meter.status().reports();
                try {
                    pause = attempt(source);
                    failures = 0;
                    meter.enter(FeedMeter.State.WAITING);
                } catch (IOException | RuntimeException e) {
                    failures = meter.status().reports() > before ? 1 : failures + 1;
                    pause = Collections.max(List.of(
                            backOff(failures),
                            e instanceof HttpFetcher.Refused refused ? refused.retryAfter() : Duration.ZERO));
                    complain(e);
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private Duration attempt(Source source) throws IOException, InterruptedException {
        meter.enter(FeedMeter.State.CONNECTING);
        try (Session attempt = new Session(spec, meter, sink)) {
            session = attempt;
            return stop.getCount() == 0
                    ? Duration.ZERO
                    : source.run(attempt).orElseThrow(() -> new EOFException("the source closed the connection"));
        }
    }

    private void complain(Exception failure) {
        if (stop.getCount() > 0) {
            String cause = describe(failure);
            if (!cause.equals(meter.status().error())) {
                LOG.warn("The feed {} is down, and will be tried again: {}", spec, cause);
            }
            meter.complain(cause);
            meter.enter(FeedMeter.State.RETRYING);
        }
    }

    private String describe(Exception failure) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof UnknownHostException || cause instanceof UnresolvedAddressException) {
                return "the host " + spec.address().getHost() + " is not known";
            }
        }
        if (failure instanceof ConnectException) {
            return "nothing answers at " + spec.address().getRawAuthority();
        }
        if (failure instanceof SocketTimeoutException || failure instanceof HttpTimeoutException) {
            return "the source fell silent";
        }
        String message =
                requireNonNullElse(failure.getMessage(), failure.getClass().getSimpleName());
        return spec.address().getRawQuery() == null
                ? message
                : message.replace(spec.address().getRawQuery(), "...");
    }

    /** Ends the connection, and waits a little for what has been received to be passed on. */
    @Override
    public void close() {
        stop.countDown();
        meter.enter(FeedMeter.State.STOPPED);
        Session current = session;
        if (current != null) {
            current.close();
        }
        try {
            thread.join(CLOSING_TIME.toMillis());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        thread.interrupt();
    }

    private record Counting(FeedMeter meter, ReportSink next) implements ReportSink {
        @Override
        public void accept(Report report) throws IOException {
            next.accept(report);
            meter.countReport();
        }

        @Override
        public void reject(Rejection rejection) throws IOException {
            next.reject(rejection);
            meter.countRejection(rejection.reason());
            if (rejection.reason().equals(Reason.NOT_AIS.label())
                    && rejection.text().startsWith("{")) {
                // A service's own word on why it sends nothing, such as a wrong key.
                meter.complain(rejection.detail());
            }
        }

        @Override
        public void flush() throws IOException {
            next.flush();
        }
    }
}
