package org.pelorus.ingest.csv;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Splits a line into trimmed cells, with RFC 4180's quotes.
 *
 * <p>CSV libraries read a stray quote as the start of a cell that swallows the rest of the file, and ships' names have
 * stray quotes. This works a line at a time, so that the damage ends with the line.
 */
public final class Cells {
    private Cells() {}

    /** Null where a quoted cell is still open at the end. A space as the separator stands for any run of spaces. */
    public static @Nullable List<String> split(String line, char separator) {
        String text = separator == ' ' ? line.strip() : line;
        List<String> cells = new ArrayList<>();
        for (int start = 0; start <= text.length(); ) {
            while (start < text.length() && text.charAt(start) == ' ') {
                start++;
            }
            boolean quoted = text.startsWith("\"", start);
            int closing = quoted ? closingQuote(text, start, separator) : start;
            if (closing < 0) {
                return null;
            }
            int end = text.indexOf(separator, closing);
            end = end < 0 ? text.length() : end;
            cells.add(bare(
                    quoted ? text.substring(start + 1, closing).replace("\"\"", "\"") : text.substring(start, end)));
            start = end + 1;
        }
        return cells;
    }

    /** Takes quotes as ordinary characters. */
    public static List<String> splitLiterally(String line, char separator) {
        return Arrays.stream(line.split(Pattern.quote(String.valueOf(separator)), -1))
                .map(Cells::bare)
                .toList();
    }

    private static int closingQuote(String text, int opening, char separator) {
        for (int quote = text.indexOf('"', opening + 1); quote >= 0; quote = text.indexOf('"', quote + 1)) {
            int next = quote + 1;
            if (text.startsWith("\"", next)) {
                quote = next;
                continue;
            }
            while (separator != ' ' && text.startsWith(" ", next)) {
                next++;
            }
            if (next == text.length() || text.charAt(next) == separator) {
                return quote;
            }
        }
        return -1;
    }

    /** Without padding, and without what spreadsheets add to keep a number as text. */
    private static String bare(String cell) {
        String text = cell.replace('\u00A0', ' ').strip();
        if (text.length() < 2 || (text.charAt(0) != '\'' && text.charAt(0) != '=')) {
            return text;
        }
        if (text.matches("=\".*\"|'.*'")) {
            return text.substring(text.charAt(0) == '=' ? 2 : 1, text.length() - 1);
        }
        return text.matches("'-?\\d.*") ? text.substring(1) : text;
    }
}
