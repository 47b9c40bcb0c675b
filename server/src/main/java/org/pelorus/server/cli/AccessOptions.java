package org.pelorus.server.cli;

import static org.pelorus.server.cli.SettingSources.SETTING;

import java.io.IOException;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pelorus.server.access.AccessSettings;
import org.pelorus.server.access.Oidc;
import picocli.CommandLine.Option;

/** The settings of login and TLS. */
final class AccessOptions {
    @Option(
            names = "--auth",
            descriptionKey = SETTING,
            description = "Ask for a token also on loopback, as behind a proxy. On any other address it always does.")
    private boolean login;

    @Option(
            names = "--oidc-issuer",
            descriptionKey = SETTING,
            paramLabel = "URL",
            description = "An OpenID Connect provider whose bearer tokens count.")
    private @Nullable String issuer;

    @Option(
            names = "--oidc-audience",
            descriptionKey = SETTING,
            paramLabel = "NAME",
            description = "What such a token's aud must name.")
    private String audience = "";

    @Option(
            names = "--oidc-roles-claim",
            descriptionKey = SETTING,
            paramLabel = "CLAIM",
            description = "Where it has the roles, such as realm_access.roles. Default: roles.")
    private String rolesClaim = "roles";

    @Option(
            names = "--oidc-keys",
            descriptionKey = SETTING,
            paramLabel = "URL",
            description = "The provider's key set. Default: the one that it names.")
    private @Nullable String keys;

    @Option(
            names = "--tls-certificate",
            descriptionKey = SETTING,
            paramLabel = "FILE",
            description = "Serve HTTPS, with this chain in PEM.")
    private @Nullable Path certificate;

    @Option(
            names = "--tls-key",
            descriptionKey = SETTING,
            paramLabel = "FILE",
            description = "Its private key in PEM, not encrypted.")
    private @Nullable Path key;

    /** Refuses wrong ones with an {@link IllegalArgumentException}. */
    AccessSettings settings(String host) throws IOException {
        Oidc oidc = issuer == null ? null : new Oidc(issuer, audience, rolesClaim, keys);
        return new AccessSettings(login || oidc != null || !isLoopback(host), oidc, tls());
    }

    private AccessSettings.@Nullable Tls tls() throws IOException {
        if (certificate == null && key == null) {
            return null;
        }
        if (certificate == null || key == null) {
            throw new IllegalArgumentException("--tls-certificate and --tls-key go together.");
        }
        requirePem(certificate, "-----BEGIN CERTIFICATE-----", "certificate");
        requirePem(key, "-----BEGIN (RSA |EC )?PRIVATE KEY-----", "private key without a password");
        return new AccessSettings.Tls(certificate.toAbsolutePath(), key.toAbsolutePath());
    }

    private static void requirePem(Path file, String heading, String what) throws IOException {
        if (!Pattern.compile(heading).matcher(TextFiles.read(file, 1 << 20)).find()) {
            throw new IllegalArgumentException(file + " holds no " + what + " in PEM.");
        }
    }

    static boolean isLoopback(String host) {
        try {
            return Stream.of(InetAddress.getAllByName(host)).allMatch(InetAddress::isLoopbackAddress);
        } catch (UnknownHostException e) {
            return false;
        }
    }
}
