package org.pelorus.ingest.text;

import java.io.IOException;

/** The input as a whole cannot be read. The message names the cause, and the remedy where there is one. */
public class UnreadableInput extends IOException {
    public UnreadableInput(String message) {
        super(message);
    }

    public UnreadableInput(String message, Throwable cause) {
        super(message, cause);
    }
}
