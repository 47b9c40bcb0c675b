package org.pelorus.server.http;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import io.micronaut.http.HttpHeaders;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.HttpStatus;
import io.micronaut.http.MediaType;
import io.micronaut.http.MutableHttpResponse;
import io.micronaut.http.server.netty.NettyHttpRequest;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelFutureListener;
import java.io.CharConversionException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.regex.Pattern;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.pelorus.server.access.Caller;
import org.pelorus.server.access.Secrets;
import org.pelorus.server.gis.JsonFaults;
import org.pelorus.server.service.Service;

/** A request, for a handler that blocks: it reads a stream, writes a stream, and throws what goes wrong. */
final class Exchange {
    static final String GEOJSON = "application/geo+json";
    /** As a tree it takes up to some twelve times its size. */
    static final int LARGEST_GEOJSON =
            (int) Math.min(256 << 20, Runtime.getRuntime().maxMemory() / 16);

    private static final Pattern AUTHORITY = Pattern.compile("[\\w.:\\[\\]-]+");

    private static final ExecutorService HANDLERS = Executors.newCachedThreadPool(task -> {
        Thread thread = new Thread(task, "request");
        thread.setDaemon(true);
        return thread;
    });

    interface Handler {
        void handle(Exchange exchange) throws Exception;
    }

    private final NettyHttpRequest<?> request;
    private final CompletableFuture<HttpResponse<?>> response = new CompletableFuture<>();
    private final CompletableFuture<Boolean> clientLeft = new CompletableFuture<>();
    private @Nullable ResponseBody body;
    private BooleanSupplier sendingStopped = () -> false;

    private Exchange(NettyHttpRequest<?> request) {
        this.request = request;
    }

    static CompletableFuture<HttpResponse<?>> handle(HttpRequest<?> request, Handler handler) {
        Exchange exchange = new Exchange((NettyHttpRequest<?>) request);
        HANDLERS.execute(() -> exchange.run(handler));
        return exchange.response;
    }

    @SuppressWarnings("FutureReturnValueIgnored") // Netty returns the future itself, for chaining.
    private void run(Handler handler) {
        ChannelFuture closed = request.getChannelHandlerContext().channel().closeFuture();
        ChannelFutureListener listener = ignored -> clientLeft.complete(true);
        closed.addListener(listener);
        try {
            handler.handle(this);
            requireNonNull(body, "a handler must answer").finish();
        } catch (Throwable failure) {
            if (body != null && body.isUnderWay()) {
                body.abort(failure);
            } else {
                Problem problem =
                        clientLeft.isDone() ? Problem.badRequest("The client has left.") : Problem.of(failure);
                response.complete(problem.into(HttpResponse.ok()));
            }
        } finally {
            closed.removeListener(listener);
        }
    }

    UrlParameters parameters() throws Problem {
        return new UrlParameters().add(request.getUri().getRawQuery());
    }

    /** The scheme and the host by which the client knows this service. */
    String origin() {
        String host = header(HttpHeaders.HOST);
        return (request.isSecure() || header("X-Forwarded-Proto").equals("https") ? "https://" : "http://")
                + (AUTHORITY.matcher(host).matches() ? host : "localhost");
    }

    /** Only on a route that {@link Needs} a role. */
    Caller caller() {
        return request.getAttribute(Gate.CALLER, Caller.class).orElseThrow();
    }

    /** The database, for changes that the audit log is to put down to the caller. */
    DataSource acting(Service service) {
        return service.database().actingAs(caller().name());
    }

    String rawPath() {
        return request.getUri().getRawPath();
    }

    /** Empty where it is absent. */
    String header(String name) {
        return String.join(",", request.getHeaders().getAll(name));
    }

    /** Past the limit, reading it fails with the given refusal; at once, where the request gives its length. */
    InputStream requestBody(long largestBytes, String refusal) throws IOException {
        if (request.getContentLength() > largestBytes) {
            throw new RequestBody.TooLarge(refusal);
        }
        return new RequestBody(request.byteBody().toInputStream(), largestBytes, refusal);
    }

    /** A missing node where the body is empty. */
    JsonNode jsonBody(int largestBytes) throws IOException, Problem {
        try (InputStream bytes = requestBody(largestBytes, "The body is larger than " + largestBytes + " bytes.")) {
            return Json.tree(bytes);
        } catch (JsonProcessingException e) {
            throw Problem.badRequest("The body cannot be read: " + JsonFaults.describe(e) + ".");
        } catch (CharConversionException e) {
            throw Problem.badRequest("The body cannot be read: it is not JSON in UTF-8.");
        }
    }

    boolean hasClientLeft() {
        return clientLeft.isDone();
    }

    <T> Negotiation.Choice<T> negotiate(List<? extends T> offers, Function<T, List<String>> mediaTypes) throws Problem {
        return Negotiation.choose(header(HttpHeaders.ACCEPT), offers, mediaTypes);
    }

    /** Runs the action, which must be quick, if the connection closes before the handler has returned. */
    @SuppressWarnings("FutureReturnValueIgnored")
    void onClientLeaving(Runnable action) {
        clientLeft.thenRun(action);
    }

    /** Begins a 200. A client that does not read holds the writer up until it leaves or the given test says to stop. */
    ResponseBody respond(String mediaType, BooleanSupplier stopped) {
        MutableHttpResponse<?> head = HttpResponse.ok()
                .contentType(
                        mediaType.startsWith("text/") && !mediaType.contains("charset")
                                ? mediaType + "; charset=utf-8"
                                : mediaType)
                .header(HttpHeaders.VARY, HttpHeaders.ACCEPT)
                .header("X-Content-Type-Options", "nosniff");
        body = new ResponseBody(head, response, () -> clientLeft.isDone() || stopped.getAsBoolean());
        return body;
    }

    OutputStream respond(String mediaType) {
        return respond(mediaType, sendingStopped);
    }

    /** For an answer that is yet to be begun: when to give up on a client that does not read. */
    void stopSendingWhen(BooleanSupplier stopped) {
        sendingStopped = stopped;
    }

    /** Headers can still be added. */
    void respondWhole(String mediaType, byte[] content) {
        respond(mediaType, sendingStopped).hold(content);
    }

    /** Makes a 201 of the answer that has been begun. */
    void markCreated(String location) {
        requireNonNull(body).head().status(HttpStatus.CREATED).header(HttpHeaders.LOCATION, location);
    }

    void respondJson(Object value) {
        respondWhole(MediaType.APPLICATION_JSON, Json.bytes(value));
    }

    void respondGeoJson(int status, Object value) {
        ResponseBody begun = respond(GEOJSON, () -> false);
        begun.head().status(status);
        begun.hold(Json.bytes(value));
    }

    void respondEmpty() {
        body = new ResponseBody(HttpResponse.noContent(), response, () -> false);
    }

    /** To the answer that has been begun, and of which nothing has been sent. */
    void addHeader(String name, String value) {
        requireNonNull(body).head().header(name, value);
    }

    /** Sentences for the user, likewise. */
    void addNotes(List<String> notes) {
        notes.forEach(note -> addHeader(
                "Pelorus-Note", Secrets.hidden(note).replaceAll("\\s+", " ").replaceAll("[^ -~]", "?")));
    }
}
