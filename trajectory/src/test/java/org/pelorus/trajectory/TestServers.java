package org.pelorus.trajectory;

import java.nio.file.Path;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import java.util.StringJoiner;
import java.util.concurrent.atomic.AtomicInteger;
import javax.sql.DataSource;
import org.pelorus.embedded.EmbeddedKafka;
import org.pelorus.embedded.EmbeddedPostgres;
import org.pelorus.ingest.kafka.Brokers;
import org.pelorus.ingest.kafka.ReportTopic;
import org.pelorus.trajectory.database.Database;
import org.pelorus.trajectory.database.DatabaseAddress;
import org.pelorus.trajectory.database.Sql;

/** One PostgreSQL and one Kafka for all tests of the module; each test makes its own database and topic. */
public final class TestServers {
    private static final AtomicInteger NAMES = new AtomicInteger();
    private static final Path FOLDER =
            Path.of("target", "servers-" + ProcessHandle.current().pid());
    private static final EmbeddedPostgres POSTGRES = EmbeddedPostgres.start(FOLDER.resolve("postgres"));
    private static final EmbeddedKafka KAFKA = EmbeddedKafka.start(FOLDER.resolve("kafka"));

    private TestServers() {}

    public static String emptyDatabaseUrl() throws Exception {
        String name = "test" + NAMES.incrementAndGet();
        try (var connection = DriverManager.getConnection(POSTGRES.ownerUrl())) {
            Sql.update(connection, "CREATE DATABASE " + name);
        }
        return POSTGRES.ownerUrl(name);
    }

    public static Database newDatabase() throws Exception {
        return Database.open(new DatabaseAddress(emptyDatabaseUrl()), null, 4, 2);
    }

    public static ReportTopic newTopic(int partitions) throws Exception {
        return ReportTopic.ensure(Brokers.at(KAFKA.address()), "test" + NAMES.incrementAndGet(), partitions);
    }

    /** Each row as its values with spaces between. */
    public static List<String> rows(DataSource database, String sql) throws SQLException {
        try (var connection = database.getConnection()) {
            return Sql.list(connection, sql, row -> {
                StringJoiner values = new StringJoiner(" ");
                for (int i = 1; i <= row.getMetaData().getColumnCount(); i++) {
                    values.add(row.getString(i));
                }
                return values.toString();
            });
        }
    }

    public static void run(DataSource database, String sql) throws SQLException {
        try (var connection = database.getConnection()) {
            Sql.update(connection, sql);
        }
    }
}
