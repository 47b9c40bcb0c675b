package org.pelorus.federation.remote;

import static java.util.Objects.requireNonNullElse;

import com.google.common.base.Throwables;
import java.io.ByteArrayOutputStream;
import java.net.ConnectException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.channels.UnresolvedAddressException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.pelorus.obda.query.Cancellation;
import org.pelorus.obda.query.QueryFailure;

/** The waits and requests for one answer. They end with the endpoint's time limit, or with the query. */
final class Call {
    private static final long LOOK_MILLIS = 50;
    private static final HttpClient HTTP =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    interface Wait {
        /** Whether what is waited for has come within the time. */
        boolean upTo(long millis) throws InterruptedException;
    }

    private final EndpointSpec spec;
    private final Cancellation cancellation;
    private final long deadline;

    Call(EndpointSpec spec, Cancellation cancellation) {
        this.spec = spec;
        this.cancellation = cancellation;
        this.deadline = System.nanoTime() + spec.timeout().toNanos();
    }

    QueryFailure failure(String complaint) {
        return failure(QueryFailure.Kind.REMOTE, complaint);
    }

    private QueryFailure failure(QueryFailure.Kind kind, String complaint) {
        return new QueryFailure(kind, "The endpoint %s %s.".formatted(spec, complaint.replaceFirst("\\.$", "")), null);
    }

    void await(String cause, Wait wait) throws QueryFailure {
        try {
            do {
                checkQuery();
                if (System.nanoTime() - deadline > 0) {
                    throw failure(
                            QueryFailure.Kind.REMOTE_TIMED_OUT,
                            "has not answered within its time limit of %s s: %s"
                                    .formatted(spec.timeout().toMillis() / 1000.0, cause));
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
                    stopped.kind(),
                    "%s It was waiting for the endpoint %s.".formatted(stopped.getMessage(), spec),
                    stopped);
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
                if (body.size() > spec.largestBytes()) {
                    over.countDown();
                }
            });
        });
        CompletableFuture<?> watched = exchange.whenComplete((response, failure) -> over.countDown());
        try {
            await("it is too slow", millis -> over.await(millis, TimeUnit.MILLISECONDS));
            if (body.size() > spec.largestBytes()) {
                throw failure("answers with more than its size limit of %s bytes; narrow the pattern down"
                        .formatted(spec.largestBytes()));
            }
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

    private static String reason(CompletionException failure) {
        Throwable root = Throwables.getRootCause(failure);
        if (failure.getCause() instanceof ConnectException) {
            return root instanceof UnresolvedAddressException ? "its host is not known" : "the connection was refused";
        }
        return requireNonNullElse(
                requireNonNullElse(failure.getCause(), root).getMessage(), "the connection was closed");
    }
}
