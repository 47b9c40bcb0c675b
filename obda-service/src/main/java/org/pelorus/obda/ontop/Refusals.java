package org.pelorus.obda.ontop;

import static java.util.Objects.requireNonNullElse;

import it.unibz.inf.ontop.exception.OntopInvalidInputQueryException;
import it.unibz.inf.ontop.exception.OntopReformulationException;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.pelorus.obda.query.QueryFailure;

/** Puts Ontop's reasons for not translating a query into a user's words. */
final class Refusals {
    private static final Map<String, String> CONSTRUCTS = Map.of(
            "Service", "SERVICE",
            "ArbitraryLengthPath", "A property path with * or +",
            "ZeroLengthPath", "A property path with ?",
            "Exists", "EXISTS",
            "TripleRef", "RDF-star");

    private static final Pattern CONSTRUCT =
            Pattern.compile("(?:Unsupported SPARQL operator:|The expression) (\\w+)(?: \\((\\S+)\\))?");

    private Refusals() {}

    static QueryFailure explain(OntopReformulationException refusal) {
        Throwable cause = refusal;
        while (cause.getCause() != null) {
            cause = cause.getCause();
        }
        String message = requireNonNullElse(cause.getMessage(), cause.getClass().getSimpleName())
                .strip()
                .lines()
                .findFirst()
                .orElse("");
        Matcher construct = CONSTRUCT.matcher(message);
        if (construct.find()) {
            String what = construct.group(1).equals("FunctionCall")
                    ? "The function <" + construct.group(2) + "> with these arguments"
                    : CONSTRUCTS.getOrDefault(construct.group(1), construct.group(1));
            return new QueryFailure(QueryFailure.Kind.UNSUPPORTED, what + " is not supported.", refusal);
        }
        return new QueryFailure(
                cause instanceof OntopInvalidInputQueryException
                        ? QueryFailure.Kind.INVALID
                        : QueryFailure.Kind.UNSUPPORTED,
                "The query cannot be translated into SQL: " + message,
                refusal);
    }
}
