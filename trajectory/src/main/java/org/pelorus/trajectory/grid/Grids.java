package org.pelorus.trajectory.grid;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.NavigableMap;
import java.util.stream.IntStream;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.pelorus.ingest.text.BoundingBox;
import org.pelorus.trajectory.database.Revised;
import org.pelorus.trajectory.database.Sql;
import org.pelorus.trajectory.earth.Earth;

/** The stored grids. */
public final class Grids {

    public static final String REVISION = "grids";

    /** One of the same name stays where the new one only adds to its times. */
    private static final String DROP_UNLIKE = """
            DELETE FROM grid WHERE name = ? AND NOT (? AND (srid, width, height, affine, unit) IS NOT DISTINCT FROM (?, ?, ?, ?::float8[], nullif(?, ''))
                                                     AND NOT EXISTS (SELECT FROM grid_step WHERE grid_id = id AND period IS NULL))""";

    private static final String ADD = """
            INSERT INTO grid (name, title, unit, waves, geographic, srid, width, height, affine)
            VALUES (?, ?, nullif(?, ''), ?, ?, ?, ?, ?, ?::float8[])
            ON CONFLICT (name) DO UPDATE SET title = excluded.title, waves = grid.waves OR excluded.waves RETURNING id""";

    private static final String MAKE_ROOM = """
            WITH given AS (SELECT ?::bigint AS grid, tstzrange(?, ?, '[]') AS span),
                 replaced AS (DELETE FROM grid_step USING given WHERE grid_id = grid AND lower(period) <@ span)
            UPDATE grid_step SET period = tstzrange(lower(period), lower(span)) FROM given
            WHERE grid_id = grid AND period && span AND lower(period) < lower(span)""";

    private static final String DESCRIBED = """
            SELECT json_strip_nulls(json_build_object(
                'name', name, 'title', title, 'unit', unit, 'waves', waves, 'width', width, 'height', height,
                'steps', steps, 'from', iso_time(since), 'to', iso_time(until), 'lowest', lowest, 'highest', highest,
                'bbox', (SELECT CASE WHEN box IS NOT NULL THEN json_build_array(
                                    ST_XMin(box), greatest(-90, ST_YMin(box)), ST_XMax(box), least(90, ST_YMax(box))) END
                         FROM (SELECT ST_Extent(geom) AS box FROM grid_tile WHERE grid_id = id AND millis = newest) AS tiles)))
            FROM grid, LATERAL (SELECT count(*) AS steps, min(lower(period)) AS since, max(upper(period)) AS until, max(millis) AS newest,
                                       min(lowest) AS lowest, max(highest) AS highest FROM grid_step WHERE grid_id = id) AS all_steps
            ORDER BY name""";

    private static final String PICTURE = """
            SELECT ST_Value(rast, 1, cell % 32 + 1, cell / 32 + 1)
            FROM grid LEFT JOIN LATERAL step_at(id, ?) AS step ON true
            CROSS JOIN unnest(?::float8[], ?::float8[]) WITH ORDINALITY AS place(lon, lat, number)
            LEFT JOIN LATERAL cell_at(grid, ST_SetSRID(ST_MakePoint(lon, lat), 4326)) AS spot ON true
            LEFT JOIN LATERAL (SELECT rast FROM grid_tile WHERE grid_id = id AND millis = step AND tile = spot.tile OFFSET 0) AS found ON true
            WHERE name = ? ORDER BY number""";

    private final DataSource database;

    public Grids(DataSource database) {
        this.database = database;
    }

    /**
     * Stores all or none. Each takes the place of the grid of its name; but where both have times and the same lattice,
     * only of the steps in its own span.
     *
     * @param validity how long a step holds at most; null to go by the intervals
     */
    public void store(List<Variable> variables, @Nullable Duration validity) throws SQLException, IOException {
        try (Connection connection = database.getConnection()) {
            Sql.transact(connection, () -> {
                Revised.revise(REVISION, connection);
                for (Variable variable : variables) {
                    try {
                        store(variable, variable.ends(validity), connection);
                    } catch (IOException e) {
                        throw new UncheckedIOException(e);
                    }
                }
                Sql.update(connection, "ANALYZE grid, grid_step, grid_tile");
            });
        } catch (UncheckedIOException e) {
            throw requireNonNull(e.getCause());
        }
    }

    private static void store(Variable variable, NavigableMap<Instant, Instant> ends, Connection connection)
            throws SQLException, IOException {
        Lattice lattice = variable.lattice();
        int srid = GridSystems.srid(lattice.wkt(), connection);
        double[] affine =
                lattice.affine().stream().mapToDouble(Double::doubleValue).toArray();
        Sql.update(
                connection,
                DROP_UNLIKE,
                variable.name(),
                !ends.isEmpty(),
                srid,
                lattice.width(),
                lattice.height(),
                affine,
                variable.unit());
        long grid = Long.parseLong(Sql.text(
                connection,
                ADD,
                variable.name(),
                variable.title(),
                variable.unit(),
                variable.waves(),
                lattice.isGeographic(),
                srid,
                lattice.width(),
                lattice.height(),
                affine));
        if (Sql.text(
                        connection,
                        "SELECT cell_outline(grid, ?, 0) IS NULL FROM grid WHERE id = ?",
                        Tiles.middle(lattice),
                        grid)
                .equals("t")) {
            throw new IllegalArgumentException(
                    "PostGIS cannot bring the cells of %s into WGS 84; is its CRS right?".formatted(variable.name()));
        }
        if (!ends.isEmpty()) {
            makeRoom(grid, ends, connection);
        }
        Tiles tiles = new Tiles(grid, srid, variable, connection);
        for (int step = 0; step < Math.max(1, ends.size()); step++) {
            Instant start = ends.isEmpty() ? Instant.EPOCH : variable.times().get(step);
            Sql.update(
                    connection,
                    "INSERT INTO grid_step (grid_id, millis, period) VALUES (?, ?, ?::tstzrange)",
                    grid,
                    start.toEpochMilli(),
                    ends.isEmpty() ? null : "[" + start + "," + ends.get(start) + ")");
            DoubleSummaryStatistics values = tiles.store(step, start.toEpochMilli());
            if (values.getCount() > 0) {
                Sql.update(
                        connection,
                        "UPDATE grid_step SET lowest = ?, highest = ? WHERE grid_id = ? AND millis = ?",
                        values.getMin(),
                        values.getMax(),
                        grid,
                        start.toEpochMilli());
            }
        }
    }

    /** Steps after the last new one stay, and it ends at the first of them. */
    private static void makeRoom(long grid, NavigableMap<Instant, Instant> ends, Connection connection)
            throws SQLException {
        Instant last = ends.lastKey();
        Sql.update(connection, MAKE_ROOM, grid, ends.firstKey(), last);
        ends.put(
                last,
                Instant.ofEpochMilli(Long.parseLong(Sql.text(
                        connection,
                        "SELECT least(min(millis), ?) FROM grid_step WHERE grid_id = ? AND millis > ?",
                        ends.lastEntry().getValue().toEpochMilli(),
                        grid,
                        last.toEpochMilli()))));
    }

    /** As JSON, by name. */
    public List<String> describe() throws SQLException {
        try (Connection connection = database.getConnection()) {
            return Sql.list(connection, DESCRIBED, row -> row.getString(1));
        }
    }

    /** A grid, or all variables of an import. False where there is none. */
    public boolean drop(String name) throws SQLException {
        try (Connection connection = database.getConnection()) {
            return Sql.transacted(connection, transaction -> {
                Revised.revise(REVISION, transaction);
                return Sql.update(
                                transaction,
                                "DELETE FROM grid WHERE name = ? OR split_part(name, '/', 1) = ?",
                                name,
                                name)
                        > 0;
            });
        }
    }

    /** The values at the middles of a box's columns and rows, from the south-west. Empty where there is no such grid. */
    public static List<@Nullable Double> picture(
            String name, Instant time, BoundingBox box, int columns, int rows, Connection connection)
            throws SQLException {
        double across = box.east() - box.west() + (box.east() < box.west() ? 360 : 0);
        List<@Nullable Double> values = new ArrayList<>();
        Sql.forEach(
                connection,
                PICTURE,
                row -> values.add(row.getObject(1, Double.class)),
                time,
                IntStream.range(0, columns * rows)
                        .mapToDouble(i -> Earth.wrap(box.west() + (i % columns + 0.5) * across / columns))
                        .toArray(),
                IntStream.range(0, columns * rows)
                        .map(i -> i / columns)
                        .mapToDouble(row -> box.south() + (row + 0.5) * (box.north() - box.south()) / rows)
                        .toArray(),
                name);
        return values;
    }
}
