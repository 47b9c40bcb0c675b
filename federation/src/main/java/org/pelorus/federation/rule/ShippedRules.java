package org.pelorus.federation.rule;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import org.pelorus.alerts.rule.Rule;
import org.pelorus.obda.mapping.Definitions;

/** The rules that come with Pelorus. They are off until they are switched on. */
public final class ShippedRules {
    private static final List<String> FILES = List.of(
            "dark-arrival.swrl",
            "ferry-on-usual-route.swrl",
            "gap-then-encounter.rq",
            "long-stop-far-from-harbour.rq",
            "speeding-near-marina.rq",
            "tanker-stops-in-protected-area.swrl");

    private ShippedRules() {}

    public static List<Rule> all() {
        List<Rule> rules = new ArrayList<>();
        try {
            for (String file : FILES) {
                rules.add(Rule.ofFile(file, Definitions.resource("rules/" + file), Rule.Origin.SHIPPED));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return rules;
    }
}
