package org.pelorus.trajectory.analysis;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import org.pelorus.trajectory.database.Sql;
import org.pelorus.trajectory.track.TrackPoint;

/** Each vessel's newest plausible position. Its row is also the guard against two writers of one vessel. */
final class CurrentPositions {

    /** A row that was expected and is gone goes in under the expected transaction, and so is not counted. */
    private static final String RENEW = """
            WITH written AS (
                INSERT INTO current_position AS stored (mmsi, stored_by, reported_at, place, heading, status, speed, course, geom)
                SELECT mmsi, CASE expected WHEN 0 THEN pg_current_xact_id() ELSE expected::text::xid8 END,
                       to_timestamp(millis / 1000::float8), place, nullif(heading, -1), nullif(status, -1), speed, course,
                       ST_Point(lon, lat, 4326)
                FROM unnest(?::integer[], ?::bigint[], ?::bigint[], ?::integer[], ?::integer[], ?::integer[],
                            ?::numeric[], ?::numeric[], ?::float8[], ?::float8[])
                     AS given(mmsi, expected, millis, place, heading, status, speed, course, lon, lat)
                ON CONFLICT (mmsi) DO UPDATE
                SET (stored_by, reported_at, place, heading, status, speed, course, geom) = (pg_current_xact_id(),
                    excluded.reported_at, excluded.place, excluded.heading, excluded.status, excluded.speed,
                    excluded.course, excluded.geom)
                WHERE stored.stored_by = excluded.stored_by
                RETURNING stored_by)
            SELECT count(*), pg_current_xact_id()::text::bigint FROM written WHERE stored_by = pg_current_xact_id()""";

    /** @param expected the transaction that wrote the vessel's row last; 0 where it should have none */
    record Row(int mmsi, TrackPoint fix, long expected) {}

    private CurrentPositions() {}

    /** Gives the number of this transaction; 0 where there are no rows. */
    static long renew(List<Row> rows, Connection connection) throws SQLException {
        if (rows.isEmpty()) {
            return 0;
        }
        List<TrackPoint> fixes = rows.stream().map(Row::fix).toList();
        long[] found = Sql.list(
                        connection,
                        RENEW,
                        row -> new long[] {row.getLong(1), row.getLong(2)},
                        rows.stream().mapToInt(Row::mmsi).toArray(),
                        rows.stream().mapToLong(Row::expected).toArray(),
                        fixes.stream().mapToLong(TrackPoint::millis).toArray(),
                        fixes.stream().mapToInt(TrackPoint::place).toArray(),
                        fixes.stream().mapToInt(TrackPoint::heading).toArray(),
                        fixes.stream().mapToInt(TrackPoint::status).toArray(),
                        Sql.column(fixes, fix -> StoredFixes.known(fix.knots())),
                        Sql.column(fixes, fix -> StoredFixes.known(fix.course())),
                        fixes.stream().mapToDouble(TrackPoint::lon).toArray(),
                        fixes.stream().mapToDouble(TrackPoint::lat).toArray())
                .get(0);
        if (found[0] < rows.size()) {
            throw new Overtaken(rows.size() - (int) found[0]);
        }
        return found[1];
    }
}
