package org.pelorus.ingest.nmea;

import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.pelorus.ingest.report.BadLine;
import org.pelorus.ingest.text.TimeParser;

/** Reads what loggers and shore networks write before and after a sentence. */
final class Margins {
    private static final int LONGEST_MARGIN = 300;
    private static final int MOST_WORDS_IN_A_TIME = 7;

    /** A comma parts two values, but not the seconds from their fraction, nor a day from its year or clock. */
    private static final Pattern DELIMITER =
            Pattern.compile("[;\t|\\[\\]<>()\"'=]|(?<!:\\d\\d),(?! \\d)|,(?! \\d|\\d{3}(?!\\d))");

    private static final Pattern RECEIVER = Pattern.compile("[rbB]\\w+");
    private static final Pattern SHORT_NUMBER = Pattern.compile("\\d{1,9}(?:[.,]\\d*)?");

    private Margins() {}

    static Tags read(String margin, TimeParser times) throws IOException, BadLine {
        if (margin.isBlank() || margin.length() > LONGEST_MARGIN) {
            return Tags.NONE;
        }
        Instant time = null;
        String source = null;
        for (String value : DELIMITER.split(margin, -1)) {
            if (RECEIVER.matcher(value).matches()) {
                source = value;
            } else if (time == null && value.length() >= 10) {
                time = findTime(value.strip(), times);
            }
        }
        return new Tags(time, source, null);
    }

    /** The longest run of words that is a time. */
    private static @Nullable Instant findTime(String text, TimeParser times) throws IOException, BadLine {
        List<String> words = List.of(text.split(" ", -1));
        for (int length = Math.min(words.size(), MOST_WORDS_IN_A_TIME); length > 0; length--) {
            for (int first = 0; first + length <= words.size(); first++) {
                String run = String.join(" ", words.subList(first, first + length));
                run = run.endsWith(":") || run.endsWith(",") ? run.substring(0, run.length() - 1) : run;
                // A short number here is a counter or an MMSI, never a time.
                Instant time = SHORT_NUMBER.matcher(run).matches() ? null : times.recognise(run);
                if (time != null) {
                    return time;
                }
            }
        }
        return null;
    }
}
