package org.pelorus.trajectory.retention;

import java.time.Duration;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How long positions are kept, by the wall clock.
 *
 * @param dropAfter null for never
 * @param thinAfter null for never
 * @param thinTo a thinned vessel keeps its last position of each such interval
 */
public record RetentionPolicy(
        @Nullable Duration dropAfter, @Nullable Duration thinAfter, Duration thinTo) {
    public static final Duration DEFAULT_INTERVAL = Duration.ofMinutes(5);
    public static final RetentionPolicy KEEP_ALL = new RetentionPolicy(null, null, DEFAULT_INTERVAL);

    /** Refuses wrong times with an {@link IllegalArgumentException}. */
    public RetentionPolicy {
        if (Stream.of(dropAfter, thinAfter).anyMatch(age -> age != null && age.toDays() < 1)) {
            throw new IllegalArgumentException("--drop-after and --thin-after take a day or more, such as 30d.");
        }
        if (dropAfter != null && thinAfter != null && thinAfter.compareTo(dropAfter) >= 0) {
            throw new IllegalArgumentException("--thin-after must be shorter than --drop-after.");
        }
        if (thinTo.toSeconds() < 1) {
            throw new IllegalArgumentException("--thin-to takes a second or more.");
        }
    }

    /** The age from which positions are no longer whole. */
    public Optional<Duration> closesAfter() {
        return Optional.ofNullable(thinAfter == null ? dropAfter : thinAfter);
    }
}
