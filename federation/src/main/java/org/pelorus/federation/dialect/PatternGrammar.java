package org.pelorus.federation.dialect;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.HexFormat;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.jspecify.annotations.Nullable;
import org.pelorus.federation.grammar.Cursor;
import org.pelorus.federation.grammar.Term;
import org.pelorus.federation.grammar.TermGrammar;
import org.pelorus.federation.grammar.TriplesGrammar;
import org.pelorus.obda.query.QueryFailure;
import org.pelorus.obda.value.Terms;

/** The triple patterns of one group, with their paths, as SPARQL. */
final class PatternGrammar extends TriplesGrammar {
    private static final Pattern PATH_OPERATOR = Pattern.compile("[/|]");
    private static final Pattern REPETITION = Pattern.compile("\\*|\\+(?![\\d.])|\\?(?![\\p{L}\\p{N}_])");

    private final Variables variables;
    private final Operators operators;
    private final StringBuilder text = new StringBuilder();
    private final Set<String> named = new LinkedHashSet<>();
    private final Set<String> spatial = new LinkedHashSet<>();

    PatternGrammar(Cursor in, TermGrammar terms, Variables variables, Operators operators) {
        super(in, terms);
        this.variables = variables;
        this.operators = operators;
    }

    /** Reads those of one subject, and adds their variables to the given ones. Spatial ones that are resolved already are not so again. */
    String read(Set<String> visible, Set<String> resolved) throws QueryFailure {
        triples();
        visible.addAll(named);
        spatial.stream()
                .filter(resolved::add)
                .forEach(name -> text.append("?%1$s·node <%2$s> ?%1$s . ".formatted(name, Terms.SHAPE)));
        String read = text.toString();
        text.setLength(0);
        named.clear();
        spatial.clear();
        return read;
    }

    @Override
    protected Term term() throws QueryFailure {
        int start = in.place();
        Term term = super.term();
        if (term.value() == null && term.sort() != Term.Sort.BLANK) {
            named.add(variables.use(term, start).text());
        }
        return term;
    }

    @Override
    protected Term time() throws QueryFailure {
        int start = in.place();
        Term time = term();
        Value constant = time.value();
        if (constant != null) {
            return Term.of(requireNonNull(operators
                    .time(Expr.constant(constant, Expr.Type.ANY, start))
                    .constant()));
        }
        variables.markAsTime(time);
        return time;
    }

    @Override
    protected Term property() throws QueryFailure {
        return in.sees("?") || in.sees("$") ? term() : new Term(Term.Sort.PATH, path(), null);
    }

    private String path() throws QueryFailure {
        StringBuilder path = new StringBuilder();
        for (String operator = ""; operator != null; operator = in.take(PATH_OPERATOR)) {
            path.append(operator).append(in.take("^") ? "^" : "").append(in.take("!") ? "!" : "");
            if (in.take("(")) {
                path.append('(').append(in.nested(this::path)).append(')');
                in.expect(")");
            } else if (in.sees("a") || terms.seesIri()) {
                path.append(Term.text(in.take("a") ? RDF.TYPE : terms.iri()));
            } else {
                throw in.expected("a property");
            }
            path.append(requireNonNullElse(in.take(REPETITION), ""));
        }
        return path.toString();
    }

    @Override
    protected void accept(Term subject, Term property, Term object, @Nullable Term time) {
        Stream.of(subject, property, object, time)
                .flatMap(Stream::ofNullable)
                .forEach(term -> text.append(written(term)).append(' '));
        text.append(". ");
    }

    /** A blank node becomes a variable that no query can name, since a label could not be used on both sides of a filter. */
    private String written(Term term) {
        return switch (term.sort()) {
            case CONSTANT -> Term.text(requireNonNull(term.value()));
            case PATH -> term.name();
            case BLANK -> "?blank·" + HexFormat.of().formatHex(term.name().getBytes(UTF_8)) + "x";
            case SPATIAL -> {
                spatial.add(term.name());
                yield "?" + term.name() + "·node";
            }
            default -> "?" + term.name();
        };
    }
}
