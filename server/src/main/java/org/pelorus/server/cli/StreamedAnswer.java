package org.pelorus.server.cli;

import java.io.IOException;
import java.io.InputStream;
import org.apache.commons.io.input.ProxyInputStream;

/** The body of an answer, which the service breaks off when it fails part-way. */
final class StreamedAnswer extends ProxyInputStream {
    private final String whenBrokenOff;

    StreamedAnswer(InputStream body, String whenBrokenOff) {
        super(body);
        this.whenBrokenOff = whenBrokenOff;
    }

    @Override
    protected void handleIOException(IOException e) throws IOException {
        throw new IOException(whenBrokenOff, e);
    }
}
