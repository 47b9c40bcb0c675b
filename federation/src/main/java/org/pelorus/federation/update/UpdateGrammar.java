package org.pelorus.federation.update;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.query.Dataset;
import org.eclipse.rdf4j.query.impl.SimpleDataset;
import org.eclipse.rdf4j.query.parser.ParsedQuery;
import org.jspecify.annotations.Nullable;
import org.pelorus.federation.grammar.Cursor;
import org.pelorus.federation.grammar.Term;
import org.pelorus.federation.grammar.TermGrammar;
import org.pelorus.federation.statement.Graphs;
import org.pelorus.federation.syntax.Prefixes;
import org.pelorus.federation.syntax.SparqlSyntax;
import org.pelorus.obda.query.QueryFailure;

/** Reads a request. RDF4J's parser of updates has no place for a fourth term, so it is given only the patterns of WHERE. */
final class UpdateGrammar {
    private static final Pattern IN_PATTERN = Pattern.compile(
            TermGrammar.STRING + "|" + TermGrammar.IRI_REFERENCE + "|\\\\.|[^\\s{}#<\"'\\\\]++|[<\"']", Pattern.DOTALL);

    private final String text;
    private final @Nullable Dataset given;
    private final Cursor in;
    private final TermGrammar terms;
    private final TemplateGrammar templates;

    /** The data set is that of the protocol's parameters. */
    UpdateGrammar(String text, @Nullable Dataset given) {
        this.text = text;
        this.given = given;
        this.in = new Cursor(text, false);
        this.terms = new TermGrammar(in, false, Prefixes.BASE);
        this.templates = new TemplateGrammar(in, terms);
    }

    Map<String, String> prefixes() {
        return terms.prefixes();
    }

    List<Operation> operations() throws QueryFailure {
        List<Operation> all = new ArrayList<>();
        for (terms.prologue(); !in.atEnd(); terms.prologue()) {
            Stream.ofNullable(operation()).forEach(all::add);
            if (!in.atEnd()) {
                in.expect(";");
            }
        }
        return all;
    }

    /** Null for one that does nothing. A graph exists for as long as it has a triple. */
    private @Nullable Operation operation() throws QueryFailure {
        if (in.take("CLEAR") || in.take("DROP")) {
            in.take("SILENT");
            return new Operation.Clear(
                    in.take("ALL") ? Graphs.ALL : in.take("NAMED") ? Graphs.NAMED : Graphs.only(graph(true)));
        }
        if (in.take("CREATE")) {
            in.take("SILENT");
            in.expect("GRAPH");
            terms.iri();
            return null;
        }
        if (in.sees("LOAD")) {
            load();
            return null;
        }
        for (String kind : List.of("ADD", "COPY", "MOVE")) {
            if (in.take(kind)) {
                return transfer(kind);
            }
        }
        return modification();
    }

    private void load() throws QueryFailure {
        int start = in.place();
        in.expect("LOAD");
        if (!in.take("SILENT")) {
            throw in.fault(start, "LOAD fetches nothing here; send the file with import rdf");
        }
        terms.iri();
        if (in.take("INTO")) {
            graph(true);
        }
    }

    private @Nullable Operation transfer(String kind) throws QueryFailure {
        in.take("SILENT");
        IRI from = graph(false);
        in.expect("TO");
        IRI to = graph(false);
        return Objects.equals(from, to)
                ? null
                : new Operation.Transfer(from, to, !kind.equals("ADD"), kind.equals("MOVE"));
    }

    private @Nullable IRI graph(boolean needsKeyword) throws QueryFailure {
        if (in.take("DEFAULT")) {
            return null;
        }
        if (!in.take("GRAPH") && needsKeyword) {
            throw in.expected("GRAPH or DEFAULT");
        }
        return terms.iri();
    }

    private Operation modification() throws QueryFailure {
        int start = in.place();
        boolean inserting = in.take("INSERT");
        if ((inserting || in.take("DELETE")) && in.take("DATA")) {
            List<Operation.Quad> data = templates.read(null, false, inserting);
            return new Operation.Modify(inserting ? List.of() : data, inserting ? data : List.of(), null, null);
        }
        in.returnTo(start);
        if (in.take("DELETE") && in.take("WHERE")) {
            int pattern = in.place();
            List<Operation.Quad> delete = templates.read(null, true, false);
            in.returnTo(pattern);
            return new Operation.Modify(delete, List.of(), where(null), given);
        }
        in.returnTo(start);
        IRI with = in.take("WITH") ? terms.iri() : null;
        if (!in.sees("DELETE") && !in.sees("INSERT")) {
            throw in.expected("an update such as INSERT or DELETE");
        }
        return templated(with, start);
    }

    private Operation templated(@Nullable IRI with, int start) throws QueryFailure {
        List<Operation.Quad> delete = in.take("DELETE") ? templates.read(with, true, false) : List.of();
        List<Operation.Quad> insert = in.take("INSERT") ? templates.read(with, true, true) : List.of();
        SimpleDataset using = in.sees("USING") ? new SimpleDataset() : null;
        while (using != null && in.take("USING")) {
            if (in.take("NAMED")) {
                using.addNamedGraph(terms.iri());
            } else {
                using.addDefaultGraph(terms.iri());
            }
        }
        if (given != null && (using != null || with != null)) {
            throw in.fault(
                    start, "USING and WITH cannot go with the parameters using-graph-uri and using-named-graph-uri");
        }
        in.expect("WHERE");
        return new Operation.Modify(delete, insert, where(using == null ? with : null), using == null ? given : using);
    }

    /** The group becomes a query whose second line begins with it. */
    private ParsedQuery where(@Nullable IRI graph) throws QueryFailure {
        int start = in.place();
        in.expect("{");
        for (int depth = 1; depth > 0; ) {
            int step = in.take("{") ? 1 : in.take("}") ? -1 : 0;
            if (step == 0) {
                in.expect(IN_PATTERN, "\"}\"");
            }
            depth += step;
        }
        try {
            return SparqlSyntax.parse("%s SELECT * { %s\n%s\n}"
                    .formatted(
                            terms.declarations(),
                            graph == null ? "" : "GRAPH " + Term.text(graph),
                            text.substring(start, in.place())));
        } catch (QueryFailure e) {
            QueryFailure.Location found = e.location();
            QueryFailure.Location origin = SparqlSyntax.locate(text, start);
            throw found == null
                    ? e
                    : e.at(new QueryFailure.Location(
                            origin.line() + Math.max(0, found.line() - 2),
                            found.column() + (found.line() == 2 ? origin.column() - 1 : 0)));
        }
    }
}
