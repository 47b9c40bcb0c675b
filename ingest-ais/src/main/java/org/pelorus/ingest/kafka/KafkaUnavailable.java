package org.pelorus.ingest.kafka;

import java.io.IOException;

/** Kafka cannot be reached, or did not take what it was sent. The message is for the user. */
public final class KafkaUnavailable extends IOException {
    KafkaUnavailable(String message, Throwable cause) {
        super(message, cause);
    }
}
