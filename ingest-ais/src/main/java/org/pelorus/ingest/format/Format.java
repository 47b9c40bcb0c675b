package org.pelorus.ingest.format;

import java.io.IOException;
import org.pelorus.ingest.text.UnreadableInput;

/** A way of writing AIS as text. */
public interface Format {
    /** As the summary of an ingest gives it. */
    String name();

    /** Whether this line, one of the first of a text, shows the text to be in this format. */
    boolean recognises(String line, ReadOptions options) throws UnreadableInput;

    /** Reads the whole text, from its first line. */
    void read(Reading reading) throws IOException;
}
