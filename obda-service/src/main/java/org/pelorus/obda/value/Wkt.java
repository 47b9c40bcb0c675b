package org.pelorus.obda.value;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryCollection;
import org.locationtech.jts.geom.LineString;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.io.ParseException;
import org.locationtech.jts.io.WKTReader;

/** Well-known text, written as PostGIS writes it. Axes are taken as they come. */
public final class Wkt {
    private static final Pattern SYSTEM_BEFORE = Pattern.compile("<([^>]*)>\\s*(.*)", Pattern.DOTALL);
    private static final Pattern SYSTEM_AFTER = Pattern.compile("([^;]*);\\s*<?([^>]*)>?");
    private static final int DECIMALS = 15;

    private Wkt() {}

    static Shape read(String text, ReferenceSystems systems) throws ParseException {
        if (text.regionMatches(true, 0, "SRID=", 0, "SRID=".length())) {
            throw new ParseException(
                    "a system is named by its IRI, as in <http://www.opengis.net/def/crs/EPSG/0/4326> POINT(54 8)");
        }
        Matcher before = SYSTEM_BEFORE.matcher(text);
        if (before.matches()) {
            return new Shape(geometry(before.group(2)), systems.code(before.group(1)));
        }
        Matcher after = SYSTEM_AFTER.matcher(text);
        return after.matches()
                ? new Shape(geometry(after.group(1)), systems.code(after.group(2)))
                : new Shape(geometry(text), Shape.CRS84);
    }

    private static Geometry geometry(String text) throws ParseException {
        if (text.isBlank()) {
            return Shape.FACTORY.createGeometryCollection();
        }
        Geometry geometry = new WKTReader(Shape.FACTORY).read(text);
        if (!endsWithItsGeometry(text.strip())) {
            throw new ParseException("there is text after the geometry");
        }
        boolean bareRing = geometry instanceof LinearRing;
        return bareRing ? Shape.FACTORY.createLineString(geometry.getCoordinates()) : geometry;
    }

    /** JTS stops reading where the geometry ends. */
    private static boolean endsWithItsGeometry(String text) {
        int depth = 0;
        for (int i = 0; i < text.length(); i++) {
            depth += text.charAt(i) == '(' ? 1 : 0;
            if (text.charAt(i) == ')' && --depth == 0) {
                return i == text.length() - 1;
            }
        }
        return text.toUpperCase(Locale.ROOT).endsWith("EMPTY");
    }

    public static String write(Shape shape) {
        return tagged(shape.geometry(), shape.hasZ(), shape.hasM());
    }

    private static String tagged(Geometry geometry, boolean z, boolean m) {
        String type = geometry instanceof LineString ? Geometry.TYPENAME_LINESTRING : geometry.getGeometryType();
        String extra = (z ? "Z" : "") + (m ? "M" : "");
        String gap = !extra.isEmpty() ? " " + extra + " " : geometry.isEmpty() ? " " : "";
        return type.toUpperCase(Locale.ROOT) + gap + body(geometry, z, m);
    }

    private static String body(Geometry geometry, boolean z, boolean m) {
        if (geometry.isEmpty()) {
            return "EMPTY";
        }
        Stream<String> items;
        if (geometry instanceof Polygon polygon) {
            items = rings(polygon).stream().map(ring -> body(ring, z, m));
        } else if (geometry instanceof GeometryCollection) {
            boolean mixed = new Shape(geometry, Shape.CRS84).isMixed();
            items = members(geometry).stream().map(member -> mixed ? tagged(member, z, m) : body(member, z, m));
        } else {
            items = Stream.of(geometry.getCoordinates())
                    .map(point -> position(point, z, " ") + (m ? " " + number(point.getM()) : ""));
        }
        return items.collect(Collectors.joining(",", "(", ")"));
    }

    static List<Geometry> members(Geometry collection) {
        return IntStream.range(0, collection.getNumGeometries())
                .mapToObj(collection::getGeometryN)
                .toList();
    }

    /** The outer one first. */
    public static List<LinearRing> rings(Polygon polygon) {
        return Stream.concat(
                        Stream.of(polygon.getExteriorRing()),
                        IntStream.range(0, polygon.getNumInteriorRing()).mapToObj(polygon::getInteriorRingN))
                .toList();
    }

    static String position(Coordinate point, boolean z, String separator) {
        return number(point.x) + separator + number(point.y) + (z ? separator + number(point.getZ()) : "");
    }

    private static String number(double value) {
        BigDecimal decimal = BigDecimal.valueOf(Double.isNaN(value) ? 0 : value);
        return decimal.setScale(DECIMALS, RoundingMode.HALF_EVEN)
                .stripTrailingZeros()
                .toPlainString();
    }
}
