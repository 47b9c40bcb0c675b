package org.pelorus.federation.syntax;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.query.algebra.Filter;
import org.eclipse.rdf4j.query.algebra.FunctionCall;
import org.eclipse.rdf4j.query.algebra.Service;
import org.eclipse.rdf4j.query.algebra.TupleExpr;
import org.eclipse.rdf4j.query.algebra.ValueExpr;
import org.eclipse.rdf4j.query.algebra.Var;
import org.pelorus.obda.query.Algebra;
import org.pelorus.obda.query.QueryFailure;
import org.pelorus.obda.value.Terms;

/**
 * Takes each SERVICE past RDF4J's parser as a group with a marked filter. That parser drops an empty block, and would
 * keep of the others our expanded text, where an endpoint must get the user's own.
 */
final class ServiceBlocks {
    private static final String MARK = Terms.INTERNAL + "service";

    interface Editor {
        void edit(int at, int removed, String inserted);
    }

    private final List<ServiceCall.Text> texts = new ArrayList<>();

    ServiceBlocks(String query, List<MatchResult> tokens, Editor editor) {
        List<String> words = tokens.stream().map(MatchResult::group).toList();
        for (int i = 0; i + 3 < words.size(); i++) {
            boolean silent = words.get(i + 1).equalsIgnoreCase("SILENT");
            int opening = i + (silent ? 3 : 2);
            int closing = words.get(i).equalsIgnoreCase("SERVICE") ? closing(words, opening) : -1;
            if (closing > 0) {
                editor.edit(
                        tokens.get(i).start(),
                        words.get(i).length(),
                        "{ FILTER(<%s>(%s,".formatted(MARK, texts.size()));
                if (silent) {
                    editor.edit(tokens.get(i + 1).start(), words.get(i + 1).length(), "");
                }
                editor.edit(tokens.get(opening - 1).end(), 0, "))");
                editor.edit(tokens.get(closing).end(), 0, " }");
                texts.add(new ServiceCall.Text(
                        prologue(words, words.subList(opening, closing)),
                        query.substring(
                                tokens.get(opening).start(), tokens.get(closing).end()),
                        silent));
            }
        }
    }

    /** -1 where no group begins there, or it does not end. */
    private static int closing(List<String> words, int opening) {
        int depth = 0;
        for (int i = opening; i < words.size(); i++) {
            depth += words.get(i).equals("{") ? 1 : words.get(i).equals("}") ? -1 : 0;
            if (depth <= 0) {
                return i == opening ? -1 : i;
            }
        }
        return -1;
    }

    /** The user's declarations, after those of ours that the group uses. */
    private static String prologue(List<String> words, List<String> group) {
        List<String> declared = words.stream()
                .takeWhile(word -> !word.matches("(?i)SELECT|ASK|CONSTRUCT|DESCRIBE"))
                .toList();
        boolean relative = Stream.concat(declared.stream(), group.stream()).anyMatch(word -> word.matches("<[^:]*>"));
        return Stream.of(
                        Stream.of("BASE <" + Prefixes.BASE + ">").filter(base -> relative),
                        Prefixes.PREDECLARED.entrySet().stream()
                                .filter(prefix -> !declared.contains(prefix.getKey() + ":")
                                        && group.stream().anyMatch(word -> word.startsWith(prefix.getKey() + ":")))
                                .map(prefix -> "PREFIX %s: <%s>".formatted(prefix.getKey(), prefix.getValue())),
                        declared.stream())
                .flatMap(part -> part)
                .map(part -> part + (part.endsWith(">") ? "\n" : " "))
                .collect(Collectors.joining());
    }

    /** Puts a {@link ServiceCall} in the place of each mark, from the inside out. */
    void resolve(TupleExpr root) throws QueryFailure {
        for (FunctionCall mark : Lists.reverse(Algebra.find(root, FunctionCall.class))) {
            if (mark.getURI().equals(MARK)) {
                ValueExpr endpoint = Iterables.getLast(mark.getArgs(), mark);
                Value given = Algebra.valueOf(endpoint);
                if (!(mark.getParentNode() instanceof Filter group
                        && mark.getArgs().size() == 2
                        && Algebra.valueOf(mark.getArgs().get(0)) instanceof Literal number
                        && number.intValue() < texts.size()
                        && (given == null ? endpoint instanceof Var : given.isIRI()))) {
                    throw QueryFailure.invalid("SERVICE takes an IRI or a variable, and then a group.");
                }
                group.replaceWith(new ServiceCall(
                        given == null ? (Var) endpoint : Algebra.constant(given),
                        group.getArg(),
                        texts.get(number.intValue())));
            }
        }
        if (!Algebra.find(root, Service.class).isEmpty()) {
            throw QueryFailure.invalid("The keyword SERVICE and its endpoint must be written without Unicode escapes.");
        }
    }
}
