package org.pelorus.server.http;

import com.fasterxml.jackson.databind.JsonNode;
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
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.pelorus.obda.mapping.Layer;
import org.pelorus.obda.value.Terms;
import org.pelorus.server.access.Role;
import org.pelorus.server.service.Service;
import org.pelorus.trajectory.feature.Intake;
import org.pelorus.trajectory.layer.Layers;

/** Users' layers. A change is answered once queries see it. */
@Controller("/api/layers")
@Consumes(MediaType.ALL)
@Produces(MediaType.ALL)
class LayerRoutes {
    private static final int DEFAULT_DRAWN = 10_000;

    private final Service service;
    private final Layers layers;

    private final Capacity capacity;

    LayerRoutes(Service service, Capacity capacity) {
        this.capacity = capacity;
        this.service = service;
        this.layers =
                new Layers(service.database().requests(), service.settings().graph()::readsLayer);
    }

    @Get
    @Needs(Role.VIEWER)
    CompletableFuture<HttpResponse<?>> list(HttpRequest<?> request) {
        return Exchange.handle(
                request,
                exchange -> exchange.respondJson(Json.object(
                        "layers",
                        service.queries().layers().stream()
                                .map(LayerRoutes::describe)
                                .toList())));
    }

    @Get("/{name}")
    @Needs(Role.VIEWER)
    CompletableFuture<HttpResponse<?>> draw(HttpRequest<?> request, String name) {
        return Exchange.handle(
                request,
                capacity.asQuery(exchange -> LongRead.run(service, exchange, connection -> {
                    UrlParameters parameters = exchange.parameters();
                    FeatureStream features = new FeatureStream(exchange);
                    if (!Layers.draw(
                            name,
                            parameters.box(),
                            parameters.positiveNumber("tolerance", Double.MIN_NORMAL),
                            (int) parameters.wholeNumber("limit", DEFAULT_DRAWN, 1, Integer.MAX_VALUE),
                            connection,
                            row -> features.add(row.getString(1)))) {
                        throw unknown(name);
                    }
                    features.finish(Map.of());
                })));
    }

    @Post
    @Needs(Role.ADMIN)
    CompletableFuture<HttpResponse<?>> replace(HttpRequest<?> request) {
        return Exchange.handle(request, exchange -> {
            String source = exchange.parameters().one("source");
            if (source == null || source.isBlank()) {
                throw Problem.badRequest("The parameter source must name the layer.");
            }
            JsonNode document = exchange.jsonBody(Exchange.LARGEST_GEOJSON);
            Intake<Layers.Row> intake = Problem.whereWrong(() -> layers.replace(source, document));
            Object layer = service.queries().layers().stream()
                    .filter(found -> found.name().equals(Layers.name(source)))
                    .findFirst()
                    .map(LayerRoutes::describe)
                    .orElse(Map.of());
            exchange.respondJson(
                    Json.object("imported", intake.accepted().size(), "refused", intake.refused(), "layer", layer));
        });
    }

    @Delete("/{name}")
    @Needs(Role.ADMIN)
    CompletableFuture<HttpResponse<?>> drop(HttpRequest<?> request, String name) {
        return Exchange.handle(request, exchange -> {
            if (!Problem.whereWrong(() -> layers.drop(name))) {
                throw unknown(name);
            }
            service.queries().layers();
            exchange.respondEmpty();
        });
    }

    private static Problem unknown(String name) {
        return new Problem(HttpStatus.NOT_FOUND, "There is no layer " + name + ".");
    }

    private static Object describe(Layer layer) {
        return Json.object(
                "name",
                layer.name(),
                "class",
                layer.type().stringValue(),
                "properties",
                layer.attributes().keySet().stream()
                        .map(column -> Terms.LAYER + column)
                        .toList());
    }
}
