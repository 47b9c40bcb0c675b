package org.pelorus.trajectory.store;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.pelorus.ingest.report.FlagStates;
import org.pelorus.ingest.report.Report;
import org.pelorus.ingest.report.StationKind;
import org.pelorus.trajectory.database.Sql;

/** The row that each vessel has from its first report on. */
final class VesselTable {
    private static final String REGISTER = """
            WITH heard AS (
                SELECT *
                FROM unnest(?::integer[], ?::text[], ?::text[], ?::boolean[]) AS _(mmsi, flag, ais_class, simulated)
            ), classed AS (
                UPDATE vessel SET ais_class = heard.ais_class
                FROM heard
                WHERE vessel.mmsi = heard.mmsi AND vessel.ais_class IS NULL AND heard.ais_class IS NOT NULL
            )
            INSERT INTO vessel (mmsi, flag, ais_class, simulated)
            SELECT * FROM heard WHERE NOT EXISTS (SELECT FROM vessel WHERE mmsi = heard.mmsi OFFSET 0)""";

    private VesselTable() {}

    static void register(List<Report> reports, Connection connection) throws SQLException {
        Map<Integer, Report> byVessel = new HashMap<>();
        reports.forEach(report -> byVessel.merge(
                report.mmsi(), report, (first, later) -> first.kind() == StationKind.VESSEL ? later : first));
        Collection<Report> heard = byVessel.values();
        if (!heard.isEmpty()) {
            Sql.update(
                    connection,
                    REGISTER,
                    Sql.column(heard, Report::mmsi),
                    Sql.column(heard, report -> FlagStates.of(report.mmsi())),
                    Sql.column(
                            heard,
                            report -> report.kind() == StationKind.VESSEL
                                    ? null
                                    : report.kind().code()),
                    Sql.column(heard, Report::simulated));
        }
    }
}
