package org.pelorus.ingest.feed;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Makes a broken connection end like a file, so that its reader accounts for all that it holds. A line that the break
 * cut gets a mark at its end, so that "54.5" is never read where "54.56" was being sent.
 */
final class Interruptible extends InputStream {
    private static final byte CANCEL = 0x18;
    private static final int BEGINNING_BYTES = 120;

    private final InputStream bytes;
    private final boolean endsCleanly;
    private final Consumer<String> firstWords;
    private @Nullable IOException failure;
    private boolean ended;
    private final ByteArrayOutputStream beginning = new ByteArrayOutputStream();
    private byte last = '\n';

    /** Where a protocol marks the end of a whole message, as HTTP does, a last line needs no line break. */
    Interruptible(InputStream bytes, boolean endsCleanly, Consumer<String> firstWords) {
        this.bytes = bytes;
        this.firstWords = firstWords;
        this.endsCleanly = endsCleanly;
    }

    @Override
    public int read() {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
    }

    @Override
    public int read(byte[] buffer, int offset, int length) {
        if (ended || length == 0) {
            return length == 0 ? 0 : -1;
        }
        try {
            int count = bytes.read(buffer, offset, length);
            if (count >= 0) {
                if (beginning.size() < BEGINNING_BYTES) {
                    beginning.write(buffer, offset, Math.min(count, BEGINNING_BYTES));
                    firstWords.accept(beginning.toString(UTF_8));
                }
                last = count == 0 ? last : buffer[offset + count - 1];
                return count;
            }
        } catch (IOException e) {
            failure = e;
        }
        ended = true;
        if ((endsCleanly && failure == null) || last == '\n' || last == '\r' || last == '}' || last == ']') {
            return -1;
        }
        buffer[offset] = CANCEL;
        return 1;
    }

    boolean isEmpty() {
        return beginning.size() == 0;
    }

    void rethrow() throws IOException {
        if (failure != null) {
            throw failure;
        }
    }
}
