package org.pelorus.server.access;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * Who may use the service, and how they reach it.
 *
 * @param login whether requests need a token
 * @param oidc null where only Pelorus's own tokens count
 * @param tls null for plain HTTP
 */
public record AccessSettings(
        boolean login, @Nullable Oidc oidc, @Nullable Tls tls) {
    public static final AccessSettings OPEN = new AccessSettings(false, null, null);

    /** Files in PEM. */
    public record Tls(Path certificate, Path key) {}
}
