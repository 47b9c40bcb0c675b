package org.pelorus.trajectory.layer;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.pelorus.ingest.text.BoundingBox;
import org.pelorus.trajectory.database.Revised;
import org.pelorus.trajectory.database.Sql;
import org.pelorus.trajectory.earth.Shapes;
import org.pelorus.trajectory.feature.Feature;
import org.pelorus.trajectory.feature.Geometries;
import org.pelorus.trajectory.feature.Intake;
import org.pelorus.trajectory.feature.Reprojection;

/** The tables of layers. Each has the columns {@code _id} and {@code _geom}, and one for each attribute. */
public final class Layers {
    private static final String REVISION = "layers";
    private static final int MOST_ATTRIBUTES = 400;
    private static final int ROWS_AT_ONCE = 5_000;
    private static final String COLUMNS = """
            SELECT coalesce(string_agg(format(', "%s" %s', attname, typname), '' ORDER BY attnum), '')
            FROM pg_attribute JOIN pg_type ON pg_type.oid = atttypid
            WHERE attrelid = to_regclass(?) AND attnum > 0""";

    /** The largest first, so that a limit leaves out what is least seen. */
    private static final String DRAWING = """
            SELECT json_build_object(
                'type', 'Feature', 'geometry', ST_AsGeoJSON(ST_Simplify(ST_ClipByBox2D(_geom, _half), ?, true), 7)::json,
                'properties', to_jsonb(_found) - '_geom' - '_id')
            FROM (SELECT geom AS _half FROM ST_Dump(?::geometry)) AS halves, LATERAL (SELECT * FROM %s WHERE _geom && _half) AS _found
            ORDER BY ST_XMax(_geom) - ST_XMin(_geom) DESC, _id LIMIT ?""";

    /** A feature with its geometry in hexadecimal, which is null where it has none. */
    public record Row(Feature feature, @Nullable String geometry) {}

    private final DataSource database;
    private final Predicate<String> isMapped;

    /** A layer that a user's mapping reads must keep its columns. */
    public Layers(DataSource database, Predicate<String> isMapped) {
        this.database = database;
        this.isMapped = isMapped;
    }

    /** What a user's name for a layer becomes. */
    public static String name(String given) {
        return Attribute.identifier(Attribute.identifier(given, "layer").toLowerCase(Locale.ROOT), "layer");
    }

    private static String table(String given) {
        return "pelorus_layers.\"" + name(given) + "\"";
    }

    /** Stores a GeoJSON document in place of any layer of the name, unless none of its features can be read. */
    public Intake<Row> replace(String name, JsonNode document) throws SQLException {
        try (Connection connection = database.getConnection()) {
            Reprojection.toWgs84(document, connection);
            Intake<Row> intake = Intake.of(
                    Feature.allIn(document),
                    feature -> new Row(
                            feature,
                            feature.geometry().isNull() ? null : Shapes.hex(Geometries.any(feature.geometry()))));
            List<Attribute> attributes =
                    Attribute.allOf(intake.accepted().stream().map(Row::feature).toList());
            if (attributes.size() > MOST_ATTRIBUTES) {
                throw new IllegalArgumentException("The features have %s different properties; a layer can have %s"
                        .formatted(attributes.size(), MOST_ATTRIBUTES));
            }
            if (!intake.accepted().isEmpty()) {
                Sql.transact(connection, () -> store(name, attributes, intake.accepted(), connection));
            }
            return intake;
        }
    }

    /** With the same columns it keeps the table, so that running queries neither wait nor miss rows. */
    private void store(String name, List<Attribute> attributes, List<Row> rows, Connection connection)
            throws SQLException {
        Revised.revise(REVISION, connection);
        String table = table(name);
        String definition = attributes.stream()
                .map(attribute -> ", \"" + attribute.column() + "\" " + attribute.type())
                .collect(Collectors.joining());
        boolean kept = Sql.text(connection, COLUMNS, table).equals(", \"_id\" int4, \"_geom\" geometry" + definition);
        if (kept) {
            Sql.update(connection, "DELETE FROM " + table);
        } else {
            dropTable(name, connection);
            Sql.update(
                    connection,
                    "CREATE TABLE %s (_id integer PRIMARY KEY, _geom geometry(Geometry, 4326)%s)"
                            .formatted(table, definition));
        }
        String insert = "INSERT INTO %s SELECT * FROM unnest(?::integer[], ?::geometry[]%s)"
                .formatted(
                        table,
                        attributes.stream()
                                .map(attribute -> ", ?::" + attribute.type() + "[]")
                                .collect(Collectors.joining()));
        for (int first = 0; first < rows.size(); first += ROWS_AT_ONCE) {
            List<Row> some = rows.subList(first, Math.min(rows.size(), first + ROWS_AT_ONCE));
            List<Object> columns = new ArrayList<>();
            columns.add(Sql.column(some, row -> row.feature.number()));
            columns.add(Sql.column(some, Row::geometry));
            attributes.forEach(attribute -> columns.add(Sql.column(some, row -> attribute.valueOf(row.feature))));
            Sql.update(connection, insert, columns.toArray());
        }
        Sql.update(
                connection,
                ((kept ? "" : "CREATE INDEX ON %1$s USING gist (_geom); ") + "ANALYZE %1$s").formatted(table));
    }

    /**
     * Streams a layer's features in a box as GeoJSON, for drawing: cut to the box, and simplified. False where there is
     * no such layer.
     */
    public static boolean draw(
            String name,
            BoundingBox box,
            double toleranceDegrees,
            int limit,
            Connection connection,
            Sql.RowHandler<IOException> handler)
            throws SQLException, IOException {
        if (Sql.text(connection, COLUMNS, table(name)).isEmpty()) {
            return false;
        }
        Sql.forEach(connection, DRAWING.formatted(table(name)), handler, toleranceDegrees, Shapes.hex(box), limit);
        return true;
    }

    /** False where there is none. */
    public boolean drop(String name) throws SQLException {
        try (Connection connection = database.getConnection()) {
            boolean exists = !Sql.text(connection, COLUMNS, table(name)).isEmpty();
            Sql.transact(connection, () -> dropTable(name, connection));
            return exists;
        }
    }

    /** It does not wait long for its lock, since new queries would queue behind it. */
    private void dropTable(String name, Connection connection) throws SQLException {
        if (isMapped.test(name(name))
                && !Sql.text(connection, COLUMNS, table(name)).isEmpty()) {
            throw new IllegalArgumentException(
                    "A mapping reads the layer %s, so it cannot be dropped or get other attributes"
                            .formatted(name(name)));
        }
        try {
            Sql.update(connection, "SET LOCAL lock_timeout = '3s'; DROP TABLE IF EXISTS " + table(name));
        } catch (SQLException e) {
            if ("55P03".equals(e.getSQLState())) {
                throw new IllegalArgumentException(
                        "A long query or an export is reading the layer; try again when it has ended", e);
            }
            throw e;
        }
    }
}
