package org.pelorus.alerts.delivery;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.URI;
import java.net.URISyntaxException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pelorus.alerts.log.AlertType;
import org.pelorus.alerts.log.Severity;
import org.pelorus.ingest.report.Mmsi;
import org.pelorus.ingest.text.Amounts;

/** A webhook as it is configured. An empty filter lets all through. */
public record WebhookSpec(
        String name,
        URI url,
        Signer signer,
        Set<String> types,
        Severity leastSeverity,
        Set<String> vessels,
        Set<String> zones,
        Set<String> events,
        @Nullable Duration maxAge) {
    public static final List<String> OPTIONS =
            List.of("url", "name", "secret", "types", "severity", "mmsi", "zones", "events", "max-age");

    private static final List<String> EVENTS = List.of("opened", "updated", "closed", "acknowledged", "withdrawn");

    /** Refuses a wrong option with an {@link IllegalArgumentException}, which never repeats the address or the secret. */
    public static WebhookSpec parse(Function<String, List<String>> values) {
        Function<String, Optional<String>> one =
                option -> values.apply(option).stream().findFirst();
        Function<String, Stream<String>> many = option -> values.apply(option).stream()
                .flatMap(text -> Stream.of(text.split(",", -1)))
                .map(String::strip);
        URI url = address(one.apply("url").orElse(""));
        Set<String> events = many.apply("events").collect(Collectors.toSet());
        if (!EVENTS.containsAll(events)) {
            throw new IllegalArgumentException("A webhook's events are among " + String.join(", ", EVENTS) + ".");
        }
        // A path or a query may hold a token, so only a digest of them is shown.
        String anonymous = url.getHost() + (url.getPort() < 0 ? "" : ":" + url.getPort()) + "#"
                + UUID.nameUUIDFromBytes(url.toString().getBytes(UTF_8))
                        .toString()
                        .substring(0, 8);
        return new WebhookSpec(
                one.apply("name").orElse(anonymous),
                url,
                new Signer(one.apply("secret").orElse("")),
                many.apply("types").map(type -> AlertType.of(type).label()).collect(Collectors.toSet()),
                one.apply("severity").map(Severity::of).orElse(Severity.INFO),
                many.apply("mmsi").map(text -> Mmsi.format(Mmsi.parse(text))).collect(Collectors.toSet()),
                Set.copyOf(values.apply("zones")),
                events,
                one.apply("max-age").map(Amounts::duration).orElse(null));
    }

    private static URI address(String text) {
        String refusal = "A webhook needs a url that begins with http:// or https:// and has no user name in it.";
        try {
            URI url = new URI(text);
            if (!text.matches("(?i)https?://.*")
                    || url.getHost() == null
                    || url.getUserInfo() != null
                    || url.getPort() > 65_535) {
                throw new IllegalArgumentException(refusal);
            }
            return url;
        } catch (URISyntaxException e) {
            throw new IllegalArgumentException(refusal, e);
        }
    }

    boolean wants(JsonNode event, Instant now) {
        return allows(types, Stream.of(event.path("type")))
                && allows(events, Stream.of(event.path("event")))
                && allows(vessels, event.path("vessels").valueStream())
                && allows(zones, Stream.of(event.path("zone"), event.at("/evidence/measured/zone")))
                && Severity.of(event.path("severity").asText()).compareTo(leastSeverity) >= 0
                && (maxAge == null
                        || Instant.parse(event.path("raisedAt").asText()).isAfter(now.minus(maxAge)));
    }

    private static boolean allows(Set<String> filter, Stream<JsonNode> values) {
        return filter.isEmpty() || values.anyMatch(value -> value.isTextual() && filter.contains(value.asText()));
    }

    @Override
    public String toString() {
        return name;
    }
}
