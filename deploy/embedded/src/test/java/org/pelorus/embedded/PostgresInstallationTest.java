package org.pelorus.embedded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import java.util.OptionalInt;
import org.junit.jupiter.api.Test;

class PostgresInstallationTest {
    private static final PostgresInstallation BARE_17 = new PostgresInstallation(Path.of("17"), 17, false);
    private static final PostgresInstallation FULL_16 = new PostgresInstallation(Path.of("16"), 16, true);
    private static final PostgresInstallation FULL_15 = new PostgresInstallation(Path.of("15"), 15, true);
    private static final List<PostgresInstallation> ALL = List.of(BARE_17, FULL_16, FULL_15);

    @Test
    void aNewClusterTakesTheNewestVersionWithPostgis() {
        assertThat(PostgresInstallation.choose(ALL, OptionalInt.empty())).isEqualTo(FULL_16);
    }

    @Test
    void anExistingClusterKeepsItsVersion() {
        assertThat(PostgresInstallation.choose(ALL, OptionalInt.of(15))).isEqualTo(FULL_15);
        assertThatThrownBy(() -> PostgresInstallation.choose(ALL, OptionalInt.of(14)))
                .hasMessageContaining("made by PostgreSQL 14");
    }

    @Test
    void whatIsMissingIsNamedWithItsPackage() {
        assertThatThrownBy(() -> PostgresInstallation.choose(List.of(BARE_17), OptionalInt.empty()))
                .hasMessageContainingAll("PostGIS is not installed", "postgresql-17-postgis-3");
        assertThatThrownBy(() -> PostgresInstallation.choose(List.of(), OptionalInt.empty()))
                .hasMessageContaining("PostgreSQL 14 or later is not installed");
    }
}
