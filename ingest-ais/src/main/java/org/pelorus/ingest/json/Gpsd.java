package org.pelorus.ingest.json;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.DateTimeException;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.pelorus.ingest.message.MessageMeaning;

/** gpsd's AIS objects, scaled or not, which AIS-catcher also writes. gpsd gives them no time. */
final class Gpsd implements Dialect {
    private static final int AIRCRAFT = 9;
    private static final int LONG_RANGE = 27;

    @Override
    public boolean speaks(JsonNode record) {
        return record.path("class").asText().equals("AIS")
                && record.path("type").asInt() > 0;
    }

    @Override
    public JsonNode plain(ObjectNode record) {
        int type = record.remove("type").asInt();
        // Its "timestamp" is what a base station announces, not when it was heard.
        record.put("messageType", type).remove("timestamp");
        if (record.path("speed").asText().equals("fast")) {
            record.put("speed", type == AIRCRAFT ? 1022 : 102.2);
        }
        if (!record.path("scaled").asBoolean(true)) {
            boolean coarse = type == LONG_RANGE;
            Dialect.scale(record, "lon", coarse ? 600 : MessageMeaning.UNITS_PER_DEGREE);
            Dialect.scale(record, "lat", coarse ? 600 : MessageMeaning.UNITS_PER_DEGREE);
            Dialect.scale(record, "speed", coarse || type == AIRCRAFT ? 1 : 10);
            Dialect.scale(record, "course", coarse ? 1 : 10);
            Dialect.scale(record, "draught", 10);
        }
        return record;
    }

    /** The time that a base station announces, or null. */
    static @Nullable Instant announcedTime(JsonNode record) {
        try {
            return record.path("type").asInt() == 4
                    ? Instant.parse(record.path("timestamp").asText())
                    : null;
        } catch (DateTimeException notAvailable) {
            return null;
        }
    }
}
