package org.pelorus.server.http;

import io.micronaut.http.HttpHeaders;
import io.micronaut.http.HttpStatus;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.pelorus.server.service.Service;
import org.pelorus.server.service.Settings;

/** How many queries and event streams may be open at once. */
@Singleton
final class Capacity {
    /** Long enough for a burst of quick queries to take turns. */
    private static final Duration QUEUEING = Duration.ofSeconds(2);

    private final Semaphore queries;
    private final Semaphore streams;
    private final Settings settings;

    Capacity(Service service) {
        this.settings = service.settings();
        this.queries = new Semaphore(settings.concurrentQueries(), true);
        this.streams = new Semaphore(settings.operation().streams());
    }

    Exchange.Handler asQuery(Exchange.Handler handler) {
        return within(
                queries,
                QUEUEING,
                settings.concurrentQueries() + " queries are running, which is all that max-queries allows",
                handler);
    }

    Exchange.Handler asStream(Exchange.Handler handler) {
        return within(
                streams,
                Duration.ZERO,
                settings.operation().streams() + " streams are open, which is all that max-streams allows",
                handler);
    }

    int runningQueries() {
        return settings.concurrentQueries() - queries.availablePermits();
    }

    int openStreams() {
        return settings.operation().streams() - streams.availablePermits();
    }

    private static Exchange.Handler within(
            Semaphore slots, Duration patience, String refusal, Exchange.Handler handler) {
        return exchange -> {
            if (!slots.tryAcquire(patience.toMillis(), TimeUnit.MILLISECONDS)) {
                throw new Problem(HttpStatus.SERVICE_UNAVAILABLE, refusal + "; try again.")
                        .withHeader(HttpHeaders.RETRY_AFTER, "2");
            }
            try {
                handler.handle(exchange);
            } finally {
                slots.release();
            }
        };
    }
}
