package org.pelorus.trajectory.database;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.sql.DriverManager;
import org.junit.jupiter.api.Test;
import org.pelorus.embedded.Loopback;
import org.pelorus.trajectory.TestServers;

class DatabaseTest {
    @Test
    void readersCanReadTheDataAndDoNothingElse() throws Exception {
        try (var database = TestServers.newDatabase()) {
            assertThat(TestServers.rows(database.readers(), "SELECT current_user, count(*) FROM vessel_position"))
                    .containsExactly("pelorus_reader 0");
            assertThatThrownBy(() -> TestServers.run(database.readers(), "DELETE FROM vessel"))
                    .hasMessageContaining("read-only");
            assertThatThrownBy(() -> TestServers.run(database.readers(), "BEGIN READ WRITE; DELETE FROM vessel"))
                    .hasMessageContaining("permission denied");
        }
    }

    @Test
    void readersCannotSeeTheBookkeeping() throws Exception {
        try (var database = TestServers.newDatabase()) {
            assertThatThrownBy(() -> TestServers.rows(database.readers(), "TABLE pelorus_internal.rejection"))
                    .hasMessageContaining("permission denied");
        }
    }

    @Test
    void anOwnerWithoutSuperpowersIsToldWhatToAskFor() throws Exception {
        String superuser = TestServers.emptyDatabaseUrl();
        DatabaseAddress modest = new DatabaseAddress(superuser.replaceFirst("user=.*", "user=modest&password=secret"));
        try (var admin = DriverManager.getConnection(superuser)) {
            Sql.update(
                    admin,
                    "CREATE ROLE modest LOGIN PASSWORD 'secret'; ALTER DATABASE " + admin.getCatalog()
                            + " OWNER TO modest");
            assertThatThrownBy(() -> Database.open(modest, null, 1, 1))
                    .hasMessageContaining("have a superuser run CREATE EXTENSION postgis_raster CASCADE");
            Sql.update(admin, "CREATE EXTENSION postgis_raster CASCADE");
            assertThatThrownBy(() -> Database.open(modest, null, 1, 1))
                    .hasMessageContainingAll("--db-reader", "GRANT pelorus_reader TO modest");
            TestServers.newDatabase().close();
            Sql.update(admin, "GRANT pelorus_reader TO modest");
        }
        try (var database = Database.open(modest, null, 1, 1)) {
            assertThat(TestServers.rows(database.readers(), "SELECT current_user, count(*) FROM vessel"))
                    .containsExactly("pelorus_reader 0");
        }
    }

    @Test
    void aDatabaseOfALaterReleaseIsRefused() throws Exception {
        DatabaseAddress address = new DatabaseAddress(TestServers.emptyDatabaseUrl());
        try (var database = Database.open(address, null, 1, 1)) {
            TestServers.run(database.owner(), """
                    INSERT INTO pelorus_internal.flyway_schema_history
                    VALUES (999, '999', 'later', 'SQL', 'V999__later.sql', 1, 'pelorus', now(), 1, true)""");
        }
        assertThatThrownBy(() -> Database.open(address, null, 1, 1))
                .hasMessageContainingAll("cannot be brought up to date", "999");
    }

    @Test
    void noMessageShowsThePassword() throws Exception {
        int port = Loopback.freePort();
        assertThatThrownBy(() ->
                        new DatabaseAddress("jdbc:postgresql://127.0.0.1:" + port + "/ais?password=hunter2").connect())
                .hasMessage("PostgreSQL does not answer at 127.0.0.1:" + port + "/ais.");
        assertThatThrownBy(() -> new DatabaseAddress("postgres://me:hunter2@127.0.0.1/ais"))
                .hasMessageContaining("jdbc:postgresql://HOST")
                .hasMessageNotContaining("hunter2");
    }
}
