package org.pelorus.server.cli;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonFactoryBuilder;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteFeature;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Map;
import java.util.function.Supplier;
import org.pelorus.ingest.report.Rejection;
import org.pelorus.ingest.report.Report;
import org.pelorus.ingest.report.ReportJson;
import org.pelorus.ingest.report.ReportSink;

/** Prints reports, one JSON object to a line. */
final class JsonLines implements ReportSink, Closeable {
    private static final JsonFactory JSON = new JsonFactoryBuilder()
            .rootValueSeparator((String) null)
            .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
            .build();

    private final JsonGenerator json;
    private final boolean withRawFields;
    private final boolean live;

    /** For a live input, each line is passed on at once. */
    JsonLines(OutputStream out, boolean withRawFields, boolean live) throws IOException {
        this.json = JSON.createGenerator(new BufferedOutputStream(out, 1 << 16));
        this.withRawFields = withRawFields;
        this.live = live;
    }

    @Override
    public void accept(Report report) throws IOException {
        accept(report, Map::of);
    }

    @Override
    public void accept(Report report, Supplier<Map<String, Object>> sentFields) throws IOException {
        json.writeStartObject();
        ReportJson.writeMembers(report, json);
        if (withRawFields) {
            json.writeObjectFieldStart("raw");
            for (Map.Entry<String, Object> field : sentFields.get().entrySet()) {
                json.writeObjectField(field.getKey(), field.getValue());
            }
            json.writeEndObject();
        }
        json.writeEndObject();
        json.writeRaw('\n');
        if (live) {
            json.flush();
        }
    }

    /** They are counted, and the first are shown at the end. */
    @Override
    public void reject(Rejection rejection) {}

    @Override
    public void close() throws IOException {
        json.flush();
    }
}
