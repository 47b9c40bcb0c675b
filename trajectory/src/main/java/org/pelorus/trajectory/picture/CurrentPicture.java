package org.pelorus.trajectory.picture;

import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.pelorus.ingest.text.BoundingBox;
import org.pelorus.trajectory.database.Sql;
import org.pelorus.trajectory.earth.LonLat;
import org.pelorus.trajectory.earth.Shapes;

/** Each vessel at its newest plausible position. */
public final class CurrentPicture {
    private static final String SELECT = "SELECT " + VesselFeature.COLUMNS + "\n";

    private static final String ALL = SELECT + "FROM current_position JOIN vessel USING (mmsi)\n";

    /** Sorted before the join, while the rows are narrow. The first test is the cheapest, and rounds outwards. */
    private static final String IN_BOX = SELECT + """
            FROM (SELECT * FROM current_position
                  WHERE geom && ST_MakeEnvelope(?, ?, ?, ?, 4326)
                    AND ST_Y(geom) BETWEEN ? AND ? AND (ST_X(geom) BETWEEN ? AND ? OR ST_X(geom) BETWEEN ? AND ?)
                  ORDER BY mmsi) AS fix
            JOIN vessel USING (mmsi) ORDER BY mmsi""";

    private static final String SEARCH = SELECT + """
            FROM (SELECT upper(?) AS wanted) AS asked, current_position JOIN vessel USING (mmsi)
            WHERE (strpos(upper(name), wanted) > 0 OR starts_with(mmsi_text, wanted) OR upper(call_sign) = wanted
                   OR starts_with(imo, nullif(regexp_replace(wanted, '^IMO *', ''), '')))
              AND ST_Intersects(geom, ?::geometry)
            ORDER BY wanted IN (upper(name), mmsi_text, imo) IS NOT TRUE, starts_with(upper(name), wanted) IS NOT TRUE, name, mmsi
            LIMIT ?""";

    private static final String NEWEST_SIMULATED = """
            SELECT epoch_ms(reported_at) FROM current_position JOIN vessel USING (mmsi)
            WHERE simulated ORDER BY reported_at DESC LIMIT 1""";

    public interface FeatureHandler {
        void handle(String geoJson) throws IOException;
    }

    private final DataSource database;

    public CurrentPicture(DataSource database) {
        this.database = database;
    }

    /** Streams the vessels in the box, edges included, as GeoJSON features in the order of their MMSIs. */
    public void forEachVessel(BoundingBox box, FeatureHandler handler) throws SQLException, IOException {
        List<BoundingBox> halves = box.splitAtAntimeridian();
        try (Connection connection = database.getConnection()) {
            connection.setAutoCommit(false);
            Sql.forEach(
                    connection,
                    IN_BOX,
                    row -> handler.handle(VesselFeature.read(row)),
                    halves.size() == 1 ? box.west() : -180,
                    box.south(),
                    halves.size() == 1 ? box.east() : 180,
                    box.north(),
                    box.south(),
                    box.north(),
                    box.west(),
                    halves.get(0).east(),
                    halves.get(halves.size() - 1).west(),
                    box.east());
        }
    }

    /** By a part of the name, the beginning of the MMSI or IMO number, or the call sign; the best matches first. */
    public List<String> search(String text, BoundingBox box, int limit) throws SQLException {
        try (Connection connection = database.getConnection()) {
            return Sql.list(connection, SEARCH, VesselFeature::read, text.strip(), Shapes.hex(box), limit);
        }
    }

    /** As a GeoJSON feature; without a geometry where only its static data is known. */
    public Optional<String> vessel(int mmsi) throws SQLException {
        try (Connection connection = database.getConnection()) {
            return Sql.list(
                            connection,
                            SELECT + "FROM vessel LEFT JOIN current_position USING (mmsi) WHERE mmsi = ?",
                            VesselFeature::read,
                            mmsi)
                    .stream()
                    .findFirst();
        }
    }

    /** A vessel at its new position. */
    public record Update(int mmsi, LonLat place, String geoJson) {}

    /**
     * Hands on the vessels whose positions were stored since a snapshot, and gives the snapshot for the next call.
     *
     * @param snapshot null to begin
     */
    public String updatesSince(@Nullable String snapshot, Consumer<Update> handler) throws SQLException {
        try (Connection connection = database.getConnection()) {
            String now = Sql.text(connection, "SELECT pg_current_snapshot()");
            if (snapshot != null) {
                Sql.forEach(
                        connection,
                        ALL
                                + "WHERE NOT pg_visible_in_snapshot(stored_by, ?::pg_snapshot) AND pg_visible_in_snapshot(stored_by, ?::pg_snapshot)",
                        row -> handler.accept(new Update(
                                row.getInt(VesselFeature.MMSI),
                                new LonLat(row.getDouble(VesselFeature.LON), row.getDouble(VesselFeature.LAT)),
                                VesselFeature.read(row))),
                        snapshot,
                        now);
            }
            return now;
        }
    }

    /** The time of the last position of a simulated vessel. */
    public Optional<Instant> newestSimulated() throws SQLException {
        try (Connection connection = database.getConnection()) {
            return Sql.list(connection, NEWEST_SIMULATED, row -> Instant.ofEpochMilli(row.getLong(1))).stream()
                    .findFirst();
        }
    }
}
