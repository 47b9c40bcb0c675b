package org.pelorus.obda.geodesy;

import java.util.ArrayList;
import java.util.List;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.math.Vector3D;
import org.locationtech.jts.operation.relateng.RelateNG;
import org.locationtech.jts.operation.relateng.RelatePredicate;

/**
 * The shortest geodesic between two geometries. Their edges are straight in longitude and latitude, as they are for the
 * topological relations. The nearest points are found on a sphere, as PostGIS finds them.
 */
public final class Distances {
    /** An edge of this many degrees lies within 0.3 m of its geodesic. */
    private static final double LONGEST_EDGE = 0.05;

    private record Edge(Vector3D from, Vector3D to) {}

    private double least = Double.POSITIVE_INFINITY;
    private Vector3D first = new Vector3D(1, 0, 0);
    private Vector3D second = first;

    private Distances() {}

    public static double metres(Geometry a, Geometry b) {
        if (Geodesy.onEarth(a).isEmpty() || Geodesy.onEarth(b).isEmpty()) {
            throw new IllegalArgumentException("an empty geometry has no distance");
        }
        if (a instanceof Point && b instanceof Point) {
            return Geodesy.metres(a.getCoordinate(), b.getCoordinate());
        }
        if (RelateNG.relate(a, b, RelatePredicate.intersects())) {
            return 0;
        }
        Distances search = new Distances();
        List<Edge> others = edges(b);
        for (Edge edge : edges(a)) {
            for (Edge other : others) {
                search.consider(edge.from, other);
                search.consider(edge.to, other);
                search.consider(other.from, edge);
                search.consider(other.to, edge);
            }
        }
        return Geodesy.metres(lonLat(search.first), lonLat(search.second));
    }

    private static List<Edge> edges(Geometry geometry) {
        List<Edge> edges = new ArrayList<>();
        for (Coordinate[] line : Geodesy.lines(Geodesy.densified(geometry, LONGEST_EDGE))) {
            for (int i = Math.min(1, line.length - 1); i < line.length; i++) {
                edges.add(new Edge(direction(line[Math.max(0, i - 1)]), direction(line[i])));
            }
        }
        return edges;
    }

    private void consider(Vector3D point, Edge edge) {
        Vector3D along = edge.to.subtract(edge.from);
        double length = along.dot(along);
        double share = length == 0 ? 0 : Math.max(0, Math.min(1, share(point, edge.from, along)));
        Vector3D foot = new Vector3D(
                        edge.from.getX() + share * along.getX(),
                        edge.from.getY() + share * along.getY(),
                        edge.from.getZ() + share * along.getZ())
                .normalize();
        double chord = foot.subtract(point).length();
        if (chord < least) {
            least = chord;
            first = point;
            second = foot;
        }
    }

    /** How far along a chord the direction lies that is nearest to the point. */
    private static double share(Vector3D point, Vector3D from, Vector3D along) {
        double lean = from.dot(along);
        return (point.dot(along) - lean * point.dot(from))
                / (along.dot(along) * point.dot(from) - lean * point.dot(along));
    }

    private static Vector3D direction(Coordinate point) {
        double lon = Math.toRadians(point.x);
        double lat = Math.toRadians(point.y);
        return new Vector3D(Math.cos(lat) * Math.cos(lon), Math.cos(lat) * Math.sin(lon), Math.sin(lat));
    }

    private static Coordinate lonLat(Vector3D direction) {
        return new Coordinate(
                Math.toDegrees(Math.atan2(direction.getY(), direction.getX())),
                Math.toDegrees(Math.atan2(direction.getZ(), Math.hypot(direction.getX(), direction.getY()))));
    }
}
