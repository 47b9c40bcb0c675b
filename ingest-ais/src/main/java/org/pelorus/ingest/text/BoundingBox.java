package org.pelorus.ingest.text;

import java.util.Arrays;
import java.util.List;

/** A box in degrees. Where west is greater than east, it spans the 180th meridian. */
public record BoundingBox(double west, double south, double east, double north) {
    public static final BoundingBox WORLD = new BoundingBox(-180, -90, 180, 90);

    /** From {@code west,south,east,north}. */
    public static BoundingBox parse(String text) {
        double[] edges = Arrays.stream(text.split(",", -1))
                .map(String::strip)
                .mapToDouble(Numbers::decimal)
                .toArray();
        if (edges.length != 4
                || !(Math.abs(edges[0]) <= 180
                        && Math.abs(edges[2]) <= 180
                        && -90 <= edges[1]
                        && edges[1] <= edges[3]
                        && edges[3] <= 90)) {
            throw new IllegalArgumentException(
                    "bbox takes west,south,east,north in degrees, not \"%s\"".formatted(text));
        }
        return new BoundingBox(edges[0], edges[1], edges[2], edges[3]);
    }

    /** Itself, or its two halves where it spans the 180th meridian. */
    public List<BoundingBox> splitAtAntimeridian() {
        return west <= east
                ? List.of(this)
                : List.of(new BoundingBox(west, south, 180, north), new BoundingBox(-180, south, east, north));
    }

    /** Edges included. */
    public boolean contains(double lon, double lat) {
        return lat >= south && lat <= north && (west <= east ? lon >= west && lon <= east : lon >= west || lon <= east);
    }

    /** West, south, east and north. */
    public List<Double> edges() {
        return List.of(west, south, east, north);
    }
}
