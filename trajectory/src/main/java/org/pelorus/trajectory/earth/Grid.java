package org.pelorus.trajectory.earth;

import java.util.Collection;
import java.util.HashSet;
import java.util.Set;
import java.util.TreeSet;
import org.locationtech.jts.geom.Envelope;

/** Time in slices of five minutes, and the earth in cells of half a degree. Stored rows hold both numbers. */
public final class Grid {
    public static final long SLICE_MILLIS = 300_000;

    private static final int CELLS_PER_DEGREE = 2;
    private static final int CELLS_PER_TILE = 16;
    private static final int COLUMNS = 360 * CELLS_PER_DEGREE;
    private static final int ROWS = 180 * CELLS_PER_DEGREE;

    private Grid() {}

    public static int slice(long millis) {
        return (int) Math.floorDiv(millis, SLICE_MILLIS);
    }

    public static long start(int slice) {
        return slice * SLICE_MILLIS;
    }

    public static int cell(Located place) {
        int row = Math.min(ROWS - 1, (int) ((place.lat() + 90) * CELLS_PER_DEGREE));
        return row * COLUMNS + (int) ((place.lon() + 180) * CELLS_PER_DEGREE) % COLUMNS;
    }

    /** Those that a box meets, whose longitudes may pass ±180°. */
    public static Set<Integer> cells(Envelope box) {
        Set<Integer> cells = new TreeSet<>();
        for (int row = Math.max(0, index(box.getMinY() + 90));
                row <= Math.min(ROWS - 1, index(box.getMaxY() + 90));
                row++) {
            for (int column = index(box.getMinX() + 180); column <= index(box.getMaxX() + 180); column++) {
                cells.add(row * COLUMNS + Math.floorMod(column, COLUMNS));
            }
        }
        return cells;
    }

    private static int index(double degrees) {
        return (int) Math.floor(degrees * CELLS_PER_DEGREE);
    }

    /** The number of the square of 8° that a cell lies in. */
    public static int tile(int cell) {
        return cell / COLUMNS / CELLS_PER_TILE * COLUMNS + cell % COLUMNS / CELLS_PER_TILE;
    }

    /** The cells, and so many rings of their neighbours. */
    public static Set<Integer> widen(Collection<Integer> cells, int rings) {
        Set<Integer> wider = new HashSet<>();
        for (int cell : cells) {
            for (int row = Math.max(0, cell / COLUMNS - rings);
                    row <= Math.min(ROWS - 1, cell / COLUMNS + rings);
                    row++) {
                for (int step = -rings; step <= rings; step++) {
                    wider.add(row * COLUMNS + Math.floorMod(cell + step, COLUMNS));
                }
            }
        }
        return wider;
    }
}
