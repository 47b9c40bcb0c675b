package org.pelorus.trajectory.upload;

import java.io.IOException;

/** An upload has reached Kafka and not the database. The message is for the user. */
public final class NotStored extends IOException {
    NotStored(String cause, Exception failure) {
        super(
                "The reports are safe in Kafka and will be stored when the "
                        + "database takes them, but are not stored and analysed yet: " + cause,
                failure);
    }
}
