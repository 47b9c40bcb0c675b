package org.pelorus.obda.value;

import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.locationtech.jts.geom.Geometry;

/** The EPSG systems that are known, each with whether it writes latitude or northing first. */
public record ReferenceSystems(Map<Integer, Boolean> northFirst) {
    private static final String CRS84_IRI = "http://www.opengis.net/def/crs/OGC/1.3/CRS84";
    private static final Pattern CRS84 = Pattern.compile("(?i).*[/:]CRS:?84h?");
    private static final Pattern EPSG =
            Pattern.compile("(?i)(?:.*[/:])?EPSG(?:\\.xml#|[/:](?:[\\d.]*[/:])?)(\\d{4,6})");

    public static String iri(int crs) {
        return crs == Shape.CRS84 ? CRS84_IRI : "http://www.opengis.net/def/crs/EPSG/0/" + crs;
    }

    /** Takes an IRI, a URN or the form EPSG:25832. */
    public int code(String name) {
        if (CRS84.matcher(name).matches()) {
            return Shape.CRS84;
        }
        Matcher epsg = EPSG.matcher(name);
        if (!epsg.matches() || !northFirst.containsKey(Integer.valueOf(epsg.group(1)))) {
            throw new IllegalArgumentException(name + " is not a known reference system");
        }
        return Integer.parseInt(epsg.group(1));
    }

    /** From the system's own axis order to east before north, or back. */
    Geometry reorder(Geometry geometry, int crs) {
        return !northFirst.getOrDefault(crs, false)
                ? geometry
                : Shape.moved(geometry, point -> {
                    double first = point.x;
                    point.x = point.y;
                    point.y = first;
                });
    }
}
