package org.pelorus.trajectory.database;

import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.SQLException;
import javax.sql.DataSource;

/** Connections whose changes the audit log puts down to someone. */
public final class Acting {
    private Acting() {}

    /** The name stays on a pooled connection until the next one is set. */
    static DataSource as(String actor, DataSource pool) {
        return (DataSource) Proxy.newProxyInstance(
                Acting.class.getClassLoader(), new Class<?>[] {DataSource.class}, (proxy, method, arguments) -> {
                    if (!method.getName().equals("getConnection")) {
                        return method.invoke(pool, arguments);
                    }
                    Connection connection = pool.getConnection();
                    try {
                        name(actor, connection);
                        return connection;
                    } catch (SQLException e) {
                        connection.close();
                        throw e;
                    }
                });
    }

    public static void name(String actor, Connection connection) throws SQLException {
        Sql.text(connection, "SELECT set_config('pelorus.actor', ?, false)", actor);
    }
}
