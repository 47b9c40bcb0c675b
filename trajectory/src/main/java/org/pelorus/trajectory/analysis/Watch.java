package org.pelorus.trajectory.analysis;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import org.pelorus.trajectory.earth.Span;
import org.pelorus.trajectory.track.Lookout;

/** What follows the tracks besides: the detectors. It works inside the analysis's transaction. */
public interface Watch {
    /** Watches for nothing. */
    Watch NONE = connection -> new Idle();

    Shift begin(Connection connection) throws SQLException;

    /** One transaction's worth. */
    interface Shift {
        /** Once for each vessel. No bytes stand for one that has not been seen. */
        Lookout resume(int mmsi, byte[] saved);

        /** In place of that, from a lookout of an earlier shift, which is no longer used. */
        Lookout carryOn(int mmsi, Lookout earlier);

        /**
         * Stores what its lookouts have found, in place of what was settled in the same passes.
         *
         * @param declared the vessels whose static data has changed, each with the time before which that is history
         * @param only what lies wholly outside this span stays as it is, unless it is still open
         */
        void store(List<Pass> passes, Map<Integer, Long> declared, Span only, Connection connection)
                throws SQLException;
    }
}
