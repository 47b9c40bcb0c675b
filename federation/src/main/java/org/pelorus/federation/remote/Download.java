package org.pelorus.federation.remote;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Throwables;
import com.google.common.base.Utf8;
import com.google.common.util.concurrent.Futures;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.net.URI;
import java.net.http.HttpRequest;
import java.nio.charset.Charset;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.pelorus.obda.query.Cancellation;
import org.pelorus.obda.query.QueryFailure;

/** The requests for one virtual table. Together they keep to its limits, and each to the allow-list. Every failure names it. */
public final class Download {

    private static final Pattern CHARSET = Pattern.compile("(?i)charset=\"?([a-z][\\w.:-]*)");
    private static final Pattern NEXT = Pattern.compile("<([^>]*)>[^,<]*;\\s*rel=\"?next\\b");

    /** The headers go only to the origin of the address. */
    public record Terms(
            Address address, Map<String, String> headers, Duration timeout, long largestBytes, int mostRequests) {}

    /** An answer. Its charset is null unless a header names one. */
    public record Page(
            URI source,
            ByteArrayOutputStream body,
            @Nullable Charset charset,
            @Nullable String nextLink) {
        public InputStream open() {
            return new ByteArrayInputStream(body.toByteArray());
        }

        /** Where the server names no encoding: UTF-8 if it is that, or else Windows-1252. */
        public String text() {
            return body.toString(
                    charset != null
                            ? charset
                            : Utf8.isWellFormed(body.toByteArray()) ? UTF_8 : Charset.forName("windows-1252"));
        }
    }

    private final Terms terms;
    private final AllowedServices allowed;
    private final Call call;
    private int requests;
    private long bytes;

    public Download(String table, Terms terms, AllowedServices allowed, Cancellation cancellation) {
        this.terms = terms;
        this.allowed = allowed;
        this.call = new Call(
                "source %s (%s)".formatted(table, terms.address),
                terms.timeout,
                terms.largestBytes,
                "max-size raises it",
                cancellation);
    }

    /** The complaint goes on from the source's name. */
    public QueryFailure failure(String complaint) {
        return call.failure(complaint);
    }

    /** Of the source's own address, or one relative to it. */
    public Page get(String link) throws QueryFailure {
        return get(terms.address.uri(), link);
    }

    public Page get(URI base, String link) throws QueryFailure {
        Reply reply = send(call.follow(base, link, "leads", allowed));
        for (int redirects = 0;
                Call.REDIRECTS.contains(reply.status()) && redirects < Call.MOST_REDIRECTS;
                redirects++) {
            reply = send(call.target(reply, allowed));
        }
        reply.requireSuccess(call);
        return new Page(
                reply.source(),
                reply.body(),
                found(CHARSET, reply, "Content-Type")
                        .filter(Charset::isSupported)
                        .map(Charset::forName)
                        .orElse(null),
                found(NEXT, reply, "Link").orElse(null));
    }

    private static Optional<String> found(Pattern part, Reply reply, String header) {
        return part.matcher(String.join(",", reply.headers().allValues(header)))
                .results()
                .map(match -> match.group(1))
                .findFirst();
    }

    private Reply send(Address address) throws QueryFailure {
        if (++requests > terms.mostRequests) {
            throw failure(
                    "needs more than its limit of %s requests; max-requests raises it".formatted(terms.mostRequests));
        }
        HttpRequest.Builder request = HttpRequest.newBuilder(address.uri()).header("User-Agent", Call.USER_AGENT);
        if (address.hasOriginOf(terms.address)) {
            terms.headers.forEach(request::setHeader);
        }
        Reply reply = call.send(request);
        bytes += reply.body().size();
        call.requireWithinSize(bytes);
        return reply;
    }

    /** Waits for a fetch that another thread makes, for as long as the query may. */
    public static <T> T await(String table, Future<T> fetch, Cancellation cancellation) throws QueryFailure {
        Call call = new Call("source " + table, Duration.ofDays(1), 0, "", cancellation);
        call.await("", millis -> {
            try {
                fetch.get(millis, TimeUnit.MILLISECONDS);
                return true;
            } catch (ExecutionException | TimeoutException e) {
                return fetch.isDone();
            }
        });
        try {
            return Futures.getDone(fetch);
        } catch (ExecutionException e) {
            throw e.getCause() instanceof QueryFailure failure
                    ? failure
                    : new QueryFailure(
                            QueryFailure.Kind.UNAVAILABLE,
                            "The source %s cannot be stored: %s"
                                    .formatted(table, Throwables.getRootCause(e).getMessage()),
                            e);
        }
    }
}
