package org.pelorus.server.http;

import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.Produces;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.pelorus.ingest.report.Mmsi;
import org.pelorus.ingest.text.BoundingBox;
import org.pelorus.server.access.Role;
import org.pelorus.server.service.Service;
import org.pelorus.trajectory.earth.Span;
import org.pelorus.trajectory.picture.Density;
import org.pelorus.trajectory.picture.Playback;

/** All traffic of a past span: as it moved, and summed up. */
@Controller("/api")
@Produces(MediaType.ALL)
class HistoryRoutes {
    private static final int DEFAULT_FRAMES = 30;
    private static final int MOST_FRAMES = 1_000;
    private static final int DEFAULT_CELLS = 200;
    private static final int MOST_CELLS = 1_000;

    private final Service service;

    private final Capacity capacity;

    HistoryRoutes(Service service, Capacity capacity) {
        this.capacity = capacity;
        this.service = service;
    }

    @Get("/playback")
    @Needs(Role.VIEWER)
    CompletableFuture<HttpResponse<?>> playback(HttpRequest<?> request) {
        return Exchange.handle(request, capacity.asQuery(exchange -> {
            UrlParameters parameters = exchange.parameters();
            if (parameters.list("from").isEmpty() || parameters.list("to").isEmpty()) {
                throw Problem.badRequest("A playback needs the parameters from and to.");
            }
            Span span = parameters.span();
            BoundingBox box = parameters.box();
            int frames = (int) parameters.wholeNumber("frames", DEFAULT_FRAMES, 1, MOST_FRAMES);
            String mmsi = parameters.one("mmsi");
            Integer vessel = mmsi == null ? null : Problem.whereWrong(() -> Mmsi.parse(mmsi));
            LongRead.run(service, exchange, connection -> {
                FeatureStream features = new FeatureStream(exchange);
                Playback.forEachTrajectory(span, frames, box, vessel, connection, features::add);
                features.finish(Map.of());
            });
        }));
    }

    @Get("/density")
    @Needs(Role.VIEWER)
    CompletableFuture<HttpResponse<?>> density(HttpRequest<?> request) {
        return Exchange.handle(request, capacity.asQuery(exchange -> {
            UrlParameters parameters = exchange.parameters();
            BoundingBox box = parameters.box();
            int columns = (int) parameters.wholeNumber("columns", DEFAULT_CELLS, 1, MOST_CELLS);
            int rows = (int) parameters.wholeNumber("rows", DEFAULT_CELLS, 1, MOST_CELLS);
            LongRead.run(
                    service,
                    exchange,
                    connection -> exchange.respondJson(Json.object(
                            "bbox",
                            box.edges(),
                            "columns",
                            columns,
                            "rows",
                            rows,
                            "cells",
                            Problem.whereWrong(
                                    () -> Density.cells(box, columns, rows, parameters.span(), connection)))));
        }));
    }
}
