package org.pelorus.server.http;

import static java.util.Objects.requireNonNullElse;

import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Sets;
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
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pelorus.federation.statement.Datasets;
import org.pelorus.federation.statement.Graphs;
import org.pelorus.ingest.text.UnreadableInput;
import org.pelorus.server.access.Role;
import org.pelorus.server.service.Service;
import org.pelorus.trajectory.place.Places;

/** The data sets: those of places, and those of users' statements. */
@Controller("/api/datasets")
@Consumes(MediaType.ALL)
@Produces(MediaType.ALL)
class DatasetRoutes {
    private final Service service;

    DatasetRoutes(Service service) {
        this.service = service;
    }

    /** Null where it is not one of places. */
    static @Nullable Places places(String name) {
        return Stream.of(Places.values())
                .filter(dataset -> dataset.label().equals(name))
                .findFirst()
                .orElse(null);
    }

    private static Places named(String name) throws Problem {
        return Optional.ofNullable(places(name))
                .orElseThrow(() -> new Problem(
                        HttpStatus.NOT_FOUND,
                        "There is no data set of places \"%s\"; there are geonames and osm. Those of statements are under /datasets/{name}/data."
                                .formatted(name)));
    }

    /** Gives the name, if a data set of statements has it. */
    static String existing(String name, Service service) throws Problem, SQLException {
        Datasets statements = service.queries().statements();
        if (name.equals(Datasets.MAIN) || statements.usage().containsKey(name)) {
            return name;
        }
        statements.refresh();
        if (!statements.usage().containsKey(name)) {
            throw new Problem(
                    HttpStatus.NOT_FOUND,
                    "There is no data set \"%s\"; there are %s."
                            .formatted(
                                    name,
                                    String.join(
                                                    ", ",
                                                    Sets.union(
                                                            ImmutableSet.of("geonames", "osm"),
                                                            statements.usage().keySet()))
                                            .replaceFirst(", ([^,]*)$", " and $1")));
        }
        return name;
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
            Datasets statements = service.queries().statements();
            for (String name : statements.usage().keySet()) {
                datasets.add(
                        Json.object("name", name, "statements", statements.size(name, Graphs.ALL, Long.MAX_VALUE)));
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
