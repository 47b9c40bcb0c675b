package org.pelorus.alerts.routine;

import java.util.List;
import java.util.stream.Stream;
import org.locationtech.jts.algorithm.Distance;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.pelorus.trajectory.earth.Earth;
import org.pelorus.trajectory.earth.Located;
import org.pelorus.trajectory.earth.LonLat;

/** The way between two ports, as the latest trips have gone it. */
record Route(long to, List<Geometry> paths) {
    /** In metres, the least that holds for half of the trips, so that one detour does not make a way usual. */
    double distanceTo(Located place) {
        return paths.stream()
                .mapToDouble(path -> distance(place, path))
                .sorted()
                .toArray()[(paths.size() - 1) / 2];
    }

    private static double distance(Located place, Geometry path) {
        Coordinate origin = new Coordinate(0, 0);
        double least = Double.POSITIVE_INFINITY;
        for (int part = 0; part < path.getNumGeometries(); part++) {
            Coordinate[] vertices = Stream.of(path.getGeometryN(part).getCoordinates())
                    .map(vertex -> Earth.offset(place, new LonLat(vertex.x, vertex.y)))
                    .map(offset -> new Coordinate(offset.east(), offset.north()))
                    .toArray(Coordinate[]::new);
            least = Math.min(least, Distance.pointToSegmentString(origin, vertices));
        }
        return least;
    }
}
