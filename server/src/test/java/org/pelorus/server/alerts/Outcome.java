package org.pelorus.server.alerts;

import com.fasterxml.jackson.databind.JsonNode;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.pelorus.server.SharedService;

/** All that the analysis has made, as text that two runs can be compared by. */
public final class Outcome {
    private static final List<String> TABLES = List.of(
            "SELECT 'wild', mmsi, reported_at FROM vessel_position WHERE wild",
            "SELECT 'positions', mmsi, count(*), sum(speed), sum(course) FROM vessel_position GROUP BY mmsi",
            "SELECT 'current', mmsi, reported_at, speed FROM current_position",
            "SELECT 'trajectory', t.* FROM trajectory AS t",
            "SELECT 'segment', mmsi, started_at, ended_at, trajectory_start, kind, ongoing, metres, lon, lat, port_id IS NULL FROM segment",
            "SELECT 'line', mmsi, started_at, md5(geom::text) FROM trajectory_shape",
            "SELECT 'shape', mmsi, started_at, md5(geom::text) FROM segment_shape",
            "SELECT 'call', mmsi, started_at, ended_at, ongoing, name FROM port_call JOIN port ON id = port_id",
            "SELECT 'visit', mmsi, started_at, ended_at, ongoing, name FROM zone_visit JOIN zone ON id = zone_id",
            "SELECT 'alert', %s type, mmsi, other_mmsi, started_at, raised_at, ended_at, message, evidence FROM alert WHERE NOT withdrawn");

    private Outcome() {}

    public static String query(boolean withIds) {
        return TABLES.stream()
                .map(table -> "SELECT made::text FROM (" + table.formatted(withIds ? "id," : "") + ") AS made")
                .collect(Collectors.joining(" UNION ALL ", "", " ORDER BY 1"));
    }

    /** Without the ids of alerts, which stay what they first were. */
    static List<String> ofSharedService() throws SQLException {
        return SharedService.sql(query(false));
    }

    /** Of each alert, these members with spaces between. */
    static List<String> brief(List<JsonNode> alerts, String... pointers) {
        return alerts.stream()
                .map(alert -> Stream.of(pointers)
                        .map(pointer -> alert.at("/" + pointer).asText("-"))
                        .collect(Collectors.joining(" ")))
                .toList();
    }
}
