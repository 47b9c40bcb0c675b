package org.pelorus.server.http;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.Produces;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.pelorus.ingest.text.BoundingBox;
import org.pelorus.server.service.Service;
import org.pelorus.trajectory.picture.CurrentPicture;

/** The current picture. */
@Controller("/api/vessels")
@Produces(MediaType.ALL)
class VesselRoutes {
    private final CurrentPicture picture;

    VesselRoutes(Service service) {
        this.picture = new CurrentPicture(service.database().owner());
    }

    @Get
    CompletableFuture<HttpResponse<?>> vessels(HttpRequest<?> request) {
        return Exchange.handle(request, exchange -> {
            BoundingBox box = box(exchange.parameters().one("bbox"));
            try (JsonGenerator json = new JsonFactory().createGenerator(exchange.respond("application/geo+json"))) {
                json.disable(JsonGenerator.Feature.AUTO_CLOSE_JSON_CONTENT);
                json.writeStartObject();
                json.writeStringField("type", "FeatureCollection");
                json.writeArrayFieldStart("features");
                picture.forEachVessel(box, json::writeRawValue);
                json.writeEndArray();
                json.writeEndObject();
            }
        });
    }

    private static BoundingBox box(@Nullable String text) throws Problem {
        try {
            return text == null ? BoundingBox.WORLD : BoundingBox.parse(text);
        } catch (IllegalArgumentException e) {
            throw Problem.badRequest(e.getMessage());
        }
    }
}
