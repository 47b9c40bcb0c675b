package org.pelorus.server.sparql;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.pelorus.federation.plan.Pushdown;
import org.pelorus.server.Fuseki;
import org.pelorus.server.SharedService;

/** Jena answers on the exported graph. Pelorus must give the same twice: in SQL, and with its operators in memory. */
class DifferentialTest {
    private static final Map<String, String> SHORTHANDS = Map.of(
            "PAIRS",
                    "?a a layer:Marks ; geo:hasGeometry/geo:asWKT ?x . ?b a layer:Marks ; geo:hasGeometry/geo:asWKT ?y .",
            "BOX", "'POLYGON((8.07 54.01,8.45 54.01,8.45 54.13,8.07 54.13,8.07 54.01))'^^geo:wktLiteral",
            "LINE", "'LINESTRING(8.02 53.97,8.4 54.22)'^^geo:wktLiteral",
            "SPOT", "'POINT(8.17 54.06)'^^geo:wktLiteral");

    @TempDir
    private static Path folder;

    private static Fuseki jena;

    @BeforeAll
    static void materialise() throws Exception {
        Bight.load();
        assertThat(SharedService.cli("", "export", "-o", folder.resolve("graph.trig"))
                        .err())
                .isEmpty();
        jena = Fuseki.start(folder.resolve("graph.trig"));
    }

    @AfterAll
    static void stop() {
        jena.close();
    }

    static List<String> written() throws IOException {
        try (InputStream in = DifferentialTest.class.getResourceAsStream("differential.txt")) {
            List<String> queries = new String(in.readAllBytes(), UTF_8)
                    .lines()
                    .filter(line -> !line.isBlank() && !line.startsWith("#"))
                    .toList();
            assertThat(queries).hasSizeGreaterThan(100);
            return queries;
        }
    }

    static Stream<String> random() {
        long first = Long.getLong("pelorus.seed", 0);
        return LongStream.range(first, first + Long.getLong("pelorus.queries", 120))
                .mapToObj(seed -> new RandomQueries(seed).next());
    }

    @ParameterizedTest
    @MethodSource({"written", "random"})
    void theAnswersAreJenas(String line) throws Exception {
        String[] queries = queries(line);
        List<String> expected = Answers.rows(jena.answer(queries[queries.length - 1]));
        for (Pushdown pushdown : Pushdown.values()) {
            List<String> found = Answers.rows(Answers.of(pushdown, queries[0]));
            assertThat(Answers.difference(found, expected))
                    .as("%s, with %s in SQL", queries[0], pushdown)
                    .isEmpty();
            if (line.matches(".*ORDER BY [^}]*")) {
                assertThat(found).as(queries[0]).isEqualTo(expected);
            }
        }
    }

    /** Ours, and then Jena's where that must be another. */
    static String[] queries(String line) {
        for (var shorthand : SHORTHANDS.entrySet()) {
            line = line.replaceAll("(?<![\\w\"])" + shorthand.getKey() + "\\b", shorthand.getValue());
        }
        return line.split(" ==> ", -1);
    }
}
