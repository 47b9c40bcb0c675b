package org.pelorus.ingest.feed;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.net.URI;
import java.net.URISyntaxException;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.pelorus.ingest.format.ReadOptions;
import org.pelorus.ingest.text.Amounts;
import org.pelorus.ingest.text.BoundingBox;

/**
 * A feed as the user describes it. docs/feeds.md gives the options.
 *
 * @param subscription what to send once connected
 * @param poll how often to fetch an HTTP address again
 * @param silence how long a connection may say nothing before it counts as dead
 */
public record FeedSpec(
        String name,
        URI address,
        Map<String, String> headers,
        @Nullable String subscription,
        @Nullable Duration poll,
        Duration silence,
        ReadOptions options) {

    /** Those of its own; it also takes those of {@link ReadOptions}. */
    public static final List<String> OPTIONS =
            List.of("url", "name", "header", "subscribe", "api-key", "bbox", "poll", "silence");

    private static final Duration USUAL_SILENCE = Duration.ofMinutes(2);
    private static final Pattern HEADER = Pattern.compile("([\\w-]+): *([ -~]*)");
    private static final Set<String> SCHEMES_WITH_PORT = Set.of("tcp", "tcp-listen", "udp", "kafka");

    /** Whether a source on the command line is meant as a feed, and not as a file. */
    public static boolean isAddress(String source) {
        return source.matches("(?s)[a-z][a-z+-]*://.*");
    }

    /**
     * Reads a feed from its options, by the names that the command line and the configuration share.
     *
     * @throws IllegalArgumentException naming the option that is wrong, and never its value if that may be a secret
     */
    public static FeedSpec parse(Function<String, List<String>> values) {
        Function<String, Optional<String>> one =
                name -> values.apply(name).stream().findFirst();
        URI address = address(one.apply("url").orElseThrow(() -> new IllegalArgumentException("a feed needs a url")));
        Map<String, String> headers = new LinkedHashMap<>();
        for (String text : values.apply("header")) {
            Matcher header = HEADER.matcher(text);
            if (!header.matches()) {
                throw new IllegalArgumentException("a header is written as \"Name: value\", in ASCII");
            }
            headers.put(header.group(1), header.group(2));
        }
        return new FeedSpec(
                one.apply("name").orElse(shown(address)),
                address,
                headers,
                one.apply("subscribe")
                        .or(() -> one.apply("api-key").map(key -> aisstreamSubscription(key, values.apply("bbox"))))
                        .orElse(null),
                one.apply("poll").map(Amounts::duration).orElse(null),
                one.apply("silence").map(Amounts::duration).orElse(USUAL_SILENCE),
                ReadOptions.parse(values));
    }

    private static URI address(String text) {
        URI address;
        try {
            // A listener with no host takes loopback.
            address = new URI(text.replaceFirst("^(udp|tcp-listen)://:", "$1://127.0.0.1:"));
        } catch (URISyntaxException e) {
            throw new IllegalArgumentException("a feed's address is not a URL: " + e.getReason(), e);
        }
        if (address.getScheme() == null || !Feed.SOURCES.containsKey(address.getScheme())) {
            throw new IllegalArgumentException("a feed's address begins with one of "
                    + String.join("://, ", new TreeSet<>(Feed.SOURCES.keySet())) + "://");
        }
        if (address.getUserInfo() != null) {
            throw new IllegalArgumentException(
                    "a feed's address takes no user or password; give an Authorization header");
        }
        if (address.getHost() == null
                || address.getPort() > 65_535
                || (address.getPort() < 1 && SCHEMES_WITH_PORT.contains(address.getScheme()))) {
            throw new IllegalArgumentException(
                    "a feed's address needs a host and a port, as in " + address.getScheme() + "://localhost:10110");
        }
        if (address.getScheme().equals("kafka") && !address.getPath().matches("/[\\w.-]+")) {
            throw new IllegalArgumentException("a Kafka feed names its topic, as in kafka://localhost:9092/ais-raw");
        }
        return address;
    }

    /** That service wants its corners as latitude, then longitude. */
    private static String aisstreamSubscription(String key, List<String> boxes) {
        ObjectNode message = JsonNodeFactory.instance.objectNode().put("APIKey", key);
        ArrayNode corners = message.putArray("BoundingBoxes");
        for (BoundingBox box : boxes.isEmpty()
                ? List.of(BoundingBox.WORLD)
                : boxes.stream().map(BoundingBox::parse).toList()) {
            for (BoundingBox part : box.splitAtAntimeridian()) {
                ArrayNode pair = corners.addArray();
                pair.addArray().add(part.south()).add(part.west());
                pair.addArray().add(part.north()).add(part.east());
            }
        }
        return message.toString();
    }

    /** Without its query, which may hold a key. */
    public String shownAddress() {
        return shown(address);
    }

    private static String shown(URI address) {
        return address.getScheme() + "://" + address.getRawAuthority() + address.getRawPath();
    }

    @Override
    public String toString() {
        return name;
    }
}
