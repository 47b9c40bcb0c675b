package org.pelorus.ingest.report;

import java.util.regex.Pattern;

/** One item of a station's static and voyage data. Values are text; those of numeric items are plain decimals. */
public enum Particular {
    NAME(1, "name", false),
    CALL_SIGN(2, "callSign", false),
    IMO(3, "imo", false),
    SHIP_TYPE(4, "shipType", true),
    LENGTH(5, "length", true),
    BEAM(6, "beam", true),
    /** Metres from the antenna, which is the reported position, to the bow. */
    TO_BOW(7, "toBow", true),
    TO_PORT(8, "toPort", true),
    DRAUGHT(9, "draught", true),
    DESTINATION(10, "destination", false),
    /** Such as {@code 05-15T14:00Z}, or the date alone: AIS sends no year. */
    ETA(11, "eta", false),
    AID_TYPE(12, "aidType", true);

    private static final Pattern DECIMAL = Pattern.compile("(?:0|[1-9]\\d{0,4})(?:\\.\\d\\d?)?");
    private static final Pattern CODE = Pattern.compile("[1-9]\\d{0,2}");

    private final int code;
    private final String key;
    private final boolean numeric;

    Particular(int code, String key, boolean numeric) {
        this.code = code;
        this.key = key;
        this.numeric = numeric;
    }

    /** Its byte in a Kafka record. */
    public int code() {
        return code;
    }

    /** Its name in JSON and in the database. */
    public String key() {
        return key;
    }

    public boolean isNumeric() {
        return numeric;
    }

    /** Whether the text has the form of a value of this item. */
    public boolean admits(String value) {
        if (numeric) {
            return (this == SHIP_TYPE || this == AID_TYPE ? CODE : DECIMAL)
                    .matcher(value)
                    .matches();
        }
        return value.length() <= 2 * Particulars.LONGEST_TEXT
                && value.codePoints().allMatch(Particulars::isPrintable);
    }
}
