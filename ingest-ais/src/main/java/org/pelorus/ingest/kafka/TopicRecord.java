package org.pelorus.ingest.kafka;

import org.pelorus.ingest.report.Rejection;
import org.pelorus.ingest.report.Report;

/** What a record of the topic holds. */
public sealed interface TopicRecord {
    /** The upload of a report that belongs to none, as from a live feed. */
    long NO_UPLOAD = 0;

    /** A report, and the upload that it is counted under. */
    record Reported(Report report, long upload) implements TopicRecord {}

    /** A line that could not be read. */
    record Rejected(Rejection rejection) implements TopicRecord {}
}
