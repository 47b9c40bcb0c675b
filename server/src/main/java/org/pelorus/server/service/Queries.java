package org.pelorus.server.service;

import java.io.IOException;
import java.sql.SQLException;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import org.pelorus.federation.engine.QueryEngine;
import org.pelorus.federation.plan.Pushdown;
import org.pelorus.obda.graph.CurrentGraph;
import org.pelorus.obda.graph.VirtualGraph;
import org.pelorus.obda.mapping.Layer;

/** The query engine for the graph as it is now. */
public final class Queries {
    private final CurrentGraph graph;
    private final AtomicReference<QueryEngine> engine;

    Queries(CurrentGraph graph) {
        this.graph = graph;
        this.engine = new AtomicReference<>(new QueryEngine(graph.get(), Pushdown.MOST));
    }

    public QueryEngine engine() {
        VirtualGraph now = graph.get();
        return engine.updateAndGet(last -> last.graph().equals(now) ? last : new QueryEngine(now, Pushdown.MOST));
    }

    /** Returns once queries see them as they are now. */
    public List<Layer> layers() throws IOException, SQLException {
        return graph.refresh();
    }
}
