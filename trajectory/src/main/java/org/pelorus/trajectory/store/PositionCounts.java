package org.pelorus.trajectory.store;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.pelorus.ingest.kafka.TopicRecord;
import org.pelorus.trajectory.database.Sql;

/** How many of vessels' positions were new, and how many were there already. */
public record PositionCounts(long stored, long duplicates) {
    private static final String TAKE = """
            WITH taken AS (
                DELETE FROM pelorus_internal.upload_count
                WHERE upload = ? OR counted_at < now() - interval '30 days'
                RETURNING *
            )
            SELECT coalesce(sum(stored), 0), coalesce(sum(duplicates), 0) FROM taken WHERE upload = ?""";

    /** The counts of an upload that is wholly stored. They can be taken once; those never taken are cleared in time. */
    public static PositionCounts take(long upload, Connection connection) throws SQLException {
        return Sql.list(connection, TAKE, row -> new PositionCounts(row.getLong(1), row.getLong(2)), upload, upload)
                .get(0);
    }

    static PositionCounts record(List<Position> offered, List<Position> stored, Connection connection)
            throws SQLException {
        Map<Long, Long> storedByUpload = byUpload(stored);
        for (Map.Entry<Long, Long> upload : byUpload(offered).entrySet()) {
            if (upload.getKey() != TopicRecord.NO_UPLOAD) {
                long fresh = storedByUpload.getOrDefault(upload.getKey(), 0L);
                Sql.update(
                        connection,
                        "INSERT INTO pelorus_internal.upload_count (upload, stored, duplicates) VALUES (?, ?, ?)",
                        upload.getKey(),
                        fresh,
                        upload.getValue() - fresh);
            }
        }
        return new PositionCounts(stored.size(), offered.size() - stored.size());
    }

    private static Map<Long, Long> byUpload(List<Position> positions) {
        return positions.stream().collect(Collectors.groupingBy(Position::upload, Collectors.counting()));
    }
}
