package org.pelorus.trajectory.picture;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import org.pelorus.ingest.text.BoundingBox;
import org.pelorus.trajectory.database.Sql;
import org.pelorus.trajectory.earth.Shapes;
import org.pelorus.trajectory.earth.Span;

/** How many vessels passed through each cell of a grid. */
public final class Density {
    /** Lines get a corner at least in every cell's width, and each corner counts for its cell. */
    private static final String CELLS = """
            WITH asked AS (SELECT ?::float8 AS west, ?::float8 AS south, ?::float8 AS width, ?::float8 AS height,
                                  ?::timestamptz AS since, ?::timestamptz AS until, ?::geometry AS box)
            SELECT x, y, count(*) FROM (
                SELECT DISTINCT mmsi,
                       floor((ST_X(corner.geom) - west + CASE WHEN ST_X(corner.geom) < west THEN 360 ELSE 0 END) / width)::integer AS x,
                       floor((ST_Y(corner.geom) - south) / height)::integer AS y
                FROM asked, ST_Dump(box) AS half, trajectory_shape AS shape,
                     ST_Dump(CASE WHEN started_at >= since AND ended_at <= until THEN shape.geom
                                  ELSE ST_LocateBetween(shape.geom, date_part('epoch', since), date_part('epoch', until)) END) AS part,
                     ST_DumpPoints(CASE WHEN ST_NPoints(part.geom) = 1 THEN part.geom ELSE ST_Segmentize(
                         ST_ClipByBox2D(ST_Simplify(ST_Force2D(part.geom), least(width, height) / 4, true), half.geom),
                         least(width, height) / 1.5) END) AS corner
                WHERE shape.geom && half.geom AND ended_at >= since AND started_at <= until AND corner.geom && half.geom) AS passages
            WHERE x BETWEEN 0 AND ? AND y BETWEEN 0 AND ?
            GROUP BY x, y ORDER BY y, x""";

    private Density() {}

    /** The cells that are not empty, each as its column from the west, its row from the south, and its vessels. */
    public static List<List<Integer>> cells(BoundingBox box, int columns, int rows, Span span, Connection connection)
            throws SQLException {
        double width = box.east() - box.west() + (box.west() > box.east() ? 360 : 0);
        double height = box.north() - box.south();
        if (width < 1e-6 || height < 1e-6) {
            throw new IllegalArgumentException("The bbox has no area");
        }
        if (Math.max(width / columns / (height / rows), height / rows / (width / columns)) > 50) {
            throw new IllegalArgumentException(
                    "The cells would be over 50 times as long as they are wide; change columns or rows");
        }
        return Sql.list(
                connection,
                CELLS,
                row -> List.of(row.getInt(1), row.getInt(2), row.getInt(3)),
                box.west(),
                box.south(),
                width / columns,
                height / rows,
                span.start(),
                span.end(),
                Shapes.hex(box),
                columns - 1,
                rows - 1);
    }
}
