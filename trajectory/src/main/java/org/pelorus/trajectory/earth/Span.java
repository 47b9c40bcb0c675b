package org.pelorus.trajectory.earth;

import java.time.Instant;

/** From one time to another, both included, in milliseconds since 1970. */
public record Span(long since, long until) {
    /** The end of the year 9999, which is the last that every format can write. */
    public static final long LAST = 253_402_300_799_999L;

    public static final Span ALWAYS = new Span(0, LAST);

    public Span union(Span other) {
        return new Span(Math.min(since, other.since), Math.max(until, other.until));
    }

    public boolean includes(long millis) {
        return since <= millis && millis <= until;
    }

    public boolean overlaps(long start, long end) {
        return start <= until && since <= end;
    }

    public Instant start() {
        return Instant.ofEpochMilli(since);
    }

    public Instant end() {
        return Instant.ofEpochMilli(until);
    }
}
