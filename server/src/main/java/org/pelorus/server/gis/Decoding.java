package org.pelorus.server.gis;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.apache.commons.io.ByteOrderMark;
import org.apache.commons.io.input.BOMInputStream;
import org.jspecify.annotations.Nullable;
import org.pelorus.ingest.text.UnreadableInput;

/** Text in whatever encoding an editor or a spreadsheet saved it. Unlike AIS, it may be one very long line. */
final class Decoding {
    private static final Pattern XML_ENCODING =
            Pattern.compile("^\\s*<\\?xml[^>]*encoding=[\"']([A-Za-z][\\w.-]*)[\"']");

    private final @Nullable Charset given;
    private final Consumer<String> notes;

    /** The notes hear of a guess. */
    Decoding(@Nullable Charset given, Consumer<String> notes) {
        this.given = given;
        this.notes = notes;
    }

    String text(byte[] file) throws IOException {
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

    @Nullable
    Charset given() {
        return given;
    }

    private String unmarked(byte[] bytes) {
        if (given != null) {
            return new String(bytes, given);
        }
        Matcher declared = XML_ENCODING.matcher(new String(bytes, 0, Math.min(bytes.length, 200), ISO_8859_1));
        if (declared.find()
                && Charset.isSupported(declared.group(1))
                && !declared.group(1).matches("(?i)utf.*")) {
            return new String(bytes, Charset.forName(declared.group(1)));
        }
        if (bytes.length > 1 && (bytes[0] == 0) != (bytes[1] == 0)) {
            return new String(bytes, bytes[0] == 0 ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE);
        }
        try {
            return UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
        } catch (CharacterCodingException e) {
            String lenient = new String(bytes, UTF_8);
            boolean mostlyUtf8 = lenient.chars()
                            .filter(letter -> letter > 0x7F && letter != 0xFFFD)
                            .count()
                    > lenient.chars().filter(letter -> letter == 0xFFFD).count();
            notes.accept(
                    mostlyUtf8
                            ? "It has bytes that are not UTF-8, which were replaced."
                            : "It is not UTF-8, and was read as Windows-1252; name another with --encoding.");
            return mostlyUtf8 ? lenient : new String(bytes, Charset.forName("windows-1252"));
        }
    }

    /** Tells the user of something that was decided for them. */
    void note(String text) {
        notes.accept(text);
    }
}
