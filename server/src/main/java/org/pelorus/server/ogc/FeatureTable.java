package org.pelorus.server.ogc;

import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.pelorus.ingest.text.BoundingBox;
import org.pelorus.trajectory.database.Sql;
import org.pelorus.trajectory.earth.Shapes;
import org.pelorus.trajectory.earth.Span;

/**
 * The features of a collection, as SQL. They are flat and of one type of geometry, which is what a GIS takes best.
 *
 * @param rows a FROM and a WHERE clause, with a column {@code geom}
 * @param period a {@code tstzrange}
 */
public record FeatureTable(
        String name,
        String title,
        String description,
        String rows,
        Key key,
        String geometry,
        String period,
        List<Field> fields) {
    /**
     * How features are named and ordered.
     *
     * @param id a row's id
     * @param columns of a unique index
     * @param values those columns' values for the id that each parameter stands for
     */
    public record Key(String id, Pattern form, String columns, String values) {
        private List<String> parameters(String given) {
            return Collections.nCopies(
                    (int) values.chars().filter(letter -> letter == '?').count(), given);
        }
    }

    /** The ends of the time are null where they are open. */
    public record Extent(
            BoundingBox box,
            @Nullable String since,
            @Nullable String until) {}

    public interface Handler {
        void handle(String id, String geoJson) throws IOException, SQLException;
    }

    private String select() {
        return "SELECT %1$s, json_build_object('type', 'Feature', 'id', %1$s, 'geometry', ST_AsGeoJSON(%2$s, 7)::json, 'properties', json_build_object(%3$s)) %4$s"
                .formatted(
                        key.id,
                        geometry,
                        fields.stream()
                                .map(field -> "'" + field.name() + "', " + field.sql())
                                .collect(Collectors.joining(", ")),
                        rows);
    }

    /** As the standard has it, a feature without a geometry is in every box. */
    private String condition(Selection selection, List<Object> parameters) {
        String condition = "";
        if (!selection.box().equals(BoundingBox.WORLD)) {
            condition += " AND (geom IS NULL OR ST_Intersects(geom, ?::geometry))";
            parameters.add(Shapes.hex(selection.box()));
        }
        if (!selection.span().equals(Span.ALWAYS)) {
            condition += " AND " + period + " && tstzrange(?, ?, '[]')";
            parameters.addAll(List.of(selection.span().start(), selection.span().end()));
        }
        return condition;
    }

    /**
     * Streams a page, and gives the id that the next one comes after; null for the last page. Features that come or go
     * between two pages move no others.
     */
    public @Nullable String page(
            Selection selection, @Nullable String after, int limit, Connection connection, Handler handler)
            throws SQLException, IOException {
        List<Object> parameters = new ArrayList<>();
        String sql = select() + condition(selection, parameters);
        if (after != null) {
            sql += " AND (%s) > (%s)".formatted(key.columns, key.values);
            parameters.addAll(key.parameters(after));
        }
        parameters.add(limit + 1);
        List<String> ids = new ArrayList<>();
        Sql.forEach(
                connection,
                sql + " ORDER BY " + key.columns + " LIMIT ?",
                row -> {
                    ids.add(row.getString(1));
                    if (ids.size() <= limit) {
                        handler.handle(row.getString(1), row.getString(2));
                    }
                },
                parameters.toArray());
        return ids.size() > limit ? ids.get(limit - 1) : null;
    }

    public long count(Selection selection, Connection connection) throws SQLException {
        List<Object> parameters = new ArrayList<>();
        String sql = "SELECT count(*) " + rows + condition(selection, parameters);
        return Long.parseLong(Sql.text(connection, sql, parameters.toArray()));
    }

    /** The feature, if there is one of the id and it is selected. */
    public Optional<String> find(String id, Selection selection, Connection connection) throws SQLException {
        if (!key.form.matcher(id).matches()) {
            return Optional.empty();
        }
        List<Object> parameters = new ArrayList<>(key.parameters(id));
        String sql =
                select() + " AND (%s) = (%s)".formatted(key.columns, key.values) + condition(selection, parameters);
        return Sql.list(connection, sql, row -> row.getString(2), parameters.toArray()).stream()
                .findFirst();
    }

    /** Empty where no feature has a geometry. */
    public Optional<Extent> extent(Connection connection) throws SQLException {
        String sql = """
                SELECT ST_XMin(box), ST_YMin(box), ST_XMax(box), ST_YMax(box), iso_time(since), iso_time(until)
                FROM (SELECT ST_Extent(geom) AS box,
                             CASE WHEN NOT bool_or(lower_inf(%1$s)) THEN min(lower(%1$s)) END AS since,
                             CASE WHEN NOT bool_or(upper_inf(%1$s)) THEN max(upper(%1$s)) END AS until
                      %2$s) AS whole
                WHERE box IS NOT NULL""".formatted(period, rows);
        return Sql.list(
                        connection,
                        sql,
                        row -> new Extent(
                                new BoundingBox(row.getDouble(1), row.getDouble(2), row.getDouble(3), row.getDouble(4)),
                                row.getString(5),
                                row.getString(6)))
                .stream()
                .findFirst();
    }
}
