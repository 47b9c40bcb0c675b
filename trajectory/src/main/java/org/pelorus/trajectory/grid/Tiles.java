package org.pelorus.trajectory.grid;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.pelorus.trajectory.database.Sql;

/** Cuts a step of a variable into PostGIS rasters, and stores them. */
final class Tiles {

    /** The SQL of grids has this number too. */
    private static final int SIDE = 32;

    private static final int HEADER_BYTES = 62;
    private static final int WITH_NO_DATA = 0x40;
    private static final int FLOAT_32 = 10;
    private static final int FLOAT_64 = 11;
    private static final float NO_DATA = -Float.MAX_VALUE;
    private static final int TILES_AT_ONCE = 500;

    private static final String ADD = """
            INSERT INTO grid_tile SELECT id, ?, tile, tile_box(grid, tile), ST_RastFromWKB(bytes)
            FROM grid, unnest(?::integer[], ?::bytea[]) AS given(tile, bytes) WHERE id = ?""";

    private final long grid;
    private final int srid;
    private final Variable variable;
    private final Connection connection;

    Tiles(long grid, int srid, Variable variable, Connection connection) {
        this.grid = grid;
        this.srid = srid;
        this.variable = variable;
        this.connection = connection;
    }

    /** The number of the tile in the middle. */
    static int middle(Lattice lattice) {
        return lattice.height() / 2 / SIDE * ((lattice.width() + SIDE - 1) / SIDE) + lattice.width() / 2 / SIDE;
    }

    /** Sums up the values that it has stored. */
    DoubleSummaryStatistics store(int step, long millis) throws IOException, SQLException {
        Lattice lattice = variable.lattice();
        DoubleSummaryStatistics stored = new DoubleSummaryStatistics();
        Map<Integer, byte[]> tiles = new LinkedHashMap<>();
        double[][] rows = new double[SIDE][lattice.width()];
        int number = 0;
        for (int top = 0; top < lattice.height(); top += SIDE) {
            for (int row = 0; row < SIDE; row++) {
                if (top + row < lattice.height()) {
                    variable.values().read(step, top + row, rows[row]);
                } else {
                    Arrays.fill(rows[row], Double.NaN);
                }
            }
            for (int left = 0; left < lattice.width(); left += SIDE, number++) {
                double[] cells = cut(rows, left);
                long before = stored.getCount();
                DoubleStream.of(cells).filter(value -> value != NO_DATA).forEach(stored);
                if (stored.getCount() > before) {
                    tiles.put(number, raster(cells, left, top));
                }
            }
            if (tiles.size() >= TILES_AT_ONCE || top + SIDE >= lattice.height()) {
                Sql.update(
                        connection,
                        ADD,
                        millis,
                        Sql.integers(tiles.keySet()),
                        tiles.values().toArray(byte[][]::new),
                        grid);
                tiles.clear();
            }
        }
        return stored;
    }

    private static double[] cut(double[][] rows, int left) {
        double[] cells = new double[SIDE * SIDE];
        Arrays.setAll(cells, cell -> {
            double[] row = rows[cell / SIDE];
            int column = left + cell % SIDE;
            return column < row.length && Double.isFinite(row[column]) ? row[column] : NO_DATA;
        });
        return cells;
    }

    /** In PostGIS's well-known binary; with single precision where that loses nothing. */
    private byte[] raster(double[] cells, int left, int top) {
        Lattice lattice = variable.lattice();
        boolean single = DoubleStream.of(cells).allMatch(value -> (float) value == value);
        ByteBuffer out = ByteBuffer.allocate(HEADER_BYTES + (cells.length + 1) * (single ? Float.BYTES : Double.BYTES));
        out.put((byte) 0)
                .putShort((short) 0)
                .putShort((short) 1)
                .putDouble(lattice.affine().get(1))
                .putDouble(lattice.affine().get(5))
                .putDouble(lattice.x(left, top))
                .putDouble(lattice.y(left, top))
                .putDouble(lattice.affine().get(2))
                .putDouble(lattice.affine().get(4))
                .putInt(srid)
                .putShort((short) SIDE)
                .putShort((short) SIDE)
                .put((byte) (WITH_NO_DATA | (single ? FLOAT_32 : FLOAT_64)));
        DoubleStream.concat(DoubleStream.of(NO_DATA), DoubleStream.of(cells))
                .forEachOrdered(single ? value -> out.putFloat((float) value) : out::putDouble);
        return out.array();
    }
}
