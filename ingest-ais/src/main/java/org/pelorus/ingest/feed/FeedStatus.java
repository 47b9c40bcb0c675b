package org.pelorus.ingest.feed;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * How a feed is doing. Counts are since it was started.
 *
 * @param state connecting, connected, listening, waiting (for the next poll), silent, retrying or stopped
 * @param rate reports a second, over the last ten
 * @param lastMessage when the last report or rejection came, in ISO 8601
 * @param lost datagrams that came faster than they could be taken
 * @param error why the last connection ended, until the next one delivers
 */
public record FeedStatus(
        String name,
        String url,
        String state,
        double rate,
        long reports,
        @Nullable String lastMessage,
        Map<String, Long> rejected,
        long lost,
        long reconnects,
        @Nullable String error) {

    public static final String STOPPED = "stopped";

    /** One that comes from a relay must be whole. */
    public FeedStatus {
        requireNonNull(name, "name");
        requireNonNull(url, "url");
        requireNonNull(state, "state");
        rejected = new TreeMap<>(Map.copyOf(rejected));
        if (reports < 0
                || lost < 0
                || reconnects < 0
                || rejected.values().stream().anyMatch(count -> count < 0)) {
            throw new IllegalArgumentException("a count is negative");
        }
        lastMessage = lastMessage == null ? null : Instant.parse(lastMessage).toString();
    }

    public FeedStatus stopped() {
        return new FeedStatus(name, url, STOPPED, 0, reports, lastMessage, rejected, lost, reconnects, error);
    }
}
