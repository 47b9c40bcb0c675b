package org.pelorus.alerts.rule;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.pelorus.alerts.log.Severity;
import org.pelorus.ingest.text.Amounts;

/**
 * A standing question. A wrong one is refused with an {@link IllegalArgumentException}.
 *
 * @param text SPARQL or SWRL
 * @param message with variables in braces
 * @param gap the longest time between two matches of one episode
 */
public record Rule(
        String name, String text, Severity severity, String message, Duration gap, boolean enabled, Origin origin) {
    public static final int LONGEST_TEXT = 100_000;

    /** What a file's header or a request may set. */
    public static final List<String> OPTIONS = List.of("severity", "message", "gap", "enabled");

    private static final Pattern HEADER =
            Pattern.compile("(?im)^\\h*#\\h*(" + String.join("|", OPTIONS) + ")\\h*:(.*)$");

    public enum Origin {
        API,
        FILE,
        SHIPPED;

        public String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    public Rule {
        if (!name.matches("\\w[\\w.-]{0,79}") || name.equals("trial")) {
            throw new IllegalArgumentException(
                    "the name of a rule has up to 80 letters from a to z, digits, dots, dashes and underscores, and is not \"trial\"");
        }
        if (text.isBlank() || text.length() > LONGEST_TEXT || (text + message).contains("\0")) {
            throw new IllegalArgumentException(
                    "the text of a rule is SPARQL or SWRL, of up to 100,000 characters and with no NUL");
        }
    }

    /** The options win over comments such as {@code # severity: info}. */
    public static Rule of(String name, String text, Map<String, String> options, Origin origin) {
        Map<String, String> all = new HashMap<>(options);
        HEADER.matcher(text)
                .results()
                .forEach(line -> all.putIfAbsent(
                        line.group(1).toLowerCase(Locale.ROOT), line.group(2).strip()));
        String enabled = all.getOrDefault("enabled", String.valueOf(origin != Origin.SHIPPED));
        if (!enabled.matches("(?i)true|false")) {
            throw new IllegalArgumentException("enabled is true or false, not \"" + enabled + "\"");
        }
        return new Rule(
                name,
                text,
                Severity.of(all.getOrDefault("severity", "warning")),
                all.getOrDefault("message", "{vessel} matches the rule " + name + "."),
                Amounts.duration(all.getOrDefault("gap", "10m")),
                Boolean.parseBoolean(enabled),
                origin);
    }

    public static Rule ofFile(String fileName, String text, Origin origin) {
        return of(fileName.replaceFirst("\\.[^.]*$", "").replace(' ', '-'), text, Map.of(), origin);
    }

    public Rule switched(boolean on) {
        return new Rule(name, text, severity, message, gap, on, origin);
    }
}
