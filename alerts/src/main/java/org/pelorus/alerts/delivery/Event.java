package org.pelorus.alerts.delivery;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import org.pelorus.trajectory.database.Sql;

/** Something that happened to an alert. Its JSON is the alert as it then was, with the member {@code event}. */
public record Event(long id, String json) {
    private static final ObjectMapper JSON = new ObjectMapper();

    JsonNode parsed() throws IOException {
        return JSON.readTree(json);
    }

    /** In order, and with none missing between them that could still appear. */
    static List<Event> after(long id, int limit, Connection connection) throws SQLException {
        return Sql.list(
                connection,
                "SELECT id, content FROM pelorus_internal.alert_event WHERE id > ? ORDER BY id LIMIT ?",
                row -> new Event(row.getLong(1), row.getString(2)),
                id,
                limit);
    }

    static long newestId(Connection connection) throws SQLException {
        return Long.parseLong(Sql.text(connection, "SELECT coalesce(max(id), 0) FROM pelorus_internal.alert_event"));
    }
}
