package org.pelorus.federation.remote;

import java.net.URI;
import java.net.URISyntaxException;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** An HTTP address in the form in which two are compared. */
public record Address(
        String scheme,
        String host,
        int port,
        String path,
        @Nullable String query) {
    /** What some servers read as a step upwards, or as a slash, after the comparison. */
    private static final Pattern DISGUISED = Pattern.compile("(?i)%2e|%2f|%5c|%25|/\\.\\.?(;|/|$)");

    /** Refuses any other with an {@link IllegalArgumentException}, which does not repeat it. */
    public static Address of(String url) {
        URI parsed;
        try {
            parsed = new URI(url).normalize();
        } catch (URISyntaxException e) {
            throw new IllegalArgumentException("it is not a URL", e);
        }
        String scheme = String.valueOf(parsed.getScheme()).toLowerCase(Locale.ROOT);
        if (!scheme.matches("https?") || parsed.getHost() == null || parsed.getPort() > 0xFFFF) {
            throw new IllegalArgumentException("it is not an http or https URL with a host");
        }
        if (parsed.getRawUserInfo() != null) {
            throw new IllegalArgumentException(
                    "credentials belong in the endpoint's user and password, not in its URL");
        }
        if (DISGUISED.matcher(parsed.getRawPath()).find()) {
            throw new IllegalArgumentException("its path has dots or slashes in disguise");
        }
        return new Address(
                scheme,
                parsed.getHost().toLowerCase(Locale.ROOT),
                parsed.getPort() < 0 ? usualPort(scheme) : parsed.getPort(),
                parsed.getRawPath().isEmpty() ? "/" : parsed.getRawPath(),
                parsed.getRawQuery());
    }

    private static int usualPort(String scheme) {
        return scheme.equals("https") ? 443 : 80;
    }

    boolean hasOriginOf(Address other) {
        return scheme.equals(other.scheme) && host.equals(other.host) && port == other.port;
    }

    /** By whole segments. A prefix with a query covers only that query. */
    public boolean isPrefixOf(Address other) {
        return hasOriginOf(other)
                && (other.path + "/").startsWith(path.endsWith("/") ? path : path + "/")
                && (query == null || query.equals(other.query));
    }

    URI uri() {
        return URI.create(this + (query == null ? "" : "?" + query));
    }

    /** Without its query, which may hold a key. */
    @Override
    public String toString() {
        return scheme + "://" + host + (port == usualPort(scheme) ? "" : ":" + port) + path;
    }
}
