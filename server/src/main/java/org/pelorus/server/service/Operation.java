package org.pelorus.server.service;

import java.util.Map;
import java.util.Set;
import org.pelorus.trajectory.retention.RetentionPolicy;

/**
 * How a process runs among others, and for long.
 *
 * @param kafkaProperties for every client of the cluster. They may hold secrets
 * @param streams how many event streams may be open
 */
public record Operation(
        Set<Duty> duties,
        Map<String, String> kafkaProperties,
        RetentionPolicy retention,
        int streams,
        boolean jsonLog) {
    public static final int DEFAULT_STREAMS = 256;
    public static final Operation ALONE =
            new Operation(Set.of(Duty.values()), Map.of(), RetentionPolicy.KEEP_ALL, DEFAULT_STREAMS, false);

    /** Rules ask queries too. */
    boolean runsQueries() {
        return duties.contains(Duty.QUERY) || duties.contains(Duty.ANALYSIS);
    }

    @Override
    public String toString() {
        return duties.toString();
    }
}
