package org.pelorus.federation.statement;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.TopologyException;
import org.pelorus.obda.function.Operand;
import org.pelorus.obda.function.Parameter;
import org.pelorus.obda.value.Period;
import org.pelorus.obda.value.ReferenceSystems;
import org.pelorus.obda.value.Shape;
import org.pelorus.trajectory.database.Sql;

/** The triples that the next step of a change adds and removes, in temporary tables. Bad terms get an IllegalArgumentException. */
public final class Staging {
    private static final int BUFFER = 1 << 20;
    private static final int REMEMBERED = 200_000;
    private static final int MOST_NAMESPACES = 1_000;
    private static final String TABLES = """
            CREATE TEMP TABLE staged (removed boolean, g bigint, s bigint, p bigint, o bigint, period tstzrange) ON COMMIT DROP;
            CREATE TEMP TABLE staged_term (LIKE rdf_term) ON COMMIT DROP""";
    private static final String ADD_TERMS = """
            ANALYZE staged, staged_term;
            INSERT INTO rdf_term SELECT id, kind, text, in_system(geom, 4326), period FROM staged_term ORDER BY id ON CONFLICT DO NOTHING""";
    private static final String COLLISION = """
            SELECT left(new.text, 80) FROM staged_term AS new JOIN rdf_term AS old USING (id)
            WHERE (lower(old.kind), old.text) <> (lower(new.kind), new.text) LIMIT 1""";

    private final Connection connection;
    private final ReferenceSystems systems;
    private final Instant now = Instant.now().truncatedTo(ChronoUnit.MILLIS);
    private final StringBuilder triples = new StringBuilder();
    private final StringBuilder terms = new StringBuilder();
    private final Map<Value, Long> known = new HashMap<>();
    private final Set<String> namespaces = new HashSet<>();
    private final Set<IRI> properties = new HashSet<>();
    private long unusable;
    private String firstUnusable = "";

    Staging(Connection connection, ReferenceSystems systems) throws SQLException {
        this.connection = connection;
        this.systems = systems;
        Sql.update(connection, TABLES);
    }

    /** Without a time, it holds always. */
    public void add(Statement triple, @Nullable Value time) throws SQLException {
        stage(false, triple, time);
    }

    /** For that time alone, if one is given. */
    public void remove(Statement triple, @Nullable Value time) throws SQLException {
        stage(true, triple, time);
    }

    private void stage(boolean removed, Statement triple, @Nullable Value time) throws SQLException {
        properties.add(triple.getPredicate());
        String ids = (removed ? "t\t" : "f\t") + (triple.getContext() == null ? 0 : id(triple.getContext())) + "\t"
                + id(triple.getSubject()) + "\t" + id(triple.getPredicate()) + "\t" + id(triple.getObject()) + "\t";
        for (Period period : time == null ? List.of(Period.ALWAYS) : StoredTerms.validTime(time, now)) {
            triples.append(ids).append(StoredTerms.range(period)).append('\n');
        }
        if (triples.length() + terms.length() > BUFFER) {
            flush();
        }
    }

    /** It is stored with the others. */
    long id(Value term) {
        Long id = known.get(term);
        if (id == null) {
            id = StoredTerms.id(term);
            describe(id, term);
            if (known.size() > REMEMBERED) {
                known.clear();
            }
            if (term.stringValue().length() < 200) {
                known.put(term, id);
            }
        }
        return id;
    }

    private void describe(long id, Value term) {
        if (term.isTriple()) {
            throw new IllegalArgumentException("RDF-star is not supported");
        }
        String kind = StoredTerms.kind(term);
        if (kind.contains(" ")
                || (kind + term.stringValue())
                        .codePoints()
                        .anyMatch(letter -> letter == 0 || Character.getType(letter) == Character.SURROGATE)) {
            throw new IllegalArgumentException(
                    StoredTerms.quoted(term) + " has a character that cannot be stored, such as U+0000");
        }
        if (term instanceof IRI iri && namespaces.size() < MOST_NAMESPACES) {
            namespaces.add(iri.getNamespace());
        }
        terms.append(id)
                .append('\t')
                .append(Sql.copied(kind))
                .append('\t')
                .append(Sql.copied(term.stringValue()))
                .append('\t')
                .append(values(term))
                .append('\n');
    }

    /** RDF allows a literal that is not of its type. Constraints beyond our limits may be right, and would silently match nothing. */
    private String values(Value term) {
        try {
            Shape shape = StoredTerms.geometry(term, systems);
            Period period = StoredTerms.period(term, now);
            return (shape == null ? "\\N" : Operand.extendedWkt(shape)) + "\t"
                    + (period == null ? "\\N" : StoredTerms.range(period));
        } catch (IllegalArgumentException | TopologyException e) {
            String fault = StoredTerms.quoted(term) + " cannot be used: " + e.getMessage();
            if (Parameter.FORMULA.accepts(Parameter.typeOf(term))) {
                throw new IllegalArgumentException(fault, e);
            }
            firstUnusable = unusable++ == 0 ? fault : firstUnusable;
            return "\\N\t\\N";
        }
    }

    private void flush() throws SQLException {
        for (Map.Entry<String, StringBuilder> table :
                Map.of("staged", triples, "staged_term", terms).entrySet()) {
            Sql.copy(
                    connection,
                    "COPY " + table.getKey() + " FROM STDIN",
                    new ByteArrayInputStream(table.getValue().toString().getBytes(UTF_8)));
            table.getValue().setLength(0);
        }
    }

    /** Puts the triples into their table, and their terms into the store. */
    void complete() throws SQLException {
        flush();
        Sql.update(connection, ADD_TERMS);
        for (String text : Sql.list(connection, COLLISION, row -> row.getString(1))) {
            throw new IllegalArgumentException(
                    "\"%s\" has by chance the id of another term; spell it otherwise".formatted(text));
        }
        Sql.update(connection, "TRUNCATE staged_term");
        known.clear();
    }

    Set<String> namespaces() {
        return namespaces;
    }

    Set<IRI> properties() {
        return properties;
    }

    List<String> notes() {
        return unusable == 0
                ? List.of()
                : List.of("%s%s. No function takes it, but it is stored."
                        .formatted(
                                firstUnusable.replaceFirst("\\.$", ""),
                                unusable == 1 ? "" : " (and " + (unusable - 1) + " more)"));
    }
}
