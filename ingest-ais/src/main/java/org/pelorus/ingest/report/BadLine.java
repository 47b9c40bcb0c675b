package org.pelorus.ingest.report;

/** One line cannot be read; the rest of the input can. Common in real data, so it carries no stack trace. */
public final class BadLine extends Exception {
    private final Reason reason;

    public BadLine(Reason reason, String detail) {
        super(detail, null, false, false);
        this.reason = reason;
    }

    public Rejection at(String source, long line, String text) {
        return new Rejection(source, line, reason.label(), String.valueOf(getMessage()), text);
    }
}
