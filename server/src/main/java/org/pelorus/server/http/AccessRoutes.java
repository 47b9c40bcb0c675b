package org.pelorus.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.micronaut.http.HttpHeaders;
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
import java.net.URLEncoder;
import java.sql.Connection;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.pelorus.ingest.text.Amounts;
import org.pelorus.server.access.AuditLog;
import org.pelorus.server.access.Caller;
import org.pelorus.server.access.Role;
import org.pelorus.server.access.Tokens;
import org.pelorus.server.service.Service;

/** The dashboard's login, tokens, and the audit log. */
@Controller("/api")
@Consumes(MediaType.ALL)
@Produces(MediaType.ALL)
class AccessRoutes {
    private static final int DEFAULT_PAGE = 100;
    private static final int LARGEST_PAGE = 10_000;

    private final Service service;
    private final Logins logins;

    AccessRoutes(Service service, Logins logins) {
        this.service = service;
        this.logins = logins;
    }

    @Get("/session")
    @Open
    CompletableFuture<HttpResponse<?>> session(HttpRequest<?> request) {
        return Exchange.handle(request, exchange -> describe(logins.find(request), exchange));
    }

    /** Puts the request's bearer token into a cookie, which scripts cannot read and other sites cannot have sent. */
    @Post("/session")
    @Open
    CompletableFuture<HttpResponse<?>> logIn(HttpRequest<?> request) {
        return Exchange.handle(request, exchange -> {
            describe(Optional.of(logins.callerOf(request)), exchange);
            if (service.settings().access().login()) {
                setCookie(Logins.tokenOf(request).orElseThrow(), "", exchange);
            }
        });
    }

    @Delete("/session")
    @Open
    CompletableFuture<HttpResponse<?>> logOut(HttpRequest<?> request) {
        return Exchange.handle(request, exchange -> {
            exchange.respondEmpty();
            setCookie("", "; Max-Age=0", exchange);
        });
    }

    private void describe(Optional<Caller> caller, Exchange exchange) {
        exchange.respondJson(Json.object(
                "login", service.settings().access().login(),
                "name", caller.map(Caller::name).orElse(null),
                "roles",
                        Stream.of(Role.values())
                                .filter(role ->
                                        caller.isPresent() && caller.get().may(role))
                                .map(Role::label)
                                .toList()));
        exchange.addHeader(HttpHeaders.CACHE_CONTROL, "no-store");
    }

    private static void setCookie(String token, String lifetime, Exchange exchange) {
        exchange.addHeader(
                HttpHeaders.SET_COOKIE,
                Logins.COOKIE + "=" + token + "; Path=/; HttpOnly; SameSite=Strict" + lifetime
                        + (exchange.origin().startsWith("https") ? "; Secure" : ""));
    }

    @Get("/tokens")
    @Needs(Role.ADMIN)
    CompletableFuture<HttpResponse<?>> tokens(HttpRequest<?> request) {
        return Exchange.handle(request, exchange -> {
            try (Connection connection = service.database().requests().getConnection()) {
                exchange.respondJson(Json.object(
                        "tokens",
                        Tokens.all(connection).values().stream()
                                .map(token -> Json.object(
                                        "name",
                                        token.name(),
                                        "roles",
                                        token.roles(),
                                        "createdAt",
                                        token.createdAt(),
                                        "expiresAt",
                                        token.expiresAt()))
                                .toList()));
            }
        });
    }

    @Post("/tokens")
    @Needs(Role.ADMIN)
    CompletableFuture<HttpResponse<?>> create(HttpRequest<?> request) {
        return Exchange.handle(request, exchange -> {
            JsonNode body = exchange.jsonBody(1 << 16);
            String name = body.path("name").asText("");
            try (Connection connection = exchange.acting(service).getConnection()) {
                String token = Problem.whereWrong(() -> Tokens.create(
                        name,
                        body.path("roles")
                                .valueStream()
                                .map(role -> Role.of(role.asText()))
                                .collect(Collectors.toSet()),
                        body.hasNonNull("expires")
                                ? Amounts.duration(body.get("expires").asText())
                                : null,
                        connection));
                exchange.respondJson(Json.object("name", name, "token", token));
            }
            exchange.markCreated("/api/tokens/" + URLEncoder.encode(name, UTF_8));
            exchange.addHeader(HttpHeaders.CACHE_CONTROL, "no-store");
        });
    }

    @Delete("/tokens/{name}")
    @Needs(Role.ADMIN)
    CompletableFuture<HttpResponse<?>> revoke(HttpRequest<?> request, String name) {
        return Exchange.handle(request, exchange -> {
            try (Connection connection = exchange.acting(service).getConnection()) {
                if (!Tokens.revoke(name, connection)) {
                    throw new Problem(HttpStatus.NOT_FOUND, "There is no token " + name + ".");
                }
            }
            service.keyring().reload();
            exchange.respondEmpty();
        });
    }

    @Get("/audit")
    @Needs(Role.ADMIN)
    CompletableFuture<HttpResponse<?>> audit(HttpRequest<?> request) {
        return Exchange.handle(request, exchange -> {
            UrlParameters parameters = exchange.parameters();
            int limit = (int) parameters.wholeNumber("limit", DEFAULT_PAGE, 1, LARGEST_PAGE);
            long after = parameters.wholeNumber("after", Long.MAX_VALUE, 0, Long.MAX_VALUE);
            try (Connection connection = service.database().requests().getConnection()) {
                List<AuditLog.Entry> page = AuditLog.before(after, parameters.one("kind"), limit, connection);
                exchange.respondJson(Json.object(
                        "entries",
                        Json.verbatim(page.stream().map(AuditLog.Entry::json).toList()),
                        "next",
                        page.size() < limit ? null : page.get(limit - 1).id()));
            }
        });
    }
}
