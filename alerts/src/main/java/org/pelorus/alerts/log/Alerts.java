package org.pelorus.alerts.log;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.pelorus.trajectory.database.Sql;

/** The alert log as its users see it. */
public final class Alerts {
    private static final Pattern CURSOR = Pattern.compile("(\\d{1,14})-([0-9a-f]+)");

    /** The next page begins at {@code next}; null on the last. */
    public record Page(List<ObjectNode> alerts, @Nullable String next) {}

    private final DataSource database;

    public Alerts(DataSource database) {
        this.database = database;
    }

    /** The most recently raised first. A cursor that is no page's {@code next} is refused with an {@link IllegalArgumentException}. */
    public Page list(AlertFilter filter, @Nullable String cursor, int limit) throws SQLException {
        List<Object> parameters = new ArrayList<>();
        String condition = filter.condition(parameters);
        if (cursor != null) {
            Matcher parts = CURSOR.matcher(cursor);
            if (!parts.matches()) {
                throw new IllegalArgumentException(
                        "The parameter after takes the next of an earlier page, not \"" + cursor + "\".");
            }
            condition += " AND (raised_at, id) < (?, ?)";
            parameters.addAll(List.of(Instant.ofEpochMilli(Long.parseLong(parts.group(1))), parts.group(2)));
        }
        parameters.add(limit + 1);
        try (Connection connection = database.getConnection()) {
            List<Alert> found = Sql.list(
                    connection,
                    "SELECT " + Alert.COLUMNS + " FROM alert WHERE " + condition
                            + " ORDER BY raised_at DESC, id DESC LIMIT ?",
                    Alert::read,
                    parameters.toArray());
            Alert last = found.size() > limit ? found.get(limit - 1) : null;
            return new Page(
                    found.stream().limit(limit).map(Alert::toJson).toList(),
                    last == null ? null : last.content().raisedAt() + "-" + last.id());
        }
    }

    public Optional<ObjectNode> find(String id) throws SQLException {
        try (Connection connection = database.getConnection()) {
            return find(id, connection).map(Alert::toJson);
        }
    }

    /** Gives the alert as it then is. To acknowledge again changes the comment, unless the new one is empty. */
    public Optional<ObjectNode> acknowledge(String id, String comment, Instant time) throws SQLException {
        try (Connection connection = database.getConnection()) {
            Sql.transact(connection, () -> {
                Revision.LOCK.holdForTransaction(connection);
                Revision revision = new Revision();
                find(id, connection)
                        .filter(alert -> alert.acknowledgement() == null
                                || !(comment.isEmpty()
                                        || comment.equals(
                                                alert.acknowledgement().comment())))
                        .ifPresent(alert ->
                                revision.acknowledge(alert, new Alert.Acknowledgement(time.toEpochMilli(), comment)));
                revision.write(connection);
            });
            return find(id, connection).map(Alert::toJson);
        }
    }

    private static Optional<Alert> find(String id, Connection connection) throws SQLException {
        return id.matches("[0-9a-f]+")
                ? Sql.list(connection, "SELECT " + Alert.COLUMNS + " FROM alert WHERE id = ?", Alert::read, id).stream()
                        .findFirst()
                : Optional.empty();
    }
}
