package org.pelorus.server.http;

import static java.util.Objects.requireNonNullElse;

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
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.pelorus.ingest.text.UnreadableInput;
import org.pelorus.server.access.Role;
import org.pelorus.server.service.Service;
import org.pelorus.trajectory.place.Places;

/** The data sets of places. */
@Controller("/api/datasets")
@Consumes(MediaType.ALL)
@Produces(MediaType.ALL)
class DatasetRoutes {
    private final Service service;

    DatasetRoutes(Service service) {
        this.service = service;
    }

    static Places named(String name) throws Problem {
        return Stream.of(Places.values())
                .filter(dataset -> dataset.label().equals(name))
                .findFirst()
                .orElseThrow(() -> new Problem(
                        HttpStatus.NOT_FOUND, "There is no data set \"" + name + "\"; there are geonames and osm."));
    }

    @Get
    @Needs(Role.VIEWER)
    CompletableFuture<HttpResponse<?>> list(HttpRequest<?> request) {
        return Exchange.handle(request, exchange -> {
            List<Object> datasets = new ArrayList<>();
            for (Places dataset : Places.values()) {
                datasets.add(Json.object(
                        "name",
                        dataset.label(),
                        "places",
                        dataset.size(service.database().requests())));
            }
            exchange.respondJson(Json.object("datasets", datasets));
        });
    }

    @Post("/{name}")
    @Needs(Role.ADMIN)
    CompletableFuture<HttpResponse<?>> load(HttpRequest<?> request, String name) {
        return Exchange.handle(request, exchange -> {
            Places dataset = named(name);
            String file = requireNonNullElse(exchange.parameters().one("name"), "The body");
            boolean makePorts = exchange.parameters().one("ports") == null
                    || exchange.parameters().flag("ports");
            Places.Summary summary;
            try (InputStream body = exchange.requestBody(
                    service.settings().largestUploadBytes(), "The file is larger than max-upload allows.")) {
                summary = dataset.load(file, body, makePorts, service.database().owner());
            } catch (UnreadableInput e) {
                throw Problem.badRequest("%s cannot be read: %s.".formatted(file, e.getMessage()));
            }
            if (summary.imported() == 0) {
                throw Problem.badRequest(
                        summary.refusals().isEmpty()
                                ? file + " holds no places."
                                : summary.refusals().get(0) + " Nothing was imported.");
            }
            exchange.respondJson(summary);
        });
    }

    @Delete("/{name}")
    @Needs(Role.ADMIN)
    CompletableFuture<HttpResponse<?>> clear(HttpRequest<?> request, String name) {
        return Exchange.handle(request, exchange -> {
            named(name).clear(service.database().requests());
            exchange.respondEmpty();
        });
    }
}
