package org.pelorus.obda.function;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.Locale;
import java.util.Set;
import java.util.function.Supplier;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.datatypes.XMLDatatypeUtil;
import org.eclipse.rdf4j.model.vocabulary.RDFS;
import org.eclipse.rdf4j.model.vocabulary.XSD;
import org.pelorus.obda.constraint.Formula;
import org.pelorus.obda.value.GeometryFormat;
import org.pelorus.obda.value.Lapse;
import org.pelorus.obda.value.Measure;
import org.pelorus.obda.value.Period;
import org.pelorus.obda.value.ReferenceSystems;
import org.pelorus.obda.value.Terms;
import org.pelorus.obda.value.Times;

/** What a function takes in one place. */
public enum Parameter {
    /** Any geometry, as it is. */
    GEOMETRY,
    /**
     * A {@link Shape#sound sound} geometry. Two in different systems are brought into the first one's where the result
     * is a geometry, and otherwise into CRS84, where the indexes are.
     */
    SHAPE,
    /** A sound geometry in CRS84. A resulting geometry is brought back into its system. */
    LON_LAT,
    /** A period, or an instant as a period of no length. */
    PERIOD,
    /** A time, or a date as its first instant. */
    INSTANT,
    /** Constraints as they are written, whether of a time or of a geometry. */
    FORMULA,

    LAPSE,
    NUMBER,
    TEXT,
    UNIT,
    SYSTEM;

    private static final Set<IRI> INSTANTS = Set.of(XSD.DATETIME, XSD.DATETIMESTAMP, XSD.DATE);
    private static final Set<IRI> LAPSES = Set.of(XSD.DURATION, XSD.DAYTIMEDURATION, XSD.YEARMONTHDURATION);

    public boolean isGeometry() {
        return this == GEOMETRY || this == SHAPE || this == LON_LAT;
    }

    /** As messages and the manual name it. */
    public String description() {
        return isGeometry() ? "geometry" : this == LAPSE ? "duration" : name().toLowerCase(Locale.ROOT);
    }

    /** The type of an IRI is given as rdfs:Resource. */
    public boolean accepts(IRI type) {
        return switch (this) {
            case GEOMETRY, SHAPE, LON_LAT -> GeometryFormat.of(type) != null;
            case PERIOD -> type.equals(Terms.PERIOD) || INSTANTS.contains(type);
            case INSTANT -> INSTANTS.contains(type);
            case FORMULA -> GeometryFormat.of(type) == GeometryFormat.CONSTRAINTS;
            case LAPSE -> LAPSES.contains(type);
            case NUMBER -> XMLDatatypeUtil.isNumericDatatype(type);
            case TEXT -> type.equals(XSD.STRING);
            case UNIT, SYSTEM -> type.equals(RDFS.RESOURCE) || type.equals(XSD.ANYURI) || type.equals(XSD.STRING);
        };
    }

    public static IRI typeOf(Value value) {
        return value instanceof Literal literal ? literal.getDatatype() : RDFS.RESOURCE;
    }

    /** Of a type that it accepts. Throws an IllegalArgumentException that says what is wrong with a bad one. */
    public Object read(String text, IRI type, ReferenceSystems systems, Supplier<Instant> now) {
        return switch (this) {
            case GEOMETRY -> requireNonNull(GeometryFormat.of(type)).read(text, systems);
            case SHAPE, LON_LAT ->
                requireNonNull(GeometryFormat.of(type)).read(text, systems).sound();
            case PERIOD ->
                type.equals(Terms.PERIOD)
                        ? Period.parse(text, now)
                        : Period.closed(Times.parse(text), Times.parse(text));
            case INSTANT -> Times.parse(text);
            case FORMULA -> Formula.parse(text);
            case LAPSE -> Lapse.parse(text);
            case NUMBER -> XMLDatatypeUtil.parseDouble(text);
            case TEXT -> text;
            case UNIT -> Measure.of(text);
            case SYSTEM -> systems.code(text);
        };
    }
}
