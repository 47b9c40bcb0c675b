package org.pelorus.trajectory.consumer;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.Map;
import org.pelorus.trajectory.database.Sql;

/** How far each partition of a topic is stored. This table, not Kafka's own record, says where a consumer resumes. */
final class Offsets {
    /** The right to store a partition's records from an offset on, until another consumer claims it. */
    record Claim(int partition, long epoch, long nextOffset) {}

    /** Another consumer has claimed the partition. */
    static final class Fenced extends SQLException {
        Fenced(int partition) {
            super("partition " + partition + " has passed to another consumer");
        }
    }

    private static final String CLAIM = """
            INSERT INTO pelorus_internal.consumed_offset AS consumed VALUES (?, ?, 1, 0)
            ON CONFLICT (topic_id, partition) DO UPDATE SET epoch = consumed.epoch + 1
            RETURNING epoch, next_offset""";

    private static final String ADVANCE = """
            UPDATE pelorus_internal.consumed_offset SET next_offset = ?
            WHERE topic_id = ? AND partition = ? AND epoch = ?""";

    private final String topicId;

    Offsets(String topicId) {
        this.topicId = topicId;
    }

    /** Waits for a transaction that the last owner has open, and so sees all that it stored. */
    Claim claim(int partition, Connection connection) throws SQLException {
        return Sql.list(
                        connection,
                        CLAIM,
                        row -> new Claim(partition, row.getLong(1), row.getLong(2)),
                        topicId,
                        partition)
                .get(0);
    }

    /** First in a batch's transaction: the row stays locked to its end, so nobody claims the partition meanwhile. */
    void advance(Claim claim, long nextOffset, Connection connection) throws SQLException {
        if (Sql.update(connection, ADVANCE, nextOffset, topicId, claim.partition, claim.epoch) == 0) {
            throw new Fenced(claim.partition);
        }
    }

    /** Passes over the records before an offset, which Kafka no longer has, and notes their loss. */
    void skipLost(Claim claim, long firstKept, Connection connection) throws SQLException {
        Sql.transact(connection, () -> {
            advance(claim, firstKept, connection);
            Sql.update(
                    connection,
                    "INSERT INTO pelorus_internal.loss (topic_id, partition, first_offset, records) VALUES (?, ?, ?, ?)",
                    topicId,
                    claim.partition,
                    claim.nextOffset,
                    firstKept - claim.nextOffset);
        });
    }

    /** By partition, the offset of the first record that is not stored. */
    Map<Integer, Long> stored(Connection connection) throws SQLException {
        Map<Integer, Long> offsets = new HashMap<>();
        Sql.forEach(
                connection,
                "SELECT partition, next_offset FROM pelorus_internal.consumed_offset WHERE topic_id = ?",
                row -> offsets.put(row.getInt(1), row.getLong(2)),
                topicId);
        return offsets;
    }
}
