package org.pelorus.ingest.input;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import org.apache.commons.io.input.ProxyInputStream;

/**
 * Watches a zip file's bytes for its closing record. The JDK takes a file that is cut between entries for a whole one.
 */
final class ZipEnd extends ProxyInputStream {
    private static final int SIGNATURE = 0x504B0506;

    /** The record, and the longest comment that can follow it. */
    private static final int LONGEST_TAIL = 22 + 65_535;

    private int lastFour;
    private long sinceSignature = Integer.MAX_VALUE;

    ZipEnd(InputStream in) {
        super(in);
    }

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
        int count = super.read(buffer, offset, length);
        for (int i = offset; i < offset + count; i++) {
            lastFour = lastFour << 8 | (buffer[i] & 0xFF);
            sinceSignature = lastFour == SIGNATURE ? 0 : sinceSignature + 1;
        }
        return count;
    }

    /** Reads what is left. */
    void verify() throws IOException {
        transferTo(OutputStream.nullOutputStream());
        if (sinceSignature > LONGEST_TAIL) {
            throw new EOFException("it has no closing record");
        }
    }
}
