package org.pelorus.server.http;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.util.RawValue;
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
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.pelorus.server.access.Role;
import org.pelorus.server.map.SavedMaps;
import org.pelorus.server.service.Service;

/** Saved maps. */
@Controller("/api/maps")
@Consumes(MediaType.ALL)
@Produces(MediaType.ALL)
class MapRoutes {
    private static final int LARGEST_MAP = 1 << 20;

    private final SavedMaps maps;

    MapRoutes(Service service) {
        this.maps = new SavedMaps(service.database().requests());
    }

    @Get
    @Needs(Role.VIEWER)
    CompletableFuture<HttpResponse<?>> list(HttpRequest<?> request) {
        return Exchange.handle(
                request, exchange -> exchange.respondJson(Json.object("maps", Json.verbatim(maps.all()))));
    }

    @Post
    @Needs({Role.ANALYST, Role.OPERATOR})
    CompletableFuture<HttpResponse<?>> add(HttpRequest<?> request) {
        return Exchange.handle(request, exchange -> {
            JsonNode map = exchange.jsonBody(LARGEST_MAP);
            String id = Problem.whereWrong(() -> maps.add(map));
            exchange.respondJson(found(id, maps.find(id)));
            exchange.markCreated("/api/maps/" + id);
        });
    }

    @Get("/{id}")
    @Needs(Role.VIEWER)
    CompletableFuture<HttpResponse<?>> one(HttpRequest<?> request, String id) {
        return Exchange.handle(request, exchange -> exchange.respondJson(found(id, maps.find(checked(id)))));
    }

    @Put("/{id}")
    @Needs({Role.ANALYST, Role.OPERATOR})
    CompletableFuture<HttpResponse<?>> replace(HttpRequest<?> request, String id) {
        return Exchange.handle(request, exchange -> {
            JsonNode map = exchange.jsonBody(LARGEST_MAP);
            exchange.respondJson(found(id, Problem.whereWrong(() -> maps.replace(checked(id), map))));
        });
    }

    @Delete("/{id}")
    @Needs({Role.ANALYST, Role.OPERATOR})
    CompletableFuture<HttpResponse<?>> delete(HttpRequest<?> request, String id) {
        return Exchange.handle(request, exchange -> {
            if (!maps.delete(checked(id))) {
                throw unknown(id);
            }
            exchange.respondEmpty();
        });
    }

    private static String checked(String id) throws Problem {
        if (!id.matches("[0-9a-f]+")) {
            throw unknown(id);
        }
        return id;
    }

    private static RawValue found(String id, Optional<String> map) throws Problem {
        return new RawValue(map.orElseThrow(() -> unknown(id)));
    }

    private static Problem unknown(String id) {
        return new Problem(HttpStatus.NOT_FOUND, "There is no saved map " + id + ".");
    }
}
