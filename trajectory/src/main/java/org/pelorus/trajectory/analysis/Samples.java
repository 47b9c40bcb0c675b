package org.pelorus.trajectory.analysis;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Set;
import org.pelorus.trajectory.database.Sql;
import org.pelorus.trajectory.database.Upsert;
import org.pelorus.trajectory.earth.Grid;
import org.pelorus.trajectory.track.Moment;
import org.pelorus.trajectory.track.Sample;

/** Who was where, slice by slice. */
public final class Samples {
    /** The columns that {@link #read} takes, first in a row. */
    public static final String COLUMNS = """
            sample.mmsi, millis, lon, lat, previous_millis, knots, sample.status, ship_type, length, in_port, late""";

    public static final int COLUMN_COUNT = 11;

    private static final Upsert<Sample> TABLE = new Upsert<Sample>("pelorus_internal.sample", "mmsi, slice")
            .column("mmsi", "integer", Sample::mmsi)
            .column("slice", "integer", Sample::slice)
            .column("cell", "integer", sample -> Grid.cell(sample.at()))
            .column("millis", "bigint", Sample::millis)
            .column("previous_millis", "bigint", Sample::previousMillis)
            .column("lon", "float8", sample -> sample.at().lon())
            .column("lat", "float8", sample -> sample.at().lat())
            .column("knots", "real", Sample::knots)
            .column("status", "smallint", Sample::status)
            .column("ship_type", "smallint", Sample::shipType)
            .column("length", "integer", Sample::lengthMetres)
            .column("in_port", "boolean", Sample::inPort)
            .column("late", "boolean", Sample::late);

    private static final String WITHIN = """
            SELECT %s
            FROM generate_series(?::integer, ?::integer) AS wanted,
                 LATERAL (SELECT * FROM pelorus_internal.sample
                          WHERE slice = wanted AND cell = ANY (?::integer[]) AND (knots <= ? OR knots = 'NaN') OFFSET 0) AS sample
            ORDER BY millis, mmsi""".formatted(COLUMNS);

    private Samples() {}

    /** From one slice to another, in the order of time. */
    public static List<Sample> within(int first, int last, Set<Integer> cells, Connection connection)
            throws SQLException {
        return notFasterThan(Double.POSITIVE_INFINITY, first, last, cells, connection);
    }

    /** Those whose speed is unknown too. */
    public static List<Sample> notFasterThan(
            double knots, int first, int last, Set<Integer> cells, Connection connection) throws SQLException {
        return Sql.list(connection, WITHIN, Samples::read, first, last, Sql.integers(cells), knots);
    }

    public static Sample read(ResultSet row) throws SQLException {
        return new Sample(
                row.getInt(1),
                new Moment(row.getLong(2), row.getDouble(3), row.getDouble(4)),
                row.getLong(5),
                row.getDouble(6),
                row.getInt(7),
                row.getInt(8),
                row.getInt(9),
                row.getBoolean(10),
                row.getBoolean(11));
    }

    static void delete(List<Sample> samples, Connection connection) throws SQLException {
        for (Sample sample : samples) {
            Sql.update(
                    connection,
                    "DELETE FROM pelorus_internal.sample WHERE mmsi = ? AND slice = ? AND millis = ?",
                    sample.mmsi(),
                    sample.slice(),
                    sample.millis());
        }
    }

    static void store(List<Sample> samples, List<Pass> passes, Connection connection) throws SQLException {
        String slices = "slice BETWEEN after / %1$s AND until / %1$s".formatted(Grid.SLICE_MILLIS);
        Pass.clearReplayed("pelorus_internal.sample", "millis", slices, passes, connection);
        TABLE.write(samples, connection);
    }
}
