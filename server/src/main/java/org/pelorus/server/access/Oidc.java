package org.pelorus.server.access;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Collection;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An OpenID Connect provider whose bearer tokens count.
 *
 * @param rolesClaim a claim's name, or a path with dots
 * @param keys the address of its key set; null to ask the provider
 */
public record Oidc(
        String issuer,
        String audience,
        String rolesClaim,
        @Nullable String keys) {
    private static final Duration PATIENCE = Duration.ofSeconds(10);

    /** Refuses wrong ones with an {@link IllegalArgumentException}. */
    public Oidc {
        requireProtected(issuer, "--oidc-issuer");
        if (keys != null) {
            requireProtected(keys, "--oidc-keys");
        }
        if (audience.isBlank()) {
            throw new IllegalArgumentException(
                    "--oidc-issuer needs --oidc-audience, or tokens for any other service would count.");
        }
    }

    private static void requireProtected(String url, String what) {
        if (!url.matches(
                "https://[\\w.:\\[\\]-]+(/[\\w.~%/?=&:-]*)?|http://(localhost|127\\.0\\.0\\.1|\\[::1])(:\\d+)?(/[\\w.~%/-]*)?")) {
            throw new IllegalArgumentException(what + " must be an https address, or an http one on loopback.");
        }
    }

    /** The address of the key set, by OpenID Connect Discovery where none is given. */
    public String findKeys() throws IOException, InterruptedException {
        if (keys != null) {
            return keys;
        }
        URI document = URI.create(issuer.replaceFirst("/$", "") + "/.well-known/openid-configuration");
        HttpResponse<String> answer = HttpClient.newBuilder()
                .version(HttpClient.Version.HTTP_1_1)
                .connectTimeout(PATIENCE)
                .build()
                .send(HttpRequest.newBuilder(document).timeout(PATIENCE).build(), HttpResponse.BodyHandlers.ofString());
        if (answer.statusCode() != 200) {
            throw new IOException(document + " answers with the status " + answer.statusCode());
        }
        String found =
                new ObjectMapper().readTree(answer.body()).path("jwks_uri").asText();
        requireProtected(found, "Its jwks_uri");
        return found;
    }

    /** Those that the claims name. Any others are passed over. */
    public Set<Role> roles(Map<String, Object> claims) {
        Object found = claims.get(rolesClaim);
        if (found == null) {
            found = claims;
            for (String step : rolesClaim.split("\\.", -1)) {
                found = found instanceof Map<?, ?> members ? members.get(step) : null;
            }
        }
        Stream<?> labels = found instanceof Collection<?> list
                ? list.stream()
                : Stream.of(String.valueOf(found).split(" ", -1));
        return labels.flatMap(label -> Role.find(String.valueOf(label)).stream())
                .collect(Collectors.toSet());
    }
}
