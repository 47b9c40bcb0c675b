package org.pelorus.benchmarks;

import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** What the queries ask about: a vessel that is under way ten minutes into the data, if possible in a zone, and the waters round it. */
record Constants(String mmsi, double lon, double lat, Instant start) {
    private static final String CHOICE = """
            WITH early AS (SELECT min(started_at) + interval '10 minutes' AS moment FROM trajectory)
            (SELECT lpad(mmsi::text, 9, '0'), ST_X(geom), ST_Y(geom), epoch_ms(moment) FROM early, vessel_position JOIN zone_visit USING (mmsi)
            WHERE reported_at BETWEEN moment AND moment + interval '1 minute' AND period @> reported_at AND speed > 8
            ORDER BY md5(mmsi::text), reported_at LIMIT 1)
            UNION ALL
            (SELECT lpad(mmsi::text, 9, '0'), ST_X(geom), ST_Y(geom), epoch_ms(moment) FROM early, vessel_position
            WHERE reported_at BETWEEN moment AND moment + interval '1 minute' AND speed > 8
            ORDER BY md5(mmsi::text), reported_at LIMIT 1)
            LIMIT 1""";

    static Constants of(Instance service) throws SQLException {
        List<String> row = service.select(CHOICE).rows().get(0);
        return new Constants(
                row.get(0),
                Double.parseDouble(row.get(1)),
                Double.parseDouble(row.get(2)),
                Instant.ofEpochMilli(Long.parseLong(row.get(3))));
    }

    String fill(String query) {
        return fill(query, 0);
    }

    /**
     * Each variant moves the places by 10 cm and the times by a millisecond, which is new to the translator and the
     * same work for the database. A query that names only the vessel gets a limit that it does not reach.
     */
    String fill(String query, int variant) {
        double east = lon + variant * 1.7e-6;
        Instant from = start.plusMillis(variant);
        String filled = query.replace("vessel/«mmsi»", "vessel/" + Integer.parseInt(mmsi))
                .replace("«mmsi»", mmsi);
        if (variant > 0 && !filled.contains("«")) {
            return filled + " LIMIT " + (1_000_000 + variant);
        }
        return filled.replace("«lat»", "" + lat)
                .replace("«point»", "POINT(%.7f %.7f)".formatted(east, lat))
                .replace(
                        "«line»",
                        "LINESTRING(%.7f %.7f, %.7f %.7f)".formatted(east - 0.02, lat - 0.03, east + 0.02, lat + 0.03))
                .replace("«area»", polygon(east, 0.03, 6))
                .replace("«box»", polygon(east, 0.015, 4))
                .replace("«surroundings»", polygon(east, 0.1, 4))
                .replace("«sea»", polygon(east, 2, 4))
                .replace("«start»", from.toString())
                .replace("«minute»", from.plusSeconds(60).toString())
                .replace("«halfHour»", from.plusSeconds(1_800).toString())
                .replace("«knots»", "%.6f".formatted(5 + variant * 1e-6));
    }

    /** Regular, and upright where it has four corners. */
    private String polygon(double east, double degrees, int corners) {
        return IntStream.rangeClosed(0, corners)
                .mapToDouble(corner -> 2 * Math.PI * (corner % corners + 0.5) / corners)
                .mapToObj(angle ->
                        "%.7f %.7f".formatted(east + degrees * Math.cos(angle), lat + 0.6 * degrees * Math.sin(angle)))
                .collect(Collectors.joining(", ", "POLYGON((", "))"));
    }
}
