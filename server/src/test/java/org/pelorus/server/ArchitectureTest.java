package org.pelorus.server;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Holds the arrows of docs/architecture.md. */
class ArchitectureTest {
    private static final JavaClasses PELORUS = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("org.pelorus");

    @Test
    void modulesUseOnlyWhatTheyMay() {
        var layers = layeredArchitecture().consideringOnlyDependenciesInLayers();
        for (String module :
                List.of("embedded", "ingest", "trajectory", "alerts", "obda", "federation", "replay", "server")) {
            layers = layers.layer(module).definedBy("org.pelorus." + module + "..");
        }
        layers.ensureAllClassesAreContainedInArchitecture()
                .whereLayer("embedded")
                .mayNotAccessAnyLayer()
                .whereLayer("ingest")
                .mayNotAccessAnyLayer()
                .whereLayer("obda")
                .mayNotAccessAnyLayer()
                .whereLayer("trajectory")
                .mayOnlyAccessLayers("ingest")
                .whereLayer("alerts")
                .mayOnlyAccessLayers("trajectory", "ingest")
                .whereLayer("replay")
                .mayOnlyAccessLayers("ingest")
                .whereLayer("federation")
                .mayOnlyAccessLayers("obda", "alerts", "trajectory", "ingest")
                .check(PELORUS);
    }

    @ParameterizedTest
    @CsvSource({
        "io.micronaut.., org.pelorus.server.http",
        "it.unibz.inf.ontop.., org.pelorus.obda.ontop",
        "kafka.., org.pelorus.embedded"
    })
    void aFrameworkIsKnownToOnePackage(String framework, String home) {
        noClasses()
                .that()
                .resideOutsideOfPackage(home)
                .should()
                .dependOnClassesThat()
                .resideInAPackage(framework)
                .check(PELORUS);
    }

    @Test
    void packagesHaveNoCycles() {
        slices().matching("org.pelorus.(**)").should().beFreeOfCycles().check(PELORUS);
    }

    @Test
    void everyPackageIsNullMarked() {
        assertThat(PELORUS).allMatch(type -> type.getPackage().isAnnotatedWith(NullMarked.class));
    }
}
