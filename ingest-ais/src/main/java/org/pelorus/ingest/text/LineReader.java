package org.pelorus.ingest.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The lines of a stream, in constant memory, with a look at those ahead. Closing it leaves the stream open. */
public final class LineReader implements Closeable {
    /** In bytes. A longer line arrives in pieces. */
    public static final int LONGEST_LINE = 65_536;

    private final LineSplitter splitter;
    private final List<Line> peeked = new ArrayList<>();
    private @Nullable DataInputStream spooled;
    private long spooledLines;

    public LineReader(InputStream bytes, @Nullable Charset charset) throws IOException {
        splitter = new LineSplitter(bytes, charset);
    }

    /** Null at the end. */
    public @Nullable Line next() throws IOException {
        return peeked.isEmpty() ? fetch() : peeked.remove(0);
    }

    /** The line that {@link #next} gives after so many others, or null. Those up to it are held in memory. */
    public @Nullable Line peek(int distance) throws IOException {
        while (peeked.size() <= distance) {
            Line line = fetch();
            if (line == null) {
                return null;
            }
            peeked.add(line);
        }
        return peeked.get(distance);
    }

    /** Passes over the pieces that go on with this one. */
    public void skipRestOf(Line line) throws IOException {
        Line piece = line;
        while (piece != null && piece.cut()) {
            piece = next();
        }
    }

    /** Shows the coming lines to a test until it has seen enough. They wait in a temporary file. For one use. */
    void scanAhead(Predicate<String> enough) throws IOException {
        if (peeked.stream().map(Line::text).anyMatch(enough)) {
            return;
        }
        FileChannel file = FileChannel.open(
                Files.createTempFile("pelorus", ".lines"),
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE);
        spooled = new DataInputStream(new BufferedInputStream(Channels.newInputStream(file)));
        DataOutputStream out = new DataOutputStream(new BufferedOutputStream(Channels.newOutputStream(file)));
        for (Line line = splitter.next(); line != null; line = enough.test(line.text()) ? null : splitter.next()) {
            byte[] text = line.text().getBytes(UTF_8);
            out.writeLong(line.number());
            out.writeInt(text.length);
            out.write(text);
            out.writeBoolean(line.cut());
            spooledLines++;
        }
        out.flush();
        file.position(0);
    }

    private @Nullable Line fetch() throws IOException {
        if (spooled == null || spooledLines == 0) {
            return splitter.next();
        }
        spooledLines--;
        return new Line(
                spooled.readLong(), new String(spooled.readNBytes(spooled.readInt()), UTF_8), spooled.readBoolean());
    }

    public long linesRead() {
        return splitter.linesRead();
    }

    /** Whether any line was not UTF-8 and was taken for Windows-1252. */
    public boolean guessedCodePage() {
        return splitter.guessedCodePage();
    }

    @Override
    public void close() throws IOException {
        if (spooled != null) {
            spooled.close();
        }
    }
}
