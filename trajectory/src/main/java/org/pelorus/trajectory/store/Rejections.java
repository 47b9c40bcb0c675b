package org.pelorus.trajectory.store;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.pelorus.ingest.report.Rejection;
import org.pelorus.trajectory.database.Sql;

/** The lines that could not be read. */
public final class Rejections {
    private static final String ADD = """
            INSERT INTO pelorus_internal.rejection (source, line, reason, detail, content)
            SELECT * FROM unnest(?::text[], ?::bigint[], ?::text[], ?::text[], ?::text[])
            ON CONFLICT DO NOTHING""";

    private static final String PAGE = """
            SELECT id, epoch_ms(rejected_at), source, line, reason, detail, content
            FROM pelorus_internal.rejection
            WHERE id > ? AND source = coalesce(?, source) AND reason = coalesce(?, reason)
            ORDER BY id
            LIMIT ?""";

    /** A rejection with its place in the list. */
    public record Kept(long id, Instant rejectedAt, Rejection rejection) {}

    private final DataSource database;

    public Rejections(DataSource database) {
        this.database = database;
    }

    /** In the order in which they were stored. A null source or reason stands for any. */
    public List<Kept> after(long id, @Nullable String source, @Nullable String reason, int limit) throws SQLException {
        try (Connection connection = database.getConnection()) {
            return Sql.list(connection, PAGE, Rejections::kept, id, source, reason, limit);
        }
    }

    private static Kept kept(ResultSet row) throws SQLException {
        return new Kept(
                row.getLong(1),
                Instant.ofEpochMilli(row.getLong(2)),
                new Rejection(row.getString(3), row.getLong(4), row.getString(5), row.getString(6), row.getString(7)));
    }

    public static void store(List<Rejection> rejections, Connection connection) throws SQLException {
        if (!rejections.isEmpty()) {
            Sql.update(
                    connection,
                    ADD,
                    Sql.column(rejections, Rejection::source),
                    Sql.column(rejections, Rejection::line),
                    Sql.column(rejections, Rejection::reason),
                    Sql.column(rejections, Rejection::detail),
                    Sql.column(rejections, Rejection::text));
        }
    }
}
