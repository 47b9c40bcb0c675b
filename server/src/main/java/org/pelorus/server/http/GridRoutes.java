package org.pelorus.server.http;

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
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.pelorus.alerts.sea.SeaStates;
import org.pelorus.ingest.text.Amounts;
import org.pelorus.ingest.text.UnreadableInput;
import org.pelorus.server.access.Role;
import org.pelorus.server.gis.GridFile;
import org.pelorus.server.service.Service;
import org.pelorus.trajectory.grid.Grids;
import org.pelorus.trajectory.grid.Variable;

/** Grids, and the sea state that they give the zones. */
@Controller("/api")
@Consumes(MediaType.ALL)
@Produces(MediaType.ALL)
class GridRoutes {

    private static final int USUAL_SIDE = 100;
    private static final int LONGEST_SIDE = 300;

    private final Service service;
    private final Capacity capacity;
    private final Grids grids;

    GridRoutes(Service service, Capacity capacity) {
        this.service = service;
        this.capacity = capacity;
        this.grids = new Grids(service.database().requests());
    }

    @Get("/grids")
    @Needs(Role.VIEWER)
    CompletableFuture<HttpResponse<?>> list(HttpRequest<?> request) {
        return Exchange.handle(
                request, exchange -> exchange.respondJson(Json.object("grids", Json.verbatim(grids.describe()))));
    }

    @Post("/grids")
    @Needs(Role.ADMIN)
    CompletableFuture<HttpResponse<?>> load(HttpRequest<?> request) {
        return Exchange.handle(request, exchange -> {
            UrlParameters parameters = exchange.parameters();
            String given = parameters.one("valid-for");
            Duration validity = given == null ? null : Problem.whereWrong(() -> Amounts.duration(given));
            try (GridFile file = new GridFile(options(parameters));
                    InputStream body = exchange.requestBody(
                            service.settings().largestUploadBytes(), "The file is larger than max-upload allows.")) {
                List<Variable> variables = file.read(body);
                grids.store(variables, validity);
                service.sensing().followZonesAndGrids();
                Set<String> names = variables.stream().map(Variable::name).collect(Collectors.toSet());
                exchange.respondJson(Json.object(
                        "grids",
                        grids.describe().stream()
                                .map(Json::parseObject)
                                .filter(grid -> names.contains(grid.path("name").asText()))
                                .toList(),
                        "notes",
                        file.notes()));
            } catch (UnreadableInput | IllegalArgumentException e) {
                throw Problem.badRequest("The grid cannot be read: "
                        + String.valueOf(e.getMessage()).replaceFirst("(?<![.?])$", "."));
            }
        });
    }

    private static GridFile.Options options(UrlParameters parameters) throws Problem {
        String name = name(parameters);
        String crs = parameters.one("crs");
        if (!name.matches("[^/\\p{Cc}]{1,100}")) {
            throw Problem.badRequest("The name of a grid has at most 100 characters, and no slash.");
        }
        if (crs != null && !crs.matches("(?i)EPSG:\\d{4,6}")) {
            throw Problem.badRequest("The CRS is to be a code such as EPSG:25832, not \"" + crs + "\".");
        }
        return new GridFile.Options(
                name,
                parameters.list("variable"),
                crs,
                parameters.one("time") == null ? null : parameters.time(),
                parameters.flag("waves"));
    }

    private static String name(UrlParameters parameters) throws Problem {
        String name = parameters.one("name");
        if (name == null || name.isBlank()) {
            throw Problem.badRequest("The parameter name must name the grid.");
        }
        return name;
    }

    @Delete("/grids")
    @Needs(Role.ADMIN)
    CompletableFuture<HttpResponse<?>> drop(HttpRequest<?> request) {
        return Exchange.handle(request, exchange -> {
            String name = name(exchange.parameters());
            if (!grids.drop(name)) {
                throw unknown(name);
            }
            service.sensing().followZonesAndGrids();
            exchange.respondEmpty();
        });
    }

    @Get("/grids/values")
    @Needs(Role.VIEWER)
    CompletableFuture<HttpResponse<?>> values(HttpRequest<?> request) {
        return Exchange.handle(
                request,
                capacity.asQuery(exchange -> LongRead.run(service, exchange, connection -> {
                    UrlParameters parameters = exchange.parameters();
                    int columns = (int) parameters.wholeNumber("columns", USUAL_SIDE, 1, LONGEST_SIDE);
                    int rows = (int) parameters.wholeNumber("rows", USUAL_SIDE, 1, LONGEST_SIDE);
                    List<@Nullable Double> values = Grids.picture(
                            name(parameters), parameters.time(), parameters.box(), columns, rows, connection);
                    if (values.isEmpty()) {
                        throw unknown(name(parameters));
                    }
                    exchange.respondJson(Json.object(
                            "bbox", parameters.box().edges(), "columns", columns, "rows", rows, "values", values));
                })));
    }

    @Get("/sea-state")
    @Needs(Role.VIEWER)
    CompletableFuture<HttpResponse<?>> seaState(HttpRequest<?> request) {
        return Exchange.handle(request, exchange -> {
            Instant time = exchange.parameters().time();
            exchange.respondJson(Json.object(
                    "time",
                    time,
                    "zones",
                    Json.verbatim(new SeaStates(service.database().requests()).at(time))));
        });
    }

    private static Problem unknown(String name) {
        return new Problem(HttpStatus.NOT_FOUND, "There is no grid " + name + ".");
    }
}
