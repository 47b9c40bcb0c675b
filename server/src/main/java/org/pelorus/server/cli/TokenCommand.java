package org.pelorus.server.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.net.URLEncoder;
import java.net.http.HttpRequest;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pelorus.server.access.Role;
import org.pelorus.server.access.Tokens;
import org.pelorus.trajectory.database.Acting;
import org.pelorus.trajectory.database.Database;
import org.pelorus.trajectory.database.DatabaseAddress;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        description =
                "Create, list or revoke tokens. With --url or --token it asks the service; otherwise it opens the "
                        + "database, whether or not a service is running.")
final class TokenCommand implements Callable<Integer> {
    enum Action {
        CREATE,
        LIST,
        REVOKE
    }

    private final Terminal terminal;

    @Spec
    private CommandSpec command;

    @Parameters(
            index = "0",
            arity = "0..1",
            paramLabel = "ACTION",
            description = "create, list or revoke. Default: list.")
    private Action action = Action.LIST;

    @Parameters(
            index = "1",
            arity = "0..1",
            paramLabel = "NAME",
            description = "Of the token, as the audit log will show it.")
    private String name = "";

    @Option(
            names = "--role",
            paramLabel = "ROLE",
            split = ",",
            description = "viewer, analyst, editor, operator, feeder or admin; several with commas.")
    private Set<Role> roles = new HashSet<>();

    @Option(names = "--expires", paramLabel = "TIME", description = "After how long, such as 90d. Default: never.")
    private @Nullable Duration lifetime;

    @Mixin
    private StorageOptions storage;

    @Mixin
    private Client client;

    TokenCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() throws IOException, InterruptedException {
        if (name.isEmpty() != (action == Action.LIST)) {
            throw new ParameterException(
                    command.commandLine(), name.isEmpty() ? "Name the token." : "list takes no name.");
        }
        if (action == Action.CREATE && roles.isEmpty()) {
            throw new ParameterException(
                    command.commandLine(), "Give it a --role: viewer, analyst, editor, operator, feeder or admin.");
        }
        boolean databaseNamed = Stream.of("--db", "--data-dir", "--config")
                .anyMatch(command.commandLine().getParseResult()::hasMatchedOption);
        List<String> lines = client.isNamed() && !databaseNamed
                ? askTheService()
                : storage.withDatabase(terminal, action == Action.CREATE, this::useTheDatabase);
        for (String line : lines) {
            terminal.print(line);
        }
        if (action != Action.LIST) {
            terminal.say(action == Action.CREATE ? "Keep it now: only its digest is stored." : name + " is revoked.");
        }
        return CommandLine.ExitCode.OK;
    }

    private List<String> useTheDatabase(DatabaseAddress address) throws IOException, SQLException {
        try (Connection connection = Database.connect(address)) {
            Acting.name("shell:" + System.getProperty("user.name"), connection);
            if (action == Action.REVOKE && !Tokens.revoke(name, connection)) {
                throw new IOException("There is no token " + name + ".");
            }
            return switch (action) {
                case CREATE -> List.of(Tokens.create(name, roles, lifetime, connection));
                case LIST ->
                    Tokens.all(connection).values().stream()
                            .map(token -> line(token.name(), token.roles().stream(), token.expiresAt()))
                            .toList();
                case REVOKE -> List.of();
            };
        }
    }

    private List<String> askTheService() throws IOException {
        if (action == Action.REVOKE) {
            client.send(client.request("/api/tokens/" + URLEncoder.encode(name, UTF_8), Map.of())
                            .DELETE())
                    .body()
                    .close();
            return List.of();
        }
        HttpRequest.Builder request = client.request("/api/tokens", Map.of());
        if (action == Action.LIST) {
            return client.json(request)
                    .path("tokens")
                    .valueStream()
                    .map(token -> line(
                            token.path("name").asText(),
                            token.path("roles").valueStream().map(JsonNode::asText),
                            token.hasNonNull("expiresAt")
                                    ? Instant.parse(token.get("expiresAt").asText())
                                    : null))
                    .toList();
        }
        ObjectNode body = Client.JSON
                .createObjectNode()
                .put("name", name)
                .put("expires", lifetime == null ? null : lifetime.toSeconds() + "s");
        roles.forEach(role -> body.withArray("roles").add(role.label()));
        return List.of(client.json(request.POST(HttpRequest.BodyPublishers.ofString(body.toString())))
                .path("token")
                .asText());
    }

    private static String line(String name, Stream<String> roles, @Nullable Instant end) {
        String validity = end == null
                ? ""
                : (end.isBefore(Instant.now()) ? "expired " : "until ") + end.truncatedTo(ChronoUnit.SECONDS);
        return "%-24s %-24s %s"
                .formatted(name, roles.collect(Collectors.joining(",")), validity)
                .stripTrailing();
    }
}
