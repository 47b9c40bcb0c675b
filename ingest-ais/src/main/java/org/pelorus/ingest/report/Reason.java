package org.pelorus.ingest.report;

/** Why a line was rejected. Scripts rely on the labels. */
public enum Reason {
    BAD_CHECKSUM("bad-checksum"),
    BAD_SENTENCE("bad-sentence"),
    SHORT_MESSAGE("short-message"),
    MISSING_FRAGMENT("missing-fragment"),
    BAD_ROW("bad-row"),
    BAD_JSON("bad-json"),
    BAD_MMSI("bad-mmsi"),
    BAD_TIME("bad-time"),
    BAD_NUMBER("bad-number"),
    NO_POSITION("no-position"),
    POSITION_OUT_OF_RANGE("position-out-of-range"),
    TOO_LONG("too-long"),
    NOT_AIS("not-ais"),
    /** A Kafka record that could not be decoded or stored. */
    BAD_RECORD("bad-record");

    private final String label;

    Reason(String label) {
        this.label = label;
    }

    public String label() {
        return label;
    }
}
