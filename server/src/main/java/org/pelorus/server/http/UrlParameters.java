package org.pelorus.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.net.URLDecoder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.pelorus.ingest.text.Numbers;

/** The parameters of a URL or a form. */
final class UrlParameters {
    private final Map<String, List<String>> values = new HashMap<>();

    UrlParameters add(@Nullable String encoded) throws Problem {
        try {
            for (String pair : encoded == null || encoded.isEmpty() ? new String[0] : encoded.split("&", -1)) {
                int equals = pair.indexOf('=');
                String name = URLDecoder.decode(equals < 0 ? pair : pair.substring(0, equals), UTF_8);
                values.computeIfAbsent(name, key -> new ArrayList<>())
                        .add(equals < 0 ? "" : URLDecoder.decode(pair.substring(equals + 1), UTF_8));
            }
            return this;
        } catch (IllegalArgumentException e) {
            throw Problem.badRequest("The parameters are not URL-encoded: a % must be written as %25.");
        }
    }

    List<String> all(String name) {
        return List.copyOf(values.getOrDefault(name, List.of()));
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
