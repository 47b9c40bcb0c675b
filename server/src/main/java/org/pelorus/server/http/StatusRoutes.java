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
import org.pelorus.server.access.Role;
import org.pelorus.server.service.Bulletin;
import org.pelorus.server.service.Service;
import org.pelorus.trajectory.consumer.Vitals;
import org.pelorus.trajectory.picture.Holdings;

/** What the service is, and how it is doing. */
@Controller
@Produces(MediaType.ALL)
class StatusRoutes {

    private final Service service;
    private final Metrics metrics;

    StatusRoutes(Service service, Metrics metrics) {
        this.service = service;
        this.metrics = metrics;
    }

    @Get("/api/status")
    @Needs(Role.VIEWER)
    CompletableFuture<HttpResponse<?>> status(HttpRequest<?> request) {
        return Exchange.handle(request, exchange -> {
            Holdings holdings = Holdings.read(service.database().requests());
            Optional<Vitals.Reading> flow = service.vitals().reading();
            Bulletin.News news = service.bulletin().read();
            exchange.respondJson(Json.object(
                    "now",
                    Instant.now().truncatedTo(ChronoUnit.MILLIS),
                    "trouble",
                    service.trouble().orElse(null),
                    "warning",
                    service.warning().orElse(null),
                    "vessels",
                    holdings.vessels(),
                    "earliest",
                    holdings.earliest(),
                    "clock",
                    holdings.clock(),
                    "revision",
                    holdings.revision(),
                    "rate",
                    flow.map(Vitals.Reading::rate).orElse(null),
                    "lag",
                    flow.map(Vitals.Reading::lag).orElse(null),
                    "feeds",
                    news.feeds(),
                    "lastFile",
                    news.lastFile(),
                    "tiles",
                    service.settings().tiles()));
        });
    }

    @Get("/health")
    @Open
    CompletableFuture<HttpResponse<?>> health(HttpRequest<?> request) {
        return Exchange.handle(request, exchange -> {
            Optional<String> trouble = service.trouble();
            if (trouble.isPresent()) {
                throw new Problem(HttpStatus.SERVICE_UNAVAILABLE, "Reports cannot be stored: " + trouble.get());
            }
            exchange.respondJson(
                    Json.object("status", "UP", "warning", service.warning().orElse(null)));
        });
    }

    /** A restart mends no outage of the database or of Kafka, so this asks after neither. */
    @Get("/health/live")
    @Open
    CompletableFuture<HttpResponse<?>> live(HttpRequest<?> request) {
        return Exchange.handle(request, exchange -> exchange.respondJson(Json.object("status", "UP")));
    }

    /** Without Kafka it can still answer queries. */
    @Get("/health/ready")
    @Open
    CompletableFuture<HttpResponse<?>> ready(HttpRequest<?> request) {
        return Exchange.handle(request, exchange -> {
            Optional<String> trouble = service.vitals().databaseTrouble();
            if (trouble.isPresent()) {
                throw new Problem(HttpStatus.SERVICE_UNAVAILABLE, "Requests cannot be answered: " + trouble.get());
            }
            exchange.respondJson(Json.object("status", "UP"));
        });
    }

    @Get("/metrics")
    @Needs(Role.VIEWER)
    CompletableFuture<HttpResponse<?>> metrics(HttpRequest<?> request) {
        return Exchange.handle(request, exchange -> metrics.write(exchange.respond(Metrics.MEDIA_TYPE)));
    }
}
