package org.pelorus.server.http;

import io.micronaut.http.HttpStatus;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Chooses a media type by an Accept header (RFC 9110, 12.5.1). */
final class Negotiation {
    private static final Pattern QUALITY = Pattern.compile(";\\s*q\\s*=\\s*([01]?(?:\\.\\d{1,3})?)(?<![= ])");

    /** An offer, and the one of its media types that was asked for. */
    record Choice<T>(T offer, String mediaType) {}

    private record Range(String type, double quality) {
        /** 2 for the very type, 1 for its family, 0 for any, -1 where it does not match. */
        int fit(String mediaType) {
            if (type.equals(mediaType)) {
                return 2;
            }
            if (type.equals("*/*") || type.equals("*")) {
                return 0;
            }
            return type.endsWith("/*") && mediaType.startsWith(type.substring(0, type.length() - 1)) ? 1 : -1;
        }
    }

    private Negotiation() {}

    /** The highest quality wins; then a type asked for by name; then the earlier offer. */
    static <T> Choice<T> choose(String accept, List<? extends T> offers, Function<T, List<String>> mediaTypes)
            throws Problem {
        List<Range> ranges = Arrays.stream((accept.isBlank() ? "*/*" : accept)
                        .toLowerCase(Locale.ROOT)
                        .split(",", -1))
                .map(Negotiation::range)
                .toList();
        Choice<T> best = null;
        double bestScore = 0;
        for (T offer : offers) {
            List<String> types = mediaTypes.apply(offer);
            for (String type : types) {
                Range range = ranges.stream()
                        .max(Comparator.comparingInt(candidate -> candidate.fit(type)))
                        .orElseThrow();
                // An offer's other names count only where they are asked for by name.
                boolean fits = range.fit(type) >= (type.equals(types.get(0)) ? 0 : 2) && range.quality > 0;
                double score = range.quality + range.fit(type) * 1e-5;
                if (fits && score > bestScore) {
                    best = new Choice<>(offer, type);
                    bestScore = score;
                }
            }
        }
        if (best == null) {
            String available =
                    offers.stream().map(offer -> mediaTypes.apply(offer).get(0)).collect(Collectors.joining(", "));
            throw new Problem(HttpStatus.NOT_ACCEPTABLE, "This answer can be had as " + available + ".");
        }
        return best;
    }

    private static Range range(String text) {
        Matcher quality = QUALITY.matcher(text);
        return new Range(text.split(";", -1)[0].strip(), quality.find() ? Double.parseDouble(quality.group(1)) : 1);
    }
}
