package org.pelorus.trajectory.store;

import static java.util.Objects.requireNonNullElse;

import java.sql.Connection;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import org.pelorus.trajectory.analysis.Round;
import org.pelorus.trajectory.database.Sql;

/**
 * Tells new positions from those that are stored already, or that another receiver heard too.
 *
 * <p>Receivers time one transmission a little differently. Two reports of one MMSI and place are the same transmission
 * when they are less than 10 s apart and carry the same second of the fix; less than 2 s apart and carry the same code
 * for having none; or less than 1 s apart. The stored rows decide, so the answer is the same after a restart.
 */
final class Duplicates {
    private static final long SAME_SECOND_MILLIS = Round.ECHO_MILLIS;
    private static final long SAME_CODE_MILLIS = 2_000;
    private static final long ANY_MILLIS = 1_000;
    private static final int NO_STAMP = -1;

    /** Positions further apart than this are looked up apart, so that the history between them is not read. */
    private static final long LONGEST_GAP_MILLIS = 600_000;

    /** OFFSET keeps this a probe of the key for each span, whatever the statistics of a young partition say. */
    private static final String STORED_NEARBY = """
            SELECT p.mmsi, p.place, epoch_ms(p.reported_at), coalesce(p.utc_second, -1)
            FROM unnest(?::integer[], ?::bigint[], ?::bigint[]) AS span(mmsi, since, until),
                 LATERAL (SELECT mmsi, place, reported_at, utc_second
                          FROM vessel_position
                          WHERE mmsi = span.mmsi
                            AND reported_at BETWEEN to_timestamp(span.since / 1000.0)
                                                AND to_timestamp(span.until / 1000.0)
                            AND reported_at BETWEEN ? AND ?
                          OFFSET 0) AS p""";

    private record Spot(int mmsi, int place) {}

    private record Span(int mmsi, long since, long until) {}

    /** For each spot, the stamps of its known positions by their time. */
    private final Map<Spot, NavigableMap<Long, Integer>> known = new HashMap<>();

    private Duplicates() {}

    /**
     * Those that are new, in key order. Of one transmission the first to arrive is kept, wherever a batch ends.
     *
     * @param familiar the vessels whose positions are known to repeat no stored one
     */
    static List<Position> removeFrom(List<Position> arrived, Set<Integer> familiar, Connection connection)
            throws SQLException {
        Duplicates duplicates = new Duplicates();
        List<Position> doubtful = arrived.stream()
                .filter(position -> !familiar.contains(position.mmsi()))
                .sorted(Position.KEY_ORDER)
                .toList();
        if (!doubtful.isEmpty()) {
            duplicates.loadStored(spans(doubtful), connection);
        }
        List<Position> fresh = new ArrayList<>(arrived.size());
        for (Position position : arrived) {
            if (duplicates.addIfNew(position)) {
                fresh.add(position);
            }
        }
        fresh.sort(Position.KEY_ORDER);
        return fresh;
    }

    private static List<Span> spans(List<Position> sorted) {
        List<Span> spans = new ArrayList<>();
        int first = 0;
        for (int i = 0; i < sorted.size(); i++) {
            Position last = sorted.get(i);
            Position next = i + 1 < sorted.size() ? sorted.get(i + 1) : null;
            if (next == null || next.mmsi() != last.mmsi() || next.millis() - last.millis() > LONGEST_GAP_MILLIS) {
                spans.add(new Span(
                        last.mmsi(),
                        sorted.get(first).millis() - SAME_SECOND_MILLIS,
                        last.millis() + SAME_SECOND_MILLIS));
                first = i + 1;
            }
        }
        return spans;
    }

    private void loadStored(List<Span> spans, Connection connection) throws SQLException {
        Sql.forEach(
                connection,
                STORED_NEARBY,
                row -> at(row.getInt(1), row.getInt(2)).put(row.getLong(3), row.getInt(4)),
                spans.stream().mapToInt(Span::mmsi).toArray(),
                spans.stream().mapToLong(Span::since).toArray(),
                spans.stream().mapToLong(Span::until).toArray(),
                Instant.ofEpochMilli(spans.stream().mapToLong(Span::since).min().orElseThrow()),
                Instant.ofEpochMilli(spans.stream().mapToLong(Span::until).max().orElseThrow()));
    }

    private NavigableMap<Long, Integer> at(int mmsi, int place) {
        return known.computeIfAbsent(new Spot(mmsi, place), spot -> new TreeMap<>());
    }

    private boolean addIfNew(Position position) {
        NavigableMap<Long, Integer> here = at(position.mmsi(), position.place());
        int stamp = requireNonNullElse(position.fix().second(), NO_STAMP);
        long millis = position.millis();
        for (Map.Entry<Long, Integer> other : here.subMap(millis - SAME_SECOND_MILLIS, millis + SAME_SECOND_MILLIS)
                .entrySet()) {
            if (Math.abs(other.getKey() - millis) < window(stamp, other.getValue())) {
                return false;
            }
        }
        here.put(millis, stamp);
        return true;
    }

    private static long window(int stamp, int otherStamp) {
        if (stamp != otherStamp || stamp == NO_STAMP) {
            return ANY_MILLIS;
        }
        return stamp < 60 ? SAME_SECOND_MILLIS : SAME_CODE_MILLIS;
    }
}
