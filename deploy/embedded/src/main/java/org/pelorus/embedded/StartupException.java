package org.pelorus.embedded;

/** Something could not be started. The message is one sentence for the user, with the remedy where there is one. */
public class StartupException extends RuntimeException {
    public StartupException(String message) {
        super(message);
    }

    public StartupException(String message, Throwable cause) {
        super(message, cause);
    }
}
