package org.pelorus.trajectory.chore;

import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;

/** Brings something up to date with a change. It may be given the same change again, after a failure. */
public interface Chore {
    /** Of its queue. */
    String name();

    /** The least time between two turns in the background. */
    Duration pause();

    /** Whether it draws conclusions from what is not there, and so must not run ahead of a writer that lags. */
    default boolean judgesAbsence() {
        return false;
    }

    /** Whether it must not see a change before every other chore has dealt with it. */
    default boolean followsTheOthers() {
        return false;
    }

    /** The connection is outside a transaction, and must be left so. */
    void run(Change change, Connection connection) throws SQLException;
}
