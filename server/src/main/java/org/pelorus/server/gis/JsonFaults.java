package org.pelorus.server.gis;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonProcessingException;

/** Says where JSON goes wrong, without the parser's own names. */
public final class JsonFaults {
    private JsonFaults() {}

    public static String describe(JsonProcessingException fault) {
        JsonLocation at = fault.getLocation();
        String reason = String.valueOf(fault.getOriginalMessage()).replaceFirst("(?s)(:| \\(| \\[|`).*", "");
        return "it is not JSON%s (%s)"
                .formatted(at == null ? "" : " at line " + at.getLineNr() + ", column " + at.getColumnNr(), reason);
    }
}
