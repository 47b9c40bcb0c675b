package org.pelorus.federation.remote;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.pelorus.ingest.text.Amounts;

/**
 * An endpoint as the administrator describes it.
 *
 * @param name its alias is {@code <service:NAME>}; empty for none
 * @param authorization the value of that header
 * @param contact for the User-Agent; empty for none
 * @param timeout of one request, with its waits
 * @param cache how long an answer is kept
 */
public record EndpointSpec(
        String name,
        Address address,
        @Nullable String authorization,
        String contact,
        Duration timeout,
        int concurrency,
        long largestBytes,
        Duration cache) {
    public static final List<String> OPTIONS = List.of(
            "name", "url", "user", "password", "token", "contact", "timeout", "concurrency", "max-size", "cache");

    /** The entries that need only be named. */
    public static final Map<String, String> READY = new TreeMap<>(Map.of(
            "qlever-osm", "https://qlever.dev/api/osm-planet",
            "wikidata", "https://query.wikidata.org/sparql"));

    private static final Duration TIMEOUT = Duration.ofSeconds(30);
    private static final int CONCURRENCY = 4;
    private static final long LARGEST_BYTES = 32 << 20;

    static EndpointSpec plain(Address address) {
        return new EndpointSpec("", address, null, "", TIMEOUT, CONCURRENCY, LARGEST_BYTES, Duration.ZERO);
    }

    /** Refuses a wrong one with an {@link IllegalArgumentException}. */
    public static EndpointSpec parse(Map<String, String> options) {
        String name = options.getOrDefault("name", "");
        String url = options.getOrDefault("url", name);
        if (!name.matches("[\\w.-]*")) {
            throw new IllegalArgumentException(
                    "the name of a service takes letters, digits, dots, dashes and underscores");
        }
        if (!options.containsKey("url") && !READY.containsKey(name)) {
            throw new IllegalArgumentException(
                    "a service needs a url, unless it is one of " + String.join(", ", READY.keySet()));
        }
        String contact = options.getOrDefault("contact", "");
        String concurrency =
                options.getOrDefault("concurrency", READY.containsKey(url) ? "2" : String.valueOf(CONCURRENCY));
        if (!concurrency.matches("[1-9]\\d{0,3}")) {
            throw new IllegalArgumentException("concurrency takes a whole number from 1, not \"" + concurrency + "\"");
        }
        if (!(contact + options.getOrDefault("token", "")).matches("[ -~]*")) {
            throw new IllegalArgumentException("the contact or the token has a character that no header can have");
        }
        String cache = options.getOrDefault("cache", READY.containsKey(url) ? "1h" : "0");
        return new EndpointSpec(
                name,
                address(READY.getOrDefault(url, url)),
                authorization(options),
                contact,
                options.containsKey("timeout") ? Amounts.duration(options.get("timeout")) : TIMEOUT,
                Integer.parseInt(concurrency),
                Math.min(
                        1 << 30,
                        options.containsKey("max-size") ? Amounts.bytes(options.get("max-size")) : LARGEST_BYTES),
                cache.matches("0s?") ? Duration.ZERO : Amounts.duration(cache));
    }

    private static Address address(String url) {
        try {
            return Address.of(url);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("the url of the service cannot be used: " + e.getMessage(), e);
        }
    }

    private static @Nullable String authorization(Map<String, String> options) {
        if (!options.containsKey("user")) {
            if (options.containsKey("password")) {
                throw new IllegalArgumentException("a password needs a user");
            }
            return options.containsKey("token") ? "Bearer " + options.get("token") : null;
        }
        if (options.containsKey("token")) {
            throw new IllegalArgumentException("a service takes a user or a token, not both");
        }
        return "Basic "
                + Base64.getEncoder()
                        .encodeToString(
                                (options.get("user") + ":" + options.getOrDefault("password", "")).getBytes(UTF_8));
    }

    /** With no secret. */
    @Override
    public String toString() {
        return name.isEmpty() ? "<" + address + ">" : "<service:%s> (%s)".formatted(name, address);
    }
}
