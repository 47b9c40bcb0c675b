package org.pelorus.trajectory.picture;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.Collectors;

/** A vessel at its current position, in GeoJSON. PostgreSQL takes five times as long to write it. */
final class VesselFeature {

    /** @param literal whether the column's text is JSON as it stands */
    private record Property(String opening, String column, boolean literal) {
        static Property of(String name, String column, boolean literal) {
            return new Property(",\"" + name + (literal ? "\":" : "\":\""), column, literal);
        }
    }

    private static final List<Property> PROPERTIES = List.of(
            Property.of("time", "iso_time(reported_at)", false),
            Property.of("speed", "speed", true),
            Property.of("course", "course", true),
            Property.of("heading", "heading", true),
            Property.of("status", "status", true),
            Property.of("name", "name", false),
            Property.of("callSign", "call_sign", false),
            Property.of("imo", "imo", false),
            Property.of("flag", "flag", false),
            Property.of("aisClass", "ais_class", false),
            Property.of("shipType", "ship_type", true),
            Property.of("length", "length", true),
            Property.of("beam", "beam", true),
            Property.of("toBow", "to_bow", true),
            Property.of("toPort", "to_port", true),
            Property.of("draught", "draught", true),
            Property.of("destination", "destination", false),
            Property.of("eta", "eta", false),
            Property.of("simulated", "nullif(simulated, false)::text", true));

    static final int LON = 1;
    static final int LAT = 2;
    static final int MMSI = 3;

    /** Of {@code vessel} and {@code current_position}: what {@link #read} takes. */
    static final String COLUMNS = PROPERTIES.stream()
            .map(Property::column)
            .collect(Collectors.joining(", ", "ST_X(geom), ST_Y(geom), mmsi_text, ", ""));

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
        json.append(",\"properties\":{\"mmsi\":\"").append(row.getString(MMSI)).append('"');
        for (int i = 0; i < PROPERTIES.size(); i++) {
            String value = row.getString(MMSI + 1 + i);
            if (value != null) {
                Property property = PROPERTIES.get(i);
                json.append(property.opening);
                if (property.literal) {
                    json.append(value);
                } else {
                    JsonStringEncoder.getInstance().quoteAsString(value, json);
                    json.append('"');
                }
            }
        }
        return json.append("}}").toString();
    }
}
