package org.pelorus.alerts.delivery;

import java.io.IOException;
import java.util.List;

/** Where events go. */
public interface Receiver extends AutoCloseable {
    /** The same at every start, and free of secrets. */
    String name();

    /** Called before each turn, until it succeeds. */
    default void open() throws IOException {}

    /**
     * Delivers the first of the events, or more, and gives the number that it is done with.
     *
     * @throws IOException with a message that is free of secrets; the events are then offered again
     */
    int take(List<Event> events) throws IOException, InterruptedException;

    @Override
    default void close() {}
}
