package org.pelorus.alerts.log;

import java.util.Locale;
import java.util.stream.Stream;

/** From the least to the most urgent. */
public enum Severity {
    INFO,
    WARNING,
    CRITICAL;

    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** Refuses an unknown one with an {@link IllegalArgumentException}. */
    public static Severity of(String label) {
        return Stream.of(values())
                .filter(severity -> severity.label().equalsIgnoreCase(label))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(
                        "There is no severity \"" + label + "\"; there are info, warning and critical."));
    }
}
