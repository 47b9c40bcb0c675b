package org.pelorus.trajectory.earth;

import java.util.DoubleSummaryStatistics;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LineSegment;
import org.locationtech.jts.geom.prep.PreparedGeometry;
import org.locationtech.jts.geom.prep.PreparedGeometryFactory;
import org.locationtech.jts.geom.util.AffineTransformation;

/** Polygons within ±180°, whose edges are straight on the map and belong to them. Any thread may use it. */
public final class Area {
    private static final int CORNERS_OF_A_MARGIN = 16;

    /** The shares of a leg at which it first and last touches the area. */
    public record Crossing(double enters, double leaves) {}

    private final PreparedGeometry prepared;

    public Area(Geometry polygons) {
        this.prepared = PreparedGeometryFactory.prepare(polygons);
    }

    public Envelope box() {
        return prepared.getGeometry().getEnvelopeInternal();
    }

    public boolean covers(Located place) {
        return prepared.intersects(Shapes.FACTORY.createPoint(new Coordinate(place.lon(), place.lat())));
    }

    public boolean isWithin(double metres, Located place) {
        if (covers(place)) {
            return true;
        }
        Geometry margin = Shapes.ring(place, metres, CORNERS_OF_A_MARGIN);
        return DoubleStream.of(turns(margin.getEnvelopeInternal()))
                .anyMatch(turn -> prepared.intersects(
                        AffineTransformation.translationInstance(turn, 0).transform(margin)));
    }

    /** Null where the leg misses the area. */
    public @Nullable Crossing crossing(Located from, Located to) {
        DoubleSummaryStatistics shares = new DoubleSummaryStatistics();
        Envelope box = box(from, to);
        for (double turn : turns(box)) {
            LineSegment leg = new LineSegment(
                    from.lon() + turn, from.lat(), from.lon() + Earth.wrap(to.lon() - from.lon()) + turn, to.lat());
            Geometry line = leg.toGeometry(Shapes.FACTORY);
            if (leg.getLength() > 0 && prepared.intersects(line)) {
                for (Coordinate touch :
                        prepared.getGeometry().intersection(line).getCoordinates()) {
                    shares.accept(leg.segmentFraction(touch));
                }
            }
        }
        return shares.getCount() == 0 ? null : new Crossing(shares.getMin(), shares.getMax());
    }

    /** The box of a leg, the short way round. */
    public static Envelope box(Located from, Located to) {
        return new Envelope(from.lon(), from.lon() + Earth.wrap(to.lon() - from.lon()), from.lat(), to.lat());
    }

    private static double[] turns(Envelope box) {
        return box.getMinX() < -180
                ? new double[] {0, 360}
                : box.getMaxX() > 180 ? new double[] {0, -360} : new double[] {0};
    }
}
