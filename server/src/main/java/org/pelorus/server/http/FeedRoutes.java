package org.pelorus.server.http;

import com.fasterxml.jackson.core.JsonProcessingException;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Consumes;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.Post;
import io.micronaut.http.annotation.Produces;
import java.io.InputStream;
import java.util.concurrent.CompletableFuture;
import org.pelorus.ingest.feed.RelayBatch;
import org.pelorus.ingest.report.BadLine;
import org.pelorus.server.access.Role;
import org.pelorus.server.service.Service;

/** The state of the feeds, and the way in for those that run elsewhere. */
@Controller("/api/feeds")
@Consumes(MediaType.ALL)
@Produces(MediaType.ALL)
class FeedRoutes {
    private static final int LARGEST_BATCH_BYTES = 8 << 20;

    private final Service service;

    FeedRoutes(Service service) {
        this.service = service;
    }

    @Get
    @Needs(Role.VIEWER)
    CompletableFuture<HttpResponse<?>> feeds(HttpRequest<?> request) {
        return Exchange.handle(
                request,
                exchange -> exchange.respondJson(
                        Json.object("feeds", service.bulletin().read().feeds())));
    }

    @Post("/relay")
    @Needs(Role.FEEDER)
    CompletableFuture<HttpResponse<?>> relay(HttpRequest<?> request) {
        return Exchange.handle(request, exchange -> {
            try (InputStream body = exchange.requestBody(
                    LARGEST_BATCH_BYTES, "A relay's batch may be at most " + (LARGEST_BATCH_BYTES >> 20) + " MiB.")) {
                RelayBatch batch = Json.read(body, RelayBatch.class);

                service.uploads().forward(batch.decode());
                service.feeds().noteRelayed(batch.status());
                exchange.respondJson(Json.object("accepted", batch.records().size()));
            } catch (JsonProcessingException e) {
                throw Problem.badRequest("This is not a batch from pelorus ingest: " + e.getOriginalMessage());
            } catch (BadLine e) {
                throw Problem.badRequest("A record of the batch is malformed: " + e.getMessage() + ".");
            }
        });
    }
}
