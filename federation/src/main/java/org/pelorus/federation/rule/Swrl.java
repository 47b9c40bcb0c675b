package org.pelorus.federation.rule;

import com.google.common.collect.Sets;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.eclipse.rdf4j.model.vocabulary.XSD;
import org.pelorus.federation.syntax.Prefixes;
import org.pelorus.obda.function.Definition;
import org.pelorus.obda.function.Functions;
import org.pelorus.obda.query.QueryFailure;

/** Puts a SWRL rule into the SPARQL that means the same. */
final class Swrl {
    private static final Map<String, String> TESTS = Map.ofEntries(
            Map.entry("equal", "%s = %s"),
            Map.entry("notEqual", "%s != %s"),
            Map.entry("lessThan", "%s < %s"),
            Map.entry("lessThanOrEqual", "%s <= %s"),
            Map.entry("greaterThan", "%s > %s"),
            Map.entry("greaterThanOrEqual", "%s >= %s"),
            Map.entry("contains", "CONTAINS(%s, %s)"),
            Map.entry("containsIgnoreCase", "CONTAINS(LCASE(%s), LCASE(%s))"),
            Map.entry("startsWith", "STRSTARTS(%s, %s)"),
            Map.entry("endsWith", "STRENDS(%s, %s)"),
            Map.entry("matches", "REGEX(%s, %s)"),
            Map.entry("stringEqualIgnoreCase", "LCASE(%s) = LCASE(%s)"),
            Map.entry("sameAs", "%s = %s"),
            Map.entry("differentFrom", "%s != %s"));

    /** Their first argument is the result. */
    private static final Map<String, String> OPERATIONS = Map.ofEntries(
            Map.entry("add", "%s + %s"),
            Map.entry("subtract", "%s - %s"),
            Map.entry("multiply", "%s * %s"),
            Map.entry("divide", "%s / %s"),
            Map.entry("abs", "ABS(%s)"),
            Map.entry("round", "ROUND(%s)"),
            Map.entry("floor", "FLOOR(%s)"),
            Map.entry("ceiling", "CEIL(%s)"),
            Map.entry("stringConcat", "CONCAT(%s, %s)"),
            Map.entry("stringLength", "STRLEN(%s)"),
            Map.entry("upperCase", "UCASE(%s)"),
            Map.entry("lowerCase", "LCASE(%s)"));

    private static final Pattern OF_A_VESSEL = Pattern.compile(
            "(pel:)?([A-Z]\\w*(Vessel|Ship|Craft)|Vessel|Tanker|Tug|Dredger|in(Zone|Port)|has(MMSI|IMO|Flag|ShipType|Length|Beam|Draught|Destination|(Current)?Location|Trajectory|Trip|PortCall|ZoneVisit|Alert))");

    private final Set<String> bound = new LinkedHashSet<>();
    private final List<String> lines = new ArrayList<>();

    private Swrl() {}

    /** A text that is SPARQL already stays as it is. */
    static String asSparql(String text) throws QueryFailure {
        SwrlReader reader = new SwrlReader(text);
        if (!reader.isSwrl()) {
            return text;
        }
        String prefixes = reader.prefixes();
        Swrl body = new Swrl();
        List<SwrlReader.Atom> atoms = reader.body();
        body.add(atoms);
        List<SwrlReader.Atom> head = reader.head();
        body.checkBound(
                head.get(0),
                head.stream().flatMap(atom -> atom.terms().stream()).toList());
        String form = head.get(0).name().matches("(pel:)?[aA]lert") && head.size() == 1
                ? body.alert(head.get(0))
                : classes(head);
        if (form.startsWith("CONSTRUCT") && !body.isBound("?vessel")) {
            vesselOf(atoms).ifPresent(variable -> body.lines.add("BIND(" + variable + " AS ?vessel)"));
        }
        return prefixes + form + " {\n" + String.join("\n", body.lines).indent(2) + "}";
    }

    /** The first term that an atom shows to be a vessel. */
    private static Optional<String> vesselOf(List<SwrlReader.Atom> atoms) {
        return atoms.stream()
                .filter(atom -> atom.block().isEmpty())
                .flatMap(atom -> atom.name().matches("(pel:)?ofVessel")
                        ? atom.terms().stream().skip(1)
                        : atom.terms().stream()
                                .filter(term -> OF_A_VESSEL.matcher(atom.name()).matches()))
                .findFirst();
    }

    /** The built-ins follow the patterns, each as soon as its arguments are there. */
    private void add(List<SwrlReader.Atom> atoms) throws QueryFailure {
        List<SwrlReader.Atom> builtIns = new ArrayList<>();
        for (SwrlReader.Atom atom : atoms) {
            if (!atom.block().isEmpty()) {
                Swrl inner = new Swrl();
                inner.add(atom.block());
                lines.add("SERVICE " + atom.name() + " {\n"
                        + String.join("\n", inner.lines).indent(2) + "}");
                bound.addAll(inner.bound);
            } else if (isBuiltIn(atom)) {
                builtIns.add(atom);
            } else {
                pattern(atom);
            }
        }
        while (!builtIns.isEmpty()) {
            SwrlReader.Atom next = builtIns.stream()
                    .filter(atom ->
                            atom.terms().stream().skip(isTest(atom) ? 0 : 1).allMatch(this::isBound))
                    .findFirst()
                    .orElse(builtIns.get(0));
            builtIn(next);
            builtIns.remove(next);
        }
    }

    private void pattern(SwrlReader.Atom atom) throws QueryFailure {
        List<String> terms = atom.terms();
        String name = SwrlReader.qualified(atom.name());
        if (terms.size() > 3) {
            throw atom.mistake(atom.name()
                    + " is no built-in, and a class takes one argument and a property two, or three with a valid time");
        }
        if (terms.size() == 2 && terms.get(1).matches("[+-]?\\d.*")) {
            // As terms, 100 and 100.0 would differ.
            lines.add("%1$s %2$s %3$s . FILTER(%3$s = %4$s)"
                    .formatted(
                            terms.get(0),
                            name,
                            "?number__" + atom.place().line() + "_"
                                    + atom.place().column(),
                            terms.get(1)));
        } else {
            lines.add(terms.get(0)
                    + (terms.size() == 1
                            ? " a " + name
                            : " " + name + " " + String.join(" ", terms.subList(1, terms.size())))
                    + " .");
        }
        terms.stream().filter(term -> term.startsWith("?")).forEach(bound::add);
    }

    private static String local(SwrlReader.Atom atom) {
        return atom.name().replaceFirst("^(swrlb|owl):", "");
    }

    /** Its overloads, if it is one of our functions. A relation may be named as the property that it also is. */
    private static List<Definition> function(SwrlReader.Atom atom) {
        String[] parts = atom.name()
                .replaceFirst("^temporal:", "strdf:")
                .replaceFirst("^geo:(?=sf|eh|rcc8)", "geof:")
                .split(":", 2);
        return Functions.SCALARS.getOrDefault(Prefixes.PREDECLARED.get(parts[0]) + parts[parts.length - 1], List.of());
    }

    private static boolean isBuiltIn(SwrlReader.Atom atom) {
        return atom.name().matches("swrlb:.*|temporal:.*|geof:.*|pelf:.*")
                || TESTS.containsKey(local(atom))
                || OPERATIONS.containsKey(local(atom))
                || !function(atom).isEmpty();
    }

    private static boolean isTest(SwrlReader.Atom atom) {
        return TESTS.containsKey(local(atom))
                || function(atom).stream()
                        .anyMatch(overload -> overload.resultType(XSD.STRING).equals(XSD.BOOLEAN));
    }

    private void builtIn(SwrlReader.Atom atom) throws QueryFailure {
        List<String> terms = atom.terms();
        List<String> arguments = terms.subList(isTest(atom) ? 0 : 1, terms.size());
        checkBound(atom, arguments);
        List<Definition> overloads = function(atom);
        String name =
                overloads.isEmpty() ? "" : Prefixes.shorten(overloads.get(0).name());
        if (!overloads.isEmpty() && isTest(atom) && terms.size() == 2) {
            lines.add("%s %s %s .".formatted(terms.get(0), name.replace("geof:", "geo:"), terms.get(1)));
            return;
        }
        String expression =
                overloads.isEmpty() ? expression(atom, arguments) : name + "(" + String.join(", ", arguments) + ")";
        if (isTest(atom) || isBound(terms.get(0))) {
            lines.add("FILTER(%s)".formatted(isTest(atom) ? expression : terms.get(0) + " = (" + expression + ")"));
        } else {
            lines.add("BIND(%s AS %2$s) FILTER(BOUND(%2$s))".formatted(expression, terms.get(0)));
            bound.add(terms.get(0));
        }
    }

    private static String expression(SwrlReader.Atom atom, List<String> arguments) throws QueryFailure {
        String form = TESTS.getOrDefault(local(atom), OPERATIONS.get(local(atom)));
        if (form == null) {
            throw atom.mistake(
                    "%s is not a known built-in; beside the functions of geof:, strdf:, time: and pelf:, swrlb: has %s"
                            .formatted(
                                    atom.name(),
                                    String.join(", ", new TreeSet<>(Sets.union(TESTS.keySet(), OPERATIONS.keySet())))));
        }
        if (local(atom).matches("add|multiply|stringConcat") && !arguments.isEmpty()) {
            return arguments.stream().reduce(form::formatted).orElseThrow();
        }
        int wanted = form.split("%s", -1).length - 1;
        if (arguments.size() != wanted) {
            throw atom.mistake("%s takes %s arguments"
                    .formatted(atom.name(), wanted + atom.terms().size() - arguments.size()));
        }
        return form.formatted(arguments.toArray());
    }

    private boolean isBound(String term) {
        return !term.startsWith("?") || bound.contains(term);
    }

    private void checkBound(SwrlReader.Atom atom, List<String> terms) throws QueryFailure {
        for (String term : terms) {
            if (!isBound(term)) {
                throw atom.mistake("no atom of the body binds " + term);
            }
        }
    }

    /** Of {@code Alert(vessel)} and {@code Alert(vessel, time)}. */
    private String alert(SwrlReader.Atom head) throws QueryFailure {
        List<String> roles = List.of("?vessel", "?time");
        if (head.terms().size() > roles.size()) {
            throw head.mistake("Alert takes a vessel, and may take a time");
        }
        for (int i = 0; i < head.terms().size(); i++) {
            String role = roles.get(i);
            if (!head.terms().get(i).equals(role)) {
                if (bound.contains(role)) {
                    throw head.mistake(
                            "%s has a meaning of its own; use it here, or give the other variable another name"
                                    .formatted(role));
                }
                lines.add("BIND(%s AS %s)".formatted(head.terms().get(i), role));
            }
        }
        return "SELECT *";
    }

    private static String classes(List<SwrlReader.Atom> head) throws QueryFailure {
        StringJoiner template = new StringJoiner(" . ", "CONSTRUCT { ", " } WHERE");
        for (SwrlReader.Atom atom : head) {
            if (atom.terms().size() != 1) {
                throw atom.mistake("the head is Alert(?vessel, ?time) alone, or classes such as RoutineTraffic(?trip)");
            }
            template.add(atom.terms().get(0) + " a " + SwrlReader.qualified(atom.name()));
        }
        return template.toString();
    }
}
