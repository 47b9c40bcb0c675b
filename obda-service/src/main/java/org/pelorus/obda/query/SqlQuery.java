package org.pelorus.obda.query;

import java.sql.Connection;
import java.util.List;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/**
 * A SPARQL pattern as one SQL statement. It can be run any number of times, by any thread.
 *
 * @param sql null where the mappings show that there can be no solution
 * @param terms for each variable, how a row gives its value
 * @param summary whether it likely makes few rows of many, and would gain by PostgreSQL's parallel workers
 * @param writer the connection whose uncommitted changes it must see, on which it then runs
 */
public record SqlQuery(
        List<String> variables,
        @Nullable String sql,
        List<Term> terms,
        boolean summary,
        @Nullable Connection writer) {

    public SqlQuery(List<String> variables, @Nullable String sql, List<Term> terms) {
        this(variables, sql, terms, false, null);
    }
    /** Makes an RDF term, or null, of a row's columns as text. */
    public interface Term {
        @Nullable
        Value from(@Nullable String[] row);
    }
}
