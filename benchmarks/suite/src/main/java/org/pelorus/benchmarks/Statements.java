package org.pelorus.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.collect.ImmutableMap;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.zip.GZIPOutputStream;

/**
 * The eight kinds of query of the SPARQL-ST paper, on 1 and on 10 million triples. The data is a row of theatres, each with
 * its own place and month, so that a query about the first has the same answer at either size.
 */
final class Statements {
    private static final int CHAINS = 1_000;
    private static final int TRIPLES_OF_A_CHAIN = 5;
    private static final int UNITS = 10;
    private static final Duration MONTH = Duration.ofDays(30);
    private static final String PREFIX = "PREFIX : <https://example.org/> ";
    private static final String CHAIN =
            "?p :memberOf ?u #t1 . ?p :crewOf ?v #t2 . ?v :usedIn ?e #t3 . ?e :heldAt ?a #t4 . ?a :locatedAt %g #t5 . ";
    private static final String ALL = "intersect(#t1, #t2, #t3, #t4, #t5)";
    private static final String WINDOW = "interval(01:19:1970, 01:22:1970, MM:DD:YYYY)";
    private static final String INSIDE =
            "SPATIAL FILTER (inside(%g, GEOM(POLYGON((0 0, 0.5 0, 0.5 0.5, 0 0.5, 0 0))))) ";
    private static final String TWO_UNITS = "?p :memberOf :unit0-0 #t1 . ?p :crewOf ?v #t2 . ?v :usedIn ?e #t3 . "
            + "?q :memberOf :unit0-1 #t4 . ?q :crewOf ?w #t5 . ?w :usedIn ?f #t6 . ";
    private static final String PAIR = "(intersect(#t1, #t2, #t3), intersect(#t4, #t5, #t6))) }";
    private static final Map<String, String> QUERIES = ImmutableMap.<String, String>builder()
            .put("Temporal selection", "SELECT ?p, " + ALL + " WHERE { " + CHAIN.replace("?u", ":unit0-0") + "}")
            .put(
                    "Temporal filter",
                    "SELECT ?p WHERE { " + CHAIN + "TEMPORAL FILTER (overlap(" + ALL + ", " + WINDOW + ")) }")
            .put("Temporal join by overlap", "SELECT ?p, ?q WHERE { " + TWO_UNITS + "TEMPORAL FILTER (overlap" + PAIR)
            .put(
                    "Temporal join by any interaction",
                    "SELECT ?p, ?q WHERE { " + TWO_UNITS + "TEMPORAL FILTER (anyinteract" + PAIR)
            .put(
                    "Spatial selection",
                    "SELECT ?p, %g WHERE { " + CHAIN.replace("?u", ":unit0-0").replaceAll(" #t\\d", "") + "}")
            .put("Spatial filter", "SELECT ?p WHERE { " + CHAIN.replaceAll(" #t\\d", "") + INSIDE + "}")
            .put(
                    "Spatial join",
                    "SELECT ?p, ?q WHERE { " + TWO_UNITS.replaceAll(" #t\\d", "")
                            + "?e :heldAt ?a . ?a :locatedAt %g . ?f :heldAt ?b . ?b :locatedAt %h . SPATIAL FILTER (equal(%g, %h)) }")
            .put(
                    "Spatial and temporal filter",
                    "SELECT ?p WHERE { " + CHAIN + INSIDE + "TEMPORAL FILTER (overlap(" + ALL + ", " + WINDOW + ")) }")
            .build();

    private Statements() {}

    static void compare(Bench bench) throws Exception {
        try (Instance small = loaded(bench, 1_000_000);
                Instance large = loaded(bench, 10_000_000)) {
            for (Map.Entry<String, String> kind : QUERIES.entrySet()) {
                String query = "# dialect: sparql-st\n" + PREFIX + kind.getValue();
                Answer answer = small.http().answer(query);
                Bench.check(
                        !answer.rows().isEmpty()
                                && Set.copyOf(answer.rows())
                                        .equals(Set.copyOf(
                                                large.http().answer(query).rows())),
                        kind.getKey() + " has no answer, or another at each size.");
                double[] millis = Timings.sideBySide(
                        () -> large.http().ask(query), () -> small.http().ask(query));
                Bench.report(
                        "%s on 10 million statements (rows: %,d)"
                                .formatted(kind.getKey(), answer.rows().size()),
                        Timings.text(millis[0]),
                        "On 1 million: %s, or %.2f×".formatted(Timings.text(millis[1]), millis[0] / millis[1]),
                        "2×",
                        millis[0] <= 2 * millis[1]);
            }
        }
    }

    private static Instance loaded(Bench bench, long triples) throws Exception {
        Instance service = new Instance(bench, "statements-" + triples);
        if (service.number("SELECT count(*) FROM rdf_dataset") == 0) {
            Path file = bench.work().resolve("statements.ttl.gz");
            try (Writer out = new BufferedWriter(
                    new OutputStreamWriter(new GZIPOutputStream(Files.newOutputStream(file)), UTF_8))) {
                out.write(PREFIX + "\n");
                for (int theatre = 0; theatre < bench.scaled(triples / CHAINS / TRIPLES_OF_A_CHAIN); theatre++) {
                    write(theatre, out);
                }
            }
            double millis = Timings.of(() -> service.command("import", "rdf", file));
            Bench.report(
                    "Import of %,d statements with valid time".formatted(bench.scaled(triples)),
                    "%,.0f a second".formatted(1000 * bench.scaled(triples) / millis),
                    "",
                    "",
                    true);
            service.execute("VACUUM ANALYZE");
        }
        return service;
    }

    private static void write(int theatre, Writer out) throws IOException {
        Random random = new Random(theatre);
        Instant month = Instant.EPOCH.plus(MONTH.multipliedBy(theatre));
        for (int chain = 0; chain < CHAINS; chain++) {
            String id = theatre + "-" + chain;
            double east = theatre % 100 + random.nextInt(10) / 10.0 + 0.01;
            double north = Math.floorDiv(theatre, 100) + random.nextInt(10) / 10.0 + 0.01;
            Instant middle = month.plus(Duration.ofHours(72 + random.nextInt(24 * 24)));
            for (String triple : List.of(
                    ":person%s :memberOf :unit%s-%s".formatted(id, theatre, chain % UNITS),
                    ":person%1$s :crewOf :vessel%1$s".formatted(id),
                    ":vessel%1$s :usedIn :event%1$s".formatted(id),
                    ":event%1$s :heldAt :area%1$s".formatted(id),
                    ":area%s :locatedAt 'POLYGON((%2$.2f %3$.2f, %4$.2f %3$.2f, %4$.2f %5$.2f, %2$.2f %3$.2f))'^^geo:wktLiteral"
                            .formatted(id, east, north, east + 0.08, north + 0.08))) {
                out.write(triple + " [" + middle.minusSeconds(3_600 + random.nextInt(250_000)) + ","
                        + middle.plusSeconds(3_600 + random.nextInt(250_000)) + "] .\n");
            }
        }
    }
}
