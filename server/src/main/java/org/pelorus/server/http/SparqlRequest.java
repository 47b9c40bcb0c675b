package org.pelorus.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.micronaut.http.HttpHeaders;
import io.micronaut.http.HttpStatus;
import io.micronaut.http.MediaType;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.pelorus.server.service.Settings;

/** A query or an update of the SPARQL 1.1 Protocol, in any of its forms. */
record SparqlRequest(String text, boolean isUpdate, UrlParameters parameters) {
    static final int LONGEST_BODY = 4 << 20;

    private static final String QUERY = "application/sparql-query";
    private static final String UPDATE = "application/sparql-update";

    /** Null for a GET without a query, which asks for the service description. */
    static @Nullable SparqlRequest ofGet(Exchange exchange) throws Problem {
        UrlParameters parameters = exchange.parameters();
        if (!parameters.all("update").isEmpty()) {
            throw Problem.badRequest("An update is sent with POST.");
        }
        return parameters.all("query").isEmpty() ? null : of(parameters);
    }

    static SparqlRequest ofPost(Exchange exchange) throws Problem, IOException {
        String contentType = exchange.header(HttpHeaders.CONTENT_TYPE).toLowerCase(Locale.ROOT);
        String mediaType = contentType.split(";", -1)[0].strip();
        boolean isUtf8 = !contentType.contains("charset") || contentType.contains("utf-8");
        if (!isUtf8
                || !List.of(QUERY, UPDATE, MediaType.APPLICATION_FORM_URLENCODED)
                        .contains(mediaType)) {
            throw new Problem(
                    HttpStatus.UNSUPPORTED_MEDIA_TYPE,
                    "Send it in UTF-8: as %s, as %s, or as the field query or update of a form."
                            .formatted(QUERY, UPDATE));
        }
        UrlParameters parameters = exchange.parameters();
        if (mediaType.equals(MediaType.APPLICATION_FORM_URLENCODED)) {
            return of(parameters.add(text(exchange)));
        }
        if (!parameters.all("query").isEmpty() || !parameters.all("update").isEmpty()) {
            throw Problem.badRequest("There is a query in the body and another in the URL.");
        }
        return new SparqlRequest(text(exchange), mediaType.equals(UPDATE), parameters);
    }

    private static SparqlRequest of(UrlParameters parameters) throws Problem {
        String query = parameters.one("query");
        String update = parameters.one("update");
        if ((query == null) == (update == null)) {
            throw Problem.badRequest(
                    query != null
                            ? "The form has both a query and an update."
                            : "The form has no field query. To send the bare query, give the Content-Type " + QUERY
                                    + ".");
        }
        return new SparqlRequest(requireNonNullElse(query, update), update != null, parameters);
    }

    boolean infers() throws Problem {
        return parameters.one("infer") == null || parameters.flag("infer");
    }

    /** The service's own, or the shorter one that the request asks for. */
    Duration timeLimit(Settings settings) throws Problem {
        double longest = settings.queryTimeout().toMillis() / 1000.0;
        return Duration.ofMillis(Math.round(1000 * Math.min(longest, parameters.positiveNumber("timeout", longest))));
    }

    private static String text(Exchange exchange) throws IOException, Problem {
        try (InputStream body =
                exchange.requestBody(LONGEST_BODY, "A query may be at most " + (LONGEST_BODY >> 20) + " MiB long.")) {
            String text = UTF_8.newDecoder()
                    .decode(ByteBuffer.wrap(body.readAllBytes()))
                    .toString();
            return text.startsWith("\uFEFF") ? text.substring(1) : text;
        } catch (CharacterCodingException e) {
            throw Problem.badRequest("The query is not valid UTF-8.");
        }
    }
}
