package org.pelorus.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.net.URLDecoder;
import java.net.URLEncoder;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pelorus.ingest.text.BoundingBox;
import org.pelorus.ingest.text.Instants;
import org.pelorus.ingest.text.Numbers;
import org.pelorus.trajectory.earth.Span;

/** The parameters of a URL or a form. */
final class UrlParameters {
    private final Map<String, List<String>> values = new LinkedHashMap<>();

    UrlParameters add(@Nullable String encoded) throws Problem {
        try {
            for (String pair : encoded == null || encoded.isEmpty() ? new String[0] : encoded.split("&", -1)) {
                int equals = pair.indexOf('=');
                String name = URLDecoder.decode(equals < 0 ? pair : pair.substring(0, equals), UTF_8);
                values.computeIfAbsent(name, key -> new ArrayList<>())
                        .add(equals < 0 ? "" : URLDecoder.decode(pair.substring(equals + 1), UTF_8));
            }
            if (values.values().stream().flatMap(List::stream).anyMatch(value -> value.indexOf(0) >= 0)) {
                throw Problem.badRequest("A parameter has a NUL character.");
            }
            return this;
        } catch (IllegalArgumentException e) {
            throw Problem.badRequest("The parameters are not URL-encoded: a % must be written as %25.");
        }
    }

    Set<String> names() {
        return values.keySet();
    }

    List<String> all(String name) {
        return List.copyOf(values.getOrDefault(name, List.of()));
    }

    /** All that are given, one by one or with commas. */
    List<String> list(String name) {
        return all(name).stream()
                .flatMap(text -> Stream.of(text.split(",", -1)))
                .map(String::strip)
                .filter(item -> !item.isEmpty())
                .toList();
    }

    /** As a URL's query. */
    String encoded() {
        return values.keySet().stream()
                .flatMap(key -> all(key).stream()
                        .map(text -> URLEncoder.encode(key, UTF_8) + "=" + URLEncoder.encode(text, UTF_8)))
                .collect(Collectors.joining("&"));
    }

    /** The same, with one of them set anew and last. */
    String encodedWith(String name, String value) {
        UrlParameters changed = new UrlParameters();
        changed.values.putAll(values);
        changed.values.remove(name);
        changed.values.put(name, List.of(value));
        return changed.encoded();
    }

    /** Of {@code bbox}. */
    BoundingBox box() throws Problem {
        String text = one("bbox");
        try {
            return text == null ? BoundingBox.WORLD : BoundingBox.parse(text);
        } catch (IllegalArgumentException e) {
            throw Problem.badRequest(e.getMessage());
        }
    }

    /** Of {@code from} and {@code to}. */
    Span span() throws Problem {
        Span span = new Span(millis("from", 0), millis("to", Span.LAST));
        if (span.until() < span.since()) {
            throw Problem.badRequest("The parameter to is before from.");
        }
        return span;
    }

    /** Of {@code time}; or now. */
    Instant time() throws Problem {
        return Instant.ofEpochMilli(millis("time", System.currentTimeMillis()));
    }

    private long millis(String name, long otherwise) throws Problem {
        String text = one(name);
        try {
            return text == null || text.isEmpty()
                    ? otherwise
                    : Math.max(0, Math.min(Span.LAST, Instants.parse(text).toEpochMilli()));
        } catch (IllegalArgumentException e) {
            throw Problem.badRequest("The parameter %s: %s.".formatted(name, e.getMessage()));
        }
    }

    @Nullable
    String one(String name) throws Problem {
        List<String> given = all(name);
        if (given.size() > 1) {
            throw Problem.badRequest("The parameter " + name + " is given more than once.");
        }
        return given.isEmpty() ? null : given.get(0);
    }

    double positiveNumber(String name, double otherwise) throws Problem {
        String text = one(name);
        double number = text == null ? otherwise : Numbers.decimal(text);
        if (!(number > 0)) {
            throw Problem.badRequest("The parameter %s takes a number above 0, not \"%s\".".formatted(name, text));
        }
        return number;
    }

    long wholeNumber(String name, long otherwise, long lowest, long highest) throws Problem {
        String text = one(name);
        long number = text == null ? otherwise : text.matches("\\d{1,18}") ? Long.parseLong(text) : -1;
        if (number < lowest || number > highest) {
            throw Problem.badRequest("The parameter %s takes a whole number from %s to %s, not \"%s\"."
                    .formatted(name, lowest, highest, text));
        }
        return number;
    }

    boolean flag(String name) throws Problem {
        String text = requireNonNullElse(one(name), "false");
        if (!text.equals("true") && !text.equals("false")) {
            throw Problem.badRequest("The parameter %s takes true or false, not \"%s\".".formatted(name, text));
        }
        return text.equals("true");
    }
}
