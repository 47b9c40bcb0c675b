package org.pelorus.trajectory.database;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Writes many rows in one statement, each in place of any row with its key. No two of them may share a key. */
public final class Upsert<T> {
    private record Column<T>(String name, String expression, String type, Function<T, @Nullable Object> value) {}

    private final String table;
    private final String key;
    private final List<Column<T>> columns = new ArrayList<>();
    private final List<String> assignments = new ArrayList<>();

    /** The key is its columns, with commas between. */
    public Upsert(String table, String key) {
        this.table = table;
        this.key = key;
    }

    /** Bytes, and integers and floats of the type's own width, are sent in binary; all else as text that the type reads. */
    public Upsert<T> column(String name, String type, Function<T, @Nullable Object> value) {
        return computed(name, "%s", type, value);
    }

    public Upsert<T> time(String name, Function<T, @Nullable Long> epochMillis) {
        return computed(name, "to_timestamp(%s / 1000::float8)", "bigint", epochMillis::apply);
    }

    /** One that the database works out from a value, which is cheaper than writing and parsing its text. */
    private Upsert<T> computed(String name, String expression, String type, Function<T, @Nullable Object> value) {
        columns.add(new Column<>(name, expression.formatted(name), type, value));
        assignments.add(name + " = excluded." + name);
        return this;
    }

    public void write(Collection<T> rows, Connection connection) throws SQLException {
        if (rows.isEmpty()) {
            return;
        }
        String sql =
                "INSERT INTO %1$s (%2$s) SELECT %6$s FROM unnest(%3$s) AS given(%2$s) ON CONFLICT (%4$s) DO UPDATE SET %5$s"
                        .formatted(
                                table,
                                columns.stream().map(Column::name).collect(Collectors.joining(", ")),
                                columns.stream()
                                        .map(column -> "?::" + column.type + "[]")
                                        .collect(Collectors.joining(", ")),
                                key,
                                String.join(", ", assignments),
                                columns.stream().map(Column::expression).collect(Collectors.joining(", ")));
        Sql.update(
                connection,
                sql,
                columns.stream().map(column -> values(column, rows)).toArray());
    }

    private Object values(Column<T> column, Collection<T> rows) {
        Stream<@Nullable Object> values = rows.stream().map(column.value);
        return switch (column.type) {
            case "bytea" -> values.toArray(byte[][]::new);
            case "integer", "smallint" -> values.toArray(Integer[]::new);
            case "bigint" -> values.toArray(Long[]::new);
            case "float8", "real" -> values.toArray(Double[]::new);
            default -> Sql.column(rows, column.value);
        };
    }
}
