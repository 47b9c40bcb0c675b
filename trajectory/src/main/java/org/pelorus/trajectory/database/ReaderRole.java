package org.pelorus.trajectory.database;

import java.sql.Connection;
import java.sql.SQLException;

/** The role that users' queries run as. It may read the schemas {@code pelorus}, {@code pelorus_layers} and {@code pelorus_tables}. */
final class ReaderRole {
    private static final String NAME = "pelorus_reader";

    private ReaderRole() {}

    /** Lets the user of a login of its own read. */
    static void admit(Connection owner, Connection reader) throws SQLException {
        grant(owner, Sql.text(reader, "SELECT quote_ident(current_user)"));
    }

    /** Makes a role that the owner's connections can switch to, and gives the statement that switches. */
    static String provide(Connection owner) throws SQLException, DatabaseUnusable {
        String switchTo = "SET ROLE " + NAME;
        try {
            if (!Sql.exists(owner, "SELECT 1 FROM pg_roles WHERE rolname = ?", NAME)) {
                Sql.update(owner, "CREATE ROLE " + NAME);
                Sql.update(owner, "GRANT " + NAME + " TO CURRENT_USER");
            }
            Sql.update(owner, switchTo + "; RESET ROLE");
        } catch (SQLException e) {
            if (!Schema.isRefusal(e)) {
                throw e;
            }
            throw new DatabaseUnusable(
                    ("Queries need a read-only role; name a login for it with --db-reader, or have "
                                    + "a superuser run: CREATE ROLE %1$s; GRANT %1$s TO %2$s;")
                            .formatted(NAME, Sql.text(owner, "SELECT quote_ident(current_user)")),
                    e);
        }
        grant(owner, NAME);
        return switchTo;
    }

    /** Two processes that grant at once would collide in the catalogue, hence the lock. It waits for no backup. */
    private static void grant(Connection owner, String role) throws SQLException {
        Sql.update(owner, """
                BEGIN;
                LOCK TABLE pelorus_internal.installation IN SHARE ROW EXCLUSIVE MODE;
                GRANT USAGE ON SCHEMA pelorus, pelorus_layers, pelorus_tables TO %1$s;
                GRANT SELECT ON ALL TABLES IN SCHEMA pelorus, pelorus_layers, pelorus_tables TO %1$s;
                ALTER DEFAULT PRIVILEGES IN SCHEMA pelorus_layers, pelorus_tables GRANT SELECT ON TABLES TO %1$s;
                COMMIT""".formatted(role));
    }
}
