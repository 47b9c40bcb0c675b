package org.pelorus.ingest.nmea;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pelorus.ingest.format.Reading;
import org.pelorus.ingest.message.Payload;
import org.pelorus.ingest.report.BadLine;
import org.pelorus.ingest.report.Reason;
import org.pelorus.ingest.text.Line;

/**
 * Joins fragments into messages.
 *
 * <p>A part goes on with the newest open message that has its key and awaits its number, unless their sources or
 * groups differ; later parts often name neither. A message that stays open too long is given up, so memory is bounded.
 */
final class Reassembly {
    /** In sentences. Sequence ids come round again, so an old first part would join a stranger's second. */
    static final int LONGEST_WAIT = 2_000;

    static final Duration LONGEST_TIME = Duration.ofSeconds(30);

    /** A whole message, with the line and the tags of its first part. */
    record Whole(Line line, Tags tags, Payload payload) {}

    private record Open(Fragment joined, Tags tags, List<Line> lines, long sentence) {}

    private final Reading reading;
    private final Deque<Open> open = new ArrayDeque<>();
    private long sentences;

    Reassembly(Reading reading) {
        this.reading = reading;
    }

    /** The message that this part completes, or null. */
    @Nullable
    Whole add(Fragment part, Tags tags, Line line) throws IOException, BadLine {
        sentences++;
        while (!open.isEmpty() && sentences - open.getFirst().sentence > LONGEST_WAIT) {
            giveUp(open.removeFirst());
        }
        if (part.count() == 1) {
            return new Whole(line, tags, part.payload());
        }
        if (part.number() == 1) {
            Open replaced = remove(earlier -> earlier.joined.key().equals(part.key())
                    && Objects.equals(earlier.tags.source(), tags.source())
                    && Objects.equals(earlier.tags.group(), tags.group()));
            if (replaced != null) {
                giveUp(replaced);
            }
            open.addLast(new Open(part, tags, List.of(line), sentences));
            return null;
        }
        Open earlier = remove(candidate -> goesOn(candidate, part, tags));
        if (earlier == null) {
            throw new BadLine(
                    Reason.MISSING_FRAGMENT,
                    "part " + part.number() + " of " + part.count() + " came without the one before");
        }
        Payload payload = new Payload(
                earlier.joined.payload().armoured() + part.payload().armoured(),
                part.payload().fillBits());
        if (part.number() == part.count()) {
            return new Whole(earlier.lines.get(0), earlier.tags.or(tags), payload);
        }
        List<Line> lines =
                Stream.concat(earlier.lines.stream(), Stream.of(line)).toList();
        open.addLast(new Open(
                new Fragment(part.key(), part.count(), part.number(), payload),
                earlier.tags.or(tags),
                lines,
                sentences));
        return null;
    }

    /** At the end of the input. */
    void finish() throws IOException {
        while (!open.isEmpty()) {
            giveUp(open.removeFirst());
        }
    }

    private static boolean goesOn(Open earlier, Fragment part, Tags tags) {
        Instant began = earlier.tags.time();
        return earlier.joined.key().equals(part.key())
                && earlier.joined.number() + 1 == part.number()
                && agree(earlier.tags.source(), tags.source())
                && agree(earlier.tags.group(), tags.group())
                && (began == null
                        || tags.time() == null
                        || Duration.between(began, tags.time()).abs().compareTo(LONGEST_TIME) <= 0);
    }

    private static boolean agree(@Nullable String one, @Nullable String other) {
        return one == null || other == null || one.equals(other);
    }

    private @Nullable Open remove(Predicate<Open> wanted) {
        for (Iterator<Open> newestFirst = open.descendingIterator(); newestFirst.hasNext(); ) {
            Open candidate = newestFirst.next();
            if (wanted.test(candidate)) {
                newestFirst.remove();
                return candidate;
            }
        }
        return null;
    }

    private void giveUp(Open orphan) throws IOException {
        String detail = "part " + (orphan.joined.number() + 1) + " of " + orphan.joined.count() + " never came";
        for (Line line : orphan.lines) {
            reading.reject(line, new BadLine(Reason.MISSING_FRAGMENT, detail));
        }
    }
}
