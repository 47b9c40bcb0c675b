package org.pelorus.server.access;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pelorus.trajectory.database.Sql;

/** Reads the log of changes, which the database's triggers write. */
public final class AuditLog {
    private static final String PAGE = """
            SELECT id, json_build_object('id', id, 'at', iso_time(happened_at), 'actor', actor, 'kind', kind, 'action', action,
                                         'subject', subject, 'detail', detail)
            FROM pelorus_internal.audit WHERE id < ? AND kind = coalesce(?, kind) ORDER BY id DESC LIMIT ?""";

    public record Entry(long id, String json) {}

    private AuditLog() {}

    /** The newest first. A null kind stands for any. */
    public static List<Entry> before(long id, @Nullable String kind, int limit, Connection connection)
            throws SQLException {
        return Sql.list(connection, PAGE, row -> new Entry(row.getLong(1), row.getString(2)), id, kind, limit);
    }
}
