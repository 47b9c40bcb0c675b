package org.pelorus.server.http;

import static java.util.Objects.requireNonNullElse;

import io.micronaut.http.HttpHeaders;
import io.micronaut.http.HttpMethod;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpStatus;
import java.util.List;
import java.util.regex.Pattern;

/** Keeps other sites' pages from using a browser that can reach this service. */
final class ForeignPages {
    private static final Pattern LOOPBACK = Pattern.compile("(?i)(localhost|127(\\.\\d{1,3}){3}|\\[::1])(:\\d+)?");

    private ForeignPages() {}

    static void refuse(HttpRequest<?> request, boolean hasLogin) throws Problem {
        HttpHeaders headers = request.getHeaders();
        String host = requireNonNullElse(headers.get(HttpHeaders.HOST), "localhost");
        // A site can point its own name at 127.0.0.1. With a login that gains it nothing, since it has no cookie.
        if (!hasLogin && !LOOPBACK.matcher(host).matches()) {
            throw new Problem(
                    HttpStatus.FORBIDDEN,
                    "Without a login, Pelorus answers only to localhost and 127.0.0.1. Behind a proxy, start it with --auth.");
        }
        String origin = headers.get(HttpHeaders.ORIGIN);
        String site = headers.get("Sec-Fetch-Site");
        // The browser's own verdict holds also where a proxy has changed the Host.
        boolean foreign = site == null
                ? origin != null && !origin.replaceFirst("^https?://", "").equalsIgnoreCase(host)
                : !List.of("same-origin", "none").contains(site);
        boolean linkToAPage = request.getMethod() == HttpMethod.GET
                && "document".equals(headers.get("Sec-Fetch-Dest"))
                && List.of("/", "/docs").contains(request.getPath());
        if (foreign && !linkToAPage) {
            throw new Problem(HttpStatus.FORBIDDEN, "Pelorus takes no requests from other sites' pages.");
        }
    }
}
