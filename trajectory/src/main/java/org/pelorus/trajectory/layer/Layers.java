package org.pelorus.trajectory.layer;

import com.fasterxml.jackson.databind.JsonNode;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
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

    /** A feature with its geometry in hexadecimal, which is null where it has none. */
    public record Row(Feature feature, @Nullable String geometry) {}

    private final DataSource database;

    public Layers(DataSource database) {
        this.database = database;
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
                Sql.transact(connection, () -> store(table(name), attributes, intake.accepted(), connection));
            }
            return intake;
        }
    }

    private static void store(String table, List<Attribute> attributes, List<Row> rows, Connection connection)
            throws SQLException {
        Revised.revise(REVISION, connection);
        Sql.update(
                connection,
                "DROP TABLE IF EXISTS %1$s; CREATE TABLE %1$s (_id integer PRIMARY KEY, _geom geometry(Geometry, 4326)%2$s)"
                        .formatted(
                                table,
                                attributes.stream()
                                        .map(attribute -> ", \"" + attribute.column() + "\" " + attribute.type())
                                        .collect(Collectors.joining())));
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
        Sql.update(connection, "CREATE INDEX ON %1$s USING gist (_geom); ANALYZE %1$s".formatted(table));
    }

    /** False where there is none. */
    public boolean drop(String name) throws SQLException {
        try (Connection connection = database.getConnection()) {
            boolean exists = Sql.text(connection, "SELECT (to_regclass(?) IS NOT NULL)::text", table(name))
                    .equals("true");
            Sql.update(connection, "DROP TABLE IF EXISTS " + table(name));
            return exists;
        }
    }
}
