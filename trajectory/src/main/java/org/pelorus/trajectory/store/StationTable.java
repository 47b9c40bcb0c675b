package org.pelorus.trajectory.store;

import static java.util.Objects.requireNonNullElse;

import java.sql.Connection;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import org.pelorus.ingest.kafka.TopicRecord;
import org.pelorus.ingest.report.Particular;
import org.pelorus.ingest.report.Report;
import org.pelorus.ingest.report.StationKind;
import org.pelorus.trajectory.database.Sql;

/** What is not a vessel: each station as last heard, and the whole flight of an aircraft. */
final class StationTable {
    private static final String KEEP_NEWEST = """
            INSERT INTO station AS kept (mmsi, kind, reported_at, name, aid_type, geom)
            SELECT mmsi,
                   (array_agg(kind ORDER BY at DESC))[1],
                   max(at),
                   (array_agg(name ORDER BY at DESC) FILTER (WHERE name IS NOT NULL))[1],
                   (array_agg(aid_type ORDER BY at DESC) FILTER (WHERE aid_type IS NOT NULL))[1],
                   (array_agg(geom ORDER BY at DESC) FILTER (WHERE geom IS NOT NULL))[1]
            FROM unnest(?::integer[], ?::text[], ?::timestamptz[], ?::text[], ?::integer[], ?::geometry[])
                 AS _(mmsi, kind, at, name, aid_type, geom)
            GROUP BY mmsi
            ON CONFLICT (mmsi) DO UPDATE
            SET kind = excluded.kind, reported_at = excluded.reported_at, name = coalesce(excluded.name, kept.name),
                aid_type = coalesce(excluded.aid_type, kept.aid_type), geom = coalesce(excluded.geom, kept.geom)
            WHERE excluded.reported_at >= kept.reported_at""";

    private static final String ADD_FLIGHTS = """
            INSERT INTO aircraft_position (reported_at, mmsi, place, altitude, speed, course, geom)
            SELECT * FROM unnest(?::timestamptz[], ?::integer[], ?::integer[], ?::integer[], ?::numeric[], ?::numeric[],
                                 ?::geometry[])
            ON CONFLICT DO NOTHING""";

    private StationTable() {}

    static void store(List<Report> reports, Connection connection) throws SQLException {
        if (reports.isEmpty()) {
            return;
        }
        Sql.update(
                connection,
                KEEP_NEWEST,
                Sql.column(reports, Report::mmsi),
                Sql.column(reports, report -> report.kind().label()),
                Sql.column(reports, report -> requireNonNullElse(report.time(), Instant.EPOCH)),
                Sql.column(reports, report -> report.particulars().get(Particular.NAME)),
                Sql.column(reports, report -> report.particulars().get(Particular.AID_TYPE)),
                Sql.column(
                        reports,
                        report -> report.fix() == null
                                ? null
                                : Position.of(report, TopicRecord.NO_UPLOAD).wkt()));
        List<Position> flights = reports.stream()
                .filter(report -> report.kind() == StationKind.AIRCRAFT && report.fix() != null)
                .map(report -> Position.of(report, TopicRecord.NO_UPLOAD))
                .toList();
        if (!flights.isEmpty()) {
            Sql.update(
                    connection,
                    ADD_FLIGHTS,
                    Sql.column(flights, Position::time),
                    Sql.column(flights, Position::mmsi),
                    Sql.column(flights, Position::place),
                    Sql.column(flights, position -> position.fix().altitudeMetres()),
                    Sql.column(flights, position -> position.fix().speedKnots()),
                    Sql.column(flights, position -> position.fix().courseDegrees()),
                    Sql.column(flights, Position::wkt));
        }
    }
}
