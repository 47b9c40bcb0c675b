package org.pelorus.trajectory.picture;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.pelorus.trajectory.database.Sql;

/**
 * What is stored, in brief.
 *
 * @param vessels those with a position
 * @param clock the time of the newest position, leaving out any from a receiver whose clock is far ahead
 * @param revision changes with the zones, ports and layers
 */
public record Holdings(
        long vessels, @Nullable Instant earliest, @Nullable Instant clock, String revision) {
    private static final String QUERY = """
            SELECT count(*), (SELECT epoch_ms(min(started_at)) FROM trajectory),
                   epoch_ms(max(reported_at) FILTER (WHERE reported_at < now() + interval '5 minutes')),
                   (SELECT md5(coalesce(string_agg(revision::text, '' ORDER BY name), '')) FROM pelorus_internal.revision)
            FROM current_position""";

    public static Holdings read(DataSource database) throws SQLException {
        try (Connection connection = database.getConnection()) {
            return Sql.list(
                            connection,
                            QUERY,
                            row -> new Holdings(row.getLong(1), time(row, 2), time(row, 3), row.getString(4)))
                    .get(0);
        }
    }

    private static @Nullable Instant time(ResultSet row, int column) throws SQLException {
        Long millis = row.getObject(column, Long.class);
        return millis == null ? null : Instant.ofEpochMilli(millis);
    }
}
