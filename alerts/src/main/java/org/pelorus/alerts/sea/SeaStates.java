package org.pelorus.alerts.sea;

import java.sql.Connection;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.pelorus.trajectory.database.AdvisoryLock;
import org.pelorus.trajectory.database.Sql;

/** The waves in each zone that has a limit for them, and when they close it. */
public final class SeaStates {

    static final AdvisoryLock LOCK = new AdvisoryLock("sea state");

    private static final String FORGET = """
            DELETE FROM pelorus_internal.zone_wave USING zone, grid
            WHERE zone.id = zone_id AND grid.id = grid_id AND (deleted OR max_wave IS NULL OR NOT waves OR shape <> md5(geom::text))""";

    /** Which cells a zone has is worked out once for all the steps that are new to it. */
    private static final String MEASURE = """
            WITH unmeasured AS MATERIALIZED (
                SELECT zone.id AS zone_id, grid_id, array_agg(millis) AS steps FROM zone, grid JOIN grid_step ON grid_id = grid.id
                WHERE NOT deleted AND max_wave IS NOT NULL AND waves AND grid_step.period IS NOT NULL
                  AND NOT EXISTS (SELECT FROM pelorus_internal.zone_wave AS known
                                  WHERE (known.zone_id, known.grid_id, known.millis) = (zone.id, grid.id, grid_step.millis))
                GROUP BY 1, 2),
            cells AS MATERIALIZED (
                SELECT zone_id, grid_id, tile, array_agg(cell) AS inside,
                         array_agg(ST_Area(CASE WHEN ST_Covers(zone.geom, outline) THEN outline ELSE ST_Intersection(zone.geom, outline) END)
                                   / ST_Area(zone.geom)) AS shares
                FROM unmeasured JOIN zone ON zone.id = zone_id JOIN grid ON grid.id = grid_id,
                     LATERAL (SELECT DISTINCT tile FROM grid_tile WHERE grid_id = grid.id AND geom && zone.geom) AS tiles,
                     generate_series(0, 1023) AS cell, LATERAL cell_outline(grid, tile, cell) AS outline
                WHERE outline && zone.geom AND ST_Intersects(zone.geom, outline) AND NOT ST_Touches(zone.geom, outline) GROUP BY 1, 2, 3),
            placed AS MATERIALIZED (
                SELECT unmeasured.*, md5(geom::text) AS shape,
                       NOT EXISTS (SELECT FROM ST_DumpPoints(ST_ConvexHull(zone.geom)) AS corner
                                   WHERE (cell_at(grid, corner.geom)).tile IS NULL) AS whole
                FROM unmeasured JOIN zone ON zone.id = zone_id JOIN grid ON grid.id = grid_id)
            INSERT INTO pelorus_internal.zone_wave
            SELECT zone_id, grid_id, step, whole AND coalesce(valued, 0) >= 0.5, metres, shape
            FROM placed, unnest(steps) AS step, LATERAL (
                SELECT trim_scale(round(max(value)::numeric, 4)) AS metres, sum(shares[array_position(inside, cell)]) AS valued
                FROM cells JOIN grid_tile USING (grid_id, tile), tile_values(rast)
                WHERE (cells.zone_id, grid_id, millis) = (placed.zone_id, placed.grid_id, step) AND cell = ANY (inside)) AS sea""";

    private static final String FIND_CLOSURES = """
            DELETE FROM pelorus_internal.zone_closure;
            WITH heavy AS (SELECT zone_id, grid_step.period * zone.period AS period, metres
                           FROM pelorus_internal.zone_wave JOIN grid_step USING (grid_id, millis) JOIN zone ON id = zone_id
                           WHERE metres > max_wave)
            INSERT INTO pelorus_internal.zone_closure
            SELECT zone_id, closed, max(metres)
            FROM (SELECT zone_id, unnest(range_agg(period)) AS closed FROM heavy GROUP BY zone_id) AS closures JOIN heavy USING (zone_id)
            WHERE period && closed GROUP BY 1, 2""";

    private static final String REVISIONS =
            "SELECT string_agg(revision::text, '' ORDER BY name) FROM pelorus_internal.revision WHERE name IN ('zones', 'grids')";

    /** Calm seas in a part of a zone say nothing of the rest. */
    private static final String STATES = """
            SELECT json_build_object(
                'zone', id::text, 'name', name, 'maxWaveHeightMetres', max_wave,
                'state', CASE WHEN metres > max_wave AND period @> instant THEN 'closed' WHEN known THEN 'open' ELSE 'unknown' END,
                'waveHeightMetres', CASE WHEN known OR metres > max_wave THEN metres END,
                'closures', (SELECT coalesce(json_agg(json_build_object('from', iso_time(lower(period)), 'to', iso_time(upper(period)),
                                                                       'waveHeightMetres', metres) ORDER BY period), '[]')
                             FROM pelorus_internal.zone_closure WHERE zone_id = id AND upper(period) > instant))
            FROM zone, (SELECT ?::timestamptz) AS asked(instant),
                 LATERAL (SELECT max(metres) AS metres, bool_or(whole AND metres IS NOT NULL) AS known
                          FROM grid, step_at(grid.id, instant) AS step, pelorus_internal.zone_wave
                          WHERE waves AND (zone_id, grid_id, millis) = (zone.id, grid.id, step)) AS sea
            WHERE NOT deleted AND max_wave IS NOT NULL ORDER BY id""";

    private final DataSource database;
    private final ClosureAlerts alerts = new ClosureAlerts();
    private List<@Nullable String> measured = List.of();
    private Instant toldAt = Instant.EPOCH;

    public SeaStates(DataSource database) {
        this.database = database;
    }

    /** Brings closures and their alerts up to date with the zones, the grids and the clock. It is cheap where they are. */
    public synchronized void refresh(Instant now) throws SQLException {
        try (Connection connection = database.getConnection()) {
            List<@Nullable String> revisions = Sql.list(connection, REVISIONS, row -> row.getString(1));
            boolean changed = !revisions.equals(measured);
            if (changed || ClosureAlerts.areDue(toldAt, now, connection)) {
                Sql.transact(connection, () -> {
                    LOCK.holdForTransaction(connection);
                    if (changed) {
                        Sql.update(connection, FORGET + ";" + MEASURE + ";" + FIND_CLOSURES);
                    }
                    alerts.ofAll(changed ? Instant.EPOCH : toldAt, now, connection);
                });
                measured = revisions;
                toldAt = now;
            }
        }
    }

    /** Of each zone with a limit, as JSON, with the closures that end after that time. */
    public List<String> at(Instant time) throws SQLException {
        try (Connection connection = database.getConnection()) {
            return Sql.list(connection, STATES, row -> row.getString(1), time);
        }
    }
}
