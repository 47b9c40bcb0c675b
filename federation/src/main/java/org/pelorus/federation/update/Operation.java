package org.pelorus.federation.update;

import java.util.List;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.query.Dataset;
import org.eclipse.rdf4j.query.parser.ParsedQuery;
import org.jspecify.annotations.Nullable;
import org.pelorus.federation.grammar.Term;
import org.pelorus.federation.statement.Graphs;

/** One operation of an update. A graph that is null is the default one. */
sealed interface Operation {
    /** Without a time, it is the triple for all time. */
    record Quad(
            Term subject,
            Term property,
            Term object,
            @Nullable Term graph,
            @Nullable Term time) {}

    /** Without a query, the templates are filled once. */
    record Modify(
            List<Quad> delete,
            List<Quad> insert,
            @Nullable ParsedQuery where,
            @Nullable Dataset using) implements Operation {}

    record Clear(Graphs graphs) implements Operation {}

    /** ADD, COPY or MOVE. */
    record Transfer(@Nullable IRI from, @Nullable IRI to, boolean clearsTarget, boolean clearsSource)
            implements Operation {}
}
