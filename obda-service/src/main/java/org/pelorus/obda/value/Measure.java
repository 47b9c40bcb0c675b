package org.pelorus.obda.value;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/**
 * A unit of measure.
 *
 * @param size in metres, square metres or degrees
 */
public record Measure(Kind kind, double size) {
    public enum Kind {
        LENGTH,
        AREA,
        ANGLE
    }

    public static final Measure METRE = new Measure(Kind.LENGTH, 1);

    private static final List<String> NAMESPACES = List.of(
            Terms.UOM,
            "http://qudt.org/vocab/unit/",
            "http://www.opengis.net/def/uom/EPSG/0/",
            "urn:ogc:def:uom:EPSG::");

    private static final Map<String, Measure> BY_NAME = byName(Map.ofEntries(
            Map.entry("metre meter M 9001", METRE),
            Map.entry("kilometre kilometer KiloM 9036", new Measure(Kind.LENGTH, 1000)),
            Map.entry("nauticalMile MI_N 9030", new Measure(Kind.LENGTH, 1852)),
            Map.entry("mile statuteMile MI 9093", new Measure(Kind.LENGTH, 1609.344)),
            Map.entry("foot FT 9002", new Measure(Kind.LENGTH, 0.3048)),
            Map.entry("degree DEG 9102", new Measure(Kind.ANGLE, 1)),
            Map.entry("radian RAD 9101", new Measure(Kind.ANGLE, 180 / Math.PI)),
            Map.entry("squareMetre squareMeter M2", new Measure(Kind.AREA, 1)),
            Map.entry("squareKilometre squareKilometer KiloM2", new Measure(Kind.AREA, 1e6)),
            Map.entry("hectare HA", new Measure(Kind.AREA, 1e4))));

    private static Map<String, Measure> byName(Map<String, Measure> units) {
        Map<String, Measure> byName = new HashMap<>();
        units.forEach(
                (names, unit) -> Stream.of(names.split(" ", -1)).forEach(name -> byName.put(simplified(name), unit)));
        return byName;
    }

    private static String simplified(String name) {
        return name.replace("_", "").toLowerCase(Locale.ROOT);
    }

    /** Takes the IRIs of the OGC, of QUDT and of the EPSG. */
    public static Measure of(String iri) {
        return NAMESPACES.stream()
                .filter(iri::startsWith)
                .flatMap(namespace -> Stream.ofNullable(BY_NAME.get(simplified(iri.substring(namespace.length())))))
                .findFirst()
                .orElseThrow(
                        () -> new IllegalArgumentException(
                                "<" + iri
                                        + "> is not a known unit; there are uom:metre, uom:kilometre, uom:nauticalMile, uom:degree and others"));
    }

    public boolean isAngle() {
        return kind == Kind.ANGLE;
    }

    /** Its size as a unit of distance. */
    public double linear() {
        if (kind == Kind.AREA) {
            throw new IllegalArgumentException("a distance has no unit of area");
        }
        return size;
    }

    /** Its size as a unit of area: a unit of distance stands for its square. */
    public double square() {
        return kind == Kind.AREA ? size : size * size;
    }
}
