package org.pelorus.ingest.report;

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

    /** With its leading zeros. */
    public static String format(int mmsi) {
        String digits = Integer.toString(mmsi);
        return digits.length() >= 9 ? digits : "0".repeat(9 - digits.length()) + digits;
    }
}
