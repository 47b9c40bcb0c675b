package org.pelorus.ingest.feed;

import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.pelorus.ingest.report.Rejection;

/** Keeps a feed's figures, for any of its threads. */
final class FeedMeter {
    enum State {
        CONNECTING,
        CONNECTED,
        LISTENING,
        WAITING,
        SILENT,
        RETRYING,
        STOPPED
    }

    private static final int RATE_SECONDS = 10;
    private static final Duration FIRST_REPORT_WAIT = Duration.ofSeconds(2);

    private final FeedSpec spec;
    private final InstantSource clock;
    private final Instant started;
    private final Map<String, Long> rejected = new TreeMap<>();
    private final NavigableMap<Long, Long> reportsBySecond = new TreeMap<>();
    private State state = State.CONNECTING;
    private long reports;
    private long lost;
    private long reconnects;
    private @Nullable Instant lastMessage;
    private @Nullable String error;
    private @Nullable String firstWords;

    FeedMeter(FeedSpec spec, InstantSource clock) {
        this.spec = spec;
        this.clock = clock;
        this.started = clock.instant();
    }

    synchronized void enter(State next) {
        reconnects += state == State.RETRYING && next == State.CONNECTING ? 1 : 0;
        state = state == State.STOPPED ? state : next;
    }

    /** Shown for as long as nothing has been made of them, since they may be a server's refusal. */
    synchronized void noteFirstWords(String text) {
        firstWords = "no report yet; it has sent: " + Rejection.printable(text.strip(), 120);
    }

    synchronized void countReport() {
        lastMessage = clock.instant();
        error = null;
        reports++;
        reportsBySecond.merge(lastMessage.getEpochSecond(), 1L, Long::sum);
        if (reportsBySecond.size() > RATE_SECONDS + 1) {
            reportsBySecond.pollFirstEntry();
        }
    }

    synchronized void countRejection(String reason) {
        lastMessage = clock.instant();
        rejected.merge(reason, 1L, Long::sum);
    }

    synchronized void countLost(long datagrams) {
        lost += datagrams;
    }

    synchronized void complain(String cause) {
        error = Rejection.printable(cause, Rejection.LONGEST_TEXT);
    }

    synchronized FeedStatus status() {
        Instant now = clock.instant();
        long second = now.getEpochSecond();
        long recent = reportsBySecond.subMap(second - RATE_SECONDS, second).values().stream()
                .mapToLong(Long::longValue)
                .sum();
        boolean silent = (state == State.LISTENING || state == State.CONNECTED)
                && requireNonNullElse(lastMessage, started).plus(spec.silence()).isBefore(now);
        return new FeedStatus(
                spec.name(),
                spec.shownAddress(),
                (silent ? State.SILENT : state).name().toLowerCase(Locale.ROOT),
                (double) recent / RATE_SECONDS,
                reports,
                lastMessage == null
                        ? null
                        : lastMessage.truncatedTo(ChronoUnit.MILLIS).toString(),
                new TreeMap<>(rejected),
                lost,
                reconnects,
                error == null
                                && lastMessage == null
                                && started.plus(FIRST_REPORT_WAIT).isBefore(now)
                        ? firstWords
                        : error);
    }
}
