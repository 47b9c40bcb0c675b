package org.pelorus.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Map;

/** Writes a GeoJSON collection as its features come. */
final class FeatureStream {
    private static final ObjectMapper JSON = new ObjectMapper();

    private final OutputStream out;
    private boolean empty = true;

    FeatureStream(Exchange exchange) throws IOException {
        out = exchange.respond(Exchange.GEOJSON);
        write("{\"type\":\"FeatureCollection\",\"features\":[");
    }

    void add(String feature) throws IOException {
        if (!empty) {
            out.write(',');
        }
        empty = false;
        write(feature);
    }

    /** Ends it, with further members. */
    void finish(Map<String, ?> members) throws IOException {
        write(members.isEmpty() ? "]}" : "]," + JSON.writeValueAsString(members).substring(1));
    }

    private void write(String json) throws IOException {
        out.write(json.getBytes(UTF_8));
    }
}
