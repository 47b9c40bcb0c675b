package org.pelorus.ingest.json;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Locale;
import org.pelorus.ingest.text.Numbers;

/** A source whose JSON needs more than its names to be understood. */
interface Dialect {
    boolean speaks(JsonNode record);

    /** The record under the usual names and in the usual units. It may change the one that it is given. */
    JsonNode plain(ObjectNode record);

    /** Divides a member that is a number, also one in quotes. */
    static void scale(ObjectNode record, String name, double divisor) {
        double value = Numbers.decimal(record.path(name).asText().strip());
        if (!Double.isNaN(value)) {
            record.put(name, value / divisor);
        }
    }

    /** As the column of the ETA takes it. */
    static String eta(int month, int day, int hour, int minute) {
        return String.format(Locale.ROOT, "%02d-%02dT%02d:%02dZ", month, day, hour, minute);
    }
}
