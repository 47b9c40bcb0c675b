package org.pelorus.ingest.report;

import org.jspecify.annotations.Nullable;

/** What sent a report. */
public enum StationKind {
    /** A vessel whose class of transceiver the source does not give. */
    VESSEL('V', "vessel"),
    CLASS_A('A', "class-a"),
    CLASS_B('B', "class-b"),
    BASE_STATION('S', "base-station"),
    AID_TO_NAVIGATION('N', "aid-to-navigation"),
    AIRCRAFT('P', "aircraft");

    private final char code;
    private final String label;

    StationKind(char code, String label) {
        this.code = code;
        this.label = label;
    }

    /** The sender of an AIS message of that type, or null for a type that carries nothing Pelorus keeps. */
    public static @Nullable StationKind ofMessageType(int type) {
        return switch (type) {
            case 1, 2, 3, 5 -> CLASS_A;
            case 18, 19, 24 -> CLASS_B;
            case 27 -> VESSEL;
            case 4 -> BASE_STATION;
            case 21 -> AID_TO_NAVIGATION;
            case 9 -> AIRCRAFT;
            default -> null;
        };
    }

    public boolean isVessel() {
        return this == VESSEL || this == CLASS_A || this == CLASS_B;
    }

    /** Its byte in a Kafka record. */
    public char code() {
        return code;
    }

    /** Its name in JSON and in the database. */
    public String label() {
        return label;
    }
}
