package org.pelorus.federation.update;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Literal;
import org.jspecify.annotations.Nullable;
import org.pelorus.federation.grammar.Cursor;
import org.pelorus.federation.grammar.Term;
import org.pelorus.federation.grammar.TermGrammar;
import org.pelorus.federation.grammar.TriplesGrammar;
import org.pelorus.federation.statement.StoredTerms;
import org.pelorus.obda.query.QueryFailure;

/** The triples in the braces of INSERT or DELETE. */
final class TemplateGrammar extends TriplesGrammar {
    private List<Operation.Quad> quads = new ArrayList<>();
    private @Nullable Term graph;
    private boolean allowsVariables;
    private boolean allowsBlankNodes;
    private int start;

    TemplateGrammar(Cursor in, TermGrammar terms) {
        super(in, terms);
    }

    /** Triples outside GRAPH are in the given graph. */
    List<Operation.Quad> read(@Nullable IRI usual, boolean variables, boolean blankNodes) throws QueryFailure {
        quads = new ArrayList<>();
        allowsVariables = variables;
        allowsBlankNodes = blankNodes;
        block(usual == null ? null : Term.of(usual), true);
        return quads;
    }

    private void block(@Nullable Term target, boolean outermost) throws QueryFailure {
        in.expect("{");
        while (!in.take("}")) {
            start = in.place();
            graph = target;
            if (outermost && in.take("GRAPH")) {
                block(property(), false);
                in.take(".");
            } else {
                triples();
                if (!in.take(".") && !in.sees("}") && !in.sees("GRAPH")) {
                    throw in.expected("\".\" or \"}\"");
                }
            }
        }
    }

    @Override
    protected Term term() throws QueryFailure {
        int place = in.place();
        Term term = super.term();
        if (term.sort() == Term.Sort.VARIABLE && !allowsVariables) {
            throw in.fault(place, "DATA has no variables");
        }
        return term;
    }

    @Override
    protected Term time() throws QueryFailure {
        int place = in.place();
        Term time = term();
        try {
            Stream.ofNullable(time.value()).forEach(given -> StoredTerms.validTime(given, Instant.now()));
        } catch (IllegalArgumentException e) {
            throw in.fault(place, e.getMessage());
        }
        return time;
    }

    @Override
    protected void accept(Term subject, Term property, Term object, @Nullable Term time) throws QueryFailure {
        if (!allowsBlankNodes && (subject.sort() == Term.Sort.BLANK || object.sort() == Term.Sort.BLANK)) {
            throw in.fault(start, "DELETE has no blank nodes; find them with a variable");
        }
        if (!allowsVariables && subject.value() instanceof Literal) {
            throw in.fault(start, "a literal cannot be a subject");
        }
        quads.add(new Operation.Quad(subject, property, object, graph, time));
    }
}
