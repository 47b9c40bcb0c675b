package org.pelorus.server.http;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.HttpStatus;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Consumes;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Delete;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.Post;
import io.micronaut.http.annotation.Produces;
import io.micronaut.http.annotation.Put;
import java.io.IOException;
import java.math.BigDecimal;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.pelorus.alerts.rule.Rule;
import org.pelorus.alerts.rule.Rules;
import org.pelorus.federation.rule.RuleQuery;
import org.pelorus.obda.query.Cancellation;
import org.pelorus.obda.query.QueryFailure;
import org.pelorus.server.access.Role;
import org.pelorus.server.service.Service;

/** Rules, and trials of them on the past. */
@Controller("/api/rules")
@Consumes(MediaType.ALL)
@Produces(MediaType.ALL)
class RuleRoutes {
    private static final int LARGEST_BODY = 1 << 20;
    private static final List<String> MEMBERS =
            Stream.concat(Stream.of("name", "text"), Rule.OPTIONS.stream()).toList();

    /** What a GET gives, and a PUT may send back. */
    private static final Set<String> READ_ONLY = Set.of("origin", "state", "error", "ranAt", "tookMillis", "backlog");

    private final Service service;

    private final Capacity capacity;

    RuleRoutes(Service service, Capacity capacity) {
        this.capacity = capacity;
        this.service = service;
    }

    @Get
    @Needs(Role.VIEWER)
    CompletableFuture<HttpResponse<?>> list(HttpRequest<?> request) {
        return Exchange.handle(
                request,
                exchange -> exchange.respondJson(Json.object(
                        "rules",
                        service.rules().all().stream().map(RuleRoutes::describe).toList())));
    }

    @Get("/{name}")
    @Needs(Role.VIEWER)
    CompletableFuture<HttpResponse<?>> one(HttpRequest<?> request, String name) {
        return Exchange.handle(request, exchange -> exchange.respondJson(describe(stored(name))));
    }

    @Post
    @Needs(Role.ANALYST)
    CompletableFuture<HttpResponse<?>> add(HttpRequest<?> request) {
        return Exchange.handle(request, exchange -> {
            Rule rule = rule(members(exchange), "");
            if (service.rules().find(rule.name()).isPresent()) {
                throw new Problem(
                        HttpStatus.CONFLICT, "There is a rule %s already; PUT replaces it.".formatted(rule.name()));
            }
            save(rule, HttpStatus.CREATED, exchange);
        });
    }

    /** With no text, it changes only what it names. */
    @Put("/{name}")
    @Needs(Role.ANALYST)
    CompletableFuture<HttpResponse<?>> put(HttpRequest<?> request, String name) {
        return Exchange.handle(request, exchange -> {
            Map<String, String> members = members(exchange);
            members.put("name", name);
            Optional<Rule> old = service.rules().find(name).map(Rules.State::rule);
            if (!members.containsKey("text")) {
                options(stored(name).rule()).forEach(members::putIfAbsent);
            }
            Rule given = rule(members, name);
            Rule.Origin origin = old.map(Rule::origin).orElse(Rule.Origin.API);
            Rule rule = new Rule(
                    name, given.text(), given.severity(), given.message(), given.gap(), given.enabled(), origin);
            if (origin != Rule.Origin.API && !old.get().switched(rule.enabled()).equals(rule)) {
                throw notOurs(rule);
            }
            save(rule, old.isPresent() ? HttpStatus.OK : HttpStatus.CREATED, exchange);
        });
    }

    @Delete("/{name}")
    @Needs(Role.ANALYST)
    CompletableFuture<HttpResponse<?>> remove(HttpRequest<?> request, String name) {
        return Exchange.handle(request, exchange -> {
            Rule rule = stored(name).rule();
            if (rule.origin() != Rule.Origin.API) {
                throw notOurs(rule);
            }
            new Rules(exchange.acting(service)).remove(name);
            exchange.respondEmpty();
        });
    }

    /** Of the rule in the body; or, where that has only a name, of the stored one. */
    @Post("/trial")
    @Needs(Role.ANALYST)
    CompletableFuture<HttpResponse<?>> trial(HttpRequest<?> request) {
        return Exchange.handle(request, capacity.asQuery(exchange -> {
            Map<String, String> members = members(exchange);
            Rule rule = members.keySet().equals(Set.of("name"))
                    ? stored(requireNonNull(members.get("name"))).rule()
                    : rule(members, "unnamed");
            try (Cancellation cancellation = new Cancellation(service.settings().queryTimeout())) {
                exchange.onClientLeaving(cancellation::cancel);
                exchange.respondJson(new RuleQuery(rule)
                        .tryOn(
                                exchange.parameters().span(),
                                service.queries().engine(),
                                service.database().requests(),
                                cancellation));
            }
        }));
    }

    private void save(Rule rule, HttpStatus status, Exchange exchange)
            throws QueryFailure, SQLException, IOException, Problem {
        // One that is broken can always be switched off.
        boolean onlyOff = service.rules()
                .find(rule.name())
                .filter(old -> old.rule().switched(false).equals(rule))
                .isPresent();
        RuleQuery query = onlyOff ? null : new RuleQuery(rule);
        if (query != null) {
            try (Cancellation cancellation = new Cancellation(service.settings().queryTimeout())) {
                query.check(service.queries().engine(), cancellation);
            }
        }
        new Rules(exchange.acting(service)).save(rule);
        if (query != null) {
            service.rules().declare(rule.name(), query.classes(), query.followsFindings());
            service.queries().layers();
        }
        ResponseBody body = exchange.respond(MediaType.APPLICATION_JSON, () -> false);
        body.head().status(status);
        body.hold(Json.bytes(describe(stored(rule.name()))));
    }

    private static Problem notOurs(Rule rule) {
        return new Problem(
                HttpStatus.CONFLICT,
                "The rule %s %s, and can only be switched on or off here. Save a copy under another name."
                        .formatted(
                                rule.name(), rule.origin() == Rule.Origin.FILE ? "comes from a file" : "is shipped"));
    }

    private Rules.State stored(String name) throws SQLException, Problem {
        return service.rules()
                .find(name)
                .orElseThrow(() -> new Problem(HttpStatus.NOT_FOUND, "There is no rule " + name + "."));
    }

    private static Map<String, String> members(Exchange exchange) throws IOException, Problem {
        JsonNode body = exchange.jsonBody(LARGEST_BODY);
        Map<String, String> members = new HashMap<>();
        for (Map.Entry<String, JsonNode> member : body.properties()) {
            if (MEMBERS.contains(member.getKey()) && member.getValue().isValueNode()) {
                members.put(member.getKey(), member.getValue().asText(null));
            } else if (!READ_ONLY.contains(member.getKey())) {
                throw Problem.badRequest("A rule has the members %s, each a single value; \"%s\" is not such."
                        .formatted(String.join(", ", MEMBERS), member.getKey()));
            }
        }
        members.values().removeIf(Objects::isNull);
        return members;
    }

    private static Rule rule(Map<String, String> members, String otherName) throws Problem, SQLException {
        return Problem.whereWrong(() -> Rule.of(
                members.getOrDefault("name", otherName), members.getOrDefault("text", ""), members, Rule.Origin.API));
    }

    private static Map<String, String> options(Rule rule) {
        return Map.of(
                "text",
                rule.text(),
                "severity",
                rule.severity().label(),
                "message",
                rule.message(),
                "gap",
                gap(rule),
                "enabled",
                String.valueOf(rule.enabled()));
    }

    private static String gap(Rule rule) {
        return BigDecimal.valueOf(rule.gap().toMillis(), 3).stripTrailingZeros().toPlainString() + "s";
    }

    private static Object describe(Rules.State state) {
        Rule rule = state.rule();
        return Json.object(
                "name",
                rule.name(),
                "origin",
                rule.origin().label(),
                "enabled",
                rule.enabled(),
                "state",
                !rule.enabled() ? "off" : state.failure() != null ? "failing" : "on",
                "error",
                state.failure(),
                "ranAt",
                state.ranAt(),
                "tookMillis",
                state.ranAt() == null ? null : state.tookMillis(),
                "backlog",
                state.backlog(),
                "severity",
                rule.severity().label(),
                "message",
                rule.message(),
                "gap",
                gap(rule),
                "text",
                rule.text());
    }
}
