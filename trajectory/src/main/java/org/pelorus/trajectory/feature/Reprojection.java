package org.pelorus.trajectory.feature;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.pelorus.trajectory.database.Sql;
import org.postgresql.util.PSQLException;

/** Brings a GeoJSON document that names an EPSG system, as those before RFC 7946 may, into WGS 84. */
public final class Reprojection {
    private static final Pattern EPSG = Pattern.compile("(?i).*EPSG\\W+(?:[\\d.]+\\W+)?(\\d{4,6})");
    private static final String TRANSFORM = """
            SELECT ST_X(point), ST_Y(point)
            FROM unnest(?::float8[], ?::float8[]) WITH ORDINALITY AS given(x, y, number),
                 ST_Transform(ST_SetSRID(ST_MakePoint(x, y), ?), 4326) AS point
            ORDER BY number""";

    private Reprojection() {}

    /** Changes its positions in place. */
    public static void toWgs84(JsonNode document, Connection connection) throws SQLException {
        for (JsonNode owner : document.findParents("crs")) {
            String name = owner.at("/crs/properties/name").asText();
            if (owner.has("type") && !name.isEmpty() && !name.matches("(?i).*(CRS:?84|\\W4326)")) {
                transform(owner, name, connection);
            }
        }
    }

    private static void transform(JsonNode owner, String crs, Connection connection) throws SQLException {
        Matcher code = EPSG.matcher(crs);
        if (!code.matches()
                || !Sql.exists(connection, "SELECT 1 FROM spatial_ref_sys WHERE srid = ?::integer", code.group(1))) {
            throw new IllegalArgumentException("The document's CRS, " + crs + ", is not a known EPSG system");
        }
        List<ArrayNode> positions = new ArrayList<>();
        owner.findValues("coordinates").forEach(coordinates -> collect(coordinates, positions));
        Iterator<ArrayNode> next = positions.iterator();
        try {
            Sql.forEach(
                    connection,
                    TRANSFORM,
                    row -> next.next().removeAll().add(row.getDouble(1)).add(row.getDouble(2)),
                    Sql.column(positions, position -> position.get(0).asDouble()),
                    Sql.column(positions, position -> position.get(1).asDouble()),
                    Integer.parseInt(code.group(1)));
        } catch (PSQLException e) {
            if (!String.valueOf(e.getMessage()).contains("transform")) {
                throw e;
            }
            throw new IllegalArgumentException("The document's coordinates lie outside its CRS, " + crs, e);
        }
    }

    private static void collect(JsonNode coordinates, List<ArrayNode> positions) {
        if (coordinates instanceof ArrayNode position
                && position.path(0).isNumber()
                && position.path(1).isNumber()) {
            positions.add(position);
        } else {
            coordinates.forEach(inner -> collect(inner, positions));
        }
    }
}
