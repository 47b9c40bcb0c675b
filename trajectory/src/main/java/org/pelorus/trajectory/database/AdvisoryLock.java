package org.pelorus.trajectory.database;

import java.sql.Connection;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** PostgreSQL's advisory locks, by name. They hold across processes. */
public record AdvisoryLock(String name) {
    /** Keeps these locks apart from other programs' in the same database. */
    private static final int PELORUS = 0x50454C4F;

    /** Ends a hold. */
    public interface Hold extends AutoCloseable {
        @Override
        void close() throws SQLException;
    }

    public void holdForTransaction(Connection connection) throws SQLException {
        call("pg_advisory_xact_lock", connection);
    }

    public void shareForTransaction(Connection connection) throws SQLException {
        call("pg_advisory_xact_lock_shared", connection);
    }

    /** Across transactions; the connection must be outside one when the hold ends. */
    public Hold hold(Connection connection) throws SQLException {
        call("pg_advisory_lock", connection);
        return () -> call("pg_advisory_unlock", connection);
    }

    /** Null where another has it. */
    public @Nullable Hold tryToHold(Connection connection) throws SQLException {
        return call("pg_try_advisory_lock", connection).equals("t")
                ? () -> call("pg_advisory_unlock", connection)
                : null;
    }

    private String call(String function, Connection connection) throws SQLException {
        return Sql.text(connection, "SELECT " + function + "(?, ?)", PELORUS, name.hashCode());
    }
}
