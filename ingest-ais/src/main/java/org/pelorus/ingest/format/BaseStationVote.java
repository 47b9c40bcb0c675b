package org.pelorus.ingest.format;

import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds when a {@link Stopwatch} started, from the times that base stations announce. Some stations are hours or years
 * out, so the recent announcements vote: the start that most stations support wins, and the present one wins a tie.
 */
final class BaseStationVote {
    private static final int REMEMBERED = 12;
    private static final long AGREEMENT_SECONDS = 150;

    private record Vote(int mmsi, long start) {}

    private final Deque<Vote> recent = new ArrayDeque<>();
    private @Nullable Vote winner;

    void add(int mmsi, Instant announced, long stopwatchSeconds) {
        Vote vote = new Vote(mmsi, announced.getEpochSecond() - stopwatchSeconds);
        recent.addLast(vote);
        if (recent.size() > REMEMBERED) {
            recent.removeFirst();
        }
        // A station that was in step a moment ago is believed: the log has a gap.
        if (winner == null || agree(winner, vote) || support(vote) > support(winner) || isSoleWitness(winner, vote)) {
            winner = vote;
        }
    }

    private boolean isSoleWitness(Vote present, Vote vote) {
        return vote.start > present.start && recent.stream().allMatch(other -> other.mmsi == vote.mmsi);
    }

    private long support(Vote candidate) {
        List<Vote> backers =
                recent.stream().filter(vote -> agree(vote, candidate)).toList();
        return backers.stream().mapToInt(Vote::mmsi).distinct().count() * REMEMBERED + (backers.size() > 1 ? 1 : 0);
    }

    private static boolean agree(Vote one, Vote other) {
        return Math.abs(one.start - other.start) <= AGREEMENT_SECONDS;
    }

    boolean isSettled() {
        return recent.size() == REMEMBERED;
    }

    /** Null before any station has spoken. */
    @Nullable
    Instant start() {
        return winner == null ? null : Instant.ofEpochSecond(winner.start);
    }
}
