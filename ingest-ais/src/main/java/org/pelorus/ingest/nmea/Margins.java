package org.pelorus.ingest.nmea;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.pelorus.ingest.report.BadLine;
import org.pelorus.ingest.report.Reason;
import org.pelorus.ingest.text.TimeParser;

/** Reads what loggers and shore networks write before and after a sentence. One serves one log. */
final class Margins {
    private static final int LONGEST_MARGIN = 300;
    private static final int MOST_WORDS_IN_A_TIME = 7;

    /** A comma parts two values, but not the seconds from their fraction, nor a day from its year or clock. */
    private static final Pattern DELIMITER =
            Pattern.compile("[;\t|\\[\\]<>()\"'=]|(?<!:\\d\\d),(?! \\d)|,(?! \\d|\\d{3}(?!\\d))");

    private static final Pattern BETWEEN_DATE_AND_CLOCK =
            Pattern.compile("(?<=\\d[-/.]\\d{1,4})\"?[,;\t|]\"?(?=\\d\\d?:\\d\\d)");
    private static final Pattern CLOCK =
            Pattern.compile("(?<![\\d:])(\\d\\d?:\\d\\d:\\d\\d(?:\\.\\d+)?(?: ?[AP]M)?)(?![\\d:])");
    private static final Pattern ZONE_NAME = Pattern.compile(" (?!GMT)([A-Z]{2,3}T)\\b");
    private static final Pattern RECEIVER = Pattern.compile("[rbB]\\w+");
    private static final Pattern SHORT_NUMBER = Pattern.compile("\\d{1,9}(?:[.,]\\d*)?");

    private final TimeParser times;
    private final ZoneId zone;
    private @Nullable Instant last;

    Margins(TimeParser times, ZoneId zone) {
        this.times = times;
        this.zone = zone;
    }

    Tags read(String margin) throws IOException, BadLine {
        if (margin.isBlank() || margin.length() > LONGEST_MARGIN) {
            return Tags.NONE;
        }
        Instant time = null;
        String source = null;
        for (String value :
                DELIMITER.split(BETWEEN_DATE_AND_CLOCK.matcher(margin).replaceFirst(" "), -1)) {
            if (RECEIVER.matcher(value).matches()) {
                source = value;
            } else if (time == null && value.length() >= 10) {
                time = findTime(value.strip());
            }
        }
        time = time != null ? time : timeOfDay(margin);
        last = time != null ? time : last;
        return new Tags(time, source, null);
    }

    /** The longest run of words that is a time. */
    private @Nullable Instant findTime(String text) throws IOException, BadLine {
        List<String> words = List.of(text.split(" ", -1));
        for (int length = Math.min(words.size(), MOST_WORDS_IN_A_TIME); length > 0; length--) {
            for (int first = 0; first + length <= words.size(); first++) {
                String run = String.join(" ", words.subList(first, first + length));
                run = run.endsWith(":") || run.endsWith(",") ? run.substring(0, run.length() - 1) : run;
                // A short number here is a counter or an MMSI, never a time.
                Instant time = SHORT_NUMBER.matcher(run).matches() ? null : times.recognise(run);
                if (time != null) {
                    refuseZoneName(text.substring(text.indexOf(run) + run.length()));
                    return time;
                }
            }
        }
        return null;
    }

    /** A time of day with no date falls on the day that puts it nearest to the logger's last time. */
    private @Nullable Instant timeOfDay(String margin) throws IOException, BadLine {
        Matcher clock = CLOCK.matcher(margin);
        if (last == null || !clock.find()) {
            return null;
        }
        refuseZoneName(margin.substring(clock.end()));
        LocalDate day = LocalDate.ofInstant(last, zone);
        Instant sameDay = times.parse(day + " " + clock.group(1));
        long daysOff = Math.round(Duration.between(sameDay, last).toSeconds() / 86_400.0);
        return daysOff == 0 ? sameDay : times.parse(day.plusDays(daysOff) + " " + clock.group(1));
    }

    private static void refuseZoneName(String afterTime) throws BadLine {
        Matcher name = ZONE_NAME.matcher(afterTime);
        if (name.lookingAt()) {
            throw new BadLine(Reason.BAD_TIME, "the zone " + name.group(1) + " is not understood");
        }
    }
}
