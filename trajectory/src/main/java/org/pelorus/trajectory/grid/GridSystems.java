package org.pelorus.trajectory.grid;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.pelorus.trajectory.database.Sql;
import org.pelorus.trajectory.earth.Shapes;

/** Gives the reference systems of grids their numbers in PostGIS. */
public final class GridSystems {

    private static final Pattern EPSG = Pattern.compile("(?s).*(?:AUTHORITY|ID)\\[\"EPSG\",\"?(\\d{4,6})\"?]]");
    private static final int LONGEST_WKT = 2_048;

    private GridSystems() {}

    /** Refuses one that PostGIS cannot be given with an {@link IllegalArgumentException}. */
    static int srid(String wkt, Connection connection) throws SQLException {
        Matcher code = EPSG.matcher(wkt);
        if (wkt.isEmpty()) {
            return Shapes.FACTORY.getSRID();
        }
        if (code.matches()
                && Sql.exists(
                        connection,
                        "SELECT FROM spatial_ref_sys WHERE srid = ?::integer AND auth_name = 'EPSG'",
                        code.group(1))) {
            return Integer.parseInt(code.group(1));
        }
        if (wkt.length() > LONGEST_WKT) {
            throw new IllegalArgumentException(
                    "The definition of its CRS is too long for PostGIS; name its EPSG code with --crs");
        }
        if (!mayRegister(connection)) {
            throw new IllegalArgumentException(
                    "Its CRS has no EPSG code, so PostGIS must be taught it; have a superuser run: GRANT INSERT ON spatial_ref_sys TO "
                            + Sql.text(connection, "SELECT quote_ident(current_user)"));
        }
        Sql.update(
                connection,
                "INSERT INTO pelorus_internal.grid_system (wkt) SELECT ? EXCEPT SELECT wkt FROM pelorus_internal.grid_system",
                wkt);
        register(connection);
        return Integer.parseInt(
                Sql.text(connection, "SELECT srid FROM pelorus_internal.grid_system WHERE wkt = ?", wkt));
    }

    private static boolean mayRegister(Connection connection) throws SQLException {
        return Sql.text(connection, "SELECT has_table_privilege('spatial_ref_sys', 'INSERT')")
                .equals("t");
    }

    /** Teaches PostGIS those that it lacks, as after a restore, where this user may. */
    public static void register(Connection connection) throws SQLException {
        if (mayRegister(connection)) {
            Sql.update(
                    connection,
                    "INSERT INTO spatial_ref_sys (srid, srtext) SELECT srid, wkt FROM pelorus_internal.grid_system ON CONFLICT DO NOTHING");
        }
    }
}
