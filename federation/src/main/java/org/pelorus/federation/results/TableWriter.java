package org.pelorus.federation.results;

import java.io.IOException;
import org.pelorus.obda.query.Solutions;

/** Writes solutions. */
public interface TableWriter extends Solutions {
    /** Ends the document, and leaves the stream open. */
    void finish() throws IOException;
}
