package org.pelorus.federation.dialect;

import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.eclipse.rdf4j.query.parser.ParsedQuery;
import org.pelorus.federation.grammar.Cursor;
import org.pelorus.federation.grammar.TermGrammar;
import org.pelorus.federation.syntax.Prefixes;
import org.pelorus.federation.syntax.SparqlSyntax;
import org.pelorus.obda.query.QueryFailure;

/** The languages of queries. */
public enum Dialect {
    SPARQL,
    SPARQL_ST,
    STSPARQL;

    private static final Pattern DECLARATION =
            Pattern.compile("(?i)(?:\\s*+#[^\\n]*+\\n){0,20}?\\s*+# *+dialect: *+([\\w-]++)");

    private static final Pattern OWN_FILTER = Pattern.compile("(?i)\\b(?:(SPATIAL|TEMPORAL) ?|[st]-)FILTER\\b");

    public String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    public static Dialect named(String label) throws QueryFailure {
        return Stream.of(values())
                .filter(dialect -> dialect.label().equalsIgnoreCase(label))
                .findFirst()
                .orElseThrow(() -> QueryFailure.invalid(
                        "The dialect \"%s\" is not supported; there are sparql, sparql-st and stsparql."
                                .formatted(label)));
    }

    /** By a comment such as "# dialect: stsparql" before the query. */
    public static Dialect declaredIn(String query) throws QueryFailure {
        Matcher declaration = DECLARATION.matcher(query);
        return declaration.lookingAt() ? named(declaration.group(1)) : SPARQL;
    }

    public ParsedQuery parse(String query) throws QueryFailure {
        String standard = this == SPARQL ? query : asSparql(query);
        try {
            return SparqlSyntax.parse(standard);
        } catch (QueryFailure e) {
            if (this == SPARQL) {
                throw withHint(e, query);
            }
            // Its place is not one of the user's text.
            throw e.location() == null
                    ? e
                    : new QueryFailure(QueryFailure.Kind.INVALID, "The query is not valid: " + e.complaint(), e);
        }
    }

    private static QueryFailure withHint(QueryFailure failure, String query) {
        QueryFailure.Location place = failure.location();
        Matcher filter = OWN_FILTER.matcher(query);
        return place == null || !filter.find()
                ? failure
                : new QueryFailure(
                        place,
                        "%s. Is it meant for the dialect %s?"
                                .formatted(
                                        failure.complaint(), (filter.group(1) == null ? STSPARQL : SPARQL_ST).label()),
                        failure);
    }

    /** The first pass finds the variables of times, since a filter may come before the pattern that shows them. */
    private String asSparql(String query) throws QueryFailure {
        Set<String> times = new HashSet<>();
        grammar(query, times).query();
        return grammar(query, times).query();
    }

    private QueryGrammar grammar(String query, Set<String> times) {
        Cursor in = new Cursor(query, true);
        TermGrammar terms = new TermGrammar(in, true, Prefixes.BASE);
        return new QueryGrammar(
                in,
                terms,
                new Variables(in, times),
                this == SPARQL_ST ? new SparqlStOperators(in) : new StSparqlOperators(in));
    }
}
