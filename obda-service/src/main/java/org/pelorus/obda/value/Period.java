package org.pelorus.obda.value;

import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A strdf:period, never empty. One that lasts until changed ends with {@link Times#UC}, and includes it. */
public record Period(Instant start, boolean includesStart, Instant end, boolean includesEnd) {
    private static final Pattern FORM = Pattern.compile("([\\[(])([^,]+),([^,]+)([\\])])");

    /** By where they begin: an included start is before an excluded one. */
    public static final Comparator<Period> BY_START =
            Comparator.comparing(Period::start).thenComparing(period -> !period.includesStart);

    public static final Comparator<Period> BY_END =
            Comparator.comparing(Period::end).thenComparing(Period::includesEnd);

    public static final Period ALWAYS = closed(Times.EARLIEST, Times.UC);

    public Period {

        if (start.isAfter(end) || (start.equals(end) && !(includesStart && includesEnd))) {
            throw new IllegalArgumentException("the period does not end after it starts");
        }
        includesEnd = includesEnd || end.equals(Times.UC);
    }

    public static Period closed(Instant start, Instant end) {
        return new Period(start, true, end, true);
    }

    public static Period parse(String text, Supplier<Instant> now) {
        Matcher form = FORM.matcher(text.strip());
        if (!form.matches()) {
            throw new IllegalArgumentException("it is not of the form [2024-05-01T12:00:00Z,UC)");
        }
        return new Period(
                bound(form.group(2), now),
                form.group(1).equals("["),
                bound(form.group(3), now),
                form.group(4).equals("]"));
    }

    private static Instant bound(String text, Supplier<Instant> now) {
        return switch (text.strip().toUpperCase(Locale.ROOT)) {
            case "UC" -> Times.UC;
            case "NOW" -> now.get();
            default -> Times.parse(text);
        };
    }

    /** The longest periods that have the same instants, in order. */
    public static List<Period> coalesced(Collection<Period> periods) {
        Deque<Period> merged = new ArrayDeque<>();
        for (Period next : periods.stream().sorted(BY_START).toList()) {
            boolean goesOn = !merged.isEmpty()
                    && (merged.getLast().intersects(next) || merged.getLast().isAdjacentTo(next));
            merged.add(goesOn ? merged.removeLast().span(next) : next);
        }
        return List.copyOf(merged);
    }

    public boolean isBefore(Period other) {
        return end.isBefore(other.start) || (end.equals(other.start) && !(includesEnd && other.includesStart));
    }

    public boolean intersects(Period other) {
        return !isBefore(other) && !other.isBefore(this);
    }

    public boolean contains(Period other) {
        return BY_START.compare(this, other) <= 0 && BY_END.compare(this, other) >= 0;
    }

    /** Whether they share no instant and have none between them. */
    public boolean isAdjacentTo(Period other) {
        return (end.equals(other.start) && includesEnd != other.includesStart)
                || (start.equals(other.end) && includesStart != other.includesEnd);
    }

    public Period intersection(Period other) {
        List<Period> both = List.of(this, other);
        return from(Collections.max(both, BY_START), Collections.min(both, BY_END));
    }

    /** In pieces, each of which lies inside or outside each of the others. */
    public List<Period> cutAtEndsOf(Collection<Period> others) {
        NavigableSet<Period> starts = new TreeSet<>(BY_START);
        starts.add(this);
        for (Period other : others) {
            starts.add(other);
            if (!other.end.equals(Times.UC)) {
                starts.add(new Period(other.end, !other.includesEnd, Times.UC, true));
            }
        }
        NavigableSet<Period> cuts = starts.tailSet(this, true);
        cuts.removeIf(this::isBefore);
        return cuts.stream()
                .map(first -> {
                    Period next = cuts.higher(first);
                    return next == null
                            ? from(first, this)
                            : new Period(first.start, first.includesStart, next.start, !next.includesStart);
                })
                .toList();
    }

    /** With any gap between them. */
    public Period span(Period other) {
        List<Period> both = List.of(this, other);
        return from(Collections.min(both, BY_START), Collections.max(both, BY_END));
    }

    /** Refuses where that leaves nothing, or two pieces. */
    public Period minus(Period other) {
        if (!intersects(other)) {
            return this;
        }
        boolean head = BY_START.compare(this, other) < 0;
        if (head == (BY_END.compare(this, other) > 0)) {
            throw new IllegalArgumentException("the difference is not one period");
        }
        return head
                ? new Period(start, includesStart, other.start, !other.includesStart)
                : new Period(other.end, !other.includesEnd, end, includesEnd);
    }

    private static Period from(Period first, Period last) {
        return new Period(first.start, first.includesStart, last.end, last.includesEnd);
    }

    @Override
    public String toString() {
        return (includesStart ? "[" : "(") + Times.write(start) + ","
                + (end.equals(Times.UC) ? "UC)" : Times.write(end) + (includesEnd ? "]" : ")"));
    }
}
