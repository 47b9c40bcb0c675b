package org.pelorus.trajectory.analysis;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import org.pelorus.trajectory.database.Upsert;
import org.pelorus.trajectory.earth.Grid;
import org.pelorus.trajectory.track.Movement;
import org.pelorus.trajectory.track.Sample;
import org.pelorus.trajectory.track.Stretch;

/** Trajectories, their segments, port calls and samples. */
final class MovementTables {
    private static final Upsert<Movement.Trajectory> TRAJECTORIES = measured("trajectory", Movement.Trajectory::stretch)
            .column("mmsi", "integer", Movement.Trajectory::mmsi)
            .column("settled", "bigint", Movement.Trajectory::settled)
            .time("overdue_at", Movement.Trajectory::overdue)
            .column("overdue_slice", "integer", row -> row.overdue() == null ? null : Grid.slice(row.overdue()));

    private static final Upsert<Movement.Segment> SEGMENTS = measured("segment", Movement.Segment::stretch)
            .column("mmsi", "integer", Movement.Segment::mmsi)
            .column("settled", "bigint", Movement.Segment::settled)
            .time("trajectory_start", Movement.Segment::trajectoryStart)
            .column("kind", "text", row -> row.place() == null ? "move" : "stop")
            .column(
                    "lon",
                    "float8",
                    row -> row.place() == null ? null : row.place().lon())
            .column(
                    "lat",
                    "float8",
                    row -> row.place() == null ? null : row.place().lat())
            .column("port_id", "bigint", Movement.Segment::port);

    private static final Upsert<Movement.PortCall> PORT_CALLS = new Upsert<Movement.PortCall>(
                    "port_call", "mmsi, started_at")
            .column("mmsi", "integer", Movement.PortCall::mmsi)
            .column("settled", "bigint", Movement.PortCall::settled)
            .column("port_id", "bigint", Movement.PortCall::port)
            .time("started_at", Movement.PortCall::start)
            .time("ended_at", Movement.PortCall::end);

    private MovementTables() {}

    private static <T> Upsert<T> measured(String table, Function<T, Stretch> stretch) {
        return new Upsert<T>(table, "mmsi, started_at")
                .time("started_at", row -> stretch.apply(row).start())
                .time("ended_at", row -> stretch.apply(row).end())
                .column("fixes", "integer", stretch.andThen(sum -> sum.legs() + 1))
                .column("metres", "float8", stretch.andThen(Stretch::metres))
                .column("mean_speed", "float8", stretch.andThen(Stretch::meanKnots))
                .column("top_speed", "float8", stretch.andThen(Stretch::topKnots));
    }

    /** Of those that wait, only the samples. */
    static void store(List<Movement> movements, List<Movement> waiting, List<Pass> passes, Connection connection)
            throws SQLException {
        for (String table : List.of("trajectory", "segment", "port_call")) {
            Pass.clearReplayed(table, "settled", passes, connection);
        }
        TRAJECTORIES.write(all(movements, Movement::trajectories), connection);
        SEGMENTS.write(all(movements, Movement::segments), connection);
        PORT_CALLS.write(all(movements, Movement::portCalls), connection);
        Samples.delete(all(movements, Movement::retractedSamples), connection);
        List<Sample> samples = new ArrayList<>(all(movements, Movement::samples));
        samples.addAll(all(waiting, Movement::samples));
        Samples.store(samples, passes, connection);
    }

    private static <T> List<T> all(List<Movement> movements, Function<Movement, Collection<T>> rows) {
        return movements.stream().map(rows).flatMap(Collection::stream).toList();
    }
}
