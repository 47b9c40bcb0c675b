package org.pelorus.server.http;

import io.micronaut.http.HttpHeaders;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.Produces;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.pelorus.alerts.delivery.LiveUpdates;
import org.pelorus.ingest.text.BoundingBox;
import org.pelorus.server.access.Role;
import org.pelorus.server.service.Service;

/** Positions and alerts as server-sent events. */
@Controller("/api/stream")
@Produces(MediaType.ALL)
class StreamRoutes {
    /** A comment after so long keeps proxies from closing the connection. */
    private static final Duration HEARTBEAT = Duration.ofSeconds(10);

    private final LiveUpdates updates;

    private final Capacity capacity;

    StreamRoutes(Service service, Capacity capacity) {
        this.capacity = capacity;
        this.updates = service.liveUpdates();
    }

    @Get
    @Needs(Role.VIEWER)
    CompletableFuture<HttpResponse<?>> stream(HttpRequest<?> request) {
        return Exchange.handle(request, capacity.asStream(exchange -> {
            UrlParameters parameters = exchange.parameters();
            BoundingBox box = parameters.box();
            List<String> kinds = parameters.list("events");
            if (!List.of("alert", "position").containsAll(kinds)) {
                throw Problem.badRequest("The parameter events takes alert, position, or both.");
            }
            boolean positions = kinds.isEmpty() || kinds.contains("position");
            try (LiveUpdates.Subscription subscription =
                    updates.subscribe(positions ? box : null, lastEvent(exchange))) {
                ResponseBody body = exchange.respond(MediaType.TEXT_EVENT_STREAM, () -> false);
                exchange.addHeader(HttpHeaders.CACHE_CONTROL, "no-store");
                // The id lets a client resume that has seen no alert yet.
                body.sendNow("retry: 1000\nid: " + subscription.lastEvent() + "\n\n");
                exchange.onClientLeaving(subscription::wake);
                while (!exchange.hasClientLeft()) {
                    String news = text(subscription.next(HEARTBEAT), kinds.isEmpty() || kinds.contains("alert"));
                    if (!exchange.caller().stillValid().getAsBoolean()) {
                        return;
                    }
                    body.sendNow(news);
                }
            }
        }));
    }

    private static @Nullable Long lastEvent(Exchange exchange) throws Problem {
        String header = exchange.header("Last-Event-ID");
        String given = header.isEmpty() ? exchange.parameters().one("lastEventId") : header;
        if (given != null && !given.matches("\\d{1,18}")) {
            throw Problem.badRequest("Last-Event-ID takes the id of an event, not \"" + given + "\".");
        }
        return given == null ? null : Long.valueOf(given);
    }

    /** JSON has no raw line breaks, so each is one line of data. */
    private static String text(LiveUpdates.News news, boolean withAlerts) {
        StringBuilder text = new StringBuilder();
        if (withAlerts) {
            news.events()
                    .forEach(event -> text.append("event: alert\nid: ")
                            .append(event.id())
                            .append("\ndata: ")
                            .append(event.json())
                            .append("\n\n"));
        }
        news.positions()
                .forEach(feature ->
                        text.append("event: position\ndata: ").append(feature).append("\n\n"));
        return text.isEmpty() ? ":\n\n" : text.toString();
    }
}
