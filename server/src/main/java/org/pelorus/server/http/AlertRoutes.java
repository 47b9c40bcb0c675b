package org.pelorus.server.http;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.HttpStatus;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Consumes;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.Post;
import io.micronaut.http.annotation.Produces;
import java.time.Instant;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.pelorus.alerts.log.AlertFilter;
import org.pelorus.alerts.log.AlertType;
import org.pelorus.alerts.log.Alerts;
import org.pelorus.alerts.log.Severity;
import org.pelorus.ingest.report.Mmsi;
import org.pelorus.server.access.Role;
import org.pelorus.server.service.Service;

/** The alert log, and how its delivery is going. */
@Controller("/api")
@Consumes(MediaType.ALL)
@Produces(MediaType.ALL)
class AlertRoutes {
    private static final int DEFAULT_PAGE = 100;
    private static final int LARGEST_PAGE = 10_000;
    private static final int LONGEST_COMMENT = 4_000;

    private final Service service;
    private final Alerts alerts;

    AlertRoutes(Service service) {
        this.service = service;
        this.alerts = new Alerts(service.database().requests());
    }

    @Get("/alerts")
    @Needs(Role.VIEWER)
    CompletableFuture<HttpResponse<?>> list(HttpRequest<?> request) {
        return Exchange.handle(request, exchange -> {
            UrlParameters parameters = exchange.parameters();
            Alerts.Page page = Problem.whereWrong(() -> alerts.list(filter(parameters), cursor(parameters), (int)
                    parameters.wholeNumber("limit", DEFAULT_PAGE, 1, LARGEST_PAGE)));
            ObjectNode answer = JsonNodeFactory.instance.objectNode();
            answer.putArray("alerts").addAll(page.alerts());
            exchange.respondJson(answer.put(
                    "next",
                    page.next() == null ? null : "/api/alerts?" + parameters.encodedWith("after", page.next())));
        });
    }

    private static @Nullable String cursor(UrlParameters parameters) throws Problem {
        String after = parameters.one("after");
        return after == null ? null : after.replaceFirst("^/api/alerts\\?.*after=", "");
    }

    private static AlertFilter filter(UrlParameters parameters) throws Problem {
        return new AlertFilter(
                parameters.list("type").stream().map(AlertType::of).toList(),
                parameters.list("severity").stream().map(Severity::of).toList(),
                parameters.list("mmsi").stream().map(Mmsi::parse).toList(),
                parameters.all("zone").stream().filter(zone -> !zone.isEmpty()).toList(),
                parameters.list("state"),
                parameters.one("acknowledged") == null ? null : parameters.flag("acknowledged"),
                parameters.span());
    }

    @Get("/alerts/{id}")
    @Needs(Role.VIEWER)
    CompletableFuture<HttpResponse<?>> one(HttpRequest<?> request, String id) {
        return Exchange.handle(
                request, exchange -> exchange.respondJson(alerts.find(id).orElseThrow(() -> unknown(id))));
    }

    @Post("/alerts/{id}/ack")
    @Needs(Role.OPERATOR)
    CompletableFuture<HttpResponse<?>> acknowledge(HttpRequest<?> request, String id) {
        return Exchange.handle(request, exchange -> {
            JsonNode body = exchange.jsonBody(1 << 16);
            JsonNode comment = body.path("comment");
            if (!(body.isMissingNode() || body.isObject()) || comment.isContainerNode()) {
                throw Problem.badRequest("The body is to be empty, or of the form {\"comment\": \"...\"}.");
            }
            String text = comment.asText("");
            if (text.length() > LONGEST_COMMENT || text.indexOf(0) >= 0) {
                throw Problem.badRequest("A comment has at most %s characters, and no NUL.".formatted(LONGEST_COMMENT));
            }
            exchange.respondJson(new Alerts(exchange.acting(service))
                    .acknowledge(id, text, Instant.now())
                    .orElseThrow(() -> unknown(id)));
        });
    }

    @Get("/deliveries")
    @Needs(Role.VIEWER)
    CompletableFuture<HttpResponse<?>> deliveries(HttpRequest<?> request) {
        return Exchange.handle(
                request,
                exchange -> exchange.respondJson(
                        Json.object("deliveries", service.deliveries().status())));
    }

    private static Problem unknown(String id) {
        return new Problem(HttpStatus.NOT_FOUND, "There is no alert " + id + ".");
    }
}
