package org.pelorus.ingest.report;

import java.math.BigDecimal;
import java.time.Month;
import java.util.Collections;
import java.util.EnumMap;
import java.util.Map;
import java.util.stream.DoubleStream;

/** Collects static and voyage data, leaving out whatever AIS means as "not available". */
public final class Particulars {
    public static final int LONGEST_TEXT = 200;

    private static final int LARGEST_MEASURE = 10_000;

    private final Map<Particular, String> values = new EnumMap<>(Particular.class);

    /** AIS pads text with {@code @}. Control characters become spaces: PostgreSQL and XML cannot hold them all. */
    public Particulars text(Particular item, String text) {
        StringBuilder plain = new StringBuilder();
        text.codePoints().limit(LONGEST_TEXT).forEach(c -> plain.appendCodePoint(isPrintable(c) ? c : ' '));
        int end = plain.length();
        while (end > 0 && (plain.charAt(end - 1) == '@' || plain.charAt(end - 1) == ' ')) {
            end--;
        }
        String trimmed = plain.substring(0, end).strip();
        if (!trimmed.isEmpty()) {
            values.put(item, trimmed);
        }
        return this;
    }

    static boolean isPrintable(int c) {
        return !Character.isISOControl(c) && Character.getType(c) != Character.SURROGATE && c != 0xFFFE && c != 0xFFFF;
    }

    public Particulars imo(long number) {
        if (number > 0) {
            values.put(Particular.IMO, Long.toString(number));
        }
        return this;
    }

    /** A ship type or an aid type. */
    public Particulars code(Particular item, int code) {
        if (code > 0 && code < 256) {
            values.put(item, Integer.toString(code));
        }
        return this;
    }

    public Particulars metres(Particular item, double metres) {
        if (metres >= 0.005 && metres < LARGEST_MEASURE) {
            values.put(item, decimal(metres));
        }
        return this;
    }

    /** The four distances from the antenna. Where those to bow and port are both zero, its place is unknown. */
    public Particulars dimensions(double toBow, double toStern, double toPort, double toStarboard) {
        if (DoubleStream.of(toBow, toStern, toPort, toStarboard).allMatch(d -> d >= 0 && d < LARGEST_MEASURE)) {
            metres(Particular.LENGTH, toBow + toStern);
            metres(Particular.BEAM, toPort + toStarboard);
            if (toBow + toPort > 0) {
                values.put(Particular.TO_BOW, decimal(toBow));
                values.put(Particular.TO_PORT, decimal(toPort));
            }
        }
        return this;
    }

    public Particulars eta(int month, int day, int hour, int minute) {
        if (month >= 1 && month <= 12 && day >= 1 && day <= Month.of(month).maxLength()) {
            boolean timed = hour >= 0 && hour < 24 && minute >= 0 && minute < 60;
            String date = twoDigits(month) + "-" + twoDigits(day);
            values.put(Particular.ETA, timed ? date + "T" + twoDigits(hour) + ":" + twoDigits(minute) + "Z" : date);
        }
        return this;
    }

    public Map<Particular, String> build() {
        return values.isEmpty() ? Map.of() : Collections.unmodifiableMap(new EnumMap<>(values));
    }

    private static String decimal(double value) {
        return BigDecimal.valueOf(Math.round(value * 100), 2)
                .stripTrailingZeros()
                .toPlainString();
    }

    private static String twoDigits(int value) {
        return value < 10 ? "0" + value : Integer.toString(value);
    }
}
