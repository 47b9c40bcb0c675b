package org.pelorus.ingest.format;

import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.pelorus.ingest.report.BadLine;
import org.pelorus.ingest.report.Reason;
import org.pelorus.ingest.report.Rejection;
import org.pelorus.ingest.report.Report;
import org.pelorus.ingest.report.ReportSink;
import org.pelorus.ingest.text.DateOrder;
import org.pelorus.ingest.text.Line;
import org.pelorus.ingest.text.LineReader;
import org.pelorus.ingest.text.TimeParser;
import org.pelorus.ingest.text.UnreadableInput;

/** One text on its way through a {@link Format}: its lines, the user's options, and where the findings go. */
public final class Reading {
    private static final List<String> TYPE_NAMES =
            IntStream.range(0, 64).mapToObj(type -> "type-" + type).toList();

    private final String source;
    private final LineReader lines;
    private final ReadOptions options;
    private final ReportSink sink;
    private final Tally tally;
    private final TimeParser times;
    private @Nullable DateOrder dateOrder;
    private boolean dayFirstByFormat;
    private boolean untimed;
    private @Nullable LogClock clock;

    public Reading(String source, LineReader lines, ReadOptions options, ReportSink sink, Tally tally) {
        this.source = source;
        this.lines = lines;
        this.options = options;
        this.sink = sink;
        this.tally = tally;
        this.dateOrder = options.dateOrder();
        this.times = new TimeParser(options.timezone(), this::orderFor);
    }

    private DateOrder orderFor(String date) throws IOException, BadLine {
        if (dateOrder == null
                && dayFirstByFormat
                && date.matches("\\d\\d/(?:0\\d|1[0-2])/\\d{4} \\d\\d:\\d\\d:\\d\\d")) {
            dateOrder = DateOrder.DMY;
        }
        if (dateOrder == null) {
            if (options.timing() == ReadOptions.Timing.ARRIVAL) {
                throw new BadLine(
                        Reason.BAD_TIME, "a live feed with dates such as \"%s\" needs --date-order".formatted(date));
            }
            if (date.matches("\\d\\d-\\d\\d-\\d\\d\\D.*")) {
                throw new UnreadableInput(
                        "\"%s\" does not show which number is the year; say so with --date-order dmy, mdy or ymd"
                                .formatted(date));
            }
            dateOrder = DateOrder.settle(date, lines);
        }
        return dateOrder;
    }

    /** The order, if the user or the reports' times have settled it. For dates that are not worth a search. */
    public DateOrder knownOrder(String date) throws BadLine {
        if (dateOrder == null) {
            throw new BadLine(Reason.BAD_TIME, "\"" + date + "\" may have the day or the month first");
        }
        return dateOrder;
    }

    /** Says that no record will have a time; refuses with the given cause where the options supply none either. */
    public void expectNoTimes(String cause) throws UnreadableInput {
        if (options.startTime() == null && options.timing() == ReadOptions.Timing.REQUIRED) {
            throw new UnreadableInput(cause);
        }
        untimed = true;
    }

    /** The time for a record that has none. A position needs one; static data does not. */
    public @Nullable Instant timeForUntimed(boolean needed) throws BadLine {
        if (options.timing() == ReadOptions.Timing.ARRIVAL) {
            return options.arrivals().instant();
        }
        if (needed && !untimed) {
            throw new BadLine(Reason.BAD_TIME, "it has no time");
        }
        return untimed ? options.startTime() : null;
    }

    /**
     * For a format that writes 31/12/2024 23:59:59. Dates in another form have been through a spreadsheet, and prove
     * nothing.
     */
    public void expectDayFirst() {
        dayFirstByFormat = true;
    }

    public LineReader lines() {
        return lines;
    }

    public ReadOptions options() {
        return options;
    }

    /** For reports that may have no time of their own. */
    public LogClock clock() {
        if (clock == null) {
            clock = new LogClock(this);
        }
        return clock;
    }

    public TimeParser times() {
        return times;
    }

    public void report(Report report) throws IOException {
        count(report);
        sink.accept(report);
    }

    public void report(Report report, Supplier<Map<String, Object>> sentFields) throws IOException {
        count(report);
        sink.accept(report, sentFields);
    }

    private void count(Report report) {
        tally.countReport();
        if (report.isEmpty()) {
            tally.countSkipped("no-position");
        }
    }

    public void reject(Line line, BadLine fault) throws IOException {
        Rejection rejection = fault.at(source, line.number(), line.text());
        tally.count(rejection);
        sink.reject(rejection);
    }

    /** Counts a message of a type that Pelorus does not keep. */
    public void skipType(int messageType) {
        tally.countSkipped(
                messageType >= 0 && messageType < TYPE_NAMES.size()
                        ? TYPE_NAMES.get(messageType)
                        : "type-" + messageType);
    }

    /** Counts something sound that is no AIS message. */
    public void skip(String what) {
        tally.countSkipped(what);
    }

    public void note(String sentence) {
        tally.note(sentence);
    }
}
