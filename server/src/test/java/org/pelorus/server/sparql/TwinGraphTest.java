package org.pelorus.server.sparql;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.pelorus.federation.plan.Pushdown;
import org.pelorus.federation.syntax.Prefixes;
import org.pelorus.server.Fuseki;
import org.pelorus.server.SharedService;

/** A copy of the virtual graph under other names is stored beside it, so that nearly every pattern has matches on both sides. */
class TwinGraphTest {
    @TempDir
    private static Path folder;

    private static Fuseki jena;

    @BeforeAll
    static void storeTheTwin() throws Exception {
        Bight.load();
        String twin = SharedService.cli("", "export", "--format", "ntriples")
                .out()
                .replace(Prefixes.BASE, "https://example.org/twin/");
        assertThat(SharedService.cli(twin, "import", "rdf", "-").out()).startsWith("Imported");
        assertThat(SharedService.cli("", "export", "-o", folder.resolve("both.trig"))
                        .err())
                .isEmpty();
        jena = Fuseki.start(folder.resolve("both.trig"));
    }

    @AfterAll
    static void stop() {
        jena.close();
    }

    static Stream<String> queries() throws IOException {
        return Stream.concat(
                        DifferentialTest.written().stream(),
                        DifferentialTest.random().limit(Long.getLong("pelorus.queries", 60)))
                // To Jena, a triple without a valid time has none, and does not hold always.
                .filter(line -> !line.matches(".*(hasValidTime|:\\w+ \\?\\w+ \\?t }).*"));
    }

    @ParameterizedTest
    @MethodSource("queries")
    void theAnswersAreJenas(String line) throws Exception {
        String[] queries = DifferentialTest.queries(line);
        assertThat(Answers.difference(
                        Answers.rows(Answers.of(Pushdown.MOST, queries[0])),
                        Answers.rows(jena.answer(queries[queries.length - 1]))))
                .as(queries[0])
                .isEmpty();
    }
}
