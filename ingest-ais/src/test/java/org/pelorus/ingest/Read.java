package org.pelorus.ingest;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.pelorus.ingest.format.ReadOptions;
import org.pelorus.ingest.format.Tally;
import org.pelorus.ingest.input.AisInput;
import org.pelorus.ingest.report.Rejection;
import org.pelorus.ingest.report.Report;
import org.pelorus.ingest.report.ReportSink;

/** What came of reading an input. */
public record Read(List<Report> reports, List<Rejection> rejections, Tally tally) {
    /** Options are names and values in turn. */
    public static Read of(String text, String... options) throws IOException {
        return of(text.getBytes(UTF_8), options);
    }

    public static Read of(byte[] bytes, String... options) throws IOException {
        return of(new ByteArrayInputStream(bytes), options(options));
    }

    public static Read of(InputStream bytes, ReadOptions options) throws IOException {
        Read read = new Read(new ArrayList<>(), new ArrayList<>(), new Tally());
        new AisInput(options, read.sink(), read.tally).read("input", bytes);
        return read;
    }

    public static ReadOptions options(String... namesAndValues) {
        return ReadOptions.parse(name -> IntStream.range(0, namesAndValues.length / 2)
                .filter(i -> namesAndValues[2 * i].equals(name))
                .mapToObj(i -> namesAndValues[2 * i + 1])
                .toList());
    }

    public ReportSink sink() {
        return new ReportSink() {
            @Override
            public void accept(Report report) {
                reports.add(report);
            }

            @Override
            public void reject(Rejection rejection) {
                rejections.add(rejection);
            }
        };
    }

    public Report only() {
        assertThat(rejections).isEmpty();
        assertThat(reports).hasSize(1);
        return reports.get(0);
    }

    public List<String> times() {
        return reports.stream().map(report -> String.valueOf(report.time())).toList();
    }

    /** Each as its line and its reason. */
    public List<String> faults() {
        return rejections.stream()
                .map(rejection -> rejection.line() + " " + rejection.reason())
                .toList();
    }
}
