package org.pelorus.server.service;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Suppliers;
import java.io.IOException;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import javax.sql.DataSource;
import org.pelorus.federation.engine.QueryEngine;
import org.pelorus.federation.plan.Pushdown;
import org.pelorus.federation.remote.Endpoints;
import org.pelorus.federation.statement.Axioms;
import org.pelorus.federation.statement.Datasets;
import org.pelorus.federation.statement.Usage;
import org.pelorus.federation.stored.StoredGraph;
import org.pelorus.federation.table.VirtualTables;
import org.pelorus.obda.graph.CurrentGraph;
import org.pelorus.obda.graph.VirtualGraph;
import org.pelorus.obda.mapping.Definitions;
import org.pelorus.obda.mapping.Layer;
import org.pelorus.obda.mapping.UserTables;
import org.pelorus.trajectory.database.Database;
import org.pelorus.trajectory.place.Places;

/** The query engines: for the graph as it is now, and for each data set. */
public final class Queries {
    private record View(String dataset, boolean infer) {}

    /** Their plans are right for as long as the graph, and the terms that the statements use, stay the same. */
    private record Engines(VirtualGraph graph, Map<String, Usage> usage, Map<View, QueryEngine> byView) {}

    private final CurrentGraph graph;
    private final Endpoints endpoints;
    private final VirtualTables tables;
    private final Datasets statements;
    private final AtomicReference<Engines> engines;
    private final Map<String, Supplier<QueryEngine>> datasets = new HashMap<>();

    private final Database database;

    Queries(Definitions definitions, FederationSettings federation, Database database)
            throws IOException, SQLException {
        this.database = database;
        this.tables = VirtualTables.declare(federation.tables(), federation.services(), database);
        this.graph = new CurrentGraph(
                database.readerAddress().url(), new UserTables(database.owner(), database.readers()), definitions);
        Map<String, Supplier<VirtualGraph>> graphs = new HashMap<>();
        this.endpoints = new Endpoints(federation.services(), graphs);
        for (Places dataset : Places.values()) {
            // Loaded at its first use, so that a start does not wait for it.
            Supplier<VirtualGraph> loaded = Suppliers.memoize(() -> graph.dataset(dataset.label()));
            graphs.put(dataset.label(), loaded);
            datasets.put(
                    dataset.label(), Suppliers.memoize(() -> new QueryEngine(loaded.get(), Pushdown.MOST, endpoints)));
        }
        this.statements = new Datasets(
                database.requests(),
                Axioms.of(graph.get().vocabulary().ontology()),
                graph.get().systems());
        this.engines = new AtomicReference<>(new Engines(graph.get(), statements.usage(), new ConcurrentHashMap<>()));
    }

    public QueryEngine engine() {
        return engine(Datasets.MAIN, true);
    }

    /** For the statements of a data set, which may have none. */
    public QueryEngine engine(String dataset, boolean infer) {
        VirtualGraph now = graph.get();
        Map<String, Usage> usage = statements.usage();
        Engines current = engines.updateAndGet(last -> last.graph.equals(now) && last.usage.equals(usage)
                ? last
                : new Engines(now, usage, new ConcurrentHashMap<>()));
        return current.byView.computeIfAbsent(
                new View(dataset, infer),
                view -> new QueryEngine(
                        now, Pushdown.MOST, endpoints, tables, new StoredGraph(usage, dataset, infer, null)));
    }

    QueryEngine refreshed(DataSource readers) throws IOException, SQLException {
        layers();
        return new QueryEngine(
                graph.get().on(readers),
                Pushdown.MOST,
                endpoints,
                tables,
                new StoredGraph(statements.usage(), Datasets.MAIN, true, null));
    }

    public Datasets statements() {
        return statements;
    }

    public QueryEngine engine(Places dataset) {
        return requireNonNull(datasets.get(dataset.label())).get();
    }

    public VirtualTables tables() {
        return tables;
    }

    public Endpoints endpoints() {
        return endpoints;
    }

    /** Returns once queries see the layers, the statements and the classes of rules as they are now. */
    public List<Layer> layers() throws IOException, SQLException {
        database.awaitReplica();
        statements.refresh();
        return graph.refresh();
    }
}
