package org.pelorus.trajectory.database;

import java.io.IOException;

/** The database cannot be reached or lacks something. The message is one sentence for the user, with no secret. */
public final class DatabaseUnusable extends IOException {
    DatabaseUnusable(String message) {
        super(message);
    }

    DatabaseUnusable(String message, Throwable cause) {
        super(message, cause);
    }
}
