package org.pelorus.ingest.json;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;

/** aisstream.io. The position under MetaData is the last that the service knew, not this message's, and is not read. */
final class Aisstream implements Dialect {
    private static final int AID_TO_NAVIGATION = 21;

    @Override
    public boolean speaks(JsonNode record) {
        return record.path("Message").path(record.path("MessageType").asText()).isObject();
    }

    @Override
    public JsonNode plain(ObjectNode record) {
        ObjectNode message =
                (ObjectNode) record.get("Message").get(record.get("MessageType").asText());
        // Of a type 24 only one part is meant.
        message.properties().removeIf(part -> !part.getValue().path("Valid").asBoolean(true));
        message.put("second", message.path("Timestamp").asText()).remove(List.of("Timestamp", "UtcSecond"));
        message.put("time", record.at("/MetaData/time_utc").asText());
        message.put(
                "mmsi",
                message.path("UserID").asText(record.at("/MetaData/MMSI").asText()));
        if (message.has("Type")) {
            message.set(
                    message.path("MessageID").asInt() == AID_TO_NAVIGATION ? "aidType" : "shipType",
                    message.remove("Type"));
        }
        if (message.has("Name")) {
            message.put(
                    "Name",
                    message.get("Name").asText() + message.path("NameExtension").asText());
        } else if (message.has("Latitude")) {
            message.put("Name", record.at("/MetaData/ShipName").asText());
        }
        JsonNode eta = message.remove("Eta");
        if (eta != null) {
            message.put(
                    "eta",
                    Dialect.eta(
                            eta.path("Month").asInt(),
                            eta.path("Day").asInt(),
                            eta.path("Hour").asInt(),
                            eta.path("Minute").asInt()));
        }
        return message;
    }
}
