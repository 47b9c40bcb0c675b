package org.pelorus.trajectory.analysis;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import javax.sql.DataSource;
import org.pelorus.trajectory.chore.Chores;
import org.pelorus.trajectory.database.AdvisoryLock;
import org.pelorus.trajectory.database.Revised;
import org.pelorus.trajectory.database.Sql;
import org.pelorus.trajectory.earth.Span;
import org.pelorus.trajectory.port.PortIndex;
import org.pelorus.trajectory.port.Ports;
import org.pelorus.trajectory.threshold.Thresholds;
import org.pelorus.trajectory.threshold.TrackThreshold;

/** How positions are analysed. One serves all threads. */
public final class Analysis {
    /** Writers share it. Whoever changes their results from outside takes it alone. */
    public static final AdvisoryLock LOCK = new AdvisoryLock("analysis");

    /** The writers wait while these are rebuilt. */
    private static final int VESSELS_AT_A_TIME = 25;

    private final Thresholds thresholds;
    private final Watch watch;
    private final List<String> chores;
    private final Revised<PortIndex> ports;

    /** The chores are the names of those that are to hear of every change. */
    public Analysis(Thresholds thresholds, Watch watch, List<String> chores) {
        this.thresholds = thresholds;
        this.watch = watch;
        this.chores = List.copyOf(chores);
        this.ports = Ports.index(thresholds.of(TrackThreshold.PORT_RADIUS));
    }

    /** Trajectories by the coastal preset, with no detectors and no chores. */
    public static Analysis plain() {
        return new Analysis(
                new Thresholds(List.of(TrackThreshold.values()), Thresholds.Preset.COASTAL, Map.of()),
                Watch.NONE,
                List.of());
    }

    /** Inside a transaction, before it writes any vessel's rows. */
    public Round begin(Residents residents, Connection connection) throws SQLException {
        LOCK.shareForTransaction(connection);
        return new Round(
                this, residents, horizon(connection), ports.current(connection), watch.begin(connection), connection);
    }

    /** Writes, in a transaction of its own, what is owed of some vessels. */
    public void settle(Set<Integer> vessels, Residents residents, Connection connection) throws SQLException {
        Sql.transacted(connection, transaction -> {
                    Round round = begin(residents, transaction);
                    round.settle(vessels);
                    return round;
                })
                .remember();
    }

    /** The time from which positions are whole. Retention has closed what lies before it. */
    public static long horizon(Connection connection) throws SQLException {
        return Long.parseLong(Sql.text(connection, "SELECT epoch_ms(horizon())"));
    }

    /** Analyses a span again with today's zones, ports and thresholds. Gives the number of vessels in it. */
    public int reprocess(Span span, DataSource database, Chores followers) throws SQLException {
        long job = ThreadLocalRandom.current().nextLong() | 1;
        followers.hold(job, () -> true);
        try {
            int vessels = redo(span, job, database);
            followers.settle(job);
            return vessels;
        } finally {
            followers.release(job);
        }
    }

    private int redo(Span span, long job, DataSource database) throws SQLException {
        try (Connection connection = database.getConnection()) {
            List<Integer> vessels = Sql.list(connection, """
                    SELECT mmsi FROM vessel
                    WHERE EXISTS (SELECT FROM vessel_position
                                  WHERE mmsi = vessel.mmsi AND reported_at BETWEEN ? AND ? OFFSET 0)
                    ORDER BY mmsi""", row -> row.getInt(1), span.start(), span.end());
            for (int first = 0; first < vessels.size(); first += VESSELS_AT_A_TIME) {
                Set<Integer> some =
                        Set.copyOf(vessels.subList(first, Math.min(vessels.size(), first + VESSELS_AT_A_TIME)));
                Sql.transact(connection, () -> {
                    LOCK.holdForTransaction(connection);
                    begin(Residents.none(), connection).redo(some, span, job);
                });
            }
            return vessels.size();
        }
    }

    public Thresholds thresholds() {
        return thresholds;
    }

    List<String> chores() {
        return chores;
    }
}
