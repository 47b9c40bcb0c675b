package org.pelorus.server.service;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.sql.SQLException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pelorus.ingest.feed.FeedRegistry;
import org.pelorus.ingest.feed.FeedStatus;
import org.pelorus.trajectory.chore.Presence;
import org.pelorus.trajectory.upload.Whereabouts;

/** What each process knows alone and all should show: its feeds, and the last file that it has taken. */
public final class Bulletin {
    private static final ObjectMapper JSON =
            new ObjectMapper().disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES);

    /** A file with positions, so that a map can go to its place and time. */
    public record StoredFile(String name, String storedAt, List<Double> bbox, String from, String busiest, String to) {}

    public record News(List<FeedStatus> feeds, @Nullable StoredFile lastFile) {}

    private final FeedRegistry feeds;
    private final Presence presence;
    private volatile @Nullable StoredFile lastFile;

    Bulletin(FeedRegistry feeds, Presence presence) {
        this.feeds = feeds;
        this.presence = presence;
    }

    public void noteFile(String name, @Nullable Whereabouts whereabouts) {
        if (whereabouts != null) {
            lastFile = new StoredFile(
                    name,
                    Instant.now().truncatedTo(ChronoUnit.MILLIS).toString(),
                    whereabouts.box().edges(),
                    whereabouts.span().start().toString(),
                    whereabouts.busiest().toString(),
                    whereabouts.span().end().toString());
        }
    }

    String own() {
        return JSON.valueToTree(new News(feeds.statuses(), lastFile)).toString();
    }

    /** Of all processes. Of two feeds of one name, the one that was last heard from. */
    public News read() throws SQLException, IOException {
        List<News> all = new ArrayList<>(List.of(new News(feeds.statuses(), lastFile)));
        for (String news : presence.newsOfOthers()) {
            all.add(JSON.readValue(news, News.class));
        }
        Map<String, FeedStatus> byName = new TreeMap<>();
        all.stream()
                .flatMap(news -> news.feeds.stream())
                .sorted(Comparator.comparing(
                        feed -> feed.lastMessage() == null ? Instant.MIN : Instant.parse(feed.lastMessage())))
                .forEach(feed -> byName.put(feed.name(), feed));
        return new News(
                List.copyOf(byName.values()),
                all.stream()
                        .flatMap(news -> Stream.ofNullable(news.lastFile))
                        .max(Comparator.comparing(file -> Instant.parse(file.storedAt)))
                        .orElse(null));
    }
}
