package org.pelorus.benchmarks;

import static java.util.Objects.requireNonNull;

import it.unibz.inf.ontop.answering.OntopQueryEngine;
import it.unibz.inf.ontop.answering.connection.OntopConnection;
import it.unibz.inf.ontop.answering.connection.OntopStatement;
import it.unibz.inf.ontop.injection.OntopSQLOWLAPIConfiguration;
import it.unibz.inf.ontop.query.resultset.TupleResultSet;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Ontop as it comes, on the same database. It runs in this process, and so is spared HTTP. */
final class StockOntop {
    private StockOntop() {}

    static void compare(Bench bench, Archives.Archive archive) throws Exception {
        Endpoint pelorus = archive.service().http();
        Path key =
                Files.writeString(bench.work().resolve("keys.txt"), "pelorus.vessel_position:mmsi,reported_at,place\n");
        OntopSQLOWLAPIConfiguration configuration = OntopSQLOWLAPIConfiguration.defaultBuilder()
                .jdbcUrl(archive.service().jdbcUrl() + "&options=-c%20jit=off")
                .jdbcDriver("org.postgresql.Driver")
                .nativeOntopMappingReader(new StringReader(Bench.resource("stock.obda")))
                .basicImplicitConstraintFile(key.toFile())
                .build();
        HandSql.warm(archive);
        try (OntopQueryEngine engine = configuration.loadQueryEngine()) {
            engine.connect();
            for (Question question : Question.all()) {
                if (question.stock() != null) {
                    String ours = archive.constants().fill(question.sparql());
                    String theirs = archive.constants().fill(question.stock());
                    pelorus.answer(ours).requireNear(count(engine, theirs), question.name());
                    double[] millis = Timings.sideBySide(() -> pelorus.ask(ours), () -> count(engine, theirs));
                    Bench.report(
                            question.name() + " (1 million positions)",
                            Timings.text(millis[0]),
                            "Stock Ontop: %s, or %.0f×".formatted(Timings.text(millis[1]), millis[1] / millis[0]),
                            "20×",
                            millis[1] >= 20 * millis[0]);
                }
            }
        }
    }

    private static Answer count(OntopQueryEngine engine, String sparql) throws Exception {
        try (OntopConnection connection = engine.getConnection();
                OntopStatement statement = connection.createStatement();
                TupleResultSet rows = statement.execute(
                        connection.getInputQueryFactory().createSelectQuery(Endpoint.PREFIXES + sparql))) {
            Bench.check(rows.hasNext(), "Stock Ontop gave no count.");
            return new Answer(List.of(
                    List.of(requireNonNull(rows.next().getConstant("count")).getValue())));
        }
    }
}
