package org.pelorus.alerts.sensor;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.pelorus.trajectory.database.Sql;
import org.pelorus.trajectory.earth.Shapes;

/** The fixed things that a sensor takes for vessels: aids to navigation, platforms, turbines and the like. */
final class Structures {

    private static final String LAYER = "pelorus_layers.structures";

    private static final List<String> SOURCES = List.of(
            "SELECT geom FROM station WHERE kind <> 'aircraft'",
            "SELECT geom FROM geoname WHERE feature_code IN ('S.BCN', 'S.LTHSE', 'S.OILW')",
            """
            SELECT geom FROM osm_object WHERE EXISTS (
                SELECT FROM osm_tag WHERE (id, kind) = (osm_object.id, osm_object.kind) AND (
                    property LIKE '%man\\_made' AND value IN ('offshore_platform', 'lighthouse', 'beacon', 'dolphin')
                    OR property LIKE '%seamark%type' AND value ~ '^(platform|pile|landmark|mooring|beacon_|buoy_|light_)'
                    OR property LIKE '%generator%source' AND value = 'wind'))""");

    private static final String NEAR = """
            EXISTS (SELECT FROM (%s) AS fixed(geom) WHERE geom && reach(place, metres) AND ST_DWithin(geom::geography, place::geography, metres))""";

    private Structures() {}

    /** The ids of those that have one within their gates and the margin. */
    static Set<String> explaining(List<Plot> plots, double marginMetres, Connection connection) throws SQLException {
        if (plots.isEmpty()) {
            return Set.of();
        }
        boolean hasLayer =
                Sql.text(connection, "SELECT to_regclass(?) IS NOT NULL", LAYER).equals("t");
        String anyNear = Stream.concat(
                        SOURCES.stream(), hasLayer ? Stream.of("SELECT _geom FROM " + LAYER) : Stream.empty())
                .map(NEAR::formatted)
                .collect(Collectors.joining(" OR "));
        return Set.copyOf(Sql.list(
                connection,
                "SELECT plot FROM unnest(?::text[], ?::geometry[], ?::float8[]) AS given(plot, place, metres) WHERE "
                        + anyNear,
                row -> row.getString(1),
                Sql.column(plots, Plot::id),
                Sql.column(plots, plot -> Shapes.pointText(plot.at())),
                Sql.column(plots, plot -> Plot.GATE * plot.accuracy() + marginMetres)));
    }
}
