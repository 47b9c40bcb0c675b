package org.pelorus.alerts.traffic;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.pelorus.alerts.log.AlertType;
import org.pelorus.trajectory.chore.Change;
import org.pelorus.trajectory.database.Sql;
import org.pelorus.trajectory.database.Upsert;
import org.pelorus.trajectory.track.SavedState;

/** The stored contacts of one detector. */
final class Contacts {
    private record Key(Contact.Pair pair, long millis) {}

    private final String type;
    private final Upsert<Contact> table;

    Contacts(AlertType alertType) {
        this.type = alertType.label();
        this.table = new Upsert<Contact>("pelorus_internal.contact", "mmsi, other_mmsi, type, millis")
                .column("mmsi", "integer", contact -> contact.one().mmsi())
                .column("other_mmsi", "integer", contact -> contact.other().mmsi())
                .column("type", "text", contact -> type)
                .column("millis", "bigint", Contact::millis)
                .column("cell", "integer", Contact::cell)
                .column("content", "bytea", SavedState::write);
    }

    /** How the contacts that are found differ from those stored. */
    static final class Differences {

        private final Map<Key, Contact> changed = new HashMap<>();
        private final Map<Key, Contact> gone = new HashMap<>();

        Stream<Contact> all() {
            return Stream.concat(changed.values().stream(), gone.values().stream());
        }
    }

    /** Notes what it takes to put those that were found in a block in place of those stored for it. */
    void compare(Change.Block block, List<Contact> found, Differences differences, Connection connection)
            throws SQLException {
        Map<Key, Contact> stored = byKey(Sql.list(
                connection,
                "SELECT content FROM pelorus_internal.contact WHERE type = ? AND millis BETWEEN ? AND ? AND cell = ANY (?::integer[])",
                Contacts::read,
                type,
                block.span().since(),
                block.span().until(),
                Sql.integers(block.cells())));
        byKey(found).forEach((key, contact) -> {
            if (block.span().includes(contact.millis())
                    && block.cells().contains(contact.cell())
                    && !contact.equals(stored.remove(key))) {
                differences.changed.put(key, contact);
            }
        });
        differences.gone.putAll(stored);
    }

    void write(Differences differences, Connection connection) throws SQLException {
        Set<Key> gone = differences.gone.keySet();
        if (!gone.isEmpty()) {
            Sql.update(
                    connection,
                    """
                    DELETE FROM pelorus_internal.contact
                    WHERE type = ? AND (mmsi, other_mmsi, millis) IN (SELECT * FROM unnest(?::integer[], ?::integer[], ?::bigint[]))""",
                    type,
                    Sql.column(gone, key -> key.pair.mmsi()),
                    Sql.column(gone, key -> key.pair.other()),
                    Sql.column(gone, Key::millis));
        }
        table.write(differences.changed.values(), connection);
    }

    /** Each pair's from its time on, in the order of time. */
    Map<Contact.Pair, List<Contact>> of(Map<Contact.Pair, Long> pairs, Connection connection) throws SQLException {
        return Sql.list(
                        connection,
                        """
                        SELECT content FROM unnest(?::integer[], ?::integer[], ?::bigint[]) AS pair(one, other, since),
                        LATERAL (SELECT * FROM pelorus_internal.contact WHERE mmsi = one AND other_mmsi = other AND type = ? AND millis >= since OFFSET 0) AS found
                        ORDER BY millis""",
                        Contacts::read,
                        Sql.column(pairs.keySet(), Contact.Pair::mmsi),
                        Sql.column(pairs.keySet(), Contact.Pair::other),
                        Sql.column(pairs.values(), since -> since),
                        type)
                .stream()
                .collect(Collectors.groupingBy(Contact::pair));
    }

    private static Contact read(ResultSet row) throws SQLException {
        return SavedState.read(row.getBytes(1), Contact.class);
    }

    private static Map<Key, Contact> byKey(List<Contact> contacts) {
        return contacts.stream()
                .collect(Collectors.toMap(
                        contact -> new Key(contact.pair(), contact.millis()),
                        contact -> contact,
                        (first, second) -> first));
    }
}
