package org.pelorus.federation.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.pelorus.trajectory.database.AdvisoryLock;
import org.pelorus.trajectory.database.Sql;

/** A virtual table's rows in the database, where all processes share them. */
final class TableCache {

    private static final String DEFINITION = "SELECT coalesce(obj_description(to_regclass(?), 'pg_class'), '')";

    private static final String AGE =
            "SELECT epoch_ms(fetched_at), epoch_ms(clock_timestamp()) - epoch_ms(fetched_at) FROM pelorus_internal.table_fetch WHERE name = ? AND source = ?";

    private static final String NOTE = """
            INSERT INTO pelorus_internal.table_fetch VALUES (?, ?, clock_timestamp())
            ON CONFLICT (name) DO UPDATE SET source = excluded.source, fetched_at = excluded.fetched_at""";

    /** The age is by the database's clock. */
    record Fetched(Instant at, Duration age) {}

    private final TableSpec spec;
    private final String table;
    private final AdvisoryLock lock;

    TableCache(TableSpec spec) {
        this.spec = spec;
        this.table = VirtualTables.SCHEMA + ".\"" + spec.name() + "\"";
        this.lock = new AdvisoryLock("table " + spec.name());
    }

    /** One process at a time fetches it. */
    AdvisoryLock lock() {
        return lock;
    }

    /** Makes the table, or makes it anew where its columns have changed. */
    void create(Connection connection) throws SQLException, IOException {
        if (Sql.exists(connection, "SELECT FROM pg_class WHERE oid = to_regclass(?)", "\"" + spec.name() + "\"")) {
            throw new IOException(
                    "The database has a table %s already; give the virtual table another name.".formatted(spec.name()));
        }
        String columns = "_row integer PRIMARY KEY"
                + spec.columns().stream()
                        .map(column -> ", \"%s\" %s%s"
                                .formatted(
                                        column.name,
                                        column.type.sql,
                                        spec.key().contains(column.name) ? " NOT NULL" : ""))
                        .collect(Collectors.joining())
                + (spec.key().isEmpty() ? "" : ", UNIQUE (\"" + String.join("\", \"", spec.key()) + "\")");
        Sql.transact(connection, () -> {
            new AdvisoryLock("virtual tables").holdForTransaction(connection);
            if (!Sql.text(connection, DEFINITION, table).equals(columns)) {
                Sql.update(
                        connection,
                        "DROP TABLE IF EXISTS %1$s; CREATE TABLE %1$s (%2$s); COMMENT ON TABLE %1$s IS '%2$s'"
                                .formatted(table, columns));
                for (TableColumn column : spec.columns().stream()
                        .filter(candidate -> candidate.type.isSpatial())
                        .toList()) {
                    Sql.update(connection, "CREATE INDEX ON %s USING gist (\"%s\")".formatted(table, column.name));
                }
                Sql.update(connection, "DELETE FROM pelorus_internal.table_fetch WHERE name = ?", spec.name());
            }
        });
    }

    /** Null where it has no rows of this declaration. */
    @Nullable
    Fetched fetched(Connection connection) throws SQLException {
        return Sql.list(
                        connection,
                        AGE,
                        row -> new Fetched(Instant.ofEpochMilli(row.getLong(1)), Duration.ofMillis(row.getLong(2))),
                        spec.name(),
                        spec.digest())
                .stream()
                .findFirst()
                .orElse(null);
    }

    /** Queries that are running go on with the rows as they were. */
    void replace(String rows, Connection connection) throws SQLException {
        Sql.transact(connection, () -> {
            Sql.update(connection, "DELETE FROM " + table);
            Sql.copy(connection, "COPY " + table + " FROM STDIN", new ByteArrayInputStream(rows.getBytes(UTF_8)));
            Sql.update(connection, "ANALYZE " + table);
            Sql.update(connection, NOTE, spec.name(), spec.digest());
        });
    }
}
