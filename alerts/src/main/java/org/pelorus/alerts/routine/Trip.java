package org.pelorus.alerts.routine;

import java.sql.ResultSet;
import java.sql.SQLException;
import org.pelorus.trajectory.earth.Span;

/**
 * From one port call to the next. Times are milliseconds since 1970.
 *
 * @param end {@link Span#LAST} while it goes on
 * @param to 0 while it goes on
 * @param kind of vessel, as traffic_kind has it
 */
record Trip(int mmsi, long start, long end, long from, long to, String kind) {
    static final String COLUMNS =
            "trip.mmsi, epoch_ms(trip.started_at), coalesce(epoch_ms(trip.ended_at), %s), from_port, trip.to_port, traffic_kind(ship_type)"
                    .formatted(Span.LAST);

    static Trip read(ResultSet row) throws SQLException {
        return new Trip(
                row.getInt(1), row.getLong(2), row.getLong(3), row.getLong(4), row.getLong(5), row.getString(6));
    }

    boolean hasEnded() {
        return to != 0;
    }
}
