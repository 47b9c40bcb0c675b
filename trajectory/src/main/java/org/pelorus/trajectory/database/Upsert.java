package org.pelorus.trajectory.database;

import java.sql.Connection;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Writes many rows in one statement, each in place of any row with its key. No two of them may share a key. */
public final class Upsert<T> {
    private record Column<T>(String name, String type, Function<T, @Nullable Object> value) {}

    private final String table;
    private final String key;
    private final List<Column<T>> columns = new ArrayList<>();
    private final List<String> assignments = new ArrayList<>();

    /** The key is its columns, with commas between. */
    public Upsert(String table, String key) {
        this.table = table;
        this.key = key;
    }

    /** A value is sent as its text, which the type must read; for bytea, as its bytes. */
    public Upsert<T> column(String name, String type, Function<T, @Nullable Object> value) {
        columns.add(new Column<>(name, type, value));
        assignments.add(name + " = excluded." + name);
        return this;
    }

    public Upsert<T> time(String name, ToLongFunction<T> epochMillis) {
        return column(name, "timestamptz", row -> Instant.ofEpochMilli(epochMillis.applyAsLong(row)));
    }

    /** A column that takes its default at every write. */
    public Upsert<T> renewed(String name) {
        assignments.add(name + " = DEFAULT");
        return this;
    }

    public void write(Collection<T> rows, Connection connection) throws SQLException {
        if (rows.isEmpty()) {
            return;
        }
        String sql = "INSERT INTO %s (%s) SELECT * FROM unnest(%s) ON CONFLICT (%s) DO UPDATE SET %s"
                .formatted(
                        table,
                        columns.stream().map(Column::name).collect(Collectors.joining(", ")),
                        columns.stream()
                                .map(column -> "?::" + column.type + "[]")
                                .collect(Collectors.joining(", ")),
                        key,
                        String.join(", ", assignments));
        Sql.update(
                connection,
                sql,
                columns.stream().map(column -> values(column, rows)).toArray());
    }

    private Object values(Column<T> column, Collection<T> rows) {
        return column.type.equals("bytea")
                ? rows.stream().map(column.value).toArray(byte[][]::new)
                : Sql.column(rows, column.value);
    }
}
