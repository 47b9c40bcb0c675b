package org.pelorus.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.pelorus.federation.syntax.Prefixes;

/** Jena with GeoSPARQL, in a process of its own. The profile {@code checks} fetches it. */
public record Fuseki(Process process, Api api) implements AutoCloseable {
    public static Fuseki start(Path data) throws Exception {
        int port;
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            port = free.getLocalPort();
        }
        Path log = data.resolveSibling("fuseki.log");
        Process process = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-Xmx1g",
                        "-cp",
                        System.getProperty("pelorus.checkout") + "/benchmarks/jena/target/lib/*",
                        "org.apache.jena.fuseki.main.cmds.FusekiMainCmd",
                        "--localhost",
                        "--port",
                        "" + port,
                        "--file",
                        data.toString(),
                        "/sparql")
                .directory(data.getParent().toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        Runtime.getRuntime().addShutdownHook(new Thread(process::destroyForcibly));
        await().atMost(Duration.ofMinutes(2))
                .until(() -> Files.readString(log).contains("Start Fuseki") || !process.isAlive());
        assertThat(process.isAlive()).as(Files.readString(log)).isTrue();
        return new Fuseki(process, new Api(URI.create("http://localhost:" + port)));
    }

    public JsonNode answer(String query) throws Exception {
        StringBuilder prologue = new StringBuilder("BASE <" + Prefixes.BASE + ">\n");
        Prefixes.PREDECLARED.forEach(
                (prefix, namespace) -> prologue.append("PREFIX %s: <%s>\n".formatted(prefix, namespace)));
        return Api.json(api.post(
                "/sparql",
                (prologue + query).getBytes(UTF_8),
                "Content-Type",
                "application/sparql-query",
                "Accept",
                "application/sparql-results+json"));
    }

    @Override
    public void close() {
        process.destroy();
        process.onExit().join();
    }
}
