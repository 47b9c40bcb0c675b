package org.pelorus.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.pelorus.server.cli.Main;
import org.pelorus.server.cli.Terminal;

/** A run of the command line in this process. */
public record Cli(int exitCode, String out, String err) {
    public static Cli run(Object... arguments) {
        return with(Map.of(), "", arguments);
    }

    public static Cli with(Map<String, String> environment, String input, Object... arguments) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        Terminal terminal = new Terminal(
                new ByteArrayInputStream(input.getBytes(UTF_8)),
                out,
                new PrintStream(err, true, UTF_8),
                environment,
                false);
        int exitCode =
                Main.run(terminal, Stream.of(arguments).map(String::valueOf).toArray(String[]::new));
        return new Cli(exitCode, out.toString(UTF_8), err.toString(UTF_8));
    }

    /** Its output, which is JSON lines. */
    public List<JsonNode> json() throws IOException {
        assertThat(exitCode).as(err).isZero();
        return Api.JSON.readerFor(JsonNode.class).<JsonNode>readValues(out).readAll();
    }
}
