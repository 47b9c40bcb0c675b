package org.pelorus.alerts.routine;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import org.pelorus.alerts.log.AlertLog;
import org.pelorus.trajectory.chore.Change;
import org.pelorus.trajectory.database.Sql;

/** Keeps the table of trips in line with the port calls. */
final class Trips {
    /** A call is recognised some time after it began, so the trips from the two calls before a change may be touched. */
    private static final String WANTED = """
            scope AS (SELECT vessel, since, until, coalesce(
                          (SELECT started_at FROM port_call WHERE mmsi = vessel AND started_at <= time_of_ms(since)
                           ORDER BY started_at DESC OFFSET 1 LIMIT 1), '-infinity') AS horizon
                      FROM unnest(?::integer[], ?::bigint[], ?::bigint[]) AS changed(vessel, since, until)),
            wanted AS (SELECT calls.* FROM scope, LATERAL (
                           SELECT mmsi, ended_at AS started_at, lead(started_at) OVER onward AS ended_at, port_id AS from_port,
                                  lead(port_id) OVER onward AS to_port, ongoing
                           FROM port_call WHERE mmsi = vessel AND started_at >= horizon WINDOW onward AS (ORDER BY started_at)) AS calls
                       WHERE NOT ongoing)""";

    private static final String DELETE = """
            WITH %s
            DELETE FROM trip USING scope
            WHERE mmsi = vessel AND started_at >= horizon AND (mmsi, started_at) NOT IN (SELECT mmsi, started_at FROM wanted)
            RETURNING mmsi, epoch_ms(started_at)""".formatted(WANTED);

    private static final String WRITE = """
            WITH %s,
            written AS (
                INSERT INTO trip (mmsi, started_at, ended_at, from_port, to_port, path)
                SELECT mmsi, started_at, wanted.ended_at, wanted.from_port, wanted.to_port,
                       (SELECT ST_Simplify(ST_Force2D(with_length(line)), 0.001, true) FROM track_line(mmsi, started_at, wanted.ended_at))
                FROM wanted JOIN scope ON vessel = mmsi LEFT JOIN trip AS old USING (mmsi, started_at)
                WHERE (wanted.ended_at, wanted.from_port, wanted.to_port) IS DISTINCT FROM (old.ended_at, old.from_port, old.to_port)
                   OR old.period && tstzrange(time_of_ms(since), time_of_ms(until), '[]')
                ON CONFLICT (mmsi, started_at) DO UPDATE
                SET (ended_at, from_port, to_port, path) = (excluded.ended_at, excluded.from_port, excluded.to_port, excluded.path)
                RETURNING *)
            SELECT %s FROM written AS trip JOIN vessel USING (mmsi) ORDER BY trip.started_at""".formatted(WANTED, Trip.COLUMNS);

    private Trips() {}

    /** Gives where the alerts of those trips are that it has deleted. */
    static List<AlertLog.Scope> dropStale(Change change, Connection connection) throws SQLException {
        return Sql.list(connection, DELETE, row -> scope(row.getInt(1), row.getLong(2)), Change.columns(change.news()));
    }

    /** Gives those that are new, have changed, or have new fixes. */
    static List<Trip> update(Change change, Connection connection) throws SQLException {
        return Sql.list(connection, WRITE, Trip::read, Change.columns(change.news()));
    }

    static AlertLog.Scope scope(int mmsi, long start) {
        return new AlertLog.Scope(mmsi, null, start - 1, start);
    }
}
