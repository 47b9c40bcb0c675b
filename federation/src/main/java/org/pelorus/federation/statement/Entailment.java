package org.pelorus.federation.statement;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.model.vocabulary.RDFS;
import org.pelorus.obda.value.Period;
import org.pelorus.trajectory.database.Sql;

/**
 * Keeps a data set closed under RDFS's rules for subclasses, subproperties, domains and ranges. What is entailed holds while
 * all its premises do. It is worked out anew, from what is asserted, for each subject that a change can concern.
 */
final class Entailment {
    private static final String TABLES = """
            CREATE TEMP TABLE touched (node bigint) ON COMMIT DROP;
            CREATE TEMP TABLE implied (LIKE rdf_implication) ON COMMIT DROP;
            CREATE TEMP TABLE entailed (g bigint, s bigint, p bigint, o bigint, times tstzmultirange) ON COMMIT DROP""";
    private static final String AXIOMS_CHANGED = """
            SELECT (axioms <> ? OR EXISTS (SELECT FROM staged WHERE p IN (:subclass, :subproperty, :domain, :range)))::text
            FROM rdf_dataset WHERE id = :dataset""";
    private static final String IMPLY = """
            WITH RECURSIVE axiom AS (
                SELECT s, p, o, asserted AS times FROM rdf_statement
                WHERE dataset = :dataset AND p IN (:subclass, :subproperty, :domain, :range) AND NOT isempty(asserted) AND NOT :literal
                UNION ALL SELECT *, ?::tstzmultirange FROM unnest(?::bigint[], ?::bigint[], ?::bigint[])),
            step(p, o, flip, new_p, new_o, times) AS MATERIALIZED (
                SELECT :type, s, false, :type, o, times FROM axiom WHERE p = :subclass
                UNION ALL SELECT s, 0, false, o, 0, times FROM axiom WHERE p = :subproperty
                UNION ALL SELECT p, s, false, p, o, times FROM axiom WHERE p IN (:subclass, :subproperty)
                UNION ALL SELECT s, 0, p = :range, :type, o, times FROM axiom WHERE p IN (:domain, :range)),
            chain AS (
                SELECT * FROM step
                UNION SELECT a.p, a.o, a.flip OR b.flip, b.new_p, b.new_o, a.times * b.times
                FROM chain AS a JOIN step AS b ON (b.p, b.o) = (a.new_p, a.new_o) WHERE a.times && b.times)
            INSERT INTO implied SELECT :dataset, p, o, flip, new_p, new_o, range_agg(part)
            FROM chain JOIN rdf_term ON id = new_p AND kind = 'iri', periods_of(times) AS part GROUP BY p, o, flip, new_p, new_o""";
    private static final String REPLACE_IMPLICATIONS = """
            ANALYZE implied;
            WITH old AS (SELECT * FROM rdf_implication WHERE dataset = :dataset),
            changed AS (SELECT DISTINCT p, o, flip FROM ((TABLE old EXCEPT TABLE implied) UNION ALL (TABLE implied EXCEPT TABLE old)) AS either)
            INSERT INTO touched
            SELECT CASE WHEN flip THEN found.o ELSE s END FROM changed JOIN rdf_statement AS found USING (p)
            WHERE changed.o = 0 AND dataset IN (:dataset, ~:dataset)
            UNION SELECT s FROM changed JOIN rdf_statement USING (p, o) WHERE dataset = :dataset;
            DELETE FROM rdf_implication WHERE dataset = :dataset;
            INSERT INTO rdf_implication TABLE implied;
            TRUNCATE implied;
            ANALYZE rdf_implication""";

    /** The complement of a data set's id has its {@link GmlOutlines}, which count as entailed. */
    private static final String ENTAIL = """
            WITH earlier AS (DELETE FROM touched RETURNING node)
            INSERT INTO touched SELECT node FROM earlier UNION SELECT s FROM staged
            UNION SELECT o FROM staged WHERE p IN (SELECT p FROM rdf_implication WHERE dataset = :dataset AND flip) AND NOT :literal;
            ANALYZE touched;
            WITH implication AS NOT MATERIALIZED (
                SELECT rdf_implication.*, :main AND :reserved AS reserved FROM rdf_implication
                JOIN rdf_term ON id = CASE new_p WHEN :type THEN coalesce(nullif(new_o, 0), new_p) ELSE new_p END WHERE dataset = :dataset),
            given AS NOT MATERIALIZED (SELECT * FROM rdf_statement WHERE dataset IN (:dataset, ~:dataset) AND NOT isempty(asserted)),
            derived(g, s, p, o, times, reserved) AS (
                SELECT g, s, new_p, coalesce(nullif(new_o, 0), given.o), asserted * times, reserved
                FROM touched JOIN given ON s = node JOIN implication USING (p) WHERE implication.o = 0 AND NOT flip
                UNION ALL SELECT g, s, new_p, new_o, asserted * times, reserved
                FROM touched JOIN given ON s = node JOIN implication USING (p, o)
                UNION ALL SELECT g, node, new_p, new_o, asserted * times, reserved
                FROM touched JOIN (SELECT * FROM given WHERE NOT :literal) AS given ON o = node JOIN implication USING (p) WHERE flip
                UNION ALL SELECT g, s, p, o, asserted, :main FROM touched JOIN given ON s = node WHERE dataset <> :dataset)
            INSERT INTO entailed SELECT g, s, p, o, range_agg(part) FROM (SELECT g, s, p, o, unnest(times) AS part FROM derived
            WHERE NOT (reserved AND :ours)) AS parts GROUP BY s, p, o, g;
            ANALYZE entailed;
            UPDATE rdf_statement AS old SET valid = asserted FROM touched WHERE s = node AND dataset = :dataset AND valid <> asserted
            AND NOT EXISTS (SELECT FROM entailed WHERE (g, s, p, o) = (old.g, old.s, old.p, old.o))""";

    private static final String STORE = """
            INSERT INTO rdf_statement AS old SELECT :dataset, g, s, p, o, '{}', times FROM entailed
            ON CONFLICT (s, p, o, dataset, g) DO UPDATE SET valid = old.asserted + excluded.valid
            WHERE old.valid <> old.asserted + excluded.valid""";
    private static final String DISCARD = """
            DELETE FROM rdf_statement USING touched WHERE s = node AND dataset = :dataset AND isempty(valid);
            TRUNCATE touched""";

    private final Axioms axioms;
    private final Connection connection;
    private final Map<String, String> parameters = new HashMap<>();

    Entailment(String dataset, Axioms axioms, Connection connection) throws SQLException {
        this.axioms = axioms;
        this.connection = connection;
        Map.of(
                        "type",
                        RDF.TYPE,
                        "subclass",
                        RDFS.SUBCLASSOF,
                        "subproperty",
                        RDFS.SUBPROPERTYOF,
                        "domain",
                        RDFS.DOMAIN,
                        "range",
                        RDFS.RANGE)
                .forEach((name, term) -> parameters.put(name, String.valueOf(StoredTerms.id(term))));
        parameters.putAll(Map.of(
                "dataset", String.valueOf(StoredTerms.datasetId(dataset)),
                "main", String.valueOf(dataset.equals(Datasets.MAIN)),
                "reserved", TermKind.isReserved("text"),
                "literal", TermKind.LITERAL.test("o"),
                "ours", TermKind.OURS.test("s")));
        Sql.update(connection, TABLES);
    }

    /** After the staged triples have been stored. It leaves what it has found in the table entailed, and gives how many were new. */
    long refresh(Staging staging) throws SQLException {
        if (Boolean.parseBoolean(Sql.text(connection, filled(AXIOMS_CHANGED), axioms.digest()))) {
            Stream.concat(Stream.of(RDF.TYPE), Axioms.PROPERTIES.stream()).forEach(staging::id);
            long[] subjects = ids(Statement::getSubject, staging);
            long[] properties = ids(Statement::getPredicate, staging);
            long[] objects = ids(Statement::getObject, staging);
            staging.complete();
            Sql.update(
                    connection,
                    filled(IMPLY),
                    "{" + StoredTerms.range(Period.ALWAYS) + "}",
                    subjects,
                    properties,
                    objects);
            Sql.update(connection, filled(REPLACE_IMPLICATIONS));
            Sql.update(connection, filled("UPDATE rdf_dataset SET axioms = ? WHERE id = :dataset"), axioms.digest());
        }
        Sql.update(connection, filled(ENTAIL));
        long stored = Sql.update(connection, filled(STORE));
        Sql.update(connection, filled(DISCARD));
        return stored;
    }

    private long[] ids(Function<Statement, Value> part, Staging staging) {
        return axioms.triples().stream().map(part).mapToLong(staging::id).toArray();
    }

    private String filled(String sql) {
        return Sql.filled(sql, parameters);
    }
}
