package org.pelorus.ingest.nmea;

import java.util.HexFormat;
import org.pelorus.ingest.report.BadLine;
import org.pelorus.ingest.report.Reason;

/** NMEA's checksum: the exclusive or of the characters between the delimiter and the star, in hexadecimal. */
final class Checksum {
    private Checksum() {}

    static int of(CharSequence text, int from, int to) {
        int sum = 0;
        for (int i = from; i < to; i++) {
            sum ^= text.charAt(i);
        }
        return sum;
    }

    static String hex(int sum) {
        return HexFormat.of().withUpperCase().toHexDigits((byte) sum);
    }

    /** Holds the characters from {@code from} up to the star to the two digits after it. */
    static void verify(String text, int from, int star, String what) throws BadLine {
        if (star + 2 >= text.length()
                || !HexFormat.isHexDigit(text.charAt(star + 1))
                || !HexFormat.isHexDigit(text.charAt(star + 2))) {
            throw new BadLine(Reason.BAD_CHECKSUM, "the " + what + " ends without a checksum");
        }
        int sum = of(text, from, star);
        if (sum != HexFormat.fromHexDigits(text, star + 1, star + 3)) {
            throw new BadLine(
                    Reason.BAD_CHECKSUM,
                    "the " + what + " says " + text.substring(star + 1, star + 3) + " but adds up to " + hex(sum));
        }
    }
}
