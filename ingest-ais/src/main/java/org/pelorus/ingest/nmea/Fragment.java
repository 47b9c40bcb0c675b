package org.pelorus.ingest.nmea;

import org.pelorus.ingest.message.Payload;
import org.pelorus.ingest.report.BadLine;
import org.pelorus.ingest.report.Reason;

/**
 * One VDM or VDO sentence: a message, or a part of one.
 *
 * @param key the talker, the sequence id and the channel, which the parts of a message share
 */
record Fragment(String key, int count, int number, Payload payload) {
    private static final int FIELDS = 7;

    /** Reads a sentence from its delimiter up to its star. Some receivers add fields at the end. */
    static Fragment parse(String line, int start, int star) throws BadLine {
        int[] begins = new int[FIELDS + 1];
        begins[0] = start;
        for (int field = 1; field <= FIELDS; field++) {
            int comma = line.indexOf(',', begins[field - 1]);
            boolean within = comma >= 0 && comma < star;
            if (!within && field < FIELDS) {
                throw new BadLine(Reason.BAD_SENTENCE, "it has " + field + " fields, not " + FIELDS);
            }
            begins[field] = (within ? comma : star) + 1;
        }
        int count = digit(line, begins[1], begins[2] - 1, "fragment count");
        int number = digit(line, begins[2], begins[3] - 1, "fragment number");
        int fillBits = begins[7] - 1 == begins[6] ? 0 : digit(line, begins[6], begins[7] - 1, "number of fill bits");
        if (number < 1 || number > count || fillBits > 6) {
            throw new BadLine(
                    Reason.BAD_SENTENCE,
                    "fragment " + number + " of " + count + " with " + fillBits + " fill bits cannot be");
        }
        String armoured = line.substring(begins[5], begins[6] - 1);
        for (int i = 0; i < armoured.length(); i++) {
            if (!Payload.isArmour(armoured.charAt(i))) {
                throw new BadLine(Reason.BAD_SENTENCE, "a payload cannot hold '" + armoured.charAt(i) + "'");
            }
        }
        String key = count == 1 ? "" : line.substring(start, begins[2]) + line.substring(begins[3], begins[5]);
        // Six fill bits would be a whole character; the encoders that write it mean none.
        return new Fragment(key, count, number, new Payload(armoured, fillBits % 6));
    }

    private static int digit(String line, int from, int to, String what) throws BadLine {
        if (to - from != 1 || line.charAt(from) < '0' || line.charAt(from) > '9') {
            throw new BadLine(Reason.BAD_SENTENCE, "the " + what + " is not a digit");
        }
        return line.charAt(from) - '0';
    }
}
