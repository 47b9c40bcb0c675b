package org.pelorus.trajectory.store;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayInputStream;
import java.nio.ByteBuffer;
import java.sql.Connection;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;
import org.pelorus.trajectory.database.Sql;

/** Rows in the binary format of PostgreSQL's COPY. */
final class BinaryCopy {
    private static final byte[] SIGNATURE = "PGCOPY\n\377\r\n\0".getBytes(ISO_8859_1);
    private static final long MILLIS_1970_TO_2000 = 946_684_800_000L;
    private static final int NULL = -1;
    private static final int LARGEST_FIELD = 29;
    private static final int EWKB_POINT_WITH_SRID = 0x20000001;
    private static final int WGS84 = 4326;

    private final int columns;
    private final ByteBuffer out;

    BinaryCopy(int rows, int columns) {
        this.columns = columns;
        this.out = ByteBuffer.allocate(SIGNATURE.length + 10 + rows * (2 + columns * LARGEST_FIELD));
        out.put(SIGNATURE).putInt(0).putInt(0);
    }

    BinaryCopy row() {
        out.putShort((short) columns);
        return this;
    }

    BinaryCopy timestamp(long epochMillis) {
        out.putInt(Long.BYTES).putLong((epochMillis - MILLIS_1970_TO_2000) * 1000);
        return this;
    }

    BinaryCopy integer(int value) {
        out.putInt(Integer.BYTES).putInt(value);
        return this;
    }

    BinaryCopy bool(boolean value) {
        out.putInt(1).put((byte) (value ? 1 : 0));
        return this;
    }

    BinaryCopy smallint(@Nullable Integer value) {
        if (value == null) {
            out.putInt(NULL);
        } else {
            out.putInt(Short.BYTES).putShort(value.shortValue());
        }
        return this;
    }

    /** From 0 to 9999.99, with one decimal or, where it needs them, two. */
    BinaryCopy numeric(@Nullable Double value) {
        if (value == null) {
            out.putInt(NULL);
            return this;
        }
        long hundredths = Math.round(value * 100);
        // Two digits in base 10,000, the first of weight 0; positive; the number of decimals; the digits.
        out.putInt(12)
                .putShort((short) 2)
                .putShort((short) 0)
                .putShort((short) 0)
                .putShort((short) (hundredths % 10 == 0 ? 1 : 2));
        out.putShort((short) (hundredths / 100)).putShort((short) (hundredths % 100 * 100));
        return this;
    }

    BinaryCopy point(double lon, double lat) {
        out.putInt(25)
                .put((byte) 0)
                .putInt(EWKB_POINT_WITH_SRID)
                .putInt(WGS84)
                .putDouble(lon)
                .putDouble(lat);
        return this;
    }

    /** Copies the rows into a table, named with its columns. */
    void into(String table, Connection connection) throws SQLException {
        out.putShort((short) -1);
        Sql.copy(
                connection,
                "COPY " + table + " FROM STDIN (FORMAT binary)",
                new ByteArrayInputStream(out.array(), 0, out.position()));
    }
}
