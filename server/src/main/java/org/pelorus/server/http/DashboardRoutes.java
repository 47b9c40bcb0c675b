package org.pelorus.server.http;

import static java.util.Objects.requireNonNull;

import io.micronaut.http.HttpHeaders;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.HttpStatus;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.Produces;
import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.pelorus.server.service.Service;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;

/** The browser application's files, and the description of the routes. */
@Controller
@Produces(MediaType.ALL)
class DashboardRoutes {
    static final String OPENAPI = "application/vnd.oai.openapi+json;version=3.0";

    private static final Pattern ASSET = Pattern.compile("\\w[\\w.-]*\\.(\\w+)");
    private static final Map<String, String> MEDIA_TYPES = Map.of(
            "js",
            "text/javascript",
            "css",
            "text/css",
            "json",
            MediaType.APPLICATION_JSON,
            "svg",
            "image/svg+xml",
            "woff2",
            "font/woff2");

    private final String policy;

    DashboardRoutes(Service service) {
        this.policy = "default-src 'none'; script-src 'self'; style-src 'self'; font-src 'self'; connect-src 'self'; "
                + "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; img-src 'self' data:"
                + service.settings().tiles().stream()
                        .map(tiles -> " " + tiles.origin())
                        .collect(Collectors.joining());
    }

    @Get
    @Open
    CompletableFuture<HttpResponse<?>> dashboard(HttpRequest<?> request) {
        return Exchange.handle(request, exchange -> page("index.html", exchange));
    }

    @Get("/docs")
    @Open
    CompletableFuture<HttpResponse<?>> docs(HttpRequest<?> request) {
        return Exchange.handle(request, exchange -> page("docs.html", exchange));
    }

    @Get("/assets/{file}")
    @Open
    CompletableFuture<HttpResponse<?>> asset(HttpRequest<?> request, String file) {
        return Exchange.handle(request, exchange -> {
            Matcher name = ASSET.matcher(file);
            String mediaType = name.matches() ? MEDIA_TYPES.get(name.group(1)) : null;
            if (mediaType == null) {
                throw unknown("assets/" + file);
            }
            exchange.respondWhole(mediaType, read("assets/" + file));
            // Its name has a digest of its content.
            exchange.addHeader(HttpHeaders.CACHE_CONTROL, "public, max-age=31536000, immutable");
        });
    }

    @Get("/openapi.json")
    @Open
    CompletableFuture<HttpResponse<?>> openApi(HttpRequest<?> request) {
        return Exchange.handle(request, exchange -> {
            LoaderOptions ourOwnFile = new LoaderOptions();
            ourOwnFile.setMaxAliasesForCollections(Integer.MAX_VALUE);
            try (InputStream yaml = requireNonNull(DashboardRoutes.class.getResourceAsStream("openapi.yaml"))) {
                exchange.respondWhole(OPENAPI, Json.bytes(new Yaml(ourOwnFile).load(yaml)));
            }
        });
    }

    private void page(String file, Exchange exchange) throws IOException, Problem {
        exchange.respondWhole(MediaType.TEXT_HTML, read(file));
        exchange.addHeader(HttpHeaders.CACHE_CONTROL, "no-cache");
        exchange.addHeader("Content-Security-Policy", policy);
    }

    private static byte[] read(String file) throws IOException, Problem {
        try (InputStream content = DashboardRoutes.class.getResourceAsStream("/org/pelorus/dashboard/" + file)) {
            if (content == null) {
                throw unknown(file);
            }
            return content.readAllBytes();
        }
    }

    private static Problem unknown(String file) {
        return new Problem(HttpStatus.NOT_FOUND, "There is nothing at /" + file + ".");
    }
}
