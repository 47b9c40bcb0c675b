package org.pelorus.server.http;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.micronaut.http.HttpHeaders;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.HttpStatus;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Consumes;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Delete;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.Post;
import io.micronaut.http.annotation.Produces;
import io.micronaut.http.annotation.Put;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.pelorus.alerts.zone.ZoneDefinition;
import org.pelorus.alerts.zone.Zones;
import org.pelorus.server.access.Role;
import org.pelorus.server.service.Service;
import org.pelorus.trajectory.feature.Intake;

/** Zones, as GeoJSON features. */
@Controller("/api/zones")
@Consumes(MediaType.ALL)
@Produces(MediaType.ALL)
class ZoneRoutes {

    private final Service service;
    private final Zones zones;

    ZoneRoutes(Service service) {
        this.service = service;
        this.zones = new Zones(service.database().requests());
    }

    @Get
    @Needs(Role.VIEWER)
    CompletableFuture<HttpResponse<?>> list(HttpRequest<?> request) {
        return Exchange.handle(request, exchange -> exchange.respondGeoJson(200, Json.collection(zones.all())));
    }

    /** All or nothing, unless the request allows a part. */
    @Post
    @Needs(Role.OPERATOR)
    CompletableFuture<HttpResponse<?>> add(HttpRequest<?> request) {
        return Exchange.handle(request, exchange -> {
            String source = exchange.parameters().one("source");
            JsonNode document = exchange.jsonBody(Exchange.LARGEST_GEOJSON);
            Intake<ZoneDefinition> intake =
                    read(document, source, exchange.parameters().flag("partial"));
            List<ObjectNode> added = new Zones(exchange.acting(service)).add(intake, source);
            service.sensing().followZonesAndGrids();
            if (document.has("features") || added.isEmpty()) {
                Map<String, Object> collection = Json.collection(added);
                collection.put("refused", intake.refused());
                exchange.respondGeoJson(201, collection);
            } else {
                exchange.respondGeoJson(201, added.get(0));
                exchange.addHeader(
                        HttpHeaders.LOCATION,
                        "/api/zones/" + added.get(0).path("id").asText());
            }
        });
    }

    @Get("/{id}")
    @Needs(Role.VIEWER)
    CompletableFuture<HttpResponse<?>> one(HttpRequest<?> request, String id) {
        return Exchange.handle(request, exchange -> exchange.respondGeoJson(200, find(id)));
    }

    @Put("/{id}")
    @Needs(Role.OPERATOR)
    CompletableFuture<HttpResponse<?>> replace(HttpRequest<?> request, String id) {
        return Exchange.handle(request, exchange -> {
            String name = find(id).at("/properties/name").asText();
            List<ZoneDefinition> given = read(exchange.jsonBody(Exchange.LARGEST_GEOJSON), name, false)
                    .accepted();
            if (given.size() != 1) {
                throw Problem.badRequest("A zone is replaced by one feature, not by " + given.size() + ".");
            }
            ObjectNode changed = new Zones(exchange.acting(service))
                    .replace(Long.parseLong(id), given.get(0))
                    .orElseThrow(() -> unknown(id));
            service.sensing().followZonesAndGrids();
            exchange.respondGeoJson(200, changed);
        });
    }

    @Delete("/{id}")
    @Needs(Role.OPERATOR)
    CompletableFuture<HttpResponse<?>> delete(HttpRequest<?> request, String id) {
        return Exchange.handle(request, exchange -> {
            new Zones(exchange.acting(service)).delete(find(id).path("id").asLong());
            exchange.respondEmpty();
        });
    }

    private Intake<ZoneDefinition> read(JsonNode document, @Nullable String source, boolean partial)
            throws Problem, SQLException {
        Intake<ZoneDefinition> intake = Problem.whereWrong(() -> zones.read(document, source));
        if (!partial && !intake.refused().isEmpty()) {
            throw Problem.refusing(intake.refused());
        }
        return intake;
    }

    private ObjectNode find(String id) throws Problem, SQLException {
        return (id.matches("\\d{1,18}") ? zones.find(Long.parseLong(id)) : Optional.<ObjectNode>empty())
                .orElseThrow(() -> unknown(id));
    }

    private static Problem unknown(String id) {
        return new Problem(HttpStatus.NOT_FOUND, "There is no zone " + id + ".");
    }
}
