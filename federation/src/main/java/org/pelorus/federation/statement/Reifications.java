package org.pelorus.federation.statement;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.model.vocabulary.TIME;
import org.pelorus.obda.value.Period;
import org.pelorus.obda.value.Terms;
import org.pelorus.trajectory.database.Sql;

/** Makes valid time of the staged triples that say when a reified statement holds. */
final class Reifications {
    private static final Map<String, String> LOCAL_NAMES = Map.of(
            "temporal",
            "temporal|hasTime|hasValidTime",
            "begins",
            "hasBeginning|begins",
            "ends",
            "hasEnd|ends",
            "lasts",
            "has(XSD|Temporal)?Duration(Description)?",
            "instant",
            "inXSDDate(Time(Stamp)?)?|inCalendarClockDataType");

    /** An export gives this class to a reification that is stored as triples, since its time may no longer be that of its statement. */
    static final IRI AS_STATED = Terms.iri(Terms.INTERNAL + "AsStated");

    private static final String FIND = """
            CREATE TEMP TABLE reified ON COMMIT DROP AS
            WITH given AS NOT MATERIALIZED (SELECT g, s, p, o FROM staged WHERE NOT removed),
            instant AS (SELECT g, s, lower(period) AS at FROM given JOIN rdf_term ON id = o WHERE p IN :instant)
            SELECT time.g, subject.o AS s, property.o AS p, object.o AS o,
                   ARRAY[time.s, time.o, begins.o, ends.o] AS nodes,
                   CASE WHEN (begins.o IS NULL OR ends.o IS NULL) AND time.o IN (SELECT s FROM given WHERE p IN :lasts) THEN NULL
                        WHEN begins.o IS NULL AND ends.o IS NULL THEN coalesce(literal.period, period_between(moment.at, moment.at, '[]'))
                        ELSE period_between(CASE WHEN begins.o IS NULL THEN '0001-01-01Z' ELSE first.at END,
                                            CASE WHEN ends.o IS NULL THEN '9999-12-31 23:59:59Z' ELSE last.at END, '[]') END AS period
            FROM given AS time JOIN rdf_term AS literal ON literal.id = time.o
            JOIN given AS subject ON (subject.g, subject.s, subject.p) = (time.g, time.s, :subject)
            JOIN given AS property ON (property.g, property.s, property.p) = (time.g, time.s, :predicate)
            JOIN given AS object ON (object.g, object.s, object.p) = (time.g, time.s, :object)
            LEFT JOIN given AS begins ON (begins.g, begins.s) = (time.g, time.o) AND begins.p IN :begins
            LEFT JOIN given AS ends ON (ends.g, ends.s) = (time.g, time.o) AND ends.p IN :ends
            LEFT JOIN instant AS first ON (first.g, first.s) = (time.g, begins.o)
            LEFT JOIN instant AS last ON (last.g, last.s) = (time.g, ends.o)
            LEFT JOIN instant AS moment ON (moment.g, moment.s) = (time.g, time.o)
            WHERE time.p IN :temporal AND NOT EXISTS (SELECT FROM given WHERE s = time.s AND o = :stated);
            UPDATE staged SET removed = true, period = 'empty' WHERE NOT removed AND o = :stated;
            ANALYZE reified""";
    private static final String FAULTY = """
            SELECT subject.text, property.text, period IS NULL FROM reified,
            LATERAL (SELECT text, kind FROM rdf_term WHERE id = s) AS subject, LATERAL (SELECT text, kind FROM rdf_term WHERE id = p) AS property
            WHERE period IS NULL OR subject.kind NOT IN ('iri', 'blank') OR property.kind <> 'iri' LIMIT 1""";

    /** A reification stays as it is where the file says more of it, such as who reported it. */
    private static final String REPLACE = """
            WITH node AS MATERIALIZED (SELECT ctid AS number, unnest(nodes) AS id FROM reified),
            other AS (SELECT s, o FROM staged WHERE NOT removed AND NOT (:scaffold AND s IN (SELECT id FROM node WHERE id IS NOT NULL))),
            kept AS (SELECT number FROM node WHERE id IN (SELECT s FROM other UNION SELECT o FROM other WHERE NOT :literal))
            UPDATE staged SET removed = true, period = 'empty' WHERE NOT removed AND :scaffold
            AND s IN (SELECT id FROM node EXCEPT SELECT id FROM node WHERE number IN (TABLE kept));
            DELETE FROM staged WHERE NOT removed AND period = :always AND (g, s, p, o) IN (SELECT g, s, p, o FROM reified);
            INSERT INTO staged SELECT false, g, s, p, o, period FROM reified;
            DROP TABLE reified""";

    private Reifications() {}

    /** The papers give its own properties no namespace, so any will do. */
    static void resolve(Set<IRI> properties, Connection connection) throws SQLException {
        if (!properties.contains(RDF.SUBJECT)) {
            return;
        }
        Map<String, String> parameters = new HashMap<>(Map.of(
                "subject",
                StoredTerms.ids(RDF.SUBJECT),
                "predicate",
                StoredTerms.ids(RDF.PREDICATE),
                "object",
                StoredTerms.ids(RDF.OBJECT)));
        LOCAL_NAMES.forEach((role, names) -> parameters.put(
                role,
                properties.stream()
                        .filter(property -> property.getLocalName().matches(names))
                        .map(property -> ", " + StoredTerms.id(property))
                        .collect(Collectors.joining("", "0", ""))));
        parameters.put(
                "scaffold",
                "p IN (%s) OR (p = %s AND o IN (%s))"
                        .formatted(
                                String.join(", ", parameters.values()),
                                StoredTerms.id(RDF.TYPE),
                                StoredTerms.ids(
                                        RDF.STATEMENT,
                                        TIME.INTERVAL,
                                        TIME.PROPER_INTERVAL,
                                        TIME.INSTANT,
                                        TIME.TEMPORAL_ENTITY)));
        parameters.put("stated", StoredTerms.ids(AS_STATED));
        parameters.put("literal", TermKind.LITERAL.test("o"));
        parameters.put("always", "'" + StoredTerms.range(Period.ALWAYS) + "'");
        Sql.update(connection, Sql.filled(FIND, parameters));
        for (String fault : Sql.list(
                connection,
                FAULTY,
                row -> "the reified statement of <%s> and <%s> %s"
                        .formatted(
                                row.getString(1),
                                row.getString(2),
                                row.getBoolean(3)
                                        ? "has no time that can be read: give a strdf:period, or a beginning and an end, in order, each with a time:inXSDDateTime"
                                        : "is no triple"))) {
            throw new IllegalArgumentException(fault);
        }
        Sql.update(connection, Sql.filled(REPLACE, parameters));
    }
}
