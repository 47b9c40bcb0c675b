package org.pelorus.embedded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EmbeddedPostgresTest {
    /** Only its owner may enter it, like root's home. */
    @TempDir
    Path folder;

    @Test
    void keepsItsDataAcrossARestart() throws Exception {
        Path awkward = folder.resolve("it's a $folder");
        try (var postgres = EmbeddedPostgres.start(awkward)) {
            run(postgres.ownerUrl(), "CREATE EXTENSION postgis; CREATE TABLE mark AS SELECT ST_Point(8, 54) AS geom");
        }
        try (var postgres = EmbeddedPostgres.start(awkward)) {
            assertThat(run(postgres.ownerUrl(), "SELECT ST_AsText(geom) FROM mark"))
                    .isEqualTo("POINT(8 54)");
        }
    }

    @Test
    void listensOnLoopbackOnlyAndWantsThePassword() throws Exception {
        try (var postgres = EmbeddedPostgres.start(folder)) {
            assertThat(run(postgres.ownerUrl(), "SHOW listen_addresses")).isEqualTo("127.0.0.1");
            assertThat(run(postgres.ownerUrl(), "SHOW unix_socket_directories")).isEmpty();
            assertThatThrownBy(() -> run(postgres.ownerUrl() + "x", "SELECT 1"))
                    .hasMessageContaining("password authentication failed");
            assertThat(run(postgres.readerUrl(), "SHOW is_superuser")).isEqualTo("off");
            assertThat(Files.getPosixFilePermissions(folder.resolve("owner.password")))
                    .isEqualTo(PosixFilePermissions.fromString("rw-------"));
        }
    }

    @Test
    void takesOverFromAServerThatWasLeftRunning() throws Exception {
        try (var leftover = EmbeddedPostgres.start(folder);
                var postgres = EmbeddedPostgres.start(folder)) {
            assertThat(run(postgres.ownerUrl(), "SELECT 1")).isEqualTo("1");
            assertThatThrownBy(() -> run(leftover.ownerUrl(), "SELECT 1")).isInstanceOf(SQLException.class);
        }
    }

    @Test
    void leavesAloneAProgramThatInheritedTheServersProcessNumber() throws Exception {
        EmbeddedPostgres.start(folder).close();
        Process bystander = new ProcessBuilder("sleep", "60").start();
        try {
            Files.writeString(
                    folder.resolve("cluster/postmaster.pid"),
                    bystander.pid() + "\n/cluster\n" + Instant.now().getEpochSecond() + "\n");
            try (var postgres = EmbeddedPostgres.start(folder)) {
                assertThat(run(postgres.ownerUrl(), "SELECT 1")).isEqualTo("1");
            }
            assertThat(bystander.isAlive()).isTrue();
        } finally {
            bystander.destroy();
        }
    }

    private static String run(String url, String sql) throws SQLException {
        try (var connection = DriverManager.getConnection(url);
                var statement = connection.createStatement()) {
            return statement.execute(sql) && statement.getResultSet().next()
                    ? statement.getResultSet().getString(1)
                    : null;
        }
    }
}
