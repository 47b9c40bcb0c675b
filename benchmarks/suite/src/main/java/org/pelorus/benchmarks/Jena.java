package org.pelorus.benchmarks;

import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.pelorus.embedded.Loopback;

/** Fuseki with GeoSPARQL and its spatial index, on the exported graph in TDB2, with six times our heap. */
final class Jena {
    private static final String HEAP = "-Xmx6g";

    private Jena() {}

    static void compare(Bench bench, Archives.Archive archive) throws Exception {
        String jars = bench.checkout().resolve("benchmarks/jena/target/lib") + "/*";
        if (!Files.exists(bench.work().resolve("tdb2"))) {
            Bench.say("Loading the graph into TDB2 ...");
            Path graph = bench.work().resolve("graph.nt");
            archive.service().command("export", "--output", graph);
            bench.run(Bench.JAVA, "-Xmx2g", "-cp", jars, "tdb2.tdbloader", "--loc=tdb2", graph.toString());
            Files.delete(graph);
        }
        // Its files are sparse.
        double theirs = 1024
                * Double.parseDouble(bench.run("du", "-sk", "tdb2").split("\\s", 2)[0])
                / archive.service().number("SELECT count(*) FROM vessel_position");
        double ours = Disk.ofAllTables(archive);
        Bench.report(
                "Disk for a position, with all that is made of it, on 1 million",
                "%.0f B".formatted(ours),
                "TDB2: %,.0f B, or %.1f×".formatted(theirs, theirs / ours),
                "5×",
                theirs >= 5 * ours);

        Files.writeString(bench.work().resolve("fuseki.ttl"), Bench.resource("fuseki.ttl"));
        Path log = bench.work().resolve("fuseki.log");
        int port = Loopback.freePort();
        Process fuseki = new ProcessBuilder(
                        Bench.JAVA,
                        HEAP,
                        "-cp",
                        jars,
                        "org.apache.jena.fuseki.main.cmds.FusekiMainCmd",
                        "--localhost",
                        "--port=" + port,
                        "--conf=fuseki.ttl")
                .directory(bench.work().toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        try {
            while (!Files.readString(log).contains("Start Fuseki")) {
                Bench.check(fuseki.isAlive(), "Fuseki did not start: " + Files.readString(log));
                Thread.sleep(500);
            }
            ask(new Endpoint(URI.create("http://localhost:" + port)), archive);
        } finally {
            fuseki.destroy();
            fuseki.waitFor();
        }
    }

    private static void ask(Endpoint fuseki, Archives.Archive archive) throws Exception {
        Endpoint pelorus = archive.service().http();
        HandSql.warm(archive);
        List<Double> ratios = new ArrayList<>();
        for (Question question : Question.all()) {
            if (question.jena() != null) {
                String ours = archive.constants().fill(question.sparql());
                String theirs = archive.constants().fill(question.jena());
                if (question.spherical()) {
                    pelorus.answer(ours).requireNear(fuseki.answer(theirs), question.name());
                } else {
                    pelorus.answer(ours).requireSame(fuseki.answer(theirs), question.name());
                }
                // The first round warms both.
                Timings.sideBySide(() -> pelorus.ask(ours), () -> fuseki.ask(theirs));
                double[] millis = Timings.sideBySide(() -> pelorus.ask(ours), () -> fuseki.ask(theirs));
                ratios.add(millis[1] / millis[0]);
                Bench.report(
                        question.name() + " (1 million positions)",
                        Timings.text(millis[0]),
                        "Jena: %s, or %.1f×".formatted(Timings.text(millis[1]), millis[1] / millis[0]),
                        "1×",
                        millis[0] < millis[1]);
            }
        }
        double mean = Math.exp(ratios.stream().mapToDouble(Math::log).average().orElseThrow());
        Bench.report(
                "The geometric mean of those " + ratios.size(), "", "Jena: %.1f×".formatted(mean), "10×", mean >= 10);
    }
}
