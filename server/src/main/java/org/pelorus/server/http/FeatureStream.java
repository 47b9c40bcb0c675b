package org.pelorus.server.http;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.Map;

/** Writes a GeoJSON collection as its features come. */
final class FeatureStream {
    private static final ObjectMapper JSON = new ObjectMapper();

    private final JsonGenerator json;

    FeatureStream(Exchange exchange) throws IOException {
        json = JSON.createGenerator(exchange.respond(Exchange.GEOJSON));
        json.writeStartObject();
        json.writeStringField("type", "FeatureCollection");
        json.writeArrayFieldStart("features");
    }

    void add(String feature) throws IOException {
        json.writeRawValue(feature);
    }

    /** Ends it, with further members. */
    void finish(Map<String, ?> members) throws IOException {
        json.writeEndArray();
        for (Map.Entry<String, ?> member : members.entrySet()) {
            json.writeObjectField(member.getKey(), member.getValue());
        }
        json.writeEndObject();
        json.close();
    }
}
