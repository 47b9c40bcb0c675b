package org.pelorus.federation.remote;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.net.URLEncoder;
import java.net.http.HttpRequest;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.eclipse.rdf4j.query.BindingSet;
import org.pelorus.obda.query.Cancellation;
import org.pelorus.obda.query.QueryFailure;

/** Another SPARQL endpoint, with its limits and its cache. Every failure names it. */
public final class Endpoint {
    private static final int MOST_TRIES = 3;

    private static final long CACHED_BYTES = 64 << 20;

    private final EndpointSpec spec;
    private final AllowedServices allowed;
    private final Semaphore slots;
    private final Cache<String, Reply> replies;
    private volatile Instant notBefore = Instant.MIN;

    private final Endpoints.Observer observer;

    Endpoint(EndpointSpec spec, AllowedServices allowed, Endpoints.Observer observer) {
        this.observer = observer;
        this.spec = spec;
        this.allowed = allowed;
        this.slots = new Semaphore(spec.concurrency(), true);
        this.replies = Caffeine.newBuilder()
                .expireAfterWrite(spec.cache())
                .maximumWeight(CACHED_BYTES)
                .<String, Reply>weigher(
                        (query, reply) -> query.length() + reply.body().size())
                .build();
    }

    public EndpointSpec spec() {
        return spec;
    }

    /** All solutions, or none: it returns only once the whole answer has come. */
    public List<BindingSet> select(String query, Cancellation cancellation) throws QueryFailure {
        Call call = new Call(spec, cancellation);
        Reply cached = replies.getIfPresent(query);
        if (cached != null) {
            return cached.solutions(call);
        }
        call.await(
                "it has %s requests of ours at work already".formatted(spec.concurrency()),
                millis -> slots.tryAcquire(millis, TimeUnit.MILLISECONDS));
        long began = System.nanoTime();
        boolean answered = false;
        try {
            // Another query may have asked the same meanwhile.
            cached = replies.getIfPresent(query);
            Reply reply = cached != null ? cached : ask(query, call);
            List<BindingSet> solutions = reply.solutions(call);
            if (cached == null && !spec.cache().isZero()) {
                replies.put(query, reply);
            }
            answered = true;
            return solutions;
        } finally {
            slots.release();
            Address origin = spec.address();
            observer.called(
                    spec.name().isEmpty() ? origin.host() + ":" + origin.port() : spec.name(),
                    answered,
                    Duration.ofNanos(System.nanoTime() - began));
        }
    }

    private Reply ask(String query, Call call) throws QueryFailure {
        for (int tries = 1; ; tries++) {
            call.waitUntil(notBefore);
            Reply reply = following(query, call);
            Instant retry = reply.retryAfter();
            if (retry != null) {
                notBefore = Collections.max(List.of(notBefore, retry));
            }
            if (retry == null || tries == MOST_TRIES) {
                return reply;
            }
        }
    }

    private Reply following(String query, Call call) throws QueryFailure {
        Reply reply = call.send(post(spec.address(), query));
        for (int redirects = 0; Call.REDIRECTS.contains(reply.status()); redirects++) {
            Address target = call.target(reply, allowed);
            if (redirects == Call.MOST_REDIRECTS) {
                throw call.failure("redirects more than " + Call.MOST_REDIRECTS + " times");
            }
            reply = call.send(reply.status() == 303 ? request(target) : post(target, query));
        }
        return reply;
    }

    private HttpRequest.Builder post(Address address, String query) {
        return request(address)
                .header("Content-Type", "application/x-www-form-urlencoded")
                .POST(HttpRequest.BodyPublishers.ofString("query=" + URLEncoder.encode(query, UTF_8)));
    }

    private HttpRequest.Builder request(Address address) {
        HttpRequest.Builder request = HttpRequest.newBuilder(address.uri())
                .header("Accept", "application/sparql-results+json, application/sparql-results+xml;q=0.9")
                .header(
                        "User-Agent",
                        "%s (SPARQL federation%s)"
                                .formatted(Call.USER_AGENT, spec.contact().isEmpty() ? "" : "; " + spec.contact()));
        return spec.authorization() != null && address.hasOriginOf(spec.address())
                ? request.header("Authorization", spec.authorization())
                : request;
    }
}
