package org.pelorus.server.http;

import static java.util.Objects.requireNonNullElse;

import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Consumes;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.Post;
import io.micronaut.http.annotation.Produces;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.pelorus.alerts.sensor.Plot;
import org.pelorus.alerts.sensor.PlotReader;
import org.pelorus.alerts.sensor.Plots;
import org.pelorus.ingest.format.ReadOptions;
import org.pelorus.ingest.text.UnreadableInput;
import org.pelorus.server.access.Role;
import org.pelorus.server.service.Sensing;
import org.pelorus.server.service.Service;
import org.pelorus.trajectory.feature.Intake;

/** What radars and satellites have seen. */
@Controller("/api/detections")
@Consumes(MediaType.ALL)
@Produces(MediaType.ALL)
class DetectionRoutes {

    private static final int DEFAULT_LIMIT = 10_000;
    private static final int MOST = 100_000;

    private final Service service;

    DetectionRoutes(Service service) {
        this.service = service;
    }

    @Get
    @Needs(Role.VIEWER)
    CompletableFuture<HttpResponse<?>> list(HttpRequest<?> request) {
        return Exchange.handle(request, exchange -> {
            UrlParameters parameters = exchange.parameters();
            List<String> statuses = parameters.list("status");
            if (!Plots.STATUSES.containsAll(statuses)) {
                throw Problem.badRequest("The statuses are %s, not \"%s\"."
                        .formatted(String.join(", ", Plots.STATUSES), String.join(",", statuses)));
            }
            List<String> features = Plots.list(
                    parameters.span(),
                    parameters.box(),
                    statuses.isEmpty() ? Plots.STATUSES : statuses,
                    (int) parameters.wholeNumber("limit", DEFAULT_LIMIT, 1, MOST),
                    service.database().requests());
            exchange.respondGeoJson(200, Json.collection(Json.verbatim(features)));
        });
    }

    /** All or nothing, unless the request allows a part. */
    @Post
    @Needs(Role.FEEDER)
    CompletableFuture<HttpResponse<?>> add(HttpRequest<?> request) {
        return Exchange.handle(request, exchange -> {
            UrlParameters parameters = exchange.parameters();
            ReadOptions times = Problem.whereWrong(() -> ReadOptions.parse(parameters::all));
            PlotReader reader = Problem.whereWrong(() -> new PlotReader(
                    requireNonNullElse(parameters.one("source"), "unnamed"),
                    parameters.positiveNumber("accuracy", PlotReader.USUAL_ACCURACY),
                    times.timezone(),
                    times.dateOrder()));
            Intake<Plot> intake;
            try (InputStream body = exchange.requestBody(
                    Exchange.LARGEST_GEOJSON,
                    "The body is larger than %s bytes; send it in parts.".formatted(Exchange.LARGEST_GEOJSON))) {
                intake = service.sensing().read(body.readAllBytes(), reader);
            } catch (UnreadableInput e) {
                throw Problem.badRequest("The body cannot be read: " + e.getMessage() + ".");
            }
            if (!parameters.flag("partial") && !intake.refused().isEmpty()) {
                throw Problem.refusing(intake.refused());
            }
            Sensing.Outcome outcome = service.sensing().take(intake.accepted());
            Map<String, Object> answer = Json.object(
                    "stored", outcome.stored(), "duplicates", intake.accepted().size() - outcome.stored());
            answer.putAll(outcome.statuses());
            answer.put("refused", intake.refused());
            exchange.respondJson(answer);
        });
    }
}
