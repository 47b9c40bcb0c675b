package org.pelorus.trajectory.database;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A table's content kept in memory, and read again as soon as any process has changed it. */
public final class Revised<T> {
    private final String name;
    private final Sql.Work<T> loader;
    private List<String> revision = List.of();
    private @Nullable T content;

    public Revised(String name, Sql.Work<T> loader) {
        this.name = name;
        this.loader = loader;
    }

    public synchronized T current(Connection connection) throws SQLException {
        List<String> now = Sql.list(
                connection,
                "SELECT revision FROM pelorus_internal.revision WHERE name = ?",
                row -> row.getString(1),
                name);
        if (content == null || !now.equals(revision)) {
            content = loader.run(connection);
            revision = now;
        }
        return content;
    }

    /** First in the transaction that changes the table, which also makes such transactions take turns. */
    public static void revise(String name, Connection connection) throws SQLException {
        Sql.update(connection, """
                INSERT INTO pelorus_internal.revision VALUES (?, gen_random_uuid())
                ON CONFLICT (name) DO UPDATE SET revision = excluded.revision""", name);
    }
}
