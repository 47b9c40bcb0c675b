package org.pelorus.ingest.message;

/**
 * The bits of a message in NMEA's armour, six to a character.
 *
 * @param fillBits how many bits of the last character are padding
 */
public record Payload(String armoured, int fillBits) {
    public static boolean isArmour(char c) {
        return (c >= '0' && c <= 'W') || (c >= '`' && c <= 'w');
    }

    static char armour(int sixBits) {
        return (char) (sixBits < 40 ? sixBits + '0' : sixBits + '0' + 8);
    }

    public int bits() {
        return armoured.length() * 6 - fillBits;
    }

    public int messageType() {
        return unsigned(0, 6);
    }

    /** Up to 30 bits. Those past the last character are zero. */
    int unsigned(int offset, int width) {
        int last = (offset + width - 1) / 6;
        long gathered = 0;
        for (int i = offset / 6; i <= last; i++) {
            int c = i < armoured.length() ? armoured.charAt(i) - '0' : 0;
            gathered = gathered << 6 | (c >= 48 ? c - 8 : c);
        }
        return (int) (gathered >> ((last + 1) * 6 - offset - width) & ((1L << width) - 1));
    }

    int signed(int offset, int width) {
        return unsigned(offset, width) << (32 - width) >> (32 - width);
    }

    /** Six-bit text with its padding, as far as the message reaches. */
    String text(int offset, int width) {
        StringBuilder text = new StringBuilder(width / 6);
        for (int at = offset; at + 6 <= Math.min(offset + width, bits()); at += 6) {
            int c = unsigned(at, 6);
            text.append((char) (c < 32 ? c + 64 : c));
        }
        return text.toString();
    }
}
