package org.pelorus.federation.table;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Sets;
import java.io.IOException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.pelorus.federation.remote.AllowedServices;
import org.pelorus.obda.query.Cancellation;
import org.pelorus.obda.query.QueryFailure;
import org.pelorus.trajectory.database.Database;

/** The declared tables. Safe for any number of threads. */
public final class VirtualTables {

    public static final String SCHEMA = "pelorus_tables";
    public static final VirtualTables NONE = new VirtualTables(Map.of());

    private final Map<String, VirtualTable> tables;

    private VirtualTables(Map<String, VirtualTable> tables) {
        this.tables = tables;
    }

    /** Makes them in the database, where mappings can name them. It asks no source. */
    public static VirtualTables declare(List<TableSpec> specs, AllowedServices allowed, Database database)
            throws SQLException, IOException {
        Map<String, VirtualTable> tables = new TreeMap<>();
        for (TableSpec spec : specs) {
            tables.put(spec.name(), new VirtualTable(spec, allowed, database));
        }
        if (!tables.isEmpty()) {
            database.awaitReplica();
        }
        return new VirtualTables(tables);
    }

    public Set<String> names() {
        return tables.keySet();
    }

    /** Returns once those of these names are fresh, fetching them side by side. It gives a note for each that is served stale. */
    public List<String> fetch(Set<String> names, Cancellation cancellation) throws QueryFailure {
        List<QueryFailure.Work<Optional<String>>> waits = new ArrayList<>();
        for (String name : Sets.intersection(tables.keySet(), names)) {
            waits.add(requireNonNull(tables.get(name)).need(cancellation));
        }
        List<String> notes = new ArrayList<>();
        for (QueryFailure.Work<Optional<String>> wait : waits) {
            wait.run().ifPresent(notes::add);
        }
        return notes;
    }
}
