package org.pelorus.benchmarks;

import com.fasterxml.jackson.databind.JsonNode;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The rows of a result, as text. */
record Answer(List<List<String>> rows) {
    private static final Pattern TIME = Pattern.compile("\\d{4}-\\d\\d-\\d\\d[ T][\\d:.]+(Z|[+-][\\d:]+)");
    private static final Pattern NUMBER = Pattern.compile("-?\\d+(\\.\\d+)?([eE][+-]?\\d+)?");
    private static final MathContext COMPARED_DIGITS = new MathContext(10);

    /** From SPARQL's results in JSON. */
    static Answer ofResults(JsonNode results) {
        return new Answer(results.at("/results/bindings")
                .valueStream()
                .map(row -> results.at("/head/vars")
                        .valueStream()
                        .map(name -> row.path(name.asText()).path("value").asText())
                        .toList())
                .toList());
    }

    double number() {
        return Double.parseDouble(rows.get(0).get(0));
    }

    /** In any order, and however times and numbers are written. */
    void requireSame(Answer other, String question) {
        List<String> ours = canonical();
        List<String> theirs = other.canonical();
        Bench.check(
                ours.equals(theirs),
                "The answers differ for \"%s\":%n%.2000s%n%.2000s".formatted(question, ours, theirs));
    }

    /** Of a count, where the other side takes the earth for a sphere or an edge for an arc. */
    void requireNear(Answer other, String question) {
        Bench.check(
                Math.abs(number() - other.number()) <= 1 + 0.02 * number(),
                "The counts differ for \"%s\": %s and %s".formatted(question, number(), other.number()));
    }

    private List<String> canonical() {
        return rows.stream()
                .map(row -> row.stream().map(Answer::canonical).collect(Collectors.joining("|")))
                .sorted()
                .toList();
    }

    private static String canonical(String value) {
        return TIME.matcher(value).matches()
                ? OffsetDateTime.parse(value.replace(' ', 'T')).toInstant().toString()
                : NUMBER.matcher(value.replace(" (", "("))
                        .replaceAll(number -> new BigDecimal(number.group(), COMPARED_DIGITS)
                                .stripTrailingZeros()
                                .toPlainString());
    }
}
