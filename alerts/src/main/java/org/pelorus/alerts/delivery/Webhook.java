package org.pelorus.alerts.delivery;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.net.ConnectException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.time.Instant;
import java.util.List;

/** Posts each event that passes its filters. Only a 2xx counts as delivered, and a redirect is not followed. */
public final class Webhook implements Receiver {
    private static final Duration TIMEOUT = Duration.ofSeconds(10);

    private final WebhookSpec spec;
    private final HttpClient http = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .connectTimeout(TIMEOUT)
            .build();

    public Webhook(WebhookSpec spec) {
        this.spec = spec;
    }

    @Override
    public String name() {
        return "webhook:" + spec.name();
    }

    @Override
    public int take(List<Event> events) throws IOException, InterruptedException {
        for (int i = 0; i < events.size(); i++) {
            JsonNode content = events.get(i).parsed();
            if (spec.wants(content, Instant.now())) {
                post(
                        content.path("id").asText() + "-" + events.get(i).id(),
                        events.get(i).json());
                return i + 1;
            }
        }
        return events.size();
    }

    private void post(String id, String body) throws IOException, InterruptedException {
        long now = Instant.now().getEpochSecond();
        HttpRequest request = HttpRequest.newBuilder(spec.url())
                .header("Content-Type", "application/json")
                .header("User-Agent", "Pelorus")
                .header("webhook-id", id)
                .header("webhook-timestamp", String.valueOf(now))
                .header("webhook-signature", spec.signer().sign(id, now, body))
                .timeout(TIMEOUT)
                .POST(HttpRequest.BodyPublishers.ofString(body))
                .build();
        HttpResponse<InputStream> response;
        try {
            // As a stream that is closed unread, so that a body without end cannot hold the delivery up.
            response = http.send(request, HttpResponse.BodyHandlers.ofInputStream());
        } catch (IOException e) {
            throw new IOException(
                    e instanceof ConnectException
                            ? "it cannot be reached"
                            : "it does not answer (" + e.getMessage() + ")",
                    e);
        }
        response.body().close();
        if (response.statusCode() / 100 != 2) {
            throw new IOException("it answers with the status " + response.statusCode());
        }
    }
}
