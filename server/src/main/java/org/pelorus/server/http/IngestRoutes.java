package org.pelorus.server.http;

import static java.util.Objects.requireNonNullElse;

import io.micronaut.http.HttpHeaders;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.HttpStatus;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Consumes;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.Post;
import io.micronaut.http.annotation.Produces;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import org.pelorus.ingest.format.ReadOptions;
import org.pelorus.ingest.format.Tally;
import org.pelorus.ingest.input.AisInput;
import org.pelorus.ingest.report.Rejection;
import org.pelorus.ingest.text.UnreadableInput;
import org.pelorus.server.access.Role;
import org.pelorus.server.service.Service;
import org.pelorus.trajectory.store.Rejections;
import org.pelorus.trajectory.upload.UploadSummary;

/** Files in, and the lines of them that could not be read. */
@Controller("/api")
@Consumes(MediaType.ALL)
@Produces(MediaType.ALL)
class IngestRoutes {
    private static final int DEFAULT_PAGE = 100;
    private static final int LARGEST_PAGE = 10_000;

    private final Service service;
    private final Metrics metrics;

    IngestRoutes(Service service, Metrics metrics) {
        this.service = service;
        this.metrics = metrics;
    }

    @Post("/ingest")
    @Needs(Role.FEEDER)
    CompletableFuture<HttpResponse<?>> ingest(HttpRequest<?> request) {
        return Exchange.handle(request, exchange -> {
            if (exchange.header(HttpHeaders.CONTENT_TYPE).startsWith("multipart/")) {
                throw new Problem(
                        HttpStatus.UNSUPPORTED_MEDIA_TYPE,
                        "Send the file itself as the body, as curl --data-binary @FILE does, not a form.");
            }
            UploadSummary summary = store(exchange);
            metrics.countRejections(summary.read().rejected());
            exchange.respondJson(json(summary));
        });
    }

    /** For a client that would not hear a refusal before it has sent the whole file, as Java's does not. */
    @Get("/ingest")
    @Needs(Role.FEEDER)
    CompletableFuture<HttpResponse<?>> limits(HttpRequest<?> request) {
        return Exchange.handle(
                request,
                exchange -> exchange.respondJson(
                        Json.object("maxUploadBytes", service.settings().largestUploadBytes())));
    }

    private UploadSummary store(Exchange exchange) throws Problem, IOException {
        UrlParameters parameters = exchange.parameters();
        String source = requireNonNullElse(parameters.one("name"), "upload");
        double speed = parameters.positiveNumber("speed", Double.POSITIVE_INFINITY);
        ReadOptions options;
        try {
            options = ReadOptions.parse(parameters::all);
        } catch (IllegalArgumentException e) {
            throw Problem.badRequest(e.getMessage());
        }
        AtomicBoolean clientLeft = new AtomicBoolean();
        exchange.onClientLeaving(() -> clientLeft.set(true));
        try (InputStream body = exchange.requestBody(
                service.settings().largestUploadBytes(),
                "The file is larger than this service takes; compress or split it, or raise --max-upload.")) {
            UploadSummary summary = service.uploads().store(source, body, options, speed, clientLeft::get);
            service.bulletin().noteFile(source, summary.whereabouts());
            return summary;
        } catch (UnreadableInput e) {
            throw Problem.badRequest("Cannot read %s: %s.".formatted(source, e.getMessage()))
                    .with("notAis", e instanceof AisInput.NotAis);
        }
    }

    private static Map<String, Object> json(UploadSummary summary) {
        Tally read = summary.read();
        return Json.object(
                "format", read.format(),
                "lines", read.lines(),
                "vessels", summary.vessels(),
                "stored", summary.positions().stored(),
                "duplicates", summary.positions().duplicates(),
                "rejected", read.rejected(),
                "skipped", read.skipped(),
                "firstRejections", read.firstRejections(),
                "notes", read.notes());
    }

    @Get("/rejections")
    @Needs({Role.FEEDER, Role.OPERATOR})
    CompletableFuture<HttpResponse<?>> rejections(HttpRequest<?> request) {
        return Exchange.handle(request, exchange -> {
            UrlParameters parameters = exchange.parameters();
            int limit = (int) parameters.wholeNumber("limit", DEFAULT_PAGE, 1, LARGEST_PAGE);
            List<Rejections.Kept> found = new Rejections(service.database().requests())
                    .after(
                            parameters.wholeNumber("after", 0, 0, Long.MAX_VALUE),
                            parameters.one("source"),
                            parameters.one("reason"),
                            limit + 1);
            exchange.respondJson(Json.object(
                    "rejections",
                    found.stream().limit(limit).map(IngestRoutes::json).toList(),
                    "next",
                    found.size() > limit ? found.get(limit - 1).id() : null));
        });
    }

    private static Map<String, Object> json(Rejections.Kept kept) {
        Rejection rejection = kept.rejection();
        return Json.object(
                "source",
                rejection.source(),
                "line",
                rejection.line(),
                "reason",
                rejection.reason(),
                "detail",
                rejection.detail(),
                "text",
                rejection.text(),
                "rejectedAt",
                kept.rejectedAt());
    }
}
