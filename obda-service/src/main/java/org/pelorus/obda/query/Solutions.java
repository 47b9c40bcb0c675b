package org.pelorus.obda.query;

import java.io.IOException;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/** Takes the solutions of a query, one by one. */
public interface Solutions {
    /** The values are in the order of the query's variables; an unbound one is null. */
    void accept(@Nullable Value[] solution) throws IOException;
}
