package org.pelorus.trajectory.consumer;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.sql.Connection;
import java.sql.SQLException;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.pelorus.ingest.kafka.RecordCodec;
import org.pelorus.ingest.kafka.TopicRecord;
import org.pelorus.ingest.report.BadLine;
import org.pelorus.ingest.report.Fix;
import org.pelorus.ingest.report.Particular;
import org.pelorus.ingest.report.Rejection;
import org.pelorus.ingest.report.Report;
import org.pelorus.ingest.report.StationKind;
import org.pelorus.trajectory.analysis.Analysis;
import org.pelorus.trajectory.analysis.Overtaken;
import org.pelorus.trajectory.analysis.Residents;
import org.pelorus.trajectory.analysis.Round;
import org.pelorus.trajectory.database.Sql;
import org.pelorus.trajectory.store.Batch;
import org.pelorus.trajectory.store.PositionCounts;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Stores records with their offsets. A record that cannot be decoded or stored becomes a rejection, and stops nothing. */
final class Committer {
    private static final Logger LOG = LoggerFactory.getLogger(Committer.class);

    /** The classes of SQLSTATE for a bad value, a broken constraint, a value too large, and a function's complaint. */
    private static final Pattern ABOUT_THE_DATA = Pattern.compile("(21|22|23|54|P0)...|XX000");

    private static final int NOBODY = 999_999_998;

    private final Offsets offsets;
    private final Map<Integer, Offsets.Claim> claims;
    private final Analysis analysis;
    private final Residents residents;
    private final Connection connection;

    Committer(
            Offsets offsets,
            Map<Integer, Offsets.Claim> claims,
            Analysis analysis,
            Residents residents,
            Connection connection) {
        this.residents = residents;
        this.offsets = offsets;
        this.claims = claims;
        this.analysis = analysis;
        this.connection = connection;
    }

    /**
     * In one transaction, unless that fails for what the records hold. Then each half is stored by itself.
     *
     * @param records of each partition, in the order of their offsets
     */
    PositionCounts store(List<ConsumerRecord<byte[], byte[]>> records) throws SQLException {
        try {
            return commitAfresh(records);
        } catch (SQLException | RuntimeException e) {
            if (!isAboutTheData(e)) {
                throw e;
            }
            tryAnOrdinaryReport();
            if (records.size() == 1) {
                return setAside(records.get(0), e);
            }
            PositionCounts first = store(records.subList(0, records.size() / 2));
            PositionCounts second = store(records.subList(records.size() / 2, records.size()));
            return new PositionCounts(first.stored() + second.stored(), first.duplicates() + second.duplicates());
        }
    }

    /** The first try has taken the stale vessels out of memory. */
    private PositionCounts commitAfresh(List<ConsumerRecord<byte[], byte[]>> records) throws SQLException {
        try {
            return commit(records, Committer::decode);
        } catch (Overtaken e) {
            return commit(records, Committer::decode);
        }
    }

    /** Writes the rows that were put off. Where that fails for what they hold, it must not stop the records. */
    void settle(Set<Integer> vessels) throws SQLException {
        try {
            analysis.settle(vessels, residents, connection);
        } catch (Overtaken e) {
            LOG.debug("Some rows are written at the next turn.", e);
        } catch (SQLException | RuntimeException e) {
            if (!isAboutTheData(e)) {
                throw e;
            }
            residents.writeOff(vessels);
            LOG.error("The trajectories of {} stay short until their next fixes.", vessels, e);
        }
    }

    private static boolean isAboutTheData(Exception failure) {
        return !(failure instanceof SQLException refusal)
                || ABOUT_THE_DATA.matcher(String.valueOf(refusal.getSQLState())).matches();
    }

    private PositionCounts commit(
            List<ConsumerRecord<byte[], byte[]>> records, Function<ConsumerRecord<byte[], byte[]>, TopicRecord> reading)
            throws SQLException {
        Batch batch = new Batch();
        Map<Integer, Long> next = new TreeMap<>();
        for (ConsumerRecord<byte[], byte[]> record : records) {
            batch.add(reading.apply(record));
            next.put(record.partition(), record.offset() + 1);
        }
        batch.prepare(connection);
        record Stored(Round round, PositionCounts counts) {}
        Stored stored = Sql.transacted(connection, transaction -> {
            for (Map.Entry<Integer, Long> partition : next.entrySet()) {
                offsets.advance(requireNonNull(claims.get(partition.getKey())), partition.getValue(), connection);
            }
            Round round = analysis.begin(residents, connection);
            return new Stored(round, batch.store(round, connection));
        });
        stored.round.remember();
        return stored.counts;
    }

    /** Where that fails too, the fault is not the records', and they must wait in Kafka. Nothing of it is kept. */
    private void tryAnOrdinaryReport() throws SQLException {
        Batch batch = new Batch();
        Fix fix = new Fix(0.5, 0.5, null, null, null, null, null, null);
        batch.add(new TopicRecord.Reported(
                new Report(NOBODY, Instant.now(), StationKind.CLASS_A, fix, Map.of(Particular.NAME, "PROBE"), true),
                1));
        batch.prepare(connection);
        Sql.transact(connection, () -> {
            batch.store(analysis.begin(Residents.none(), connection), connection);
            connection.rollback();
        });
    }

    private PositionCounts setAside(ConsumerRecord<byte[], byte[]> record, Exception cause) throws SQLException {
        String detail = String.valueOf(cause.getMessage()).lines().findFirst().orElse("");
        PositionCounts counts = commit(
                List.of(record),
                same -> new TopicRecord.Rejected(
                        new Rejection(source(same), same.offset(), "not-storable", detail, base64(same))));
        LOG.error(
                "The record {} of {} cannot be stored, and is kept as a rejection: {}",
                record.offset(),
                source(record),
                detail,
                cause);
        return counts;
    }

    private static TopicRecord decode(ConsumerRecord<byte[], byte[]> record) {
        try {
            return RecordCodec.decode(requireNonNullElse(record.value(), new byte[0]));
        } catch (BadLine fault) {
            return new TopicRecord.Rejected(fault.at(source(record), record.offset(), base64(record)));
        }
    }

    private static String source(ConsumerRecord<byte[], byte[]> record) {
        return "kafka:" + record.topic() + "/" + record.partition();
    }

    private static String base64(ConsumerRecord<byte[], byte[]> record) {
        return Base64.getEncoder().encodeToString(requireNonNullElse(record.value(), new byte[0]));
    }
}
