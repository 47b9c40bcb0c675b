package org.pelorus.obda.graph;

import java.io.IOException;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.pelorus.obda.mapping.Definitions;
import org.pelorus.obda.mapping.Layer;
import org.pelorus.obda.mapping.UserTables;
import org.slf4j.LoggerFactory;

/** The virtual graph, loaded anew when any process has changed the layers, or the classes that rules assign. */
public final class CurrentGraph {
    private static final Duration LOOK_EVERY = Duration.ofSeconds(1);

    private static final String LAYERS = """
            SELECT relname, attname, typname
            FROM pg_class LEFT JOIN pg_attribute ON attrelid = pg_class.oid AND attnum > 0 AND NOT attisdropped AND attname NOT IN ('_id', '_geom')
                 LEFT JOIN pg_type ON pg_type.oid = atttypid
            WHERE relnamespace = 'pelorus_layers'::regnamespace AND relkind = 'r' AND relname || coalesce(attname, '') !~ '[[:punct:][:space:]](?<!_)'
              AND (SELECT count(*) FROM pg_attribute WHERE attrelid = pg_class.oid AND attname IN ('_id', '_geom')) = 2
            ORDER BY relname, attnum""";

    private record Loaded(Definitions definitions, VirtualGraph graph) {}

    private final String jdbcUrl;
    private final UserTables tables;
    private final Definitions definitions;
    private final Lock loading = new ReentrantLock();
    private volatile Loaded loaded;
    private volatile long lookedAt = System.nanoTime();

    public CurrentGraph(String jdbcUrl, UserTables tables, Definitions definitions) throws IOException, SQLException {
        this.jdbcUrl = jdbcUrl;
        this.tables = tables;
        this.definitions = definitions;
        this.loaded = load(current());
    }

    private Loaded load(Definitions current) throws IOException, SQLException {
        return new Loaded(current, VirtualGraph.load(jdbcUrl, tables, current));
    }

    /** Loads one of the shipped data sets, which lie in the same database. */
    public VirtualGraph dataset(String name) {
        try {
            return load(Definitions.ofDataset(name)).graph;
        } catch (IOException | SQLException e) {
            throw new IllegalStateException("The data set " + name + " cannot be loaded: " + e.getMessage(), e);
        }
    }

    /** While another thread loads it anew, this gives the graph as it was. */
    public VirtualGraph get() {
        if (System.nanoTime() - lookedAt > LOOK_EVERY.toNanos() && loading.tryLock()) {
            try {
                refresh();
            } catch (IOException | SQLException e) {
                LoggerFactory.getLogger(CurrentGraph.class).warn("The layers cannot be read: {}", e.getMessage());
            } finally {
                loading.unlock();
            }
        }
        return loaded.graph;
    }

    /** Returns once queries see the layers as they are now, and gives those. */
    public List<Layer> refresh() throws IOException, SQLException {
        loading.lock();
        try {
            Definitions current = current();
            if (!current.equals(loaded.definitions)) {
                loaded = load(current);
            }
            return current.layers();
        } finally {
            lookedAt = System.nanoTime();
            loading.unlock();
        }
    }

    private Definitions current() throws SQLException {
        return definitions.with(readLayers(), Set.copyOf(tables.ruleClasses()));
    }

    private List<Layer> readLayers() throws SQLException {
        Map<String, Map<String, String>> columns = new LinkedHashMap<>();
        try (Connection connection = tables.owner().getConnection();
                Statement statement = connection.createStatement();
                ResultSet rows = statement.executeQuery(LAYERS)) {
            while (rows.next()) {
                Map<String, String> attributes =
                        columns.computeIfAbsent(rows.getString(1), name -> new LinkedHashMap<>());
                if (rows.getString(2) != null) {
                    attributes.put(rows.getString(2), rows.getString(3));
                }
            }
        }
        return columns.entrySet().stream()
                .map(layer -> new Layer(layer.getKey(), layer.getValue()))
                .toList();
    }
}
