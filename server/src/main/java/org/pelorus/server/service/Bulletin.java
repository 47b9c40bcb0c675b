package org.pelorus.server.service;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pelorus.ingest.feed.FeedRegistry;
import org.pelorus.ingest.feed.FeedStatus;
import org.pelorus.trajectory.chore.Presence;
import org.pelorus.trajectory.upload.Whereabouts;

/** What each process knows alone and all should show: its feeds, the last file that it has taken, and its trouble. */
public final class Bulletin {
    private static final ObjectMapper JSON =
            new ObjectMapper().disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES);

    /** A file with positions, so that a map can go to its place and time. */
    public record StoredFile(String name, String storedAt, List<Double> bbox, String from, String busiest, String to) {}

    public record News(List<FeedStatus> feeds, @Nullable StoredFile lastFile) {}

    private record Told(
            News news, boolean analyses, @Nullable String trouble) {}

    private final FeedRegistry feeds;
    private final Presence presence;
    private volatile @Nullable StoredFile lastFile;

    private final boolean analyses;
    private final Supplier<Optional<String>> trouble;

    Bulletin(FeedRegistry feeds, Presence presence, boolean analyses, Supplier<Optional<String>> trouble) {
        this.analyses = analyses;
        this.trouble = trouble;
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
        return JSON.valueToTree(new Told(
                        new News(feeds.statuses(), lastFile),
                        analyses,
                        trouble.get().orElse(null)))
                .toString();
    }

    private List<Told> others() {
        List<Told> others = new ArrayList<>();
        for (String told : presence.newsOfOthers()) {
            try {
                others.add(JSON.readValue(told, Told.class));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
        return others;
    }

    Optional<String> troubleElsewhere() {
        List<Told> others = others();
        if (!analyses && others.stream().noneMatch(Told::analyses)) {
            return Optional.of("No process has the role analysis, so no alert is delivered, and no rule runs.");
        }
        return others.stream()
                .flatMap(told -> Stream.ofNullable(told.trouble))
                .findFirst()
                .map(text -> "In another process, " + text);
    }

    /** Of all processes. Of two feeds of one name, the one that was last heard from. */
    public News read() {
        List<News> all = new ArrayList<>(List.of(new News(feeds.statuses(), lastFile)));
        others().forEach(told -> all.add(told.news));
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
