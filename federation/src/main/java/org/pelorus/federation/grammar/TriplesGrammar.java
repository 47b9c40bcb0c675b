package org.pelorus.federation.grammar;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.jspecify.annotations.Nullable;
import org.pelorus.obda.query.QueryFailure;

/** Triples with their abbreviations, after whose objects a valid time may follow. */
public abstract class TriplesGrammar {
    private static final Pattern TIME = Pattern.compile("[?$#\"']|\\[?\\s*\\d");
    private static final Pattern END_OF_PROPERTIES = Pattern.compile(
            "[.;\\]{}]|$|(?i)(FILTER|[ST]-FILTER|SPATIAL|TEMPORAL|OPTIONAL|MINUS|BIND|VALUES|GRAPH|SERVICE)(?![\\w:])");

    protected final Cursor in;
    protected final TermGrammar terms;
    private int blanks;

    protected TriplesGrammar(Cursor in, TermGrammar terms) {
        this.in = in;
        this.terms = terms;
    }

    protected abstract void accept(Term subject, Term property, Term object, @Nullable Term time) throws QueryFailure;

    protected Term term() throws QueryFailure {
        return terms.term();
    }

    protected Term time() throws QueryFailure {
        return term();
    }

    protected Term property() throws QueryFailure {
        if (in.take("a")) {
            return Term.of(RDF.TYPE);
        }
        int start = in.place();
        Term property = term();
        if (property.sort() != Term.Sort.VARIABLE && !(property.value() instanceof IRI)) {
            throw in.fault(start, "a property is an IRI or a variable");
        }
        return property;
    }

    /** Those of one subject. */
    public final void triples() throws QueryFailure {
        boolean described = in.sees("[") || in.sees("(");
        Term subject = node();
        if (!described || !in.sees(END_OF_PROPERTIES)) {
            properties(subject);
        }
    }

    private void properties(Term subject) throws QueryFailure {
        boolean more = true;
        while (more) {
            Term property = property();
            do {
                Term object = node();
                accept(subject, property, object, in.sees(TIME) ? time() : null);
            } while (in.take(","));
            more = false;
            while (in.take(";")) {
                more = !in.sees(END_OF_PROPERTIES);
            }
        }
    }

    private Term node() throws QueryFailure {
        return in.take("[") ? in.nested(this::described) : in.take("(") ? in.nested(this::collection) : term();
    }

    private Term described() throws QueryFailure {
        Term node = blank();
        if (!in.sees("]")) {
            properties(node);
        }
        in.expect("]");
        return node;
    }

    private Term collection() throws QueryFailure {
        List<Term> members = new ArrayList<>();
        while (!in.take(")")) {
            members.add(node());
        }
        Term rest = Term.of(RDF.NIL);
        for (Term member : Lists.reverse(members)) {
            Term cell = blank();
            accept(cell, Term.of(RDF.FIRST), member, null);
            accept(cell, Term.of(RDF.REST), rest, null);
            rest = cell;
        }
        return rest;
    }

    /** No label can have its name. */
    private Term blank() {
        return new Term(Term.Sort.BLANK, "·" + ++blanks, null);
    }
}
