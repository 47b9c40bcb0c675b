package org.pelorus.server.http;

import com.fasterxml.jackson.databind.JsonNode;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Consumes;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.Post;
import io.micronaut.http.annotation.Produces;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.pelorus.alerts.routine.Footprints;
import org.pelorus.server.access.Role;
import org.pelorus.server.service.Service;
import org.pelorus.trajectory.earth.Span;
import org.pelorus.trajectory.feature.Intake;
import org.pelorus.trajectory.port.PortDefinition;
import org.pelorus.trajectory.port.Ports;

/** What the analysis goes by, and running it again. */
@Controller("/api")
@Consumes(MediaType.ALL)
@Produces(MediaType.ALL)
class AnalysisRoutes {
    private final Service service;
    private final Ports ports;

    private final Capacity capacity;

    AnalysisRoutes(Service service, Capacity capacity) {
        this.capacity = capacity;
        this.service = service;
        this.ports = new Ports(service.database().requests());
    }

    @Get("/thresholds")
    @Needs(Role.VIEWER)
    CompletableFuture<HttpResponse<?>> thresholds(HttpRequest<?> request) {
        return Exchange.handle(
                request,
                exchange -> exchange.respondJson(
                        service.settings().alerts().thresholds().asText()));
    }

    @Post("/reprocess")
    @Needs(Role.ADMIN)
    CompletableFuture<HttpResponse<?>> reprocess(HttpRequest<?> request) {
        return Exchange.handle(request, exchange -> {
            Span span = exchange.parameters().span();
            if (!exchange.jsonBody(1 << 16).isEmpty()
                    || !Set.of("from", "to").containsAll(exchange.parameters().names())) {
                throw Problem.badRequest(
                        "This takes only the parameters from and to, in the URL; without them it takes all history.");
            }
            exchange.respondJson(Json.object("vessels", service.reprocess(span)));
        });
    }

    @Get("/ports")
    @Needs(Role.VIEWER)
    CompletableFuture<HttpResponse<?>> ports(HttpRequest<?> request) {
        return Exchange.handle(
                request, exchange -> exchange.respondGeoJson(200, Json.collection(Json.verbatim(ports.all()))));
    }

    @Post("/ports")
    @Needs(Role.ADMIN)
    CompletableFuture<HttpResponse<?>> importPorts(HttpRequest<?> request) {
        return Exchange.handle(request, exchange -> {
            String source = exchange.parameters().one("source");
            if (source == null || source.isBlank()) {
                throw Problem.badRequest(
                        "The parameter source must name the set of ports, so that a later import can replace it.");
            }
            JsonNode document = exchange.jsonBody(Exchange.LARGEST_GEOJSON);
            Intake<PortDefinition> intake = Problem.whereWrong(() -> ports.replace(source, document));
            exchange.respondJson(Json.object("imported", intake.accepted().size(), "refused", intake.refused()));
        });
    }

    @Get("/usual-traffic")
    @Needs(Role.VIEWER)
    CompletableFuture<HttpResponse<?>> usualTraffic(HttpRequest<?> request) {
        return Exchange.handle(request, capacity.asQuery(exchange -> {
            UrlParameters parameters = exchange.parameters();
            LongRead.run(
                    service,
                    exchange,
                    connection -> exchange.respondGeoJson(
                            200,
                            Json.collection(
                                    Json.verbatim(Footprints.cells(parameters.box(), parameters.span(), connection)))));
        }));
    }
}
