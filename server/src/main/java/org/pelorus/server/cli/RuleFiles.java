package org.pelorus.server.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.pelorus.alerts.rule.Rule;
import org.pelorus.federation.rule.ShippedRules;

/** Reads the rules that a user names. */
final class RuleFiles {
    private RuleFiles() {}

    /** Of a file or a folder; or, where there is neither, the shipped one of that name. */
    static List<Rule> at(Path path) throws IOException {
        if (!Files.isDirectory(path)) {
            Optional<Rule> shipped = ShippedRules.all().stream()
                    .filter(rule -> !Files.exists(path) && path.endsWith(rule.name()))
                    .findFirst();
            return List.of(shipped.isPresent() ? shipped.get().switched(true) : read(path));
        }
        List<Rule> rules = new ArrayList<>();
        try (Stream<Path> files = Files.list(path)) {
            for (Path file : files.filter(
                            found -> String.valueOf(found.getFileName()).matches("(?i)[^.].*\\.(rq|sparql|swrl)"))
                    .sorted()
                    .toList()) {
                rules.add(read(file));
            }
        }
        return rules;
    }

    static Rule read(Path file) throws IOException {
        try {
            return Rule.ofFile(
                    String.valueOf(file.getFileName()), TextFiles.read(file, Rule.LONGEST_TEXT), Rule.Origin.FILE);
        } catch (IllegalArgumentException e) {
            throw new IOException(file + ": " + e.getMessage() + ".", e);
        }
    }
}
