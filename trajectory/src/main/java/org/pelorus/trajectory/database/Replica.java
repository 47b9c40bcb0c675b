package org.pelorus.trajectory.database;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLTransientConnectionException;
import java.time.Duration;

/** Waits for a read replica, where users' queries go to one. */
final class Replica {
    private static final Duration PATIENCE = Duration.ofSeconds(30);
    private static final long PAUSE_MILLIS = 20;

    private Replica() {}

    static boolean isOne(Connection connection) throws SQLException {
        return Sql.text(connection, "SELECT pg_is_in_recovery()").equals("t");
    }

    /** Where the primary's log stands. */
    static String position(Connection primary) throws SQLException {
        return Sql.text(primary, "SELECT pg_current_wal_flush_lsn()");
    }

    static void await(String position, Connection replica) throws SQLException {
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        while (Sql.text(replica, "SELECT (pg_is_in_recovery() AND pg_last_wal_replay_lsn() < ?::pg_lsn)", position)
                .equals("t")) {
            if (System.nanoTime() > deadline) {
                throw new SQLTransientConnectionException(
                        "The read replica is over " + PATIENCE.toSeconds() + " s behind.");
            }
            try {
                Thread.sleep(PAUSE_MILLIS);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw new SQLException("The wait for the read replica was interrupted.", e);
            }
        }
    }
}
