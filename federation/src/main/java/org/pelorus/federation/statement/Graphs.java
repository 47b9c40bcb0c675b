package org.pelorus.federation.statement;

import org.eclipse.rdf4j.model.Resource;
import org.jspecify.annotations.Nullable;

/** Some of a data set's graphs, by a test of the column g. */
public record Graphs(String test) {
    public static final Graphs ALL = new Graphs("true");
    public static final Graphs NAMED = new Graphs("g <> 0");

    /** Null is the default graph. */
    public static Graphs only(@Nullable Resource graph) {
        return new Graphs("g = " + StoredTerms.graphId(graph));
    }
}
