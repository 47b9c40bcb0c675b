package org.pelorus.server.http;

import static java.util.Objects.requireNonNullElse;

import com.nimbusds.jwt.JWT;
import com.nimbusds.jwt.JWTClaimsSet;
import io.micronaut.context.BeanProvider;
import io.micronaut.http.HttpHeaders;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpStatus;
import io.micronaut.http.cookie.Cookie;
import io.micronaut.security.token.jwt.validator.ReactiveJsonWebTokenValidator;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.sql.SQLException;
import java.text.ParseException;
import java.time.Duration;
import java.time.Instant;
import java.util.Date;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.pelorus.embedded.StartupException;
import org.pelorus.server.access.Caller;
import org.pelorus.server.access.Keyring;
import org.pelorus.server.access.Oidc;
import org.pelorus.server.service.Service;
import reactor.core.publisher.Mono;

/** Finds who makes a request: by a bearer token, or by the same in the dashboard's cookie. */
@Singleton
final class Logins {
    static final String COOKIE = "pelorus_token";

    private static final Duration PATIENCE = Duration.ofSeconds(10);
    private static final Pattern BEARER = Pattern.compile("(?i)Bearer +(\\S+)");

    private final Service service;
    private final BeanProvider<ReactiveJsonWebTokenValidator<JWT, HttpRequest<?>>> validator;

    Logins(Service service, BeanProvider<ReactiveJsonWebTokenValidator<JWT, HttpRequest<?>>> validator) {
        this.service = service;
        this.validator = validator;
    }

    /** Has Micronaut Security check signature, issuer, audience and times. The {@link Gate} decides what follows. */
    static Map<String, Object> properties(@Nullable Oidc oidc) {
        if (oidc == null) {
            return Map.of("micronaut.security.enabled", false);
        }
        String jwt = "micronaut.security.token.jwt.";
        try {
            return Map.of(
                    "micronaut.security.filter.enabled",
                    false,
                    jwt + "signatures.jwks.oidc.url",
                    oidc.findKeys(),
                    jwt + "claims-validators.issuer",
                    oidc.issuer(),
                    jwt + "claims-validators.audience",
                    oidc.audience(),
                    jwt + "claims-validators.not-before",
                    true);
        } catch (IOException | IllegalArgumentException | InterruptedException e) {
            throw new StartupException(
                    "The identity provider %s cannot be asked for its keys (%s); --oidc-keys can name them."
                            .formatted(oidc.issuer(), requireNonNullElse(e.getMessage(), "it does not answer")),
                    e);
        }
    }

    static Optional<String> tokenOf(HttpRequest<?> request) {
        Matcher bearer = BEARER.matcher(requireNonNullElse(request.getHeaders().get(HttpHeaders.AUTHORIZATION), ""));
        return bearer.matches()
                ? Optional.of(bearer.group(1))
                : request.getCookies().findCookie(COOKIE).map(Cookie::getValue);
    }

    Caller callerOf(HttpRequest<?> request) throws Problem, SQLException {
        return find(request)
                .orElseThrow(() -> new Problem(
                                HttpStatus.UNAUTHORIZED,
                                tokenOf(request).isPresent()
                                        ? "The token is not valid: it is unknown, revoked or expired."
                                        : "This needs a login. Send a token as Authorization: Bearer, or give the command --token.")
                        .withHeader(HttpHeaders.WWW_AUTHENTICATE, "Bearer realm=\"Pelorus\""));
    }

    Optional<Caller> find(HttpRequest<?> request) throws SQLException {
        if (!service.settings().access().login()) {
            return Optional.of(Caller.LOCAL);
        }
        String token = tokenOf(request).orElse("");
        if (Keyring.isOurs(token)) {
            return service.keyring().find(token);
        }
        Oidc oidc = service.settings().access().oidc();
        return oidc == null || token.isEmpty()
                ? Optional.empty()
                : Mono.from(validator.get().validate(token, request))
                        .timeout(PATIENCE, Mono.empty())
                        .blockOptional()
                        .flatMap(valid -> callerOf(valid, oidc));
    }

    /** A token without an end could never be withdrawn, and does not count. */
    private static Optional<Caller> callerOf(JWT token, Oidc oidc) {
        try {
            JWTClaimsSet claims = token.getJWTClaimsSet();
            String name =
                    "oidc:" + requireNonNullElse(claims.getStringClaim("preferred_username"), claims.getSubject());
            return Optional.ofNullable(claims.getExpirationTime())
                    .map(Date::toInstant)
                    .map(end -> new Caller(
                            name,
                            oidc.roles(claims.getClaims()),
                            () -> Instant.now().isBefore(end)));
        } catch (ParseException malformed) {
            return Optional.empty();
        }
    }
}
