package org.pelorus.trajectory.upload;

import org.jspecify.annotations.Nullable;
import org.pelorus.ingest.format.Tally;
import org.pelorus.trajectory.store.PositionCounts;

/**
 * What became of a file.
 *
 * @param vessels those that have a position in it
 * @param whereabouts null where it has no position
 */
public record UploadSummary(
        Tally read,
        int vessels,
        PositionCounts positions,
        @Nullable Whereabouts whereabouts) {}
