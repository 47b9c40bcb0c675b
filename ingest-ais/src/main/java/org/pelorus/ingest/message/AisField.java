package org.pelorus.ingest.message;

/** The fields of the messages that Pelorus decodes. In lower case, their names are those of gpsd's JSON. */
public enum AisField {
    TYPE,
    REPEAT,
    MMSI,
    STATUS,
    TURN(Kind.SIGNED),
    SPEED,
    ACCURACY,
    LON(Kind.SIGNED),
    LAT(Kind.SIGNED),
    COURSE,
    HEADING,
    SECOND,
    MANEUVER,
    RAIM,
    RADIO,
    YEAR,
    MONTH,
    DAY,
    HOUR,
    MINUTE,
    EPFD,
    AIS_VERSION,
    IMO,
    CALLSIGN(Kind.TEXT),
    SHIPNAME(Kind.TEXT),
    SHIPTYPE,
    TO_BOW,
    TO_STERN,
    TO_PORT,
    TO_STARBOARD,
    DRAUGHT,
    DESTINATION(Kind.TEXT),
    DTE,
    ALT,
    REGIONAL,
    ASSIGNED,
    RESERVED,
    CS,
    DISPLAY,
    DSC,
    BAND,
    MSG22,
    AID_TYPE,
    NAME(Kind.TEXT),
    NAME_EXTENSION(Kind.TEXT),
    OFF_POSITION,
    VIRTUAL_AID,
    PARTNO,
    VENDORID(Kind.TEXT),
    MODEL,
    SERIAL,
    MOTHERSHIP_MMSI,
    GNSS,
    SPARE;

    enum Kind {
        UNSIGNED,
        SIGNED,
        TEXT
    }

    private final Kind kind;

    AisField() {
        this(Kind.UNSIGNED);
    }

    AisField(Kind kind) {
        this.kind = kind;
    }

    Kind kind() {
        return kind;
    }
}
