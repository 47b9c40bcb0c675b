package org.pelorus.ingest.report;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.io.SerializedString;
import java.io.IOException;
import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The members of a report's JSON object. What is absent has no member. */
public final class ReportJson {
    private static final SerializedString MMSI = new SerializedString("mmsi");
    private static final SerializedString TIME = new SerializedString("time");
    private static final SerializedString KIND = new SerializedString("kind");
    private static final SerializedString LON = new SerializedString("lon");
    private static final SerializedString LAT = new SerializedString("lat");
    private static final SerializedString SPEED = new SerializedString("speed");
    private static final SerializedString COURSE = new SerializedString("course");
    private static final SerializedString HEADING = new SerializedString("heading");
    private static final SerializedString STATUS = new SerializedString("status");
    private static final SerializedString SECOND = new SerializedString("second");
    private static final SerializedString ALTITUDE = new SerializedString("altitude");

    private static final int DECIMALS = 7;

    private record Written(Instant time, SerializedString text) {}

    /** By their second. Reports in a row have few times between them, and formatting one is dear. A race only does it twice. */
    private static final @Nullable Written[] RECENT = new Written[64];

    private ReportJson() {}

    private static SerializedString text(Instant time) {
        int slot = Math.floorMod(time.getEpochSecond(), RECENT.length);
        Written known = RECENT[slot];
        if (known == null || !known.time.equals(time)) {
            known = new Written(time, new SerializedString(time.toString()));
            RECENT[slot] = known;
        }
        return known.text;
    }

    public static void writeMembers(Report report, JsonGenerator json) throws IOException {
        json.writeFieldName(MMSI);
        json.writeString(Mmsi.format(report.mmsi()));
        if (report.time() != null) {
            json.writeFieldName(TIME);
            json.writeString(text(report.time()));
        }
        json.writeFieldName(KIND);
        json.writeString(report.kind().label());
        Fix fix = report.fix();
        if (fix != null) {
            write(json, LON, fix.lon());
            write(json, LAT, fix.lat());
            write(json, SPEED, fix.speedKnots());
            write(json, COURSE, fix.courseDegrees());
            write(json, HEADING, fix.headingDegrees());
            write(json, STATUS, fix.status());
            write(json, SECOND, fix.second());
            write(json, ALTITUDE, fix.altitudeMetres());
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

    private static void write(JsonGenerator json, SerializedString name, @Nullable Double value) throws IOException {
        if (value != null) {
            json.writeFieldName(name);
            writeDecimal(value, json);
        }
    }

    /** A fix's numbers have at most seven decimals, which are much quicker to write than a double's shortest form. */
    private static void writeDecimal(double value, JsonGenerator json) throws IOException {
        long digits = Math.round(Math.abs(value) * Fix.COORDINATE_SCALE);
        if (Math.abs(value) >= 1e7 || digits / Fix.COORDINATE_SCALE != Math.abs(value)) {
            json.writeNumber(value);
            return;
        }
        int decimals = DECIMALS;
        for (; decimals > 1 && digits % 10 == 0; decimals--) {
            digits /= 10;
        }
        char[] text = new char[2 * DECIMALS + 2];
        int start = text.length;
        for (int place = -decimals; digits > 0 || place <= 0; place++) {
            if (place == 0) {
                text[--start] = '.';
            }
            text[--start] = (char) ('0' + digits % 10);
            digits /= 10;
        }
        if (value < 0) {
            text[--start] = '-';
        }
        json.writeNumber(text, start, text.length - start);
    }

    private static void write(JsonGenerator json, SerializedString name, @Nullable Integer value) throws IOException {
        if (value != null) {
            json.writeFieldName(name);
            json.writeNumber(value);
        }
    }
}
