package org.pelorus.server.gis;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.apache.commons.io.ByteOrderMark;
import org.apache.commons.io.input.BOMInputStream;
import org.pelorus.ingest.text.UnreadableInput;

/** Text in whatever encoding an editor or a spreadsheet saved it. Unlike AIS, it may be one very long line. */
final class Decoding {
    private Decoding() {}

    static String text(byte[] file) throws IOException {
        boolean zipped = file.length > 1 && file[0] == 0x1f && file[1] == (byte) 0x8b;
        InputStream plain = new ByteArrayInputStream(file);
        try (BOMInputStream in = BOMInputStream.builder()
                .setInputStream(zipped ? new GZIPInputStream(plain) : plain)
                .setByteOrderMarks(
                        ByteOrderMark.UTF_8,
                        ByteOrderMark.UTF_16LE,
                        ByteOrderMark.UTF_16BE,
                        ByteOrderMark.UTF_32LE,
                        ByteOrderMark.UTF_32BE)
                .get()) {
            String marked = in.getBOMCharsetName();
            byte[] bytes = in.readAllBytes();
            return marked == null ? unmarked(bytes) : new String(bytes, marked);
        } catch (ZipException | EOFException e) {
            throw new UnreadableInput("its gzip compression is damaged", e);
        }
    }

    private static String unmarked(byte[] bytes) {
        if (bytes.length > 1 && (bytes[0] == 0) != (bytes[1] == 0)) {
            return new String(bytes, bytes[0] == 0 ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE);
        }
        try {
            return UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
        } catch (CharacterCodingException e) {
            return new String(bytes, Charset.forName("windows-1252"));
        }
    }
}
