package org.pelorus.benchmarks;

/** The same work with ten times the history. It adds to both archives, so it comes last. */
final class History {
    private static final double MOST = 1.5;

    private History() {}

    static void compare(Bench bench, Archives.Archive small, Archives.Archive large) throws Exception {
        HandSql.warm(small);
        HandSql.warm(large);
        for (Question question :
                Question.all().stream().filter(Question::selective).toList()) {
            String sparql = small.constants().fill(question.sparql());
            small.service()
                    .http()
                    .answer(sparql)
                    .requireSame(large.service().http().answer(sparql), question.name());
            double[] millis = Timings.sideBySide(
                    () -> large.service().http().ask(sparql),
                    () -> small.service().http().ask(sparql));
            report(question.name(), millis[0], millis[1]);
        }
        report("Ingest of the next 500,000", ingestMore(bench, large), ingestMore(bench, small));
    }

    private static double ingestMore(Bench bench, Archives.Archive archive) throws Exception {
        Traffic.Recording more = Archives.FLEET.write(bench, archive.until(), bench.scaled(500_000));
        return Timings.of(() -> BulkIngest.requireStored(more, archive.service()));
    }

    private static void report(String work, double tenfold, double single) {
        Bench.report(
                work + ", with ten times the history",
                Timings.text(tenfold),
                "Itself: %s, or %.2f×".formatted(Timings.text(single), tenfold / single),
                MOST + "×",
                tenfold <= MOST * single);
    }
}
