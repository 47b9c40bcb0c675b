package org.pelorus.federation.statement;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.Multimap;
import com.google.common.collect.Multimaps;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Model;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.impl.LinkedHashModel;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.CoordinateXY;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LinearRing;
import org.pelorus.ingest.text.Numbers;
import org.pelorus.obda.value.GeometryFormat;
import org.pelorus.obda.value.Period;
import org.pelorus.obda.value.ReferenceSystems;
import org.pelorus.obda.value.Shape;
import org.pelorus.obda.value.Terms;
import org.pelorus.trajectory.database.Sql;

/**
 * Gives each geometry of SPARQL-ST's GML-based ontology its geo:asWKT. These triples are kept under the complement of the
 * data set's id, from where {@link Entailment} takes them.
 */
final class GmlOutlines {
    private static final String NAMESPACE = "http://knoesis.org/geo#";
    private static final List<IRI> POSITIONS = named("pos posList lsPosList lrPosList");
    private static final List<IRI> MEMBERS = named("geometryMember pointMember lineStringMember polygonMember");
    private static final IRI EXTERIOR = Terms.iri(NAMESPACE + "exterior");
    private static final IRI INTERIOR = Terms.iri(NAMESPACE + "interior");
    private static final IRI USES_CRS = Terms.iri(NAMESPACE + "uses_crs");
    private static final IRI SRS_NAME = Terms.iri(NAMESPACE + "srsName");
    private static final String PROPERTIES =
            StoredTerms.ids(Stream.of(POSITIONS, MEMBERS, List.of(EXTERIOR, INTERIOR, USES_CRS, SRS_NAME))
                    .flatMap(List::stream)
                    .toArray(Value[]::new));
    private static final int DEEPEST = 4;

    /** Each thing whose geometry may have changed, with all triples that it is made of. */
    private static final String CHANGED = """
            WITH RECURSIVE part AS NOT MATERIALIZED (SELECT g, s, p, o, asserted FROM rdf_statement WHERE dataset = ? AND p IN (%1$s) AND NOT isempty(asserted)),
            whole(g, node) AS (SELECT g, s FROM staged WHERE p IN (%1$s) UNION SELECT g, s FROM whole JOIN part USING (g) WHERE o = node),
            made(g, node, s, p, o, times) AS (SELECT whole.g, node, s, p, o, asserted FROM whole LEFT JOIN part ON (part.g, s) = (whole.g, node)
                UNION SELECT g, node, part.s, part.p, part.o, asserted FROM made JOIN part USING (g) WHERE part.s = made.o)
            SELECT g, node, %2$s, %3$s, %4$s, %5$s, period_list_text(times) FROM made ORDER BY g, node""".formatted(
                    PROPERTIES,
                    StoredTerms.formOf("node"),
                    StoredTerms.formOf("s"),
                    StoredTerms.formOf("p"),
                    StoredTerms.formOf("o"));

    private static final String REPLACE = """
            WITH gone AS (DELETE FROM rdf_statement WHERE dataset = ? AND (g, s) IN (SELECT * FROM unnest(?::bigint[], ?::bigint[])) RETURNING *)
            INSERT INTO staged SELECT true, g, s, p, o, 'empty' FROM gone;
            WITH come AS (INSERT INTO rdf_statement SELECT ?, g, s, ?, o, range_agg(period), range_agg(period)
                          FROM unnest(?::bigint[], ?::bigint[], ?::bigint[], ?::tstzrange[]) AS outline(g, s, o, period)
                          WHERE o IS NOT NULL GROUP BY g, s, o RETURNING s)
            INSERT INTO touched TABLE come""";

    private final long dataset;
    private final Staging staging;
    private final ReferenceSystems systems;
    private final Connection connection;
    private final List<Outline> outlines = new ArrayList<>();
    private final Multimap<Period, Statement> timed = ArrayListMultimap.create();

    /** Those that hold in the period at hand. */
    private final Model parts = new LinkedHashModel();

    private @Nullable Whole whole;

    private record Whole(long graph, long id, Resource node) {}

    private record Outline(Whole of, @Nullable Long literal, Period period) {}

    GmlOutlines(long dataset, Staging staging, ReferenceSystems systems, Connection connection) {
        this.dataset = dataset;
        this.staging = staging;
        this.systems = systems;
        this.connection = connection;
    }

    private static List<IRI> named(String names) {
        return Stream.of(names.split(" ", -1))
                .map(name -> Terms.iri(NAMESPACE + name))
                .toList();
    }

    /** After the staged triples have been stored. */
    void refresh() throws SQLException {
        Sql.forEach(connection, CHANGED, this::take, dataset);
        if (whole != null) {
            finish(whole);
            store();
        }
    }

    private void take(ResultSet row) throws SQLException {
        Whole next = new Whole(row.getLong(1), row.getLong(2), (Resource) StoredTerms.ofForm(row.getString(3)));
        if (whole != null && !whole.equals(next)) {
            finish(whole);
            if (outlines.size() >= 10_000) {
                store();
            }
        }
        whole = next;
        if (row.getString(4) != null) {
            Statement triple = SimpleValueFactory.getInstance()
                    .createStatement(
                            (Resource) StoredTerms.ofForm(row.getString(4)),
                            (IRI) StoredTerms.ofForm(row.getString(5)),
                            StoredTerms.ofForm(row.getString(6)));
            Stream.of(row.getString(7).split(" ", -1))
                    .forEach(period -> timed.put(Period.parse(period, Instant::now), triple));
        }
    }

    private void finish(Whole done) {
        for (Period period : Period.ALWAYS.cutAtEndsOf(timed.keySet())) {
            parts.addAll(
                    Multimaps.filterKeys(timed, times -> times.contains(period)).values());
            outline(done, period);
        }
        timed.clear();
    }

    private void outline(Whole done, Period period) {
        try {
            Geometry geometry = geometry(done.node, 0);
            int crs = objects(done.node, List.of(USES_CRS))
                    .flatMap(system -> objects(system, List.of(SRS_NAME)))
                    .findFirst()
                    .map(name -> systems.code(name.stringValue()))
                    .orElse(Shape.CRS84);
            outlines.add(new Outline(
                    done,
                    geometry == null
                            ? null
                            : staging.id(Terms.literal(
                                    GeometryFormat.WKT.write(new Shape(geometry, crs), systems),
                                    GeometryFormat.WKT.datatype())),
                    period));
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(
                    "the geometry <%s> cannot be read: %s".formatted(done.node, e.getMessage()), e);
        }
        parts.clear();
    }

    private void store() throws SQLException {
        long property = staging.id(Terms.AS_WKT);
        staging.complete();
        Object graphs = Sql.column(outlines, outline -> outline.of.graph);
        Object nodes = Sql.column(outlines, outline -> outline.of.id);
        Sql.update(
                connection,
                REPLACE,
                ~dataset,
                graphs,
                nodes,
                ~dataset,
                property,
                graphs,
                nodes,
                Sql.column(outlines, Outline::literal),
                Sql.column(outlines, outline -> StoredTerms.range(outline.period)));
        outlines.clear();
    }

    private Stream<Value> objects(Value subject, List<IRI> properties) {
        return subject instanceof Resource node
                ? properties.stream().flatMap(property -> parts.filter(node, property, null).objects().stream())
                : Stream.empty();
    }

    /** Null for what is none, such as a ring, or is not yet whole. */
    private @Nullable Geometry geometry(Value node, int depth) {
        List<LinearRing> shells = rings(node, EXTERIOR);
        if (!shells.isEmpty()) {
            return Shape.FACTORY.createPolygon(
                    shells.get(0), rings(node, INTERIOR).toArray(LinearRing[]::new));
        }
        Coordinate[] line = positions(node, POSITIONS.subList(0, POSITIONS.size() - 1))
                .findFirst()
                .orElse(null);
        if (line != null) {
            return line.length == 1 ? Shape.FACTORY.createPoint(line[0]) : Shape.FACTORY.createLineString(line);
        }
        List<Geometry> members = depth == DEEPEST
                ? List.of()
                : objects(node, MEMBERS)
                        .flatMap(member -> Stream.ofNullable(geometry(member, depth + 1)))
                        .toList();
        return members.isEmpty() ? null : Shape.FACTORY.buildGeometry(members);
    }

    private List<LinearRing> rings(Value polygon, IRI property) {
        return objects(polygon, List.of(property))
                .flatMap(ring -> positions(ring, POSITIONS))
                .map(Shape.FACTORY::createLinearRing)
                .toList();
    }

    /** East comes before north, whatever the system, as in the paper. */
    private Stream<Coordinate[]> positions(Value node, List<IRI> properties) {
        return objects(node, properties).map(list -> {
            double[] numbers = Stream.of(list.stringValue().strip().split("[\\s,]+", -1))
                    .mapToDouble(Numbers::decimal)
                    .toArray();
            if (numbers.length % 2 != 0 || !DoubleStream.of(numbers).allMatch(Double::isFinite)) {
                throw new IllegalArgumentException(StoredTerms.quoted(list) + " is not a list of pairs of numbers");
            }
            return IntStream.range(0, numbers.length / 2)
                    .mapToObj(i -> new CoordinateXY(numbers[2 * i], numbers[2 * i + 1]))
                    .toArray(Coordinate[]::new);
        });
    }
}
