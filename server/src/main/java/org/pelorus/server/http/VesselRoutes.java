package org.pelorus.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.HttpStatus;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.Produces;
import java.io.IOException;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.pelorus.ingest.report.Mmsi;
import org.pelorus.ingest.text.BoundingBox;
import org.pelorus.server.access.Role;
import org.pelorus.server.service.Service;
import org.pelorus.trajectory.earth.Span;
import org.pelorus.trajectory.picture.CurrentPicture;
import org.pelorus.trajectory.picture.Tracks;

/** The current picture, and each vessel's past. */
@Controller("/api/vessels")
@Produces(MediaType.ALL)
class VesselRoutes {
    private static final int DEFAULT_MATCHES = 20;
    private static final int MOST_MATCHES = 1_000;

    private final CurrentPicture picture;
    private final Tracks tracks;

    private final Duration sendingTime;

    VesselRoutes(Service service) {
        this.sendingTime = service.settings().queryTimeout();
        this.picture = new CurrentPicture(service.database().requests());
        this.tracks = new Tracks(service.database().requests());
    }

    @Get
    @Needs(Role.VIEWER)
    CompletableFuture<HttpResponse<?>> vessels(HttpRequest<?> request) {
        return Exchange.handle(request, exchange -> {
            UrlParameters parameters = exchange.parameters();
            BoundingBox box = parameters.box();
            String wanted = parameters.one("q");
            if (wanted != null) {
                int limit = (int) parameters.wholeNumber("limit", DEFAULT_MATCHES, 1, MOST_MATCHES);
                exchange.respondGeoJson(200, Json.collection(Json.verbatim(picture.search(wanted, box, limit))));
                return;
            }
            List<String> vessels = new ArrayList<>();
            picture.forEachVessel(box, vessels::add);
            send(vessels, Map.of(), exchange);
        });
    }

    @Get("/{mmsi}")
    @Needs(Role.VIEWER)
    CompletableFuture<HttpResponse<?>> vessel(HttpRequest<?> request, String mmsi) {
        return Exchange.handle(request, exchange -> {
            String feature = find(mmsi);
            exchange.respond(Exchange.GEOJSON).write((feature + "\n").getBytes(UTF_8));
        });
    }

    @Get("/{mmsi}/track")
    @Needs(Role.VIEWER)
    CompletableFuture<HttpResponse<?>> track(HttpRequest<?> request, String mmsi) {
        return Exchange.handle(request, exchange -> {
            find(mmsi);
            int vessel = Mmsi.parse(mmsi);
            Span span = exchange.parameters().span();
            List<String> trajectories = new ArrayList<>();
            tracks.forEachTrajectory(vessel, span, trajectories::add);
            send(trajectories, Map.of("portCalls", Json.verbatim(tracks.portCalls(vessel, span))), exchange);
        });
    }

    /** From memory and within a time, so that a client that does not read keeps no connection from the others. */
    private void send(List<String> features, Map<String, ?> members, Exchange exchange) throws IOException {
        Instant deadline = Instant.now().plus(sendingTime);
        exchange.stopSendingWhen(() -> Instant.now().isAfter(deadline));
        FeatureStream collection = new FeatureStream(exchange);
        for (String feature : features) {
            collection.add(feature);
        }
        collection.finish(members);
    }

    private String find(String mmsi) throws Problem, SQLException {
        return picture.vessel(Problem.whereWrong(() -> Mmsi.parse(mmsi)))
                .orElseThrow(() ->
                        new Problem(HttpStatus.NOT_FOUND, "No vessel with the MMSI " + mmsi + " has been heard."));
    }
}
