package org.pelorus.ingest.report;

/** A line that could not be read, kept for inspection. Long text is cut, and control characters are made visible. */
public record Rejection(String source, long line, String reason, String detail, String text) {
    public static final int LONGEST_TEXT = 2_000;

    private static final int LONGEST_LABEL = 400;
    private static final int CONTROL_PICTURES = 0x2400;

    public Rejection {
        source = printable(source, LONGEST_LABEL);
        reason = printable(reason, LONGEST_LABEL);
        detail = printable(detail, LONGEST_LABEL);
        text = printable(text, LONGEST_TEXT);
    }

    /** The start of the text, safe for a terminal and for PostgreSQL. */
    public static String printable(String text, int longest) {
        StringBuilder shown = new StringBuilder();
        text.codePoints().limit(longest).forEach(c -> shown.appendCodePoint(visible(c)));
        return shown.toString();
    }

    private static int visible(int c) {
        if (c < ' ') {
            return c == '\t' ? c : CONTROL_PICTURES + c;
        }
        return Character.isISOControl(c) || Character.getType(c) == Character.SURROGATE ? 0xFFFD : c;
    }
}
