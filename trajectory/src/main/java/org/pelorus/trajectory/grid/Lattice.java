package org.pelorus.trajectory.grid;

import java.util.List;

/**
 * Where a grid's cells lie.
 *
 * @param affine GDAL's geotransform: x of the first corner and its steps across and down, then the same of y
 * @param wkt its reference system; empty for longitude and latitude in WGS 84
 */
public record Lattice(int width, int height, List<Double> affine, String wkt) {

    public Lattice {
        if (affine.size() != 6
                || !affine.stream().allMatch(Double::isFinite)
                || affine.get(1) * affine.get(5) == affine.get(2) * affine.get(4)) {
            throw new IllegalArgumentException("its cells have no size");
        }
    }

    boolean isGeographic() {
        return wkt.isEmpty() || (wkt.startsWith("GEOG") && !wkt.contains("DERIVINGCONVERSION"));
    }

    double x(int column, int row) {
        return affine.get(0) + column * affine.get(1) + row * affine.get(2);
    }

    double y(int column, int row) {
        return affine.get(3) + column * affine.get(4) + row * affine.get(5);
    }

    /** Whether its corners can be longitudes and latitudes. Those of a global grid lie half a cell beyond. */
    public boolean fitsDegrees() {
        return Math.max(Math.abs(x(0, 0)), Math.abs(x(width, height))) <= 360 + Math.abs(affine.get(1))
                && Math.max(Math.abs(y(0, 0)), Math.abs(y(width, height))) <= 90 + Math.abs(affine.get(5));
    }
}
