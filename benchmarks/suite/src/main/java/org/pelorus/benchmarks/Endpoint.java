package org.pelorus.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.URI;

/** A server on loopback. It is asked by blocking calls on kept connections, which takes least from the cores that both share. */
record Endpoint(URI address) {
    static final String PREFIXES = """
            BASE <https://w3id.org/pelorus/id/>
            PREFIX pel: <https://w3id.org/pelorus/ontology#>
            PREFIX geo: <http://www.opengis.net/ont/geosparql#>
            PREFIX geof: <http://www.opengis.net/def/function/geosparql/>
            PREFIX uom: <http://www.opengis.net/def/uom/OGC/1.0/>
            PREFIX spatial: <http://jena.apache.org/spatial#>
            PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>
            """;
    private static final String RESULTS = "application/sparql-results+json";

    static {
        System.setProperty("http.maxConnections", "100");
    }

    InputStream get(String path) throws IOException {
        return body(open(path));
    }

    InputStream query(String sparql, String mediaType) throws IOException {
        HttpURLConnection connection = open("/sparql");
        connection.setRequestProperty("Content-Type", "application/sparql-query");
        connection.setRequestProperty("Accept", mediaType);
        connection.setDoOutput(true);
        try (OutputStream out = connection.getOutputStream()) {
            out.write((sparql.startsWith("# dialect") ? sparql : PREFIXES + sparql).getBytes(UTF_8));
        }
        return body(connection);
    }

    Answer answer(String sparql) throws IOException {
        try (InputStream json = query(sparql, RESULTS)) {
            return Answer.ofResults(new ObjectMapper().readTree(json));
        }
    }

    /** Up to the last byte, without parsing it. */
    void ask(String sparql) throws IOException {
        drain(query(sparql, RESULTS));
    }

    /** Gives its length. */
    static long drain(InputStream body) throws IOException {
        try (body) {
            return body.transferTo(OutputStream.nullOutputStream());
        }
    }

    /** The value of a metric that has no labels. */
    double metric(String name) throws IOException {
        try (InputStream text = get("/metrics")) {
            return new String(text.readAllBytes(), UTF_8)
                    .lines()
                    .filter(line -> line.startsWith(name + " "))
                    .mapToDouble(line -> Double.parseDouble(line.substring(name.length())))
                    .findFirst()
                    .orElseThrow();
        }
    }

    private HttpURLConnection open(String path) throws IOException {
        return (HttpURLConnection) address.resolve(path).toURL().openConnection();
    }

    private static InputStream body(HttpURLConnection connection) throws IOException {
        if (connection.getResponseCode() != HttpURLConnection.HTTP_OK) {
            InputStream reason = requireNonNullElse(connection.getErrorStream(), InputStream.nullInputStream());
            throw new IOException(connection.getURL() + " answered " + connection.getResponseCode() + ": "
                    + new String(reason.readAllBytes(), UTF_8));
        }
        return connection.getInputStream();
    }
}
