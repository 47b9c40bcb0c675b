package org.pelorus.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.pelorus.server.cli.Main;

/** The command line in a process of its own. */
public record ServiceProcess(Process process, Path output) implements AutoCloseable {
    private static final Pattern READY = Pattern.compile("Pelorus is ready at (https?://[\\w.:]+)[\\s\"]");

    public static ServiceProcess start(Map<String, String> environment, Object... arguments) throws IOException {
        return start(Main.class, environment, arguments);
    }

    public static ServiceProcess start(Class<?> main, Map<String, String> environment, Object... arguments)
            throws IOException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-Xmx1g",
                "-Duser.language=tr",
                "-cp",
                System.getProperty("java.class.path"),
                main.getName()));
        Stream.of(arguments).map(String::valueOf).forEach(command::add);
        Path output = Files.createTempFile(Path.of("target"), "process", ".log");
        ProcessBuilder builder =
                new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(output.toFile());
        builder.environment().putAll(environment);
        return new ServiceProcess(builder.start(), output);
    }

    public Api awaitReady() throws IOException {
        await().atMost(Duration.ofMinutes(2))
                .until(() -> READY.matcher(printed()).find() || !process.isAlive());
        Matcher ready = READY.matcher(printed());
        assertThat(ready.find()).as(printed()).isTrue();
        return new Api(URI.create(ready.group(1)));
    }

    /** All that it printed before it failed. */
    String awaitFailure() throws Exception {
        assertThat(process.waitFor()).as(printed()).isEqualTo(1);
        return printed();
    }

    public String printed() throws IOException {
        return Files.readString(output);
    }

    @Override
    public void close() {
        process.destroy();
        process.onExit().join();
    }
}
