package org.pelorus.ingest.feed;

import java.io.IOException;
import java.time.Duration;
import java.util.Optional;

/** One way of getting a feed's bytes. */
interface Source {
    /**
     * Connects, and reads until the connection ends. What it opens it hands to the session, which closes it.
     *
     * @return how long to wait before the next time, where that is a plan and no failure
     */
    Optional<Duration> run(Session session) throws IOException, InterruptedException;
}
