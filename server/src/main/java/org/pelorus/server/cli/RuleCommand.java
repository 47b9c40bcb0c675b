package org.pelorus.server.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.net.URLEncoder;
import java.net.http.HttpRequest;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.pelorus.alerts.rule.Rule;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(description = "List, try, add, switch or remove rules.")
final class RuleCommand implements Callable<Integer> {
    enum Action {
        LIST,
        SHOW,
        TRY,
        ADD,
        ON,
        OFF,
        REMOVE
    }

    private final Terminal terminal;

    @Spec
    private CommandSpec command;

    @Parameters(
            index = "0",
            arity = "0..1",
            paramLabel = "ACTION",
            description = "list, show, try, add, on, off or remove. Default: list.")
    private Action action = Action.LIST;

    @Parameters(
            index = "1",
            arity = "0..1",
            paramLabel = "RULE",
            description = "A name; for add a .rq or .swrl file; for try either.")
    private @Nullable String rule;

    @Mixin
    private SpanOptions span;

    @Mixin
    private Client client;

    RuleCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() throws IOException {
        if ((rule == null) != (action == Action.LIST)) {
            throw new ParameterException(
                    command.commandLine(), rule == null ? "Name the rule." : "list takes no rule.");
        }
        String given = requireNonNullElse(rule, "");
        ObjectNode body = Client.JSON.createObjectNode();
        switch (action) {
            case LIST -> list();
            case SHOW ->
                terminal.print(client.json(about(given)).path("text").asText().stripTrailing());
            case TRY ->
                show(send(
                        client.request("/api/rules/trial", span.parameters()),
                        "POST",
                        Files.exists(Path.of(given)) || given.matches(".*(/.*|\\.rq|\\.swrl)")
                                ? read(given)
                                : body.put("name", given)));
            case ADD -> report(send(about(read(given).path("name").asText()), "PUT", read(given)));
            case ON, OFF -> report(send(about(given), "PUT", body.put("enabled", action == Action.ON)));
            case REMOVE -> client.send(about(given).DELETE()).body().close();
        }
        return CommandLine.ExitCode.OK;
    }

    private static ObjectNode read(String file) throws IOException {
        Rule read = RuleFiles.read(Path.of(file));
        return Client.JSON.createObjectNode().put("name", read.name()).put("text", read.text());
    }

    private HttpRequest.Builder about(String name) {
        return client.request("/api/rules/" + URLEncoder.encode(name, UTF_8), Map.of());
    }

    private JsonNode send(HttpRequest.Builder request, String method, JsonNode body) throws IOException {
        return client.json(request.header("Content-Type", "application/json")
                .method(method, HttpRequest.BodyPublishers.ofString(body.toString())));
    }

    private void list() throws IOException {
        for (JsonNode state :
                client.json(client.request("/api/rules", Map.of())).path("rules")) {
            terminal.print("%-32s %-8s %-8s %s"
                    .formatted(
                            state.path("name").asText(),
                            state.path("state").asText(),
                            state.path("origin").asText(),
                            printable(state.path("error")))
                    .stripTrailing());
        }
    }

    private void report(JsonNode state) throws IOException {
        terminal.print("The rule %s is %s."
                .formatted(
                        state.path("name").asText(),
                        state.path("enabled").asBoolean() ? "on, for the reports that come from now" : "off"));
    }

    private void show(JsonNode trial) throws IOException {
        trial.path("notes").forEach(note -> terminal.say("Note: " + note.asText()));
        for (JsonNode alert : trial.path("alerts")) {
            terminal.print(alert.path("raisedAt").asText() + "  " + printable(alert.path("message")));
        }
        for (JsonNode found : trial.path("classified")) {
            terminal.print("<%s> a <%s> ."
                    .formatted(
                            printable(found.path("thing")), found.path("class").asText()));
        }
        terminal.say((trial.path("classified").isEmpty()
                        ? Terminal.count(trial.path("alerts").size(), "alert")
                        : Terminal.count(trial.path("classified").size(), "classification"))
                + "; nothing was stored.");
    }

    private static String printable(JsonNode text) {
        return text.asText().replaceAll("\\p{Cc}", " ");
    }
}
