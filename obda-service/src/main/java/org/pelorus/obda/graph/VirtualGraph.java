package org.pelorus.obda.graph;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.URLEncoder;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.HashMap;
import java.util.Map;
import javax.sql.DataSource;
import org.eclipse.rdf4j.query.Dataset;
import org.eclipse.rdf4j.query.algebra.TupleExpr;
import org.jspecify.annotations.Nullable;
import org.pelorus.obda.mapping.Definitions;
import org.pelorus.obda.mapping.UserTables;
import org.pelorus.obda.mapping.Vocabulary;
import org.pelorus.obda.ontop.Translator;
import org.pelorus.obda.query.Cancellation;
import org.pelorus.obda.query.QueryFailure;
import org.pelorus.obda.query.SqlQuery;
import org.pelorus.obda.value.ReferenceSystems;

/** The tables as triples, by one set of mappings. Safe for any number of threads. */
public final class VirtualGraph {
    private final Translator translator;
    private final DataSource readers;
    private final ReferenceSystems systems;

    private VirtualGraph(Translator translator, DataSource readers, ReferenceSystems systems) {
        this.translator = translator;
        this.readers = readers;
        this.systems = systems;
    }

    /**
     * Loads the ontology and the mappings, which takes seconds.
     *
     * @param jdbcUrl for one look at the tables' definitions
     * @param tables whose readers are a pool of read-only connections that rolls each back on return
     */
    public static VirtualGraph load(String jdbcUrl, UserTables tables, Definitions definitions)
            throws IOException, SQLException {
        Map<Integer, Boolean> northFirst = new HashMap<>();
        try (Connection connection = tables.readers().getConnection();
                Statement statement = connection.createStatement();
                ResultSet rows = statement.executeQuery("SELECT crs, north_first FROM pelorus.reference_system")) {
            while (rows.next()) {
                northFirst.put(rows.getInt(1), rows.getBoolean(2));
            }
        }
        ReferenceSystems systems = new ReferenceSystems(northFirst);
        String url = jdbcUrl + (jdbcUrl.contains("?") ? "&" : "?") + "currentSchema="
                + URLEncoder.encode(tables.searchPath(), UTF_8);
        return new VirtualGraph(Translator.load(url, definitions, tables, systems), tables.readers(), systems);
    }

    /** The same graph, read over other connections. */
    public VirtualGraph on(DataSource otherReaders) {
        return new VirtualGraph(translator, otherReaders, systems);
    }

    public Vocabulary vocabulary() {
        return translator.vocabulary();
    }

    public ReferenceSystems systems() {
        return systems;
    }

    /** Throws {@link NotForSql} where no one statement gives the right answer. */
    public SqlQuery translate(TupleExpr pattern, @Nullable Dataset dataset, Cancellation cancellation)
            throws QueryFailure {
        return translator.translate(pattern, dataset, cancellation);
    }

    /** For several statements it keeps one snapshot, which costs a round trip. */
    public Transaction open(boolean severalStatements, Cancellation cancellation) throws QueryFailure {
        return Transaction.open(readers, systems, severalStatements, cancellation);
    }
}
