package org.pelorus.ingest.feed;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import org.pelorus.ingest.kafka.RecordCodec;
import org.pelorus.ingest.kafka.TopicRecord;
import org.pelorus.ingest.report.BadLine;
import org.pelorus.ingest.report.Reason;

/**
 * What a relay sends to a service.
 *
 * @param records of the topic of reports, each in Base64
 */
public record RelayBatch(FeedStatus status, List<String> records) {
    public RelayBatch {
        requireNonNull(status, "status");
        records = List.copyOf(records);
    }

    public static String encode(byte[] record) {
        return Base64.getEncoder().encodeToString(record);
    }

    /** Refuses the whole batch if any record of it is malformed. */
    public List<TopicRecord> decode() throws BadLine {
        List<TopicRecord> decoded = new ArrayList<>();
        for (String record : records) {
            try {
                decoded.add(RecordCodec.decode(Base64.getDecoder().decode(record)));
            } catch (IllegalArgumentException e) {
                throw new BadLine(Reason.BAD_RECORD, "it is not Base64");
            }
        }
        return decoded;
    }
}
