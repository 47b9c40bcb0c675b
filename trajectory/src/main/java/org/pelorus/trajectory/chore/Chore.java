package org.pelorus.trajectory.chore;

import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import org.pelorus.trajectory.database.Sql;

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

    /** Runs a chore's work piece by piece, and may make it wait in between. A piece should take well under a second. */
    interface Steps {
        void take(Sql.Statements step) throws SQLException;
    }

    /** The connection is outside a transaction, and each step must leave it so. */
    void run(Change change, Steps steps, Connection connection) throws SQLException;
}
