package org.pelorus.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.HttpStatus;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.Produces;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.pelorus.server.service.Service;

/** What the service is, and how it is doing. */
@Controller
@Produces(MediaType.ALL)
class StatusRoutes {
    private static final String INDEX = """
            Pelorus

            GET  /api/vessels      the current picture, as GeoJSON
            GET  /api/vessels/MMSI one vessel; below it, /track
            GET  /api/alerts       the alert log
            GET  /api/stream       positions and alerts as they come
            GET  /api/zones        the zones; POST, PUT and DELETE work too
            GET  /api/ports        the ports
            POST /api/ingest       store a file of AIS
            GET  /api/feeds        the state of each live feed
            GET  /api/rejections   the lines that could not be read
            GET  /sparql?query=    SPARQL 1.1; POST works too
            GET  /ontology         the vocabulary
            GET  /health
            GET  /metrics
            """;

    private final Service service;
    private final Metrics metrics;

    StatusRoutes(Service service, Metrics metrics) {
        this.service = service;
        this.metrics = metrics;
    }

    @Get
    CompletableFuture<HttpResponse<?>> index(HttpRequest<?> request) {
        return Exchange.handle(
                request, exchange -> exchange.respond(MediaType.TEXT_PLAIN).write(INDEX.getBytes(UTF_8)));
    }

    @Get("/health")
    CompletableFuture<HttpResponse<?>> health(HttpRequest<?> request) {
        return Exchange.handle(request, exchange -> {
            Optional<String> trouble = service.trouble();
            if (trouble.isPresent()) {
                throw new Problem(HttpStatus.SERVICE_UNAVAILABLE, "Reports cannot be stored: " + trouble.get());
            }
            exchange.respondJson(Json.object("status", "UP"));
        });
    }

    @Get("/metrics")
    CompletableFuture<HttpResponse<?>> metrics(HttpRequest<?> request) {
        return Exchange.handle(request, exchange -> metrics.write(exchange.respond(Metrics.MEDIA_TYPE)));
    }
}
