package org.pelorus.federation.syntax;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.rdf4j.query.MalformedQueryException;
import org.eclipse.rdf4j.query.algebra.EmptySet;
import org.eclipse.rdf4j.query.parser.ParsedGraphQuery;
import org.eclipse.rdf4j.query.parser.ParsedQuery;
import org.eclipse.rdf4j.query.parser.sparql.SPARQLParser;
import org.eclipse.rdf4j.query.parser.sparql.ast.ASTPrefixDecl;
import org.eclipse.rdf4j.query.parser.sparql.ast.ParseException;
import org.eclipse.rdf4j.query.parser.sparql.ast.SyntaxTreeBuilder;
import org.eclipse.rdf4j.query.parser.sparql.ast.SyntaxTreeBuilderConstants;
import org.eclipse.rdf4j.query.parser.sparql.ast.Token;
import org.eclipse.rdf4j.query.parser.sparql.ast.TokenMgrError;
import org.pelorus.obda.query.QueryFailure;

/**
 * Parses SPARQL 1.1 queries, with stSPARQL's valid time and constants, and with the {@link Prefixes} declared. Errors
 * are placed in the text as the user wrote it.
 */
public final class SparqlSyntax {
    /** A string in any of its four kinds of quotes, for a pattern with DOTALL. */
    public static final String STRING =
            "\"\"\"(?:[^\"\\\\]++|\\\\.|\"(?!\"\"))*+\"\"\"|'''(?:[^'\\\\]++|\\\\.|'(?!''))*+'''"
                    + "|\"(?:[^\"\\\\\\n]++|\\\\.)*+\"|'(?:[^'\\\\\\n]++|\\\\.)*+'";

    private static final Pattern PLACE = Pattern.compile("line (\\d+),? column (\\d+)");
    private static final Pattern UNFINISHED_WORD = Pattern.compile("after (?:prefix |: )\"(.+)\"", Pattern.DOTALL);
    private static final Pattern EMPTY_TEMPLATE = Pattern.compile("(?im)^[^#\"'{]*CONSTRUCT\\s*\\{\\s*}");
    private static final Pattern UNDECLARED = Pattern.compile("QName '(([^:']*):[^']*)' uses an undefined prefix");
    private static final Set<String> UPDATES =
            Set.of("INSERT", "DELETE", "LOAD", "CLEAR", "DROP", "CREATE", "WITH", "COPY", "MOVE", "ADD");

    static {
        GatheringAggregate.registerAll();
    }

    private SparqlSyntax() {}

    public static ParsedQuery parse(String text) throws QueryFailure {
        Nesting.check(text);
        try {
            Expansion expansion = new Expansion(text);
            Set<String> declared = declaredPrefixes(expansion);
            StringBuilder complete = new StringBuilder();
            Prefixes.PREDECLARED.forEach((prefix, namespace) ->
                    complete.append(declared.contains(prefix) ? "" : "PREFIX " + prefix + ": <" + namespace + "> "));
            ParsedQuery query = new SPARQLParser().parseQuery(complete + expansion.text(), Prefixes.BASE);
            ValidTime.resolve(query.getTupleExpr());
            expansion.services().resolve(query.getTupleExpr());
            // RDF4J takes an empty template for the short form CONSTRUCT WHERE.
            return query instanceof ParsedGraphQuery
                            && EMPTY_TEMPLATE.matcher(text).find()
                    ? new ParsedGraphQuery(new EmptySet())
                    : query;
        } catch (MalformedQueryException | IllegalArgumentException e) {
            throw meaningless(text, e);
        } catch (StackOverflowError e) {
            throw new QueryFailure(QueryFailure.Kind.INVALID, "The query is nested too deeply.", e);
        }
    }

    /** A fourth element of a triple pattern is found where the parser stumbles over it. */
    private static Set<String> declaredPrefixes(Expansion expansion) throws QueryFailure {
        while (true) {
            try {
                return declaredPrefixes(expansion.text());
            } catch (QueryFailure failure) {
                QueryFailure.Location place = requireNonNull(failure.location());
                if (!(failure.getCause() instanceof ParseException error
                        && followsAnObject(error)
                        && expansion.takeAsValidTime(place))) {
                    throw failure.at(expansion.originalOf(place));
                }
            }
        }
    }

    private static boolean followsAnObject(ParseException error) {
        Set<Integer> expected = Stream.ofNullable(error.expectedTokenSequences)
                .flatMap(Stream::of)
                .map(tokens -> tokens[0])
                .collect(Collectors.toSet());
        return expected.contains(SyntaxTreeBuilderConstants.COMMA)
                && expected.contains(SyntaxTreeBuilderConstants.SEMICOLON);
    }

    /** RDF4J refuses a prefix that is declared twice, so the user's text is parsed alone first. */
    private static Set<String> declaredPrefixes(String text) throws QueryFailure {
        try {
            return SyntaxTreeBuilder.parseQuery(text).getPrefixDeclList().stream()
                    .map(ASTPrefixDecl::getPrefix)
                    .collect(Collectors.toSet());
        } catch (ParseException e) {
            if (e.currentToken == null) {
                throw new QueryFailure(placeIn(text, e), String.valueOf(e.getMessage()), e);
            }
            Token found = e.currentToken.next;
            throw new QueryFailure(
                    new QueryFailure.Location(Math.max(found.beginLine, 1), Math.max(found.beginColumn, 1)),
                    complaint(found),
                    e);
        } catch (TokenMgrError e) {
            throw lexical(text, e);
        } catch (Error e) {
            // The generated lexer throws a plain Error at a malformed Unicode escape.
            if (!String.valueOf(e.getMessage()).startsWith("Invalid escape")) {
                throw e;
            }
            throw new QueryFailure(placeIn(text, e), "a Unicode escape is malformed", e);
        }
    }

    private static String complaint(Token found) {
        if (found.kind == 0) {
            return "the query ends too soon";
        }
        return UPDATES.contains(found.image.toUpperCase(Locale.ROOT))
                ? "this is an update, and is sent as one. It changes statements; the virtual graph is read-only"
                : "\"" + found.image + "\" is not expected here";
    }

    /** The lexer reports where it gave up; the fault is where that word began. */
    private static QueryFailure lexical(String text, TokenMgrError error) {
        QueryFailure.Location end = placeIn(text, error);
        Matcher word = UNFINISHED_WORD.matcher(String.valueOf(error.getMessage()));
        if (!word.find()) {
            return new QueryFailure(end, "this character is not expected here", error);
        }
        String begun = word.group(1).replace("\\\"", "\"").replace("\\'", "'");
        String line = text.lines().skip(end.line() - 1).findFirst().orElse("");
        int start = line.lastIndexOf(begun, end.column());
        return new QueryFailure(
                start < 0 ? end : new QueryFailure.Location(end.line(), start + 1),
                begun + " is not a keyword, a name or a whole literal",
                error);
    }

    private static QueryFailure.Location placeIn(String text, Throwable error) {
        Matcher place = PLACE.matcher(String.valueOf(error.getMessage()));
        return place.find()
                ? new QueryFailure.Location(
                        Integer.parseInt(place.group(1)), Math.max(Integer.parseInt(place.group(2)), 1))
                : locate(text, text.length());
    }

    private static QueryFailure meaningless(String text, RuntimeException error) {
        String message =
                String.valueOf(requireNonNullElse(error.getCause(), error).getMessage());
        Matcher undeclared = UNDECLARED.matcher(message);
        if (undeclared.find() && text.contains(undeclared.group(1))) {
            return new QueryFailure(
                    locate(text, text.indexOf(undeclared.group(1))),
                    "the prefix \"" + undeclared.group(2) + ":\" is not declared",
                    error);
        }
        return new QueryFailure(QueryFailure.Kind.INVALID, "The query is not valid: " + message, error);
    }

    public static QueryFailure.Location locate(String text, int index) {
        String before = text.substring(0, index);
        return new QueryFailure.Location(
                (int) before.chars().filter(c -> c == '\n').count() + 1, index - before.lastIndexOf('\n'));
    }
}
