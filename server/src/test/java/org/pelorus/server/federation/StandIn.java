package org.pelorus.server.federation;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.URLDecoder;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.pelorus.federation.remote.Address;
import org.pelorus.federation.remote.AllowedServices;
import org.pelorus.federation.remote.EndpointSpec;
import org.pelorus.server.Api;
import org.pelorus.server.service.FederationSettings;

/** Endpoints on loopback that do as they are told, and note what they are asked. */
public final class StandIn implements AutoCloseable {
    static final String ONE_ROW =
            "{\"head\":{\"vars\":[\"x\"]},\"results\":{\"bindings\":[{\"x\":{\"type\":\"literal\",\"value\":\"one\"}}]}}";

    public record Request(String path, String query, String agent, String authorization) {}

    public final List<Request> requests = new CopyOnWriteArrayList<>();
    private final HttpServer server;
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final Map<String, HttpHandler> handlers = new ConcurrentHashMap<>();

    public StandIn() throws IOException {
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.setExecutor(threads);
        server.createContext("/", exchange -> {
            String inUrl = exchange.getRequestURI().getRawQuery();
            byte[] form = inUrl == null ? exchange.getRequestBody().readAllBytes() : inUrl.getBytes(UTF_8);
            exchange.setStreams(new ByteArrayInputStream(form), null);
            String path = exchange.getRequestURI().getPath();
            requests.add(new Request(
                    path,
                    URLDecoder.decode(new String(form, UTF_8), UTF_8),
                    exchange.getRequestHeaders().getFirst("User-Agent"),
                    exchange.getRequestHeaders().getFirst("Authorization")));
            handlers.getOrDefault(path, other -> reply(other, 200, ONE_ROW)).handle(exchange);
        });
        server.start();
    }

    public String url(String path) {
        return "http://127.0.0.1:" + server.getAddress().getPort() + path;
    }

    /** Gives its address. */
    String on(String path, HttpHandler handler) {
        handlers.put(path, handler);
        return url(path);
    }

    String relay(String path, URI endpoint, String parameters) {
        return on(path, exchange -> {
            try {
                var answer = new Api(endpoint)
                        .post(
                                "/sparql" + parameters,
                                exchange.getRequestBody().readAllBytes(),
                                "Content-Type",
                                "application/x-www-form-urlencoded",
                                "Accept",
                                "application/sparql-results+json");
                reply(exchange, answer.statusCode(), answer.body());
            } catch (Exception e) {
                throw new IOException(e);
            }
        });
    }

    static void reply(HttpExchange exchange, int status, String body, String... headers) throws IOException {
        exchange.getResponseHeaders().set("Content-Type", "application/sparql-results+json");
        for (int i = 0; i < headers.length; i += 2) {
            exchange.getResponseHeaders().set(headers[i], headers[i + 1]);
        }
        exchange.sendResponseHeaders(status, 0);
        try (OutputStream out = exchange.getResponseBody()) {
            out.write(body.getBytes(UTF_8));
        }
    }

    /** Sends a space now and then until its client leaves, and then counts down. */
    static HttpHandler dawdling(CountDownLatch left) {
        return exchange -> {
            exchange.sendResponseHeaders(200, 0);
            try (OutputStream out = exchange.getResponseBody()) {
                while (!Thread.currentThread().isInterrupted()) {
                    out.write(' ');
                    out.flush();
                    LockSupport.parkNanos(20_000_000);
                }
            } finally {
                left.countDown();
            }
        };
    }

    /** An address on loopback at which nothing listens. */
    static String dead() throws IOException {
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return "http://127.0.0.1:" + free.getLocalPort() + "/dead";
        }
    }

    static FederationSettings allowing(List<EndpointSpec> described, String... prefixes) {
        return new FederationSettings(
                new AllowedServices(
                        described, Stream.of(prefixes).map(Address::of).toList()),
                List.of(),
                List.of());
    }

    @Override
    public void close() {
        server.stop(0);
        threads.shutdownNow();
    }
}
