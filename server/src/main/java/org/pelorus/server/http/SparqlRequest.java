package org.pelorus.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.micronaut.http.HttpHeaders;
import io.micronaut.http.HttpStatus;
import io.micronaut.http.MediaType;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** A query operation of the SPARQL 1.1 Protocol, in any of its three forms. */
record SparqlRequest(String query, UrlParameters parameters) {
    static final int LONGEST_BODY = 4 << 20;

    private static final String DIRECT = "application/sparql-query";

    /** Null for a GET without a query, which asks for the service description. */
    static @Nullable SparqlRequest ofGet(Exchange exchange) throws Problem {
        UrlParameters parameters = exchange.parameters();
        return parameters.all("query").isEmpty() && parameters.all("update").isEmpty() ? null : of(parameters);
    }

    static SparqlRequest ofPost(Exchange exchange) throws Problem, IOException {
        String contentType = exchange.header(HttpHeaders.CONTENT_TYPE).toLowerCase(Locale.ROOT);
        String mediaType = contentType.split(";", -1)[0].strip();
        if (mediaType.equals("application/sparql-update")) {
            throw readOnly();
        }
        boolean isUtf8 = !contentType.contains("charset") || contentType.contains("utf-8");
        if (!isUtf8 || !(mediaType.equals(DIRECT) || mediaType.equals(MediaType.APPLICATION_FORM_URLENCODED))) {
            throw new Problem(
                    HttpStatus.UNSUPPORTED_MEDIA_TYPE,
                    "Send the query in UTF-8, as " + DIRECT + " or as the field query of a form.");
        }
        UrlParameters parameters = exchange.parameters();
        if (!mediaType.equals(DIRECT)) {
            return of(parameters.add(text(exchange)));
        }
        if (!parameters.all("query").isEmpty()) {
            throw Problem.badRequest("There is a query in the body and another in the URL.");
        }
        return new SparqlRequest(text(exchange), parameters);
    }

    private static SparqlRequest of(UrlParameters parameters) throws Problem {
        if (!parameters.all("update").isEmpty()) {
            throw readOnly();
        }
        String query = parameters.one("query");
        if (query == null) {
            throw Problem.badRequest(
                    "The form has no field query. To send the bare query, give the Content-Type " + DIRECT + ".");
        }
        return new SparqlRequest(query, parameters);
    }

    private static Problem readOnly() {
        return Problem.badRequest("This endpoint answers queries; the virtual graph is read-only.");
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
