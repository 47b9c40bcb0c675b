package org.pelorus.ingest.report;

import org.jspecify.annotations.Nullable;

/** Maritime Mobile Service Identities: numbers inside, nine digits wherever people see them. */
public final class Mmsi {
    private static final int LARGEST = 999_999_999;

    private Mmsi() {}

    public static int check(long mmsi) throws BadLine {
        if (mmsi < 1 || mmsi > LARGEST) {
            throw new BadLine(Reason.BAD_MMSI, mmsi + " is not from 1 to " + LARGEST);
        }
        return (int) mmsi;
    }

    /** As a user types one. Anything else is refused with an {@link IllegalArgumentException}. */
    public static int parse(String text) {
        if (!text.matches("\\d{1,9}")) {
            throw new IllegalArgumentException("An MMSI is nine digits, not \"" + text + "\".");
        }
        return Integer.parseInt(text);
    }

    /** With its leading zeros. */
    public static String format(int mmsi) {
        String digits = Integer.toString(mmsi);
        return digits.length() >= 9 ? digits : "0".repeat(9 - digits.length()) + digits;
    }

    /** What kind of distress beacon has this MMSI, by ITU-R M.585, with its article; null for any other station. */
    public static @Nullable String beacon(int mmsi) {
        return switch (mmsi / 1_000_000) {
            case 970 -> "a search-and-rescue transmitter (SART)";
            case 972 -> "a man-overboard device";
            case 974 -> "an emergency beacon (EPIRB)";
            default -> null;
        };
    }
}
