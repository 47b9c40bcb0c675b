package org.pelorus.trajectory.picture;

import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import javax.sql.DataSource;
import org.pelorus.ingest.text.BoundingBox;
import org.pelorus.trajectory.database.Sql;

/** Each vessel at its newest position. */
public final class CurrentPicture {
    private static final String FEATURES = """
            SELECT json_strip_nulls(json_build_object(
                'type', 'Feature',
                'id', mmsi_text,
                'geometry', json_build_object('type', 'Point', 'coordinates', ARRAY[ST_X(geom), ST_Y(geom)]),
                'properties', json_build_object(
                    'mmsi', mmsi_text, 'time', iso_time(reported_at), 'speed', speed, 'course', course,
                    'heading', heading, 'status', status, 'name', name, 'callSign', call_sign, 'imo', imo,
                    'flag', flag, 'aisClass', ais_class, 'shipType', ship_type, 'length', length, 'beam', beam,
                    'toBow', to_bow, 'toPort', to_port, 'draught', draught, 'destination', destination, 'eta', eta,
                    'simulated', nullif(simulated, false))))
            FROM current_position JOIN vessel USING (mmsi)
            WHERE ST_Y(geom) BETWEEN ? AND ?
              AND (ST_X(geom) BETWEEN ? AND ? OR ST_X(geom) BETWEEN ? AND ?)
            ORDER BY mmsi""";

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
                    FEATURES,
                    row -> handler.handle(row.getString(1)),
                    box.south(),
                    box.north(),
                    box.west(),
                    halves.get(0).east(),
                    halves.get(halves.size() - 1).west(),
                    box.east());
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
