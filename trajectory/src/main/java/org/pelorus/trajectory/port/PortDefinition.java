package org.pelorus.trajectory.port;

import static java.util.Objects.requireNonNullElse;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.pelorus.trajectory.earth.LonLat;
import org.pelorus.trajectory.earth.Shapes;
import org.pelorus.trajectory.feature.Feature;
import org.pelorus.trajectory.feature.Geometries;

/**
 * A port as a file gives it.
 *
 * @param key what tells it from the others of its file
 * @param sameAs its IRI elsewhere
 * @param radiusMetres for a point; null for the usual one
 */
public record PortDefinition(
        String key,
        String name,
        @Nullable String locode,
        @Nullable String sameAs,
        @Nullable String country,
        @Nullable Double radiusMetres,
        Geometry shape) {
    /** The World Port Index has one point for a port, however far its quays reach. */
    private static final Map<String, Double> RADIUS_BY_HARBOUR_SIZE =
            Map.of("large", 8_000.0, "l", 8_000.0, "medium", 5_000.0, "m", 5_000.0);

    private static final double LARGEST_RADIUS = 100_000;

    /** Refuses a wrong one with an {@link IllegalArgumentException}. One without a name is called after its source. */
    public static PortDefinition of(Feature feature, String source) {
        String name = requireNonNullElse(
                feature.text("name", "Main Port Name", "port_name", "harbour", "harbor", "port", "title"),
                source + " " + feature.number());
        String locode = feature.text("locode", "UN/LOCODE");
        String sameAs = feature.text("sameAs");
        if (sameAs != null && !sameAs.matches("https?://[\\w./:#%~=?&-]+")) {
            throw new IllegalArgumentException("its sameAs is not an http or https address");
        }
        LonLat point = Geometries.point(feature.geometry());
        Double radius = feature.number(false, "radiusMetres", "radius");
        if (radius == null) {
            radius =
                    RADIUS_BY_HARBOUR_SIZE.get(Feature.simplified(requireNonNullElse(feature.text("Harbor Size"), "")));
        } else if (radius > LARGEST_RADIUS) {
            throw new IllegalArgumentException("its radius is over 100 km");
        }
        return new PortDefinition(
                requireNonNullElse(feature.text("World Port Index Number", "index_no"), name),
                name,
                locode == null ? null : locode.replace(" ", ""),
                sameAs,
                feature.text("country", "Country Code"),
                point == null ? null : radius,
                point == null
                        ? Geometries.polygons(feature.geometry())
                        : Shapes.FACTORY.createPoint(new Coordinate(point.lon(), point.lat())));
    }
}
