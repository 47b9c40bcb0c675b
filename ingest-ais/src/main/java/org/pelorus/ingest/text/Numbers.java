package org.pelorus.ingest.text;

import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.text.Normalizer;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads numbers as people and spreadsheets write them. */
public final class Numbers {
    private static final Pattern PLAIN = Pattern.compile("[+-]?(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][+-]?\\d{1,3})?");
    private static final Pattern GROUPED =
            Pattern.compile("\\d{1,3}([ ,.'_\u00A0\u202F\u2019])\\d{3}(?:\\1\\d{3})*(?:(?!\\1)[.,]0+)?");
    private static final Pattern ANGLE = Pattern.compile("(?<before>[NSEW+-])? *(?<degrees>\\d{1,3}(?:\\.\\d+)?) *[°:]?"
            + "(?: *(?<=[ °:])(?<minutes>[0-5]?\\d(?:\\.\\d+)?) *['′:]?"
            + "(?: *(?<=[ '′:])(?<seconds>[0-5]?\\d(?:\\.\\d+)?) *(?:\"|'')?)?)? *(?<after>[NSEW])?");

    private Numbers() {}

    /** With a decimal point or comma; NaN where the text is no number. No AIS quantity reaches a thousands mark. */
    public static double decimal(String text) {
        String plain = withPoint(text);
        return PLAIN.matcher(plain).matches() ? Double.parseDouble(plain) : Double.NaN;
    }

    private static String withPoint(String text) {
        // Normalising makes full-width digits ordinary ones.
        return Normalizer.normalize(text.replace('º', '°').replace('″', '"'), Normalizer.Form.NFKC)
                .replace(',', '.')
                .replace('\u2212', '-');
    }

    /**
     * A whole number that names something, also as {@code 219021240.0} or {@code 219,021,240}; or -1. A number such as
     * {@code 2.19E+08} has lost digits and names nothing.
     */
    public static long identifier(String text) {
        Matcher grouped = GROUPED.matcher(text);
        String plain = withPoint(
                grouped.matches() && !text.matches("\\d+[.,]000") ? text.replace(grouped.group(1), "") : text);
        if (plain.length() > 30 || !PLAIN.matcher(plain).matches()) {
            return -1;
        }
        BigDecimal value = new BigDecimal(plain);
        boolean whole = value.scale() >= 0 && value.stripTrailingZeros().scale() <= 0;
        return whole && value.signum() >= 0 && value.doubleValue() < 1e18 ? value.longValue() : -1;
    }

    /**
     * Degrees, also with minutes and seconds or a hemisphere; or NaN.
     *
     * @param hemispheres the letters of the positive and the negative side, such as "NS"
     */
    public static double angle(String text, String hemispheres) {
        double plain = decimal(text);
        if (!Double.isNaN(plain)) {
            return plain;
        }
        Matcher parts = ANGLE.matcher(withPoint(text).toUpperCase(Locale.ROOT));
        if (!parts.matches()) {
            return Double.NaN;
        }
        String side = requireNonNullElse(parts.group("before"), "") + requireNonNullElse(parts.group("after"), "");
        if (side.length() > 1 || !(hemispheres + "+-").contains(side)) {
            return Double.NaN;
        }
        double degrees = Double.parseDouble(parts.group("degrees"))
                + Double.parseDouble(requireNonNullElse(parts.group("minutes"), "0")) / 60
                + Double.parseDouble(requireNonNullElse(parts.group("seconds"), "0")) / 3600;
        return side.equals("-") || side.equals(hemispheres.substring(1)) ? -degrees : degrees;
    }
}
