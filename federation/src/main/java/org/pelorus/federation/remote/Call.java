package org.pelorus.federation.remote;

import static java.util.Objects.requireNonNullElse;

import com.google.common.base.Throwables;
import java.io.ByteArrayOutputStream;
import java.net.ConnectException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.channels.UnresolvedAddressException;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.pelorus.obda.query.Cancellation;
import org.pelorus.obda.query.QueryFailure;

/** The waits and requests for one answer. They end with their time limit, or with the query. */
final class Call {
    static final int MOST_REDIRECTS = 5;
    static final Set<Integer> REDIRECTS = Set.of(301, 302, 303, 307, 308);
    static final String USER_AGENT =
            "Pelorus/" + requireNonNullElse(Call.class.getPackage().getImplementationVersion(), "dev");

    private static final long LOOK_MILLIS = 50;
    private static final HttpClient HTTP =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    interface Wait {
        /** Whether what is waited for has come within the time. */
        boolean upTo(long millis) throws InterruptedException;
    }

    private final String callee;
    private final Duration timeout;
    private final long largestBytes;
    private final String remedy;
    private final Cancellation cancellation;
    private final long deadline;

    Call(EndpointSpec spec, Cancellation cancellation) {
        this("endpoint " + spec, spec.timeout(), spec.largestBytes(), "narrow the pattern down", cancellation);
    }

    /** Messages have "the" before the callee, and give the remedy for an answer that is too large. */
    Call(String callee, Duration timeout, long largestBytes, String remedy, Cancellation cancellation) {
        this.callee = callee;
        this.timeout = timeout;
        this.largestBytes = largestBytes;
        this.remedy = remedy;
        this.cancellation = cancellation;
        this.deadline = System.nanoTime() + timeout.toNanos();
    }

    /** Where a redirect leads, which must be allowed too. */
    Address target(Reply redirect, AllowedServices allowed) throws QueryFailure {
        return follow(
                redirect.source(), redirect.headers().firstValue("Location").orElse(":"), "redirects", allowed);
    }

    Address follow(URI source, String link, String verb, AllowedServices allowed) throws QueryFailure {
        Address target;
        try {
            // Java resolves a bare query against the folder, as the oldest standard had it.
            target = Address.of(source.resolve((link.startsWith("?") ? source.getRawPath() : "") + link)
                    .toString());
        } catch (IllegalArgumentException e) {
            throw failure(verb + " to no address that can be called");
        }
        if (!allowed.allows(target)) {
            throw failure("%2$s to <%1$s>, which is not allowed; --allow-service %1$s would allow it"
                    .formatted(target, verb));
        }
        return target;
    }

    QueryFailure failure(String complaint) {
        return failure(QueryFailure.Kind.REMOTE, complaint);
    }

    private QueryFailure failure(QueryFailure.Kind kind, String complaint) {
        return new QueryFailure(kind, "The %s %s.".formatted(callee, complaint.replaceFirst("\\.$", "")), null);
    }

    void await(String cause, Wait wait) throws QueryFailure {
        try {
            do {
                checkQuery();
                if (System.nanoTime() - deadline > 0) {
                    throw failure(
                            QueryFailure.Kind.REMOTE_TIMED_OUT,
                            "has not answered within its time limit of %s s: %s"
                                    .formatted(timeout.toMillis() / 1000.0, cause));
                }
            } while (!wait.upTo(LOOK_MILLIS));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw failure(QueryFailure.Kind.CANCELLED, "was given up, since the service is stopping");
        }
    }

    private void checkQuery() throws QueryFailure {
        try {
            cancellation.check();
        } catch (QueryFailure stopped) {
            throw new QueryFailure(
                    stopped.kind(), "%s It was waiting for the %s.".formatted(stopped.getMessage(), callee), stopped);
        }
    }

    /** Fails at once where that is after the time limit. */
    void waitUntil(Instant time) throws QueryFailure {
        if (time.isAfter(Instant.now().plusNanos(deadline - System.nanoTime()))) {
            throw failure("is limiting our requests, and has asked with Retry-After for none before "
                    + time.truncatedTo(ChronoUnit.SECONDS));
        }
        if (time.isAfter(Instant.now())) {
            await("it has asked us to wait", millis -> {
                Thread.sleep(millis);
                return !time.isAfter(Instant.now());
            });
        }
    }

    Reply send(HttpRequest.Builder request) throws QueryFailure {
        ByteArrayOutputStream body = new ByteArrayOutputStream();
        CountDownLatch over = new CountDownLatch(1);
        AtomicBoolean begun = new AtomicBoolean();
        CompletableFuture<HttpResponse<Void>> exchange = HTTP.sendAsync(request.build(), head -> {
            begun.set(true);
            return HttpResponse.BodySubscribers.ofByteArrayConsumer(chunk -> {
                if (over.getCount() > 0) {
                    chunk.ifPresent(body::writeBytes);
                }
                if (body.size() > largestBytes) {
                    over.countDown();
                }
            });
        });
        CompletableFuture<?> watched = exchange.whenComplete((response, failure) -> over.countDown());
        try {
            await("it is too slow", millis -> over.await(millis, TimeUnit.MILLISECONDS));
            requireWithinSize(body.size());
            HttpResponse<Void> response = exchange.join();
            return new Reply(response.uri(), response.statusCode(), response.headers(), body);
        } catch (CompletionException e) {
            throw failure((begun.get() ? "cut its answer short: " : "cannot be reached: ") + reason(e));
        } finally {
            // This closes the connection, which is how an endpoint learns to stop.
            exchange.cancel(true);
            watched.cancel(false);
        }
    }

    void requireWithinSize(long bytes) throws QueryFailure {
        if (bytes > largestBytes) {
            throw failure("answers with more than its size limit of %s bytes; %s".formatted(largestBytes, remedy));
        }
    }

    private static String reason(CompletionException failure) {
        Throwable root = Throwables.getRootCause(failure);
        if (failure.getCause() instanceof ConnectException) {
            return root instanceof UnresolvedAddressException ? "its host is not known" : "the connection was refused";
        }
        return requireNonNullElse(
                requireNonNullElse(failure.getCause(), root).getMessage(), "the connection was closed");
    }
}
