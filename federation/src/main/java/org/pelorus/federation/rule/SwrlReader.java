package org.pelorus.federation.rule;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.pelorus.federation.syntax.SparqlSyntax;
import org.pelorus.obda.query.QueryFailure;

/** Reads SWRL's readable syntax: {@code atom ^ atom -> atom}, after any PREFIX lines. */
final class SwrlReader {
    private static final String NAME =
            "<[^<>\"{}|^`\\\\\\s]*+>|[\\p{L}_:](?:[\\p{L}\\p{N}_:]|-(?!>)|\\.(?=[\\p{L}\\p{N}]))*+";
    private static final String TERM = "\\?[\\p{L}\\p{N}_]++|[+-]?\\d++(?:\\.\\d++)?(?:[eE][+-]?\\d++)?"
            + "|(?:\"(?:[^\"\\\\\\n]++|\\\\[^u\\n])*+\"|'(?:[^'\\\\\\n]++|\\\\[^u\\n])*+')(?:@[a-zA-Z-]++|\\^\\^(?:%1$s))?|%1$s"
                    .formatted(NAME);
    private static final Pattern TOKEN = Pattern.compile("#[^\\n\\r]*+|->|" + TERM + "|[^\\s\\u00A0\\uFEFF]");
    private static final Set<String> ARROWS = Set.of("->", "→", "⇒");
    private static final Set<String> CONJUNCTIONS = Set.of("^", "∧", ",");

    /**
     * An atom, with its terms as SPARQL writes them; or the atoms that an endpoint is to answer.
     *
     * @param name of the predicate, or of the endpoint
     */
    record Atom(String name, List<String> terms, List<Atom> block, QueryFailure.Location place) {
        QueryFailure mistake(String complaint) {
            return new QueryFailure(place, complaint, new IllegalArgumentException(name));
        }
    }

    private final String text;
    private final Deque<MatchResult> tokens;

    SwrlReader(String text) {
        this.text = text;
        this.tokens = TOKEN.matcher(text)
                .results()
                .filter(token -> !token.group().startsWith("#"))
                .collect(Collectors.toCollection(ArrayDeque::new));
    }

    /** Whether it lacks the keywords by which SPARQL is known. */
    boolean isSwrl() {
        return tokens.stream().noneMatch(token -> token.group().matches("(?i)SELECT|CONSTRUCT|ASK|DESCRIBE"));
    }

    /** As SPARQL has them too. */
    String prefixes() throws QueryFailure {
        StringBuilder lines = new StringBuilder();
        while (peek().equalsIgnoreCase("PREFIX")) {
            tokens.remove();
            lines.append("PREFIX %s %s\n".formatted(take("[^<]*:", "a prefix"), take("<.*>", "an IRI")));
        }
        return lines.toString();
    }

    List<Atom> body() throws QueryFailure {
        List<Atom> atoms = atoms();
        if (!ARROWS.contains(peek())) {
            throw expected("^ or ->");
        }
        tokens.remove();
        return atoms;
    }

    List<Atom> head() throws QueryFailure {
        List<Atom> atoms = atoms();
        if (peek().equals(".")) {
            tokens.remove();
        }
        if (!tokens.isEmpty()) {
            throw expected("^ or the end of the rule");
        }
        return atoms;
    }

    private List<Atom> atoms() throws QueryFailure {
        List<Atom> atoms = new ArrayList<>(List.of(atom()));
        while (CONJUNCTIONS.contains(peek())) {
            tokens.remove();
            atoms.add(atom());
        }
        return atoms;
    }

    private Atom atom() throws QueryFailure {
        QueryFailure.Location place = place();
        String name = take(NAME, "an atom");
        if (name.equalsIgnoreCase("SERVICE")) {
            String endpoint = take(NAME, "an endpoint");
            take("\\{", "{");
            List<Atom> block = atoms();
            take("}", "^ or }");
            return new Atom(endpoint, List.of(), block, place);
        }
        take("\\(", "(");
        List<String> terms = new ArrayList<>();
        do {
            terms.add(qualified(take(TERM, "a variable or a value")));
        } while (take("[,)]", ", or )").equals(","));
        return new Atom(name, terms, List.of(), place);
    }

    /** A bare name is one of ours. */
    static String qualified(String term) {
        return term.matches("(?!true$|false$)[\\p{L}_][^:]*") ? "pel:" + term : term;
    }

    private String peek() {
        return tokens.isEmpty() ? "" : tokens.element().group();
    }

    private String take(String form, String description) throws QueryFailure {
        if (!peek().matches(form)) {
            throw expected(description);
        }
        return tokens.remove().group();
    }

    private QueryFailure expected(String description) {
        return new QueryFailure(
                place(),
                "%s is expected, not %s".formatted(description, tokens.isEmpty() ? "the end" : "\"" + peek() + "\""),
                new IllegalArgumentException(peek()));
    }

    private QueryFailure.Location place() {
        return SparqlSyntax.locate(
                text,
                tokens.isEmpty()
                        ? text.stripTrailing().length()
                        : tokens.element().start());
    }
}
