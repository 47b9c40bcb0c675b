package org.pelorus.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.HttpStatus;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.Produces;
import java.io.IOException;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.pelorus.ingest.report.Mmsi;
import org.pelorus.ingest.text.BoundingBox;
import org.pelorus.server.service.Service;
import org.pelorus.trajectory.earth.Span;
import org.pelorus.trajectory.picture.CurrentPicture;
import org.pelorus.trajectory.picture.Tracks;

/** The current picture, and each vessel's past. */
@Controller("/api/vessels")
@Produces(MediaType.ALL)
class VesselRoutes {
    private interface Features {
        void writeTo(CurrentPicture.FeatureHandler handler) throws SQLException, IOException;
    }

    private final CurrentPicture picture;
    private final Tracks tracks;

    VesselRoutes(Service service) {
        this.picture = new CurrentPicture(service.database().owner());
        this.tracks = new Tracks(service.database().owner());
    }

    @Get
    CompletableFuture<HttpResponse<?>> vessels(HttpRequest<?> request) {
        return Exchange.handle(request, exchange -> {
            BoundingBox box = exchange.parameters().box();
            stream(exchange, handler -> picture.forEachVessel(box, handler), Map.of());
        });
    }

    @Get("/{mmsi}")
    CompletableFuture<HttpResponse<?>> vessel(HttpRequest<?> request, String mmsi) {
        return Exchange.handle(request, exchange -> {
            String feature = find(mmsi);
            exchange.respond(Exchange.GEOJSON).write((feature + "\n").getBytes(UTF_8));
        });
    }

    @Get("/{mmsi}/track")
    CompletableFuture<HttpResponse<?>> track(HttpRequest<?> request, String mmsi) {
        return Exchange.handle(request, exchange -> {
            find(mmsi);
            int vessel = Mmsi.parse(mmsi);
            Span span = exchange.parameters().span();
            stream(
                    exchange,
                    handler -> tracks.forEachTrajectory(vessel, span, handler),
                    Map.of("portCalls", tracks.portCalls(vessel, span)));
        });
    }

    private String find(String mmsi) throws Problem, SQLException {
        return picture.vessel(Problem.whereWrong(() -> Mmsi.parse(mmsi)))
                .orElseThrow(() ->
                        new Problem(HttpStatus.NOT_FOUND, "No vessel with the MMSI " + mmsi + " has been heard."));
    }

    /** A feature collection, with further members that are lists of JSON values. */
    private static void stream(Exchange exchange, Features features, Map<String, List<String>> members)
            throws SQLException, IOException {
        try (JsonGenerator json = new JsonFactory().createGenerator(exchange.respond(Exchange.GEOJSON))) {
            json.disable(JsonGenerator.Feature.AUTO_CLOSE_JSON_CONTENT);
            json.writeStartObject();
            json.writeStringField("type", "FeatureCollection");
            json.writeArrayFieldStart("features");
            features.writeTo(json::writeRawValue);
            json.writeEndArray();
            for (Map.Entry<String, List<String>> member : members.entrySet()) {
                json.writeFieldName(member.getKey());
                json.writeRawValue("[" + String.join(",", member.getValue()) + "]");
            }
            json.writeEndObject();
        }
    }
}
