package org.pelorus.alerts.zone;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.pelorus.trajectory.earth.LonLat;
import org.pelorus.trajectory.earth.Shapes;
import org.pelorus.trajectory.feature.Feature;
import org.pelorus.trajectory.feature.Geometries;

/** A zone as a user gives it: polygons, or a point with a radius. */
public record ZoneDefinition(ZoneRules rules, Geometry shape, ObjectNode feature) {
    /** Each writer holds every zone in memory. */
    private static final int MOST_CORNERS = 250_000;

    /** Refuses a wrong one with an {@link IllegalArgumentException}. The name is for one that has none. */
    public static ZoneDefinition of(Feature feature, String otherName) {
        ZoneProperties properties = new ZoneProperties(feature, otherName);
        LonLat centre = Geometries.point(feature.geometry());
        Double radius = properties.radiusMetres();
        Geometry shape;
        if (centre == null) {
            shape = Geometries.polygons(feature.geometry());
        } else if (radius == null) {
            throw new IllegalArgumentException("a point needs the property radiusMetres, which makes it a circle");
        } else {
            shape = Shapes.circle(centre, radius);
        }
        if (shape.getNumPoints() > MOST_CORNERS) {
            throw new IllegalArgumentException("it has %s corners, and a zone may have %s; simplify it"
                    .formatted(shape.getNumPoints(), MOST_CORNERS));
        }
        ObjectNode json = JsonNodeFactory.instance.objectNode().put("type", "Feature");
        json.set(
                "geometry",
                Geometries.toJson(
                        centre == null
                                ? shape
                                : Shapes.FACTORY.createPoint(new Coordinate(centre.lon(), centre.lat()))));
        json.set("properties", properties.toJson());
        return new ZoneDefinition(properties.rules(), shape, json);
    }
}
