package org.pelorus.ingest.json;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;

/** Norway's BarentsWatch and Finland's Digitraffic. Both give the draught in decimetres; Digitraffic packs the ETA. */
final class NordicServices implements Dialect {
    @Override
    public boolean speaks(JsonNode record) {
        return record.has("draught")
                && (record.has("msgtime") || record.has("referencePointA") || record.has("posType"));
    }

    @Override
    public JsonNode plain(ObjectNode record) {
        Dialect.scale(record, "draught", 10);
        int bits = record.path("eta").asInt(-1);
        if (bits >= 0 && !record.has("msgtime")) {
            record.put("eta", Dialect.eta(bits >> 16 & 0xF, bits >> 11 & 0x1F, bits >> 6 & 0x1F, bits & 0x3F));
        }
        return record;
    }
}
