package org.pelorus.ingest.report;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The members of a report's JSON object. What is absent has no member. */
public final class ReportJson {
    private ReportJson() {}

    public static void writeMembers(Report report, JsonGenerator json) throws IOException {
        json.writeStringField("mmsi", Mmsi.format(report.mmsi()));
        if (report.time() != null) {
            json.writeStringField("time", report.time().toString());
        }
        json.writeStringField("kind", report.kind().label());
        Fix fix = report.fix();
        if (fix != null) {
            json.writeNumberField("lon", fix.lon());
            json.writeNumberField("lat", fix.lat());
            write(json, "speed", fix.speedKnots());
            write(json, "course", fix.courseDegrees());
            write(json, "heading", fix.headingDegrees());
            write(json, "status", fix.status());
            write(json, "second", fix.second());
            write(json, "altitude", fix.altitudeMetres());
        }
        writeMembers(report.particulars(), json);
        if (report.simulated()) {
            json.writeBooleanField("simulated", true);
        }
    }

    public static void writeMembers(Map<Particular, String> particulars, JsonGenerator json) throws IOException {
        for (Map.Entry<Particular, String> item : particulars.entrySet()) {
            json.writeFieldName(item.getKey().key());
            if (item.getKey().isNumeric()) {
                json.writeNumber(item.getValue());
            } else {
                json.writeString(item.getValue());
            }
        }
    }

    private static void write(JsonGenerator json, String name, @Nullable Double value) throws IOException {
        if (value != null) {
            json.writeNumberField(name, value);
        }
    }

    private static void write(JsonGenerator json, String name, @Nullable Integer value) throws IOException {
        if (value != null) {
            json.writeNumberField(name, value);
        }
    }
}
