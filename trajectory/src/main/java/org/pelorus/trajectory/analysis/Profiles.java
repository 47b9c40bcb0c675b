package org.pelorus.trajectory.analysis;

import static java.util.Objects.requireNonNullElse;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;
import org.pelorus.trajectory.database.Sql;
import org.pelorus.trajectory.earth.Span;
import org.pelorus.trajectory.track.Profile;

/** What vessels have said of themselves, by time. */
public final class Profiles {
    private static final String HISTORY = """
            SELECT vessel, epoch_ms(valid_from), item, value
            FROM unnest(?::integer[], ?::bigint[]) AS wanted(vessel, since),
                 LATERAL (SELECT * FROM vessel_history
                          WHERE mmsi = vessel AND item IN ('name', 'shipType', 'length')
                            AND (valid_to IS NULL OR epoch_ms(valid_to) > since)
                          OFFSET 0) AS history
            ORDER BY valid_from""";

    private final Map<Integer, NavigableMap<Long, Profile>> byVessel = new HashMap<>();

    private Profiles() {}

    /** For each vessel, what holds from its time on. */
    public static Profiles load(Map<Integer, Long> since, Connection connection) throws SQLException {
        Profiles profiles = new Profiles();
        if (!since.isEmpty()) {
            Sql.forEach(
                    connection,
                    HISTORY,
                    row -> profiles.add(row.getInt(1), row.getLong(2), row.getString(3), row.getString(4)),
                    Sql.integers(since.keySet()),
                    since.values().stream().mapToLong(Long::longValue).toArray());
        }
        return profiles;
    }

    private void add(int mmsi, long since, String item, String value) {
        Profile was = at(mmsi, since);
        byVessel.computeIfAbsent(mmsi, key -> new TreeMap<>())
                .put(
                        since,
                        new Profile(
                                item.equals("name") ? value : was.name(),
                                item.equals("shipType") ? Integer.parseInt(value) : was.shipType(),
                                item.equals("length")
                                        ? (int) Math.round(Double.parseDouble(value))
                                        : was.lengthMetres()));
    }

    private NavigableMap<Long, Profile> of(int mmsi) {
        return byVessel.getOrDefault(mmsi, Collections.emptyNavigableMap());
    }

    public Profile at(int mmsi, long millis) {
        return at(of(mmsi), millis);
    }

    /** It keeps no other vessel's in memory. */
    LongFunction<Profile> ofVessel(int mmsi) {
        NavigableMap<Long, Profile> history = of(mmsi);
        return millis -> at(history, millis);
    }

    private static Profile at(NavigableMap<Long, Profile> history, long millis) {
        Map.Entry<Long, Profile> valid = history.floorEntry(millis);
        return valid == null ? Profile.UNKNOWN : valid.getValue();
    }

    /** The span from a time on that holds all differences between this and another; null where there are none. */
    @Nullable
    Span differences(Profiles other, int mmsi, long since) {
        NavigableSet<Long> changes = new TreeSet<>(List.of(since));
        changes.addAll(of(mmsi).tailMap(since).keySet());
        changes.addAll(other.of(mmsi).tailMap(since).keySet());
        return changes.stream()
                .filter(time -> !at(mmsi, time).equals(other.at(mmsi, time)))
                .map(time -> new Span(time, requireNonNullElse(changes.higher(time), Span.LAST)))
                .reduce(Span::union)
                .orElse(null);
    }
}
