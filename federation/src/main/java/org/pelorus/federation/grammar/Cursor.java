package org.pelorus.federation.grammar;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.pelorus.federation.syntax.SparqlSyntax;
import org.pelorus.obda.query.QueryFailure;

/** A place in a text that is being parsed. Each method first passes over spaces and comments. */
public final class Cursor {
    private static final int DEEPEST = 64;
    private static final Pattern WORD = Pattern.compile("[?$%#]?[\\p{L}\\p{N}_:-]{1,30}|\\S");

    private final String text;
    private final boolean hashVariables;
    private int at;
    private int depth;

    /** Where # may begin a variable, it begins a comment only if no letter follows. */
    public Cursor(String text, boolean hashVariables) {
        this.text = text;
        this.hashVariables = hashVariables;
    }

    /** Where the next token begins. */
    public int place() {
        boolean inComment = false;
        for (; at < text.length(); at++) {
            char next = text.charAt(at);
            inComment = inComment
                    ? next != '\n' && next != '\r'
                    : next == '#'
                            && !(hashVariables && at + 1 < text.length() && Character.isLetter(text.charAt(at + 1)));
            if (!inComment && !Character.isWhitespace(next)) {
                break;
            }
        }
        return at;
    }

    public void returnTo(int place) {
        at = place;
    }

    public boolean atEnd() {
        return place() == text.length();
    }

    public boolean sees(Pattern token) {
        return token.matcher(text).region(place(), text.length()).lookingAt();
    }

    /** Null where something else comes. */
    public @Nullable String take(Pattern token) {
        Matcher found = token.matcher(text).region(place(), text.length());
        if (!found.lookingAt()) {
            return null;
        }
        at = found.end();
        return found.group();
    }

    public String expect(Pattern token, String what) throws QueryFailure {
        String found = take(token);
        if (found == null) {
            throw expected(what);
        }
        return found;
    }

    /** A sign, or a whole keyword in any case. */
    public boolean take(String token) {
        int end = place() + token.length();
        boolean goesOn = Character.isLetter(token.charAt(0))
                && end < text.length()
                && (Character.isLetterOrDigit(text.charAt(end)) || "_:".indexOf(text.charAt(end)) >= 0);
        if (goesOn || !text.regionMatches(true, at, token, 0, token.length())) {
            return false;
        }
        at = end;
        return true;
    }

    public boolean sees(String token) {
        int start = place();
        boolean found = take(token);
        at = start;
        return found;
    }

    public void expect(String token) throws QueryFailure {
        if (!take(token)) {
            throw expected("\"" + token + "\"");
        }
    }

    /** Runs a rule that may come to itself again. */
    public <T> T nested(QueryFailure.Work<T> rule) throws QueryFailure {
        if (++depth > DEEPEST) {
            throw fault(place(), "it is nested too deeply");
        }
        T result = rule.run();
        depth--;
        return result;
    }

    public QueryFailure expected(String what) {
        int start = place();
        String found = take(WORD);
        return fault(
                start,
                "%s is expected, %s".formatted(what, found == null ? "and the text ends" : "not \"" + found + "\""));
    }

    public QueryFailure fault(int place, @Nullable String complaint) {
        return new QueryFailure(
                SparqlSyntax.locate(text, place), String.valueOf(complaint), new IllegalArgumentException(complaint));
    }
}
