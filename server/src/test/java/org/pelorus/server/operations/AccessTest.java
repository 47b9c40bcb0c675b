package org.pelorus.server.operations;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static org.pelorus.server.Api.json;
import static org.pelorus.server.Api.problem;

import com.fasterxml.jackson.databind.JsonNode;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.crypto.RSASSASigner;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.RSAKey;
import com.nimbusds.jose.jwk.gen.RSAKeyGenerator;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.PlainJWT;
import com.nimbusds.jwt.SignedJWT;
import com.sun.net.httpserver.HttpServer;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Date;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.pelorus.server.Api;
import org.pelorus.server.Cli;
import org.pelorus.server.OwnService;
import org.pelorus.server.Voyage;
import org.pelorus.server.cli.ParsedSettings;
import org.pelorus.server.service.Service;

class AccessTest {
    private static final List<String> ROLES = List.of("viewer", "analyst", "editor", "operator", "feeder", "admin");

    /** The table of docs/security.md: who, beside an admin, may use a route. The first line that fits counts. */
    private static final String ALLOWED = """
            (GET|DELETE) /api/session|GET /(|docs|openapi.json|assets/.*|health.*) -> nobody viewer analyst editor operator feeder
            POST /api/session -> viewer analyst editor operator feeder
            \\w+ /api/(tokens.*|audit) -> admin
            (POST|PUT|DELETE) .*/data -> editor
            \\w+ .*/(sparql|data)|GET /api/(export|examples|vocabulary)|(POST|PUT|DELETE) /api/rules.* -> analyst editor
            \\w+ /api/(ingest|feeds/relay)|POST /api/detections -> feeder
            GET /api/rejections -> feeder operator
            GET .* -> viewer analyst editor operator
            \\w+ /api/(zones.*|alerts/.*/ack) -> operator
            \\w+ /api/maps.* -> analyst editor operator
            .* -> admin""";

    private static final Map<String, String> TOKENS = new HashMap<>();
    private static HttpServer provider;
    private static RSAKey key;
    private static String issuer;
    private static OwnService own;

    @BeforeAll
    static void start() throws Exception {
        key = new RSAKeyGenerator(2048).keyID("one").generate();
        provider = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        issuer = "http://127.0.0.1:" + provider.getAddress().getPort() + "/realm";
        Map.of(
                        "/realm/.well-known/openid-configuration",
                        "{\"jwks_uri\":\"" + issuer + "/keys\"}",
                        "/realm/keys",
                        new JWKSet(key).toString())
                .forEach((path, body) -> provider.createContext(path, exchange -> {
                    exchange.sendResponseHeaders(200, body.length());
                    exchange.getResponseBody().write(body.getBytes(UTF_8));
                    exchange.close();
                }));
        provider.start();
        for (String role : ROLES) {
            Cli created = Cli.with(OwnService.environment("access"), "", "token", "create", role, "--role", role);
            assertThat(created.exitCode()).as(created.err()).isZero();
            TOKENS.put(role, created.out().strip());
        }
        own = OwnService.with(
                "access",
                "--oidc-issuer",
                issuer,
                "--oidc-audience",
                "pelorus",
                "--oidc-roles-claim",
                "realm_access.roles");
    }

    @AfterAll
    static void stop() {
        own.close();
        provider.stop(0);
    }

    private static <T> HttpResponse<T> send(
            String token, String method, String path, String body, HttpResponse.BodyHandler<T> handler)
            throws Exception {
        var request = token == null ? own.api.request(path) : own.api.request(path, "Authorization", "Bearer " + token);
        return Api.HTTP.send(
                request.method(method, HttpRequest.BodyPublishers.ofString(body))
                        .build(),
                handler);
    }

    private static HttpResponse<String> send(String token, String method, String path, String body) throws Exception {
        return send(token, method, path, body.replace('\'', '"'), HttpResponse.BodyHandlers.ofString());
    }

    private static Cli asAdmin(Object... arguments) {
        return Cli.with(
                Map.of("PELORUS_URL", own.api.address().toString(), "PELORUS_TOKEN", TOKENS.get("admin")),
                "",
                arguments);
    }

    @Test
    void everyRouteAdmitsExactlyItsRoles() throws Exception {
        List<String> wrong = new ArrayList<>();
        int walked = 0;
        for (var path : json(own.api.get("/openapi.json")).get("paths").properties()) {
            for (String method : List.of("GET", "POST", "PUT", "DELETE")) {
                if (path.getValue().has(method.toLowerCase(Locale.ROOT))) {
                    walk(method, path.getKey(), wrong);
                    walked++;
                }
            }
        }
        assertThat(wrong).isEmpty();
        assertThat(walked).isGreaterThan(70);
    }

    @Test
    void anUpdateNeedsAnEditorAndIsAudited() throws Exception {
        String update = "INSERT DATA { <urn:x:a> <urn:x:b> 1 }";
        Map<String, String> analyst =
                Map.of("PELORUS_URL", own.api.address().toString(), "PELORUS_TOKEN", TOKENS.get("analyst"));
        assertThat(Cli.with(analyst, "", "update", update).err()).contains("needs the role editor");
        assertThat(Cli.with(analyst, "", "update", update, "--token", TOKENS.get("editor"))
                        .out())
                .startsWith("1 triple added");
        assertThat(
                        own.sql(
                                "SELECT actor || subject FROM pelorus_internal.audit WHERE kind = 'statements' ORDER BY id DESC"))
                .startsWith("token:editormain");
    }

    private static void walk(String method, String path, List<String> wrong) throws Exception {
        String allowed = ALLOWED.lines()
                .map(line -> line.split(" -> "))
                .filter(line -> (method + " " + path).matches(line[0]))
                .findFirst()
                .orElseThrow()[1];
        for (String role : Stream.concat(Stream.of("nobody"), ROLES.stream()).toList()) {
            var answer = send(
                    TOKENS.get(role),
                    method,
                    path.replaceAll("\\{\\w+}", "0"),
                    "",
                    HttpResponse.BodyHandlers.ofInputStream());
            answer.body().close();
            int status = answer.statusCode();
            boolean right = role.equals("admin") || allowed.contains(role)
                    ? status != 401 && status != 403 && status < 500
                    : status == (role.equals("nobody") ? 401 : 403);
            if (!right) {
                wrong.add("%s %s as %s: %s".formatted(method, path, role, status));
            }
        }
    }

    @Test
    void aTokenIsStoredAsItsDigestAndEndsWithItsStreamsWhenRevoked() throws Exception {
        String token = asAdmin("token", "create", "brief", "--role", "viewer,feeder", "--expires", "1d")
                .out()
                .strip();
        assertThat(asAdmin("token", "list").out())
                .containsPattern("brief +viewer,feeder +until 2")
                .doesNotContain(token);
        assertThat(own.sql("SELECT name FROM pelorus_internal.token WHERE digest = encode(sha256('" + token
                        + "'), 'hex')"))
                .containsExactly("brief");
        assertThat(
                        own.sql(
                                "SELECT t::text FROM pelorus_internal.token t UNION ALL SELECT a::text FROM pelorus_internal.audit a"))
                .noneMatch(row -> row.contains(token.substring(4)));
        assertThat(asAdmin("token", "create", "brief", "--role", "admin").err()).contains("already");

        var stream = send(token, "GET", "/api/stream", "", HttpResponse.BodyHandlers.ofLines());
        assertThat(asAdmin("token", "revoke", "brief").exitCode()).isZero();
        assertThat(problem(send(token, "GET", "/api/vessels", ""), 401).toString())
                .contains("revoked")
                .doesNotContain(token);
        json(send(TOKENS.get("feeder"), "POST", "/api/ingest", "time,mmsi,lon,lat\n1700000000,211000009,1,1\n"));
        assertThat(stream.body()).noneMatch(line -> line.contains("211000009"));
    }

    @Test
    void anExpiredTokenIsRefused() throws Exception {
        String token = asAdmin("token", "create", "old", "--role", "admin", "--expires", "1d")
                .out()
                .strip();
        own.sql(
                "UPDATE pelorus_internal.token SET expires_at = now() - interval '1 s' WHERE name = 'old' RETURNING name");
        await().until(() -> send(token, "GET", "/api/vessels", "").statusCode() == 401);
    }

    @Test
    void changesAreLoggedWithWhoMadeThem() throws Exception {
        String operator = TOKENS.get("operator");
        String zone = "{'type':'Feature','properties':{'name':'Reef','noEntry':%s},'geometry':" + Voyage.box(5, 5, 6, 6)
                + "}";
        String path = send(operator, "POST", "/api/zones", zone.formatted(false))
                .headers()
                .firstValue("Location")
                .orElseThrow();
        json(send(operator, "PUT", path, zone.formatted(true)));
        json(send(TOKENS.get("feeder"), "POST", "/api/ingest", "time,mmsi,lon,lat\n1700000000,211000001,5.5,5.5\n"));
        String alert = json(send(operator, "GET", "/api/alerts?mmsi=211000001", ""))
                .at("/alerts/0/id")
                .asText();
        json(send(jwt(key, claims -> claims), "POST", "/api/alerts/" + alert + "/ack", "{'comment':'Seen.'}"));
        send(operator, "DELETE", path, "");
        send(TOKENS.get("analyst"), "PUT", "/api/rules/big", "{'text':'Tanker(?v) -> Alert(?v)'}");
        send(TOKENS.get("analyst"), "DELETE", "/api/rules/big", "");
        asAdmin("token", "create", "guest", "--role", "viewer");
        Cli.with(OwnService.environment("access"), "", "token", "revoke", "guest");

        JsonNode entries =
                json(send(TOKENS.get("admin"), "GET", "/api/audit?limit=8", "")).get("entries");
        assertThat(entries)
                .map(entry -> entry.get("actor").asText() + " "
                        + entry.get("action").asText() + " " + entry.get("kind").asText())
                .containsExactly(
                        "shell:" + System.getProperty("user.name") + " revoked token",
                        "token:admin created token",
                        "token:analyst deleted rule",
                        "token:analyst created rule",
                        "token:operator deleted zone",
                        "oidc:olga acknowledged alert",
                        "token:operator changed zone",
                        "token:operator created zone");
        assertThat(entries.at("/5/detail/comment").asText()).isEqualTo("Seen.");
    }

    private static JWTClaimsSet.Builder claims() {
        return new JWTClaimsSet.Builder()
                .issuer(issuer)
                .audience("pelorus")
                .subject("42")
                .claim("preferred_username", "olga")
                .claim("realm_access", Map.of("roles", List.of("offline_access", "operator")))
                .expirationTime(inHours(1));
    }

    private static Date inHours(int hours) {
        return Date.from(Instant.now().plus(Duration.ofHours(hours)));
    }

    private static String jwt(RSAKey signer, UnaryOperator<JWTClaimsSet.Builder> change) throws Exception {
        SignedJWT token = new SignedJWT(
                new JWSHeader.Builder(JWSAlgorithm.RS256).keyID("one").build(),
                change.apply(claims()).build());
        token.sign(new RSASSASigner(signer));
        return token.serialize();
    }

    @Test
    void onlyASoundTokenOfTheProviderCounts() throws Exception {
        assertThat(json(send(jwt(key, claims -> claims), "GET", "/api/session", ""))
                        .get("roles"))
                .hasToString("[\"viewer\",\"operator\"]");
        problem(send(jwt(key, claims -> claims.claim("realm_access", null)), "GET", "/api/vessels", ""), 403);
        Map<String, String> unsound = Map.of(
                "another key", jwt(new RSAKeyGenerator(2048).generate(), claims -> claims),
                "no signature", new PlainJWT(claims().build()).serialize(),
                "another issuer", jwt(key, claims -> claims.issuer("https://login.example.org")),
                "another audience", jwt(key, claims -> claims.audience("mail")),
                "no audience", jwt(key, claims -> claims.audience((String) null)),
                "expired", jwt(key, claims -> claims.expirationTime(inHours(-1))),
                "no end", jwt(key, claims -> claims.expirationTime(null)),
                "not yet", jwt(key, claims -> claims.notBeforeTime(inHours(1))),
                "no JWT", "a.b.c");
        for (var token : unsound.entrySet()) {
            assertThat(send(token.getValue(), "GET", "/api/vessels", "").statusCode())
                    .as(token.getKey())
                    .isEqualTo(401);
        }
    }

    @Test
    void theCookieServesOnlyTheServicesOwnPages() throws Exception {
        String cookie = send(TOKENS.get("admin"), "POST", "/api/session", "")
                .headers()
                .firstValue("Set-Cookie")
                .orElseThrow();
        assertThat(cookie).contains("HttpOnly", "SameSite=Strict");
        json(own.api.get(
                "/api/tokens",
                "Cookie",
                cookie.split(";")[0],
                "Origin",
                own.api.address().toString()));
        problem(own.api.get("/api/tokens", "Cookie", cookie.split(";")[0], "Origin", "http://127.0.0.1:1"), 403);
    }

    @Test
    void onAnotherAddressItDoesNotStartWithoutAToken() {
        assertThatThrownBy(() -> Service.start(
                        ParsedSettings.of(OwnService.environment("closed"), "--host", "0.0.0.0"), directory -> {}))
                .hasMessageContaining("needs authentication")
                .hasMessageContaining("token create");
    }
}
