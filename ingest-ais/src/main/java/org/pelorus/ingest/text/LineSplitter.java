package org.pelorus.ingest.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HexFormat;
import org.apache.commons.io.input.ReaderInputStream;
import org.jspecify.annotations.Nullable;

/**
 * Splits bytes into lines at LF, CRLF or CR, and decodes them. It never waits for more than the end of a line.
 *
 * <p>UTF-16 and UTF-32 are known by their byte-order mark or their zero bytes. Any other text is UTF-8, but for bytes
 * that are not valid as such, which are Windows-1252 unless a charset is given.
 */
final class LineSplitter {
    private static final Charset WINDOWS_1252 = Charset.forName("windows-1252");
    private static final char BYTE_ORDER_MARK = '\uFEFF';
    private static final char REPLACEMENT = '\uFFFD';

    private final InputStream in;
    private final byte[] buffer = new byte[LineReader.LONGEST_LINE];
    private int start;
    private int end;
    private long number;
    private boolean withinLine;
    private boolean afterCarriageReturn;
    private boolean guessedCodePage;

    LineSplitter(InputStream bytes, @Nullable Charset given) throws IOException {
        PushbackInputStream peekable = new PushbackInputStream(bytes, 4);
        byte[] head = peekable.readNBytes(4);
        peekable.unread(head);
        Charset marked = markedCharset(head);
        Charset charset = marked != null ? marked : given;
        in = charset == null || charset.equals(UTF_8)
                ? peekable
                : ReaderInputStream.builder()
                        .setReader(new InputStreamReader(peekable, charset))
                        .setCharset(UTF_8)
                        .get();
    }

    private static @Nullable Charset markedCharset(byte[] head) {
        String hex = HexFormat.of().formatHex(head);
        if (hex.equals("fffe0000") || hex.equals("0000feff")) {
            return Charset.forName(hex.startsWith("ff") ? "UTF-32LE" : "UTF-32BE");
        }
        if (hex.startsWith("fffe") || hex.matches("((?!00)..00){2}")) {
            return StandardCharsets.UTF_16LE;
        }
        if (hex.startsWith("feff") || hex.matches("(00(?!00)..){2}")) {
            return StandardCharsets.UTF_16BE;
        }
        return hex.startsWith("efbbbf") ? UTF_8 : null;
    }

    /** Null at the end of the input. */
    @Nullable
    Line next() throws IOException {
        int scanned = 0;
        while (true) {
            if (afterCarriageReturn && start < end) {
                afterCarriageReturn = false;
                start += buffer[start] == '\n' ? 1 : 0;
            }
            for (int i = start + scanned; i < end; i++) {
                if (buffer[i] == '\n' || buffer[i] == '\r') {
                    afterCarriageReturn = buffer[i] == '\r';
                    return take(i, i + 1, false);
                }
            }
            scanned = end - start;
            if (scanned == buffer.length) {
                int boundary = characterBoundary();
                return take(boundary, boundary, true);
            }
            if (!fill()) {
                return start == end && !withinLine ? null : take(end, end, false);
            }
        }
    }

    private int characterBoundary() {
        int boundary = end - 1;
        while (boundary > end - 4 && (buffer[boundary] & 0xC0) == 0x80) {
            boundary--;
        }
        return boundary;
    }

    private boolean fill() throws IOException {
        System.arraycopy(buffer, start, buffer, 0, end - start);
        end -= start;
        start = 0;
        int count = in.read(buffer, end, buffer.length - end);
        end += Math.max(count, 0);
        return count >= 0;
    }

    private Line take(int textEnd, int nextStart, boolean cut) {
        String text = new String(buffer, start, textEnd - start, UTF_8);
        if (text.indexOf(REPLACEMENT) >= 0
                && !Arrays.equals(text.getBytes(UTF_8), Arrays.copyOfRange(buffer, start, textEnd))) {
            text = decodeMixed(ByteBuffer.wrap(buffer, start, textEnd - start));
            guessedCodePage = true;
        }
        // On any line: files that were joined keep their marks.
        if (!text.isEmpty() && text.charAt(0) == BYTE_ORDER_MARK) {
            text = text.substring(1);
        }
        start = nextStart;
        number += withinLine ? 0 : 1;
        withinLine = cut;
        return new Line(number, text, cut);
    }

    private static String decodeMixed(ByteBuffer bytes) {
        CharBuffer text = CharBuffer.allocate(bytes.remaining());
        CharsetDecoder utf8 = UTF_8.newDecoder();
        while (utf8.decode(bytes, text, true).isError()) {
            text.put(new String(new byte[] {bytes.get()}, WINDOWS_1252));
        }
        return text.flip().toString();
    }

    long linesRead() {
        return number;
    }

    boolean guessedCodePage() {
        return guessedCodePage;
    }
}
