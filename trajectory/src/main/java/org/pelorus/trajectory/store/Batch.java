package org.pelorus.trajectory.store;

import java.sql.Connection;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.pelorus.ingest.kafka.TopicRecord;
import org.pelorus.ingest.report.Rejection;
import org.pelorus.ingest.report.Report;
import org.pelorus.trajectory.analysis.Analysis;
import org.pelorus.trajectory.analysis.Round;
import org.pelorus.trajectory.database.Sql;

/** The records of one poll, sorted into what each table takes. */
public final class Batch {
    private static final long MILLIS_PER_DAY = 86_400_000;

    private final List<Report> ofVessels = new ArrayList<>();
    private final List<Report> ofStations = new ArrayList<>();
    private final List<Position> positions = new ArrayList<>();
    private final List<Rejection> rejections = new ArrayList<>();

    public void add(TopicRecord record) {
        if (record instanceof TopicRecord.Rejected rejected) {
            rejections.add(rejected.rejection());
        } else if (record instanceof TopicRecord.Reported reported) {
            Report report = reported.report();
            (report.kind().isVessel() ? ofVessels : ofStations).add(report);
            if (report.kind().isVessel() && report.fix() != null) {
                positions.add(Position.of(report, reported.upload()));
            }
        }
    }

    /** Creates the partitions that it needs. Call it outside a transaction, so that their locks are brief. */
    public void prepare(Connection connection) throws SQLException {
        long[] days = positions.stream()
                .mapToLong(position -> position.millis() / MILLIS_PER_DAY)
                .distinct()
                .toArray();
        List<String> missing = Sql.list(connection, """
                SELECT day
                FROM unnest(?::integer[]) AS epoch_day, LATERAL (SELECT date '1970-01-01' + epoch_day AS day) AS _
                WHERE day >= horizon()::date AND NOT pelorus_internal.has_position_partition(day)""", row -> row.getString(1), days);
        for (String day : missing) {
            Sql.update(connection, "CALL pelorus_internal.ensure_position_partition(?::date)", day);
        }
    }

    /** An upload is told of those that it loses here, which may be millions. */
    private void rejectBefore(long horizon) {
        for (Position position : positions) {
            if (position.millis() < horizon && position.upload() == TopicRecord.NO_UPLOAD) {
                rejections.add(new Rejection(
                        "retention",
                        0,
                        "too-old",
                        "retention has closed the time before " + Instant.ofEpochMilli(horizon),
                        "%s,%s,%s,%s"
                                .formatted(
                                        position.mmsi(),
                                        Instant.ofEpochMilli(position.millis()),
                                        position.fix().lon(),
                                        position.fix().lat())));
            }
        }
        positions.removeIf(position -> position.millis() < horizon);
    }

    /** Stores and analyses it, inside a transaction. */
    public PositionCounts store(Analysis analysis, Connection connection) throws SQLException {
        Round round = analysis.begin(connection);
        rejectBefore(round.horizon());
        VesselTable.register(ofVessels, connection);
        StaticData.store(ofVessels, round, connection);
        List<Position> stored = PositionTable.store(positions, round, connection);
        StationTable.store(ofStations, connection);
        Rejections.store(rejections, connection);
        PositionCounts counts = PositionCounts.record(positions, stored, connection);
        // Last, since it may take the lock of the alert log, which it then holds until the commit.
        round.finish();
        return counts;
    }
}
