package org.pelorus.ingest.report;

import java.io.IOException;
import java.util.Map;
import java.util.function.Supplier;

/** Takes what a reader finds. It may block, which holds the reader up. */
public interface ReportSink {
    void accept(Report report) throws IOException;

    /** A report decoded from NMEA, with all the fields of its message as they were sent. */
    default void accept(Report report, Supplier<Map<String, Object>> sentFields) throws IOException {
        accept(report);
    }

    void reject(Rejection rejection) throws IOException;

    /** Returns once all that it was given is safe. A source that acknowledges what it has read calls this first. */
    default void flush() throws IOException {}
}
