package org.pelorus.ingest.input;

import static java.util.Objects.requireNonNullElse;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PushbackInputStream;
import java.nio.charset.Charset;
import java.util.HexFormat;
import java.util.Map;
import java.util.Optional;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipInputStream;
import org.apache.commons.io.input.CloseShieldInputStream;
import org.apache.commons.io.input.ProxyInputStream;
import org.pelorus.ingest.text.UnreadableInput;

/** Opens gzip and zip, known by their first bytes, as they stream by. */
public final class Unpacker {
    static final int DEEPEST_NESTING = 4;

    /** Real AIS shrinks to a fifth or a twentieth. */
    static final int LARGEST_EXPANSION = 500;

    static final long EXPANSION_ALWAYS_ALLOWED = 64L << 20;

    private static final int BUFFER = 1 << 16;

    /** First bytes in hexadecimal, and what to tell the user. */
    private static final Map<String, String> FOREIGN = Map.of(
            "425a683", "a bzip2 file; unpack it first, or pipe it in",
            "fd377a58", "an xz file; unpack it first, or pipe it in",
            "28b52ffd", "a Zstandard file; unpack it first, or pipe it in",
            "377abcaf", "a 7-Zip archive; unpack it first",
            "52617221", "a RAR archive; unpack it first",
            "d0cf11e0", "an Excel workbook; save it as CSV",
            "50415231", "a Parquet file; export it as CSV",
            "25504446", "a PDF document");

    public interface Texts {
        void read(String name, InputStream text) throws IOException;

        /** A file within an archive is not AIS. */
        void passOver(String name, AisInput.NotAis why);
    }

    private final Texts texts;
    private long packedBytes;
    private long unpackedBytes;

    private Unpacker(Texts texts) {
        this.texts = texts;
    }

    public static void unpack(String name, InputStream bytes, Texts texts) throws IOException {
        Unpacker unpacker = new Unpacker(texts);
        try {
            unpacker.open(name, unpacker.new Packed(bytes), 0);
        } catch (EOFException | ZipException e) {
            throw new UnreadableInput(
                    "the archive is damaged or cut short (%s); if other programs can open it, unpack it first"
                            .formatted(requireNonNullElse(e.getMessage(), "it ends too soon")),
                    e);
        }
    }

    private void open(String name, InputStream bytes, int depth) throws IOException {
        PushbackInputStream in = new PushbackInputStream(CloseShieldInputStream.wrap(bytes), 4);
        byte[] head = in.readNBytes(4);
        in.unread(head);
        String magic = HexFormat.of().formatHex(head);
        boolean isGzip = magic.startsWith("1f8b");
        if (!isGzip && !magic.equals("504b0304")) {
            Optional<String> foreign = FOREIGN.keySet().stream()
                    .filter(magic::startsWith)
                    .findFirst()
                    .map(FOREIGN::get);
            if (foreign.isPresent()) {
                throw new AisInput.NotAis("it is " + foreign.get());
            }
            texts.read(name, in);
        } else if (depth == DEEPEST_NESTING) {
            throw new UnreadableInput("it has archives within archives more than " + DEEPEST_NESTING + " deep");
        } else if (isGzip) {
            try (InputStream gzip = new GZIPInputStream(new NeverDrained(in), BUFFER)) {
                open(name, new Unpacked(gzip), depth + 1);
            }
        } else {
            openZip(name, in, depth);
        }
    }

    private void openZip(String name, InputStream in, int depth) throws IOException {
        ZipEnd end = new ZipEnd(in);
        // Entries whose names are not marked as UTF-8 are in the format's old code page.
        try (ZipInputStream zip = new ZipInputStream(new BufferedInputStream(end, BUFFER), Charset.forName("IBM437"))) {
            for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
                if (entry.getName().equals("[Content_Types].xml")
                        || entry.getName().equals("mimetype")
                        || entry.getName().startsWith("xl/")) {
                    throw new AisInput.NotAis("it is a spreadsheet or an office document; save it as CSV");
                }
                InputStream content = new Unpacked(zip);
                if (!entry.isDirectory() && !entry.getName().startsWith("__MACOSX/")) {
                    openEntry(name + "/" + entry.getName(), content, depth + 1);
                }
                content.transferTo(OutputStream.nullOutputStream());
            }
            end.verify();
        } catch (IllegalArgumentException e) {
            throw new ZipException("an entry's name is not valid text");
        }
    }

    private void openEntry(String name, InputStream content, int depth) throws IOException {
        try {
            open(name, content, depth);
        } catch (AisInput.NotAis e) {
            texts.passOver(name, e);
        } catch (UnreadableInput e) {
            throw new UnreadableInput("in " + name + ", " + e.getMessage(), e);
        }
    }

    private final class Packed extends ProxyInputStream {
        Packed(InputStream in) {
            super(in);
        }

        @Override
        protected void afterRead(int count) {
            packedBytes += Math.max(count, 0);
        }
    }

    private final class Unpacked extends ProxyInputStream {
        Unpacked(InputStream in) {
            super(in);
        }

        @Override
        protected void afterRead(int count) throws IOException {
            unpackedBytes += Math.max(count, 0);
            if (unpackedBytes > EXPANSION_ALWAYS_ALLOWED && unpackedBytes > packedBytes * LARGEST_EXPANSION) {
                throw new UnreadableInput("the archive expands more than %d times; if it really is AIS, unpack it first"
                        .formatted(LARGEST_EXPANSION));
            }
        }
    }

    /** The JDK looks for another gzip member only if bytes are available at once, and so drops the rest of a pipe. */
    private static final class NeverDrained extends ProxyInputStream {
        NeverDrained(InputStream in) {
            super(in);
        }

        @Override
        public int available() {
            return 1;
        }
    }
}
