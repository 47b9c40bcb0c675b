package org.pelorus.federation.syntax;

import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.vocabulary.TIME;
import org.eclipse.rdf4j.model.vocabulary.XSD;
import org.jspecify.annotations.Nullable;
import org.pelorus.obda.query.QueryFailure;
import org.pelorus.obda.value.Terms;
import org.pelorus.obda.value.Times;

/** A query's text with stSPARQL's syntax put into SPARQL 1.1, and the way back from a place in it to the user's text. */
final class Expansion {
    private static final String IRI = "<[^<>\"{}|^`\\s]*+>";
    private static final String NAME = "[\\p{L}\\p{N}_:][\\p{L}\\p{N}_:%-]*+(?:\\.++[\\p{L}\\p{N}_:%-]++)*+";
    private static final String VARIABLE = "[?$][\\p{L}\\p{N}_]++";
    private static final Pattern TOKEN = Pattern.compile(
            String.join("|", SparqlSyntax.STRING, IRI, "#[^\\n]*+", VARIABLE, "@[\\w-]++", NAME, "\\S"),
            Pattern.DOTALL);
    private static final Pattern TIME = Pattern.compile(
            "(?:%s|(?:%s)\\s*\\^\\^\\s*(?:%s|%s))(?=\\s*(?:[.;,{}\\]#]|(?i:FILTER|OPTIONAL|BIND|MINUS|VALUES|GRAPH|SERVICE)\\b))"
                    .formatted(VARIABLE, SparqlSyntax.STRING, IRI, NAME),
            Pattern.DOTALL);

    /** The parser takes a call with DISTINCT for an aggregate, which changes nothing for these two. */
    private static final Pattern ALSO_AN_AGGREGATE = Pattern.compile(".*[:#](?:union|intersection)>?");

    private record Edit(int at, int removed, String inserted) {}

    private final String original;
    private final NavigableMap<Integer, Edit> edits = new TreeMap<>();

    private final ServiceBlocks services;

    Expansion(String original) {
        this.original = original;
        List<MatchResult> tokens = TOKEN.matcher(original)
                .results()
                .filter(token -> !token.group().startsWith("#"))
                .toList();
        services = new ServiceBlocks(original, tokens, this::edit);
        for (int i = 0; i < tokens.size(); i++) {
            MatchResult token = tokens.get(i);
            boolean called = i + 2 < tokens.size() && tokens.get(i + 1).group().equals("(");
            if (token.group().equals("UC")) {
                edit(token.start(), 2, "\"%s\"^^<%s>".formatted(Times.UC, XSD.DATETIME));
            } else if (token.group().equalsIgnoreCase("NOW") && !called) {
                edit(token.end(), 0, "()");
            } else if (called && ALSO_AN_AGGREGATE.matcher(token.group()).matches()) {
                if (comma(tokens, i + 1) == null && !tokens.get(i + 2).group().equalsIgnoreCase("DISTINCT")) {
                    edit(tokens.get(i + 1).end(), 0, "DISTINCT ");
                }
            } else if (called && token.group().matches(".*[:/]aggConcaveHull>?")) {
                MatchResult comma = comma(tokens, i + 1);
                if (comma != null) {
                    edit(
                            token.start(),
                            token.group().length(),
                            "<%1$sconcaveHull>(<%1$saggUnion>".formatted(Terms.GEOF));
                    edit(comma.start(), 0, ")");
                }
            }
        }
    }

    /** The first between a bracket and its match. */
    private static @Nullable MatchResult comma(List<MatchResult> tokens, int opening) {
        int depth = 0;
        for (MatchResult token : tokens.subList(opening, tokens.size())) {
            depth += token.group().equals("(") ? 1 : token.group().equals(")") ? -1 : 0;
            if (depth == 0 || (depth == 1 && token.group().equals(","))) {
                return depth == 0 ? null : token;
            }
        }
        return null;
    }

    private void edit(int at, int removed, String inserted) {
        edits.merge(
                at,
                new Edit(at, removed, inserted),
                (first, then) -> new Edit(at, first.removed + removed, first.inserted + inserted));
    }

    /**
     * Takes what stands at a place of the expanded text for a fourth element of a triple pattern, and makes it one more
     * object, of which {@link ValidTime} makes sense. False where it cannot be one.
     */
    boolean takeAsValidTime(QueryFailure.Location place) {
        int at = originalIndex(place);
        Matcher time = TIME.matcher(original).region(at, original.length());
        if (edits.containsKey(at) || !time.lookingAt()) {
            return false;
        }
        edit(at, 0, ", [ <" + ValidTime.MARK + "> ");
        edit(time.end(), 0, " ]");
        return true;
    }

    ServiceBlocks services() {
        return services;
    }

    String text() {
        StringBuilder text = new StringBuilder(original);
        edits.descendingMap().values().forEach(edit -> text.replace(edit.at, edit.at + edit.removed, edit.inserted));
        return text.toString();
    }

    /** No edit spans a line's end, so only the column changes. */
    QueryFailure.Location originalOf(QueryFailure.Location place) {
        int lineStart = lineStart(place.line());
        return new QueryFailure.Location(place.line(), originalIndex(place) - lineStart + 1);
    }

    private int originalIndex(QueryFailure.Location place) {
        int lineStart = lineStart(place.line());
        int index = lineStart + place.column() - 1;
        for (Edit edit : edits.tailMap(lineStart).values()) {
            if (edit.at < index) {
                index = Math.max(edit.at, index - edit.inserted.length() + edit.removed);
            }
        }
        return Math.min(index, original.length());
    }

    private int lineStart(int line) {
        return line < 2
                ? 0
                : Pattern.compile("\r\n|[\r\n]")
                        .matcher(original)
                        .results()
                        .skip(line - 2)
                        .findFirst()
                        .map(MatchResult::end)
                        .orElse(original.length());
    }
}
