package org.pelorus.trajectory.upload;

import java.io.IOException;
import org.pelorus.trajectory.store.PositionCounts;

/** Some of a file's positions reached Kafka, and then were not stored. */
public final class PartlyStored extends IOException {
    PartlyStored(long missing, PositionCounts others) {
        super(
                ("%s of the file's positions were not stored, and %s were. Such positions are older than retention keeps; or the "
                                + "database refused them, and /api/rejections has them as not-storable; or Kafka dropped them, and /health says so.")
                        .formatted(missing, others.stored() + others.duplicates()));
    }
}
