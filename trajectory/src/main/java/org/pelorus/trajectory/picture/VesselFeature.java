package org.pelorus.trajectory.picture;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.Collectors;

/** A vessel at its current position, in GeoJSON. PostgreSQL takes five times as long to write it. */
final class VesselFeature {

    /** @param literal whether the column's text is JSON as it stands */
    private record Property(String name, String column, boolean literal) {}

    private static final List<Property> PROPERTIES = List.of(
            new Property("mmsi", "mmsi_text", false),
            new Property("time", "iso_time(reported_at)", false),
            new Property("speed", "speed", true),
            new Property("course", "course", true),
            new Property("heading", "heading", true),
            new Property("status", "status", true),
            new Property("name", "name", false),
            new Property("callSign", "call_sign", false),
            new Property("imo", "imo", false),
            new Property("flag", "flag", false),
            new Property("aisClass", "ais_class", false),
            new Property("shipType", "ship_type", true),
            new Property("length", "length", true),
            new Property("beam", "beam", true),
            new Property("toBow", "to_bow", true),
            new Property("toPort", "to_port", true),
            new Property("draught", "draught", true),
            new Property("destination", "destination", false),
            new Property("eta", "eta", false),
            new Property("simulated", "nullif(simulated, false)::text", true));

    static final int LON = 1;
    static final int LAT = 2;
    static final int MMSI = 3;

    /** Of {@code vessel} and {@code current_position}: what {@link #read} takes. */
    static final String COLUMNS =
            PROPERTIES.stream().map(Property::column).collect(Collectors.joining(", ", "ST_X(geom), ST_Y(geom), ", ""));

    private VesselFeature() {}

    static String read(ResultSet row) throws SQLException {
        StringBuilder json =
                new StringBuilder(512).append("{\"type\":\"Feature\",\"id\":\"").append(row.getString(MMSI));
        String lon = row.getString(LON);
        if (lon == null) {
            json.append("\",\"geometry\":null");
        } else {
            json.append("\",\"geometry\":{\"type\":\"Point\",\"coordinates\":[")
                    .append(lon)
                    .append(',')
                    .append(row.getString(LAT))
                    .append("]}");
        }
        json.append(",\"properties\":{");
        for (int i = 0; i < PROPERTIES.size(); i++) {
            String value = row.getString(MMSI + i);
            if (value != null) {
                Property property = PROPERTIES.get(i);
                json.append(i == 0 ? "\"" : ",\"").append(property.name).append("\":");
                if (property.literal) {
                    json.append(value);
                } else {
                    JsonStringEncoder.getInstance().quoteAsString(value, json.append('"'));
                    json.append('"');
                }
            }
        }
        return json.append("}}").toString();
    }
}
