package org.pelorus.ingest.nmea;

import org.pelorus.ingest.message.Payload;

/** Writes messages as {@code !AIVDM} sentences, each behind a tag block with the source and the Unix time. */
public final class SentenceWriter {
    /** Keeps a sentence within NMEA's 82 characters. */
    private static final int LONGEST_PAYLOAD = 60;

    private final StringBuilder out;
    private final String source;
    private int sequence;
    private boolean channelA;

    public SentenceWriter(StringBuilder out, String source) {
        this.out = out;
        this.source = source;
    }

    public void write(long epochSecond, Payload payload) {
        String armoured = payload.armoured();
        int count = (armoured.length() + LONGEST_PAYLOAD - 1) / LONGEST_PAYLOAD;
        String id = count == 1 ? "" : Integer.toString(sequence);
        sequence = (sequence + (count == 1 ? 0 : 1)) % 10;
        channelA = !channelA;
        String tags = checked("s:" + source + ",c:" + epochSecond);
        for (int number = 1; number <= count; number++) {
            String part = armoured.substring(
                    (number - 1) * LONGEST_PAYLOAD, Math.min(number * LONGEST_PAYLOAD, armoured.length()));
            String sentence = "AIVDM," + count + "," + number + "," + id + "," + (channelA ? "A," : "B,") + part + ","
                    + (number == count ? payload.fillBits() : 0);
            out.append("\\" + tags + "\\!" + checked(sentence) + "\r\n");
        }
    }

    private static String checked(String text) {
        return text + "*" + Checksum.hex(Checksum.of(text, 0, text.length()));
    }
}
