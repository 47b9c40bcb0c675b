package org.pelorus.obda.function;

import java.time.DateTimeException;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.TopologyException;
import org.pelorus.obda.value.GeometryFormat;
import org.pelorus.obda.value.Shape;
import org.pelorus.obda.value.Terms;

/** A function with one list of parameters. An aggregate has one parameter, and gives a geometry in CRS84. */
public final class Definition {
    /** Stands as the result's type where that is a geometry of the first argument's datatype. */
    static final IRI LIKE_FIRST = Terms.iri(Terms.INTERNAL + "geometry");

    static final SqlForm NO_SQL = operands -> {
        throw new NotForSql("a function of constraints");
    };

    interface SqlForm {
        String of(List<Operand> operands);
    }

    /** Throws an IllegalArgumentException for an evaluation error. */
    interface MemoryForm {
        Object of(Arguments arguments);
    }

    private final String name;
    private final List<Parameter> parameters;
    private final IRI result;
    private final SqlForm sql;
    private final MemoryForm memory;

    Definition(String name, List<Parameter> parameters, IRI result, SqlForm sql, MemoryForm memory) {
        this.name = name;
        this.parameters = parameters;
        this.result = result;
        this.sql = sql;
        this.memory = memory;
    }

    /** Its IRI, or an operator's sign. */
    public String name() {
        return name;
    }

    public boolean hasSql() {
        return !sql.equals(NO_SQL);
    }

    public boolean isOperator() {
        return name.length() == 1;
    }

    public List<Parameter> parameters() {
        return parameters;
    }

    public boolean accepts(List<IRI> types) {
        return types.size() == parameters.size()
                && IntStream.range(0, types.size())
                        .allMatch(i -> parameters.get(i).accepts(types.get(i)));
    }

    public IRI resultType(IRI firstType) {
        if (!result.equals(LIKE_FIRST)) {
            return result;
        }
        return parameters.contains(Parameter.SYSTEM) && isLonLat(firstType) ? GeometryFormat.WKT.datatype() : firstType;
    }

    private static boolean isLonLat(IRI type) {
        GeometryFormat format = GeometryFormat.of(type);
        return format != null && format.isLonLat();
    }

    private boolean givesGeometry() {
        return result.equals(LIKE_FIRST) || GeometryFormat.of(result) != null;
    }

    public Operand sql(List<Operand> given) {
        String wgs84 = Integer.toString(Shape.WGS84);
        Operand first = given.get(0);
        List<Operand> operands = IntStream.range(0, given.size())
                .mapToObj(i -> switch (parameters.get(i)) {
                    case LON_LAT -> given.get(i).in(wgs84);
                    case SHAPE -> given.get(i).in(sharedSystem(given));
                    default -> given.get(i);
                })
                .toList();
        String call = sql.of(operands);
        if (!givesGeometry()) {
            return Operand.of(call);
        }
        String crs = parameters.contains(Parameter.SYSTEM)
                ? given.get(1).sql()
                : isLonLat(result) ? Operand.CRS84 : first.crs();
        Operand made = Operand.geometry(call, parameters.get(0) == Parameter.LON_LAT ? Operand.CRS84 : first.crs());
        return Operand.geometry(made.in(Operand.geometry(call, crs).srid()).sql(), crs);
    }

    private String sharedSystem(List<Operand> given) {
        Operand first = given.get(0);
        if (givesGeometry()
                || parameters.lastIndexOf(Parameter.SHAPE) == 0
                || first.srid().equals(given.get(1).srid())) {
            return first.srid();
        }
        String wgs84 = Integer.toString(Shape.WGS84);
        Operand second = given.get(1);
        return first.srid().equals(wgs84) || second.srid().equals(wgs84)
                ? wgs84
                : "shared_system(%s, %s)".formatted(first.sql(), second.sql());
    }

    /** Of an aggregate. */
    public Operand sqlOverGroup(Operand member, boolean distinct) {
        String value = givesGeometry()
                ? "CASE WHEN NOT ST_IsEmpty(%1$s) THEN ST_Force2D(%1$s) END"
                        .formatted(member.in(Integer.toString(Shape.WGS84)).sql())
                : member.sql();
        return Operand.of(sql.of(List.of(Operand.of((distinct ? "DISTINCT " : "") + value))));
    }

    /** Null for an evaluation error. */
    public @Nullable Value evaluate(List<Value> terms, Literals literals) {
        return attempt(() -> {
            List<Object> given = IntStream.range(0, terms.size())
                    .mapToObj(i -> literals.read(parameters.get(i), terms.get(i)))
                    .toList();
            Object made = memory.of(new Arguments(aligned(given, literals), literals.environment()));
            if (made instanceof Geometry geometry) {
                int first = ((Shape) given.get(0)).crs();
                int crs = parameters.contains(Parameter.SYSTEM)
                        ? (Integer) given.get(1)
                        : isLonLat(result) ? Shape.CRS84 : first;
                made = literals.in(
                        new Shape(geometry, parameters.get(0) == Parameter.LON_LAT ? Shape.CRS84 : first), crs);
            }
            return literals.write(made, resultType(Parameter.typeOf(terms.get(0))));
        });
    }

    private List<Object> aligned(List<Object> given, Literals literals) {
        List<Shape> shapes = given.stream()
                .filter(Shape.class::isInstance)
                .map(Shape.class::cast)
                .toList();
        boolean asFirst =
                givesGeometry() || shapes.stream().map(Shape::srid).distinct().count() == 1;
        return IntStream.range(0, given.size())
                .mapToObj(i -> switch (parameters.get(i)) {
                    case LON_LAT -> literals.in((Shape) given.get(i), Shape.CRS84);
                    case SHAPE ->
                        literals.in(
                                (Shape) given.get(i), asFirst ? shapes.get(0).crs() : Shape.CRS84);
                    default -> given.get(i);
                })
                .toList();
    }

    /** Of an aggregate. Null where there is no member, or a bad one. */
    public @Nullable Value evaluateOverGroup(List<Value> members, Literals literals) {
        List<IRI> types = members.stream().map(Parameter::typeOf).distinct().toList();
        if (members.isEmpty() || !types.stream().allMatch(parameters.get(0)::accepts)) {
            return null;
        }
        return attempt(() -> {
            List<Object> given = members.stream()
                    .map(member -> literals.read(parameters.get(0), member))
                    .map(value -> value instanceof Shape shape ? flat(literals.in(shape, Shape.CRS84)) : value)
                    .filter(value ->
                            !(value instanceof Shape shape && shape.geometry().isEmpty()))
                    .toList();
            if (given.isEmpty()) {
                throw new IllegalArgumentException("all its members are empty");
            }
            Object made = memory.of(new Arguments(given, literals.environment()));
            return literals.write(
                    made instanceof Geometry geometry ? new Shape(geometry, Shape.CRS84) : made,
                    resultType(types.size() == 1 ? types.get(0) : GeometryFormat.WKT.datatype()));
        });
    }

    private static Shape flat(Shape shape) {
        return new Shape(Overlays.flat(shape.geometry()), shape.crs());
    }

    private static @Nullable Value attempt(Supplier<Value> evaluation) {
        try {
            return evaluation.get();
        } catch (IllegalArgumentException | TopologyException | ArithmeticException | DateTimeException error) {
            return null;
        }
    }
}
