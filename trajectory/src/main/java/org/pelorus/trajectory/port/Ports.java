package org.pelorus.trajectory.port;

import com.fasterxml.jackson.databind.JsonNode;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import javax.sql.DataSource;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Point;
import org.pelorus.trajectory.database.Revised;
import org.pelorus.trajectory.database.Sql;
import org.pelorus.trajectory.earth.Area;
import org.pelorus.trajectory.earth.LonLat;
import org.pelorus.trajectory.earth.Shapes;
import org.pelorus.trajectory.feature.Feature;
import org.pelorus.trajectory.feature.Intake;
import org.pelorus.trajectory.feature.Reprojection;

/** The table of ports. */
public final class Ports {
    private static final String REVISION = "ports";

    private static final String STORE = """
            INSERT INTO port (source, key, name, locode, same_as, country, radius, geom)
            SELECT ?, * FROM unnest(?::text[], ?::text[], ?::text[], ?::text[], ?::text[], ?::numeric[], ?::geometry[])
            ON CONFLICT (source, key) DO UPDATE
            SET name = excluded.name, locode = excluded.locode, country = excluded.country, radius = excluded.radius,
                same_as = excluded.same_as, geom = excluded.geom, retired = false""";

    private static final String ADOPT = """
            INSERT INTO port (source, key, same_as, name, country, radius, geom)
            SELECT ?, iri, * FROM (%s) AS harbour(iri) ORDER BY iri
            ON CONFLICT (source, key) DO UPDATE
            SET name = excluded.name, country = excluded.country, radius = excluded.radius, geom = excluded.geom, retired = false""";

    private static final String FEATURES = """
            SELECT json_strip_nulls(json_build_object(
                'type', 'Feature', 'id', id::text, 'geometry', ST_AsGeoJSON(geom)::json,
                'properties', json_build_object(
                    'name', name, 'locode', locode, 'country', country, 'radiusMetres', radius, 'source', source, 'sameAs', same_as)))
            FROM port WHERE NOT retired ORDER BY id""";

    private final DataSource database;

    public Ports(DataSource database) {
        this.database = database;
    }

    /** The radius is that of a port that is a bare point. */
    public static Revised<PortIndex> index(double radiusMetres) {
        return new Revised<>(
                REVISION,
                connection -> new PortIndex(Sql.list(
                        connection,
                        "SELECT id, geom, coalesce(radius::float8, ?) FROM port WHERE NOT retired ORDER BY id",
                        row -> {
                            Geometry shape = Shapes.ofHex(row.getString(2));
                            Point centre = shape.getInteriorPoint();
                            return new Port(
                                    row.getLong(1),
                                    new LonLat(centre.getX(), centre.getY()),
                                    row.getDouble(3),
                                    shape instanceof Point ? null : new Area(shape));
                        },
                        radiusMetres)));
    }

    /**
     * Stores the ports of a GeoJSON document. Those that an earlier import from the source brought keep their ids; those
     * that it no longer has stay for the sake of past calls, but get no new ones.
     */
    public Intake<PortDefinition> replace(String source, JsonNode document) throws SQLException {
        try (Connection connection = database.getConnection()) {
            Reprojection.toWgs84(document, connection);
            Intake<PortDefinition> intake =
                    Intake.of(Feature.allIn(document), feature -> PortDefinition.of(feature, source));
            List<PortDefinition> ports = intake.accepted();
            Sql.transact(connection, () -> {
                Revised.revise(REVISION, connection);
                if (intake.refused().isEmpty()) {
                    Sql.update(connection, "UPDATE port SET retired = true WHERE source = ?", source);
                }
                Sql.update(
                        connection,
                        STORE,
                        source,
                        Sql.column(intake.keys(PortDefinition::key), key -> key),
                        Sql.column(ports, PortDefinition::name),
                        Sql.column(ports, PortDefinition::locode),
                        Sql.column(ports, PortDefinition::sameAs),
                        Sql.column(ports, PortDefinition::country),
                        Sql.column(ports, PortDefinition::radiusMetres),
                        Sql.column(ports, port -> Shapes.hex(port.shape())));
            });
            return intake;
        }
    }

    /** In a transaction, makes a data set's harbours its ports, and gives their number. */
    public static int adopt(String dataset, String harboursSql, Connection connection) throws SQLException {
        Revised.revise(REVISION, connection);
        Sql.update(connection, "UPDATE port SET retired = true WHERE source = ?", "service:" + dataset);
        return Sql.update(connection, ADOPT.formatted(harboursSql), "service:" + dataset);
    }

    /** As GeoJSON features. */
    public List<String> all() throws SQLException {
        try (Connection connection = database.getConnection()) {
            return Sql.list(connection, FEATURES, row -> row.getString(1));
        }
    }
}
