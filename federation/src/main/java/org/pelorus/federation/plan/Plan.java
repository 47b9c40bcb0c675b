package org.pelorus.federation.plan;

import java.util.List;
import org.pelorus.obda.query.SqlQuery;

/** A query that is ready to run, any number of times. */
public sealed interface Plan {
    /** The statements that it runs, in order. */
    List<SqlQuery> statements();

    /** Its solutions are the answer. */
    record Select(SqlQuery query) implements Plan {
        @Override
        public List<SqlQuery> statements() {
            return List.of(query);
        }
    }

    /** The answer is whether it has a solution. */
    record Ask(SqlQuery query) implements Plan {
        @Override
        public List<SqlQuery> statements() {
            return List.of(query);
        }
    }

    /** CONSTRUCT and DESCRIBE: each solution of each statement fills the template. */
    record Graph(List<SqlQuery> statements, GraphTemplate template) implements Plan {}
}
