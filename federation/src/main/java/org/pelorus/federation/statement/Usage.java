package org.pelorus.federation.statement;

import com.google.common.collect.Sets;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.pelorus.obda.value.Terms;
import org.pelorus.trajectory.database.Sql;

/** The properties and classes of a data set. It may name more than there is, and never less. */
public record Usage(Map<IRI, Use> properties, Map<IRI, Use> classes) {
    public static final Usage NONE = new Usage(Map.of(), Map.of());

    private static final String NOTE = """
            WITH used AS (SELECT p, CASE p WHEN %s THEN o ELSE 0 END AS class, bool_or(asserted) AS asserted,
                                 bit_or(1 << (s & 3)::integer) AS subjects, bit_or(1 << (o & 3)::integer) AS objects
                          FROM (SELECT s, p, o, true AS asserted FROM staged WHERE NOT removed
                                UNION ALL SELECT s, p, o, false FROM entailed) AS triples GROUP BY 1, 2)
            INSERT INTO rdf_usage AS old SELECT ?, * FROM used
            ON CONFLICT (dataset, p, class) DO UPDATE
            SET asserted = old.asserted OR excluded.asserted, subjects = old.subjects | excluded.subjects, objects = old.objects | excluded.objects
            """.formatted(StoredTerms.id(RDF.TYPE));
    private static final String FORGET = """
            DELETE FROM rdf_usage AS used WHERE dataset = ? AND CASE class
            WHEN 0 THEN NOT EXISTS (SELECT FROM rdf_statement WHERE (dataset, p) = (used.dataset, used.p) OFFSET 0)
            ELSE NOT EXISTS (SELECT FROM rdf_statement WHERE (dataset, p, o) = (used.dataset, used.p, class) OFFSET 0) END""";
    private static final String ALL = """
            SELECT name, property.text, class.text, asserted, subjects, objects FROM rdf_dataset
            LEFT JOIN (rdf_usage JOIN rdf_term AS property ON property.id = p) ON dataset = rdf_dataset.id
            LEFT JOIN rdf_term AS class ON class.id = rdf_usage.class AND class.kind = 'iri'""";

    /** The kinds of the terms of its triples, and whether any is asserted. */
    public record Use(boolean asserted, Set<TermKind> subjects, Set<TermKind> objects) {
        public Use with(Use other) {
            return new Use(
                    asserted || other.asserted,
                    Sets.union(subjects, other.subjects).immutableCopy(),
                    Sets.union(objects, other.objects).immutableCopy());
        }
    }

    /** Of what has been staged and entailed. */
    static void note(long dataset, boolean afterRemovals, Connection connection) throws SQLException {
        Sql.update(connection, NOTE, dataset);
        if (afterRemovals) {
            Sql.update(connection, FORGET, dataset);
        }
    }

    /** By the names of the data sets. */
    static Map<String, Usage> ofAll(Connection connection) throws SQLException {
        Map<String, Usage> all = new TreeMap<>();
        Sql.forEach(connection, ALL, row -> {
            Usage usage = all.computeIfAbsent(row.getString(1), name -> new Usage(new HashMap<>(), new HashMap<>()));
            Use use = new Use(row.getBoolean(4), TermKind.ofBits(row.getInt(5)), TermKind.ofBits(row.getInt(6)));
            if (row.getString(2) != null) {
                usage.properties.merge(Terms.iri(row.getString(2)), use, Use::with);
            }
            if (row.getString(3) != null) {
                usage.classes.put(Terms.iri(row.getString(3)), use);
            }
        });
        return all;
    }
}
