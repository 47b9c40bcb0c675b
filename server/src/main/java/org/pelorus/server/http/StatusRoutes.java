package org.pelorus.server.http;

import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.HttpStatus;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.Produces;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.pelorus.server.service.Service;
import org.pelorus.trajectory.consumer.Throughput;
import org.pelorus.trajectory.picture.Holdings;

/** What the service is, and how it is doing. */
@Controller
@Produces(MediaType.ALL)
class StatusRoutes {

    private final Service service;
    private final Metrics metrics;

    private final LastFile lastFile;

    StatusRoutes(Service service, Metrics metrics, LastFile lastFile) {
        this.lastFile = lastFile;
        this.service = service;
        this.metrics = metrics;
    }

    @Get("/api/status")
    CompletableFuture<HttpResponse<?>> status(HttpRequest<?> request) {
        return Exchange.handle(request, exchange -> {
            Holdings holdings = Holdings.read(service.database().owner());
            Optional<Throughput.Reading> flow = service.throughput().read();
            exchange.respondJson(Json.object(
                    "now", Instant.now().truncatedTo(ChronoUnit.MILLIS),
                    "trouble", service.trouble().orElse(null),
                    "vessels", holdings.vessels(),
                    "earliest", holdings.earliest(),
                    "clock", holdings.clock(),
                    "revision", holdings.revision(),
                    "rate", flow.map(Throughput.Reading::rate).orElse(null),
                    "lag", flow.map(Throughput.Reading::lag).orElse(null),
                    "feeds", service.feeds().statuses(),
                    "lastFile", lastFile.description(),
                    "tiles", service.settings().tiles()));
        });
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
