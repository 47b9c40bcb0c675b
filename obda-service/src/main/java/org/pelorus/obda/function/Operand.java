package org.pelorus.obda.function;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.vocabulary.XSD;
import org.jspecify.annotations.Nullable;
import org.pelorus.obda.value.GeometryFormat;
import org.pelorus.obda.value.Lapse;
import org.pelorus.obda.value.Measure;
import org.pelorus.obda.value.Period;
import org.pelorus.obda.value.ReferenceSystems;
import org.pelorus.obda.value.Shape;
import org.pelorus.obda.value.Terms;
import org.pelorus.obda.value.Times;
import org.pelorus.obda.value.Wkt;

/**
 * An argument or a result in SQL, in its native type.
 *
 * @param crs of a geometry, in SQL
 * @param instant where a period is an instant, that instant, by which partitions can be left out
 * @param covers indexed periods or geometries, each of which contains this one
 * @param constant the value, where the query gives it
 */
public record Operand(
        String sql,
        String crs,
        @Nullable String instant,
        List<String> covers,
        @Nullable Object constant) {
    static final String CRS84 = Integer.toString(Shape.CRS84);

    /** A geometry here is in CRS84. */
    public static Operand of(String sql) {
        return geometry(sql, CRS84);
    }

    public static Operand geometry(String sql, String crs) {
        return new Operand(sql, crs, null, List.of(), null);
    }

    /** A period, or a geometry in CRS84. */
    public static Operand covered(String sql, String cover) {
        return covered(sql, List.of(cover));
    }

    public static Operand covered(String sql, List<String> covers) {
        return new Operand(sql, CRS84, null, covers, null);
    }

    /** A timestamptz or a date, as the parameter takes it. */
    public static Operand time(Parameter parameter, String sql) {
        return parameter == Parameter.PERIOD
                ? new Operand("period_between(%1$s, %1$s, '[]')".formatted(sql), CRS84, sql, List.of(), null)
                : of(sql);
    }

    /** Of a value that the SQL has as text. */
    public static Operand parsed(Parameter parameter, IRI type, String text) {
        GeometryFormat format = GeometryFormat.of(type);
        if (format == GeometryFormat.WKT || format == GeometryFormat.STRDF_WKT) {
            return geometry("geometry_of(" + text + ")", "crs_of(" + text + ")").checked(parameter);
        }
        if (type.equals(Terms.PERIOD)) {
            return of("period_of(" + text + ")");
        }
        if (parameter == Parameter.TEXT) {
            return of(text);
        }
        throw new NotForSql("a value of the type " + type + " that is not a constant");
    }

    /** Throws an IllegalArgumentException for a bad one. */
    public static Operand constant(Parameter parameter, IRI type, String text, ReferenceSystems systems) {
        if (type.equals(Terms.PERIOD) && text.toUpperCase(Locale.ROOT).contains("NOW")) {
            return new Operand("period_of(" + quoted(text) + ")", CRS84, null, List.of(), text);
        }
        Object value = parameter.read(text, type, systems, () -> Instant.EPOCH);
        return new Operand(
                literal(value),
                value instanceof Shape shape ? Integer.toString(shape.crs()) : CRS84,
                null,
                List.of(),
                value);
    }

    static String literal(Object value) {
        if (value instanceof Shape shape) {
            return "'" + extendedWkt(shape) + "'::geometry";
        }
        if (value instanceof Period period) {
            return "'" + period.toString().replace("UC", "") + "'::tstzrange";
        }
        if (value instanceof Lapse lapse) {
            return "'%s months %s seconds'::interval"
                    .formatted(
                            lapse.months(),
                            Times.seconds(lapse.rest()).stripTrailingZeros().toPlainString());
        }
        if (value instanceof Instant time) {
            return "'" + time + "'::timestamptz";
        }
        if (value instanceof Measure unit) {
            return literal(unit.size());
        }
        return value instanceof Integer
                ? value.toString()
                : quoted(value.toString()) + (value instanceof Double ? "::float8" : "::text");
    }

    public static String extendedWkt(Shape shape) {
        return "SRID=" + shape.srid() + ";" + Wkt.write(shape);
    }

    public static String quoted(String text) {
        return "'" + text.replace("'", "''") + "'";
    }

    /** A geometry that may be unsound, as the parameter takes it. */
    public Operand checked(Parameter parameter) {
        return parameter == Parameter.SHAPE || parameter == Parameter.LON_LAT
                ? geometry("sound(" + sql + ")", crs)
                : this;
    }

    /** The same in every row, so that it is never what an index is asked for. */
    public Operand fixed() {
        return new Operand(sql, crs, instant, covers, true);
    }

    /** What has the index. */
    String indexed() {
        return covers.isEmpty() ? sql : covers.get(0);
    }

    /** In SQL. */
    String srid() {
        return crs.matches("\\d+") ? Integer.toString(Shape.sridOf(Integer.parseInt(crs))) : "srid_of(" + crs + ")";
    }

    /** It keeps the name of the system that it came in. */
    public Operand in(String srid) {
        return srid.equals(srid())
                ? this
                : new Operand("in_system(%s, %s)".formatted(sql, srid), crs, null, List.of(), constant);
    }

    Measure unit() {
        return (Measure) requireNonNull(constant);
    }

    /** The SQL of its lexical form. */
    public String text(IRI type) {
        GeometryFormat format = GeometryFormat.of(type);
        if (format != null) {
            return switch (format) {
                case WKT -> crs.equals(CRS84) ? "ST_AsText(" + sql + ")" : "wkt_literal(%s, %s)".formatted(sql, crs);
                case STRDF_WKT -> "strdf_literal(%s, %s)".formatted(sql, crs);
                case GML, STRDF_GML -> "gml_literal(%s, %s)".formatted(sql, crs);
                case GEOJSON -> "ST_AsGeoJSON(" + sql + ", 15, 0)";
                case KML -> "kml_literal(" + sql + ")";
                case CONSTRAINTS -> throw new NotForSql("a result that is written as constraints");
            };
        }
        String writer = Map.of(
                        Terms.PERIOD,
                        "period_text",
                        Terms.PERIOD_LIST,
                        "period_list_text",
                        XSD.DAYTIMEDURATION,
                        "duration_text")
                .getOrDefault(type, "");
        return writer + "(" + sql + ")";
    }
}
