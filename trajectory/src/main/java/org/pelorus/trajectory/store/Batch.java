package org.pelorus.trajectory.store;

import java.sql.Connection;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.pelorus.ingest.kafka.TopicRecord;
import org.pelorus.ingest.report.Rejection;
import org.pelorus.ingest.report.Report;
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
    public PositionCounts store(Round round, Connection connection) throws SQLException {
        rejectBefore(round.horizon());
        Set<Integer> familiar = familiar(round);
        VesselTable.register(
                ofVessels.stream()
                        .filter(report -> !familiar.contains(report.mmsi()))
                        .toList(),
                connection);
        StaticData.store(ofVessels, round, connection);
        List<Position> stored = PositionTable.store(positions, familiar, round, connection);
        StationTable.store(ofStations, connection);
        Rejections.store(rejections, connection);
        PositionCounts counts = PositionCounts.record(positions, stored, connection);
        // Last, since it may take the lock of the alert log, which it then holds until the commit.
        round.finish();
        return counts;
    }

    /** The vessels about which the database need not be asked. */
    private Set<Integer> familiar(Round round) {
        Set<Integer> sure = new HashSet<>();
        Set<Integer> doubtful = new HashSet<>();
        for (Position position : positions) {
            (round.isSurelyNew(position.mmsi(), position.millis(), position.place()) ? sure : doubtful)
                    .add(position.mmsi());
        }
        ofVessels.stream()
                .filter(report -> !report.particulars().isEmpty())
                .forEach(report -> doubtful.add(report.mmsi()));
        sure.removeAll(doubtful);
        return sure;
    }
}
