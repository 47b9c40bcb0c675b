package org.pelorus.ingest.json;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.Locale;
import java.util.Set;
import org.pelorus.ingest.format.Reading;
import org.pelorus.ingest.report.BadLine;
import org.pelorus.ingest.report.Reason;
import org.pelorus.ingest.text.Line;
import org.pelorus.ingest.text.UnreadableInput;

/**
 * Finds the records in JSON, one at a time: objects in a row, in arrays, or in a wrapper such as a FeatureCollection.
 */
final class JsonRecords {
    static final int DEEPEST_NESTING = 64;

    /** An array under one of these names holds records. They inherit what their wrapper has said of a vessel. */
    private static final Set<String> LISTS = Set.of(
            "features",
            "msgs",
            "messages",
            "data",
            "items",
            "results",
            "records",
            "rows",
            "vessels",
            "ships",
            "positions",
            "track",
            "reports",
            "nodes");

    private static final ObjectMapper JSON = new ObjectMapper(JsonFactory.builder()
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxNestingDepth(DEEPEST_NESTING)
                    .build())
            .enable(
                    JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS,
                    JsonReadFeature.ALLOW_TRAILING_COMMA,
                    JsonReadFeature.ALLOW_UNESCAPED_CONTROL_CHARS)
            .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
            .build());

    private final Reading reading;
    private final JsonMeaning meaning;

    JsonRecords(Reading reading) throws UnreadableInput {
        this.reading = reading;
        this.meaning = new JsonMeaning(reading);
    }

    void read(JsonText text) throws IOException {
        try (JsonParser json = JSON.createParser(text)) {
            while (json.nextToken() != null) {
                readValue(json, text, JSON.createObjectNode());
            }
        }
    }

    void finish() throws IOException {
        meaning.finish();
    }

    private void readValue(JsonParser json, JsonText text, ObjectNode inherited) throws IOException {
        if (json.currentToken() == JsonToken.START_ARRAY) {
            while (json.nextToken() != JsonToken.END_ARRAY) {
                readValue(json, text, inherited);
            }
        } else if (json.currentToken() == JsonToken.START_OBJECT) {
            readObject(json, text, inherited);
        } else if (json.currentToken() == JsonToken.VALUE_STRING) {
            meaning.readSentence(json.getText(), text.line().number());
        } else {
            reading.reject(
                    new Line(text.line().number(), json.getText(), false),
                    new BadLine(Reason.NOT_AIS, "a record must be an object"));
        }
        text.recordEnded();
    }

    private void readObject(JsonParser json, JsonText text, ObjectNode inherited) throws IOException {
        long line = text.line().number();
        ObjectNode object = inherited.deepCopy();
        boolean isWrapper = false;
        for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) {
            if (json.nextToken() == JsonToken.START_ARRAY && LISTS.contains(name.toLowerCase(Locale.ROOT))) {
                isWrapper = true;
                readValue(json, text, meaning.namesAVessel(object) ? object : inherited);
            } else {
                object.set(name, requireNonNullElse(json.<JsonNode>readValueAsTree(), NullNode.getInstance()));
            }
        }
        if (!isWrapper) {
            readRecord(object, line);
        }
    }

    /** A list that lies deeper than its wrapper's own members, as in a GraphQL answer, is found here. */
    private void readRecord(ObjectNode object, long line) throws IOException {
        JsonNode deeper = object.path("data").findPath("nodes");
        if (deeper.isArray()) {
            for (JsonNode node : deeper) {
                readRecord(node instanceof ObjectNode record ? record : JSON.createObjectNode(), line);
            }
            return;
        }
        try {
            meaning.read(object, line);
        } catch (BadLine fault) {
            reading.reject(new Line(line, object.toString(), false), fault);
        }
    }
}
