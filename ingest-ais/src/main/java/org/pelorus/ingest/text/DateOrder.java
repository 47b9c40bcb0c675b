package org.pelorus.ingest.text;

import java.io.IOException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.pelorus.ingest.report.BadLine;

/** The order of the numbers in a date such as 01/02/03. */
public enum DateOrder {
    DMY,
    MDY,
    YMD;

    private static final Pattern DAY_AND_MONTH =
            Pattern.compile("(?<![\\d/.:-])(\\d{1,2})([/-])(\\d{1,2})\\2\\d{2,4}(?![\\d/])");

    /** So many dates settle it, so that one mistyped date does not. */
    private static final int ENOUGH_DATES = 20;

    /** Gives the order when a date first needs it. */
    public interface Source {
        DateOrder orderFor(String date) throws IOException, BadLine;
    }

    /** Settles day against month from the date at hand and from as many of the coming lines as it takes. */
    public static DateOrder settle(String date, LineReader lines) throws IOException {
        Votes votes = new Votes();
        votes.count(date);
        lines.scanAhead(votes::count);
        if (votes.dayFirst > 4 * votes.monthFirst) {
            return DMY;
        }
        if (votes.monthFirst > 4 * votes.dayFirst) {
            return MDY;
        }
        throw new UnreadableInput(
                votes.dayFirst > 0
                        ? "some dates have the day first and some the month; choose with"
                                + " --date-order dmy or --date-order mdy"
                        : ("no date shows whether \"%s\" has the day or the month first; say "
                                        + "which with --date-order dmy or --date-order mdy")
                                .formatted(date));
    }

    private static final class Votes {
        private int dayFirst;
        private int monthFirst;

        /** Whether there are enough now. */
        boolean count(String text) {
            Matcher date = DAY_AND_MONTH.matcher(text);
            while (date.find()) {
                int first = Integer.parseInt(date.group(1));
                int second = Integer.parseInt(date.group(3));
                dayFirst += first > 12 && first <= 31 && second <= 12 ? 1 : 0;
                monthFirst += second > 12 && second <= 31 && first <= 12 ? 1 : 0;
            }
            return dayFirst + monthFirst >= ENOUGH_DATES;
        }
    }
}
