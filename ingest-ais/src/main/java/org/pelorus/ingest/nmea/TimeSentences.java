package org.pelorus.ingest.nmea;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.pelorus.ingest.report.BadLine;
import org.pelorus.ingest.report.Reason;
import org.pelorus.ingest.text.TimeParser;

/** The sentences other than AIS that tell the time. */
final class TimeSentences {
    private TimeSentences() {}

    /** Gatehouse's {@code $PGHP,1,year,month,day,hour,minute,second,millisecond,...}, of the next sentence; or null. */
    static @Nullable Instant gatehouse(String[] fields) throws BadLine {
        if (!fields[0].equals("PGHP") || fields.length < 2 || !fields[1].equals("1")) {
            return null;
        }
        try {
            int[] parts =
                    Arrays.stream(fields, 2, 9).mapToInt(Integer::parseInt).toArray();
            return TimeParser.check(LocalDateTime.of(parts[0], parts[1], parts[2], parts[3], parts[4], parts[5])
                    .toInstant(ZoneOffset.UTC)
                    .plusMillis(parts[6]));
        } catch (NumberFormatException | DateTimeException | ArrayIndexOutOfBoundsException e) {
            throw new BadLine(Reason.BAD_TIME, "$PGHP does not hold a date and a time");
        }
    }

    /** The time in a GNSS receiver's RMC or ZDA; null in any other sentence, and while the receiver has no fix. */
    static @Nullable Instant gnss(String[] fields) {
        try {
            if (fields[0].endsWith("RMC") && fields.length > 9 && fields[2].equals("A") && fields[9].length() == 6) {
                int date = Integer.parseInt(fields[9]);
                int year = date % 100;
                return on(LocalDate.of(year + (year < 90 ? 2000 : 1900), date / 100 % 100, date / 10_000), fields[1]);
            }
            if (fields[0].endsWith("ZDA") && fields.length > 4 && fields[4].length() == 4) {
                return on(
                        LocalDate.of(
                                Integer.parseInt(fields[4]), Integer.parseInt(fields[3]), Integer.parseInt(fields[2])),
                        fields[1]);
            }
            return null;
        } catch (NumberFormatException | DateTimeException noFixYet) {
            return null;
        }
    }

    private static @Nullable Instant on(LocalDate date, String hhmmss) {
        long millis = Math.round(Double.parseDouble(hhmmss) * 1000);
        int clock = (int) (millis / 1000);
        Instant time = date.atTime(clock / 10_000, clock / 100 % 100, clock % 100)
                .toInstant(ZoneOffset.UTC)
                .plusMillis(millis % 1000);
        return TimeParser.isPlausible(time) ? time : null;
    }
}
