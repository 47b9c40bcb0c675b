package org.pelorus.server.http;

import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import org.pelorus.obda.query.Cancellation;
import org.pelorus.obda.query.QueryFailure;
import org.pelorus.server.service.Service;
import org.postgresql.PGConnection;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** SQL that may take long. Like a query, it has a reader's connection and the time limit, and ends when its client leaves. */
final class LongRead {
    private static final Logger LOG = LoggerFactory.getLogger(LongRead.class);

    interface Work {
        void run(Connection connection) throws SQLException, IOException, Problem;
    }

    private LongRead() {}

    static void run(Service service, Exchange exchange, Work work)
            throws SQLException, IOException, Problem, QueryFailure {
        try (Connection connection = service.database().readers().getConnection();
                Cancellation cancellation = new Cancellation(service.settings().queryTimeout())) {
            connection.setAutoCommit(false);
            PGConnection session = connection.unwrap(PGConnection.class);
            exchange.onClientLeaving(cancellation::cancel);
            exchange.stopSendingWhen(cancellation::isStopped);
            cancellation.interruptWith(() -> cancel(session));
            try {
                work.run(connection);
            } catch (SQLException e) {
                cancellation.check();
                throw e;
            } finally {
                cancellation.interruptWith(null);
            }
        }
    }

    private static void cancel(PGConnection session) {
        try {
            session.cancelQuery();
        } catch (SQLException e) {
            LOG.debug("A statement could not be cancelled.", e);
        }
    }
}
