package org.pelorus.trajectory.place;

import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pelorus.ingest.text.Numbers;
import org.pelorus.trajectory.database.Sql;
import org.pelorus.trajectory.database.Upsert;

/** The lines of GeoNames' dumps: 19 cells with tabs between. */
final class GeoNames implements Gazetteer<GeoNames.Place> {
    private static final int CELLS = 19;
    private static final int LONGEST_NAME = 500;

    record Place(
            long id,
            String name,
            List<String> aliases,
            String lat,
            String lon,
            String featureClass,
            String code,
            String country,
            String population,
            String elevation) {}

    private static final Upsert<Place> TABLE = new Upsert<Place>("geoname", "id")
            .column("id", "bigint", Place::id)
            .column("name", "text", Place::name)
            .column("feature_class", "text", place -> known(place.featureClass))
            .column(
                    "feature_code",
                    "text",
                    place -> place.code.isEmpty() ? null : place.featureClass + "." + place.code)
            .column("country", "text", place -> known(place.country))
            .column("population", "text", place -> place.population.equals("0") ? null : known(place.population))
            .column("elevation", "text", place -> known(place.elevation))
            .column("lat", "text", Place::lat)
            .column("lon", "text", Place::lon)
            .column("geom", "geometry", place -> "SRID=4326;POINT(%s %s)".formatted(place.lon, place.lat));

    private static @Nullable String known(String cell) {
        return cell.isEmpty() ? null : cell;
    }

    @Override
    public @Nullable Place read(String line) {
        List<String> cells = new ArrayList<>(
                Stream.of(line.split("\t", -1)).map(GeoNames::plain).toList());
        if (line.startsWith("#")
                || cells.stream().allMatch(String::isEmpty)
                || cells.get(0).equalsIgnoreCase("geonameid")) {
            return null;
        }
        if (cells.size() < CELLS || !cells.get(0).matches("\\d{1,18}")) {
            throw new IllegalArgumentException(
                    "it is not a line of a GeoNames dump, which has an id and 18 more cells with tabs between");
        }
        if (cells.get(1).isEmpty() || cells.get(1).length() > LONGEST_NAME) {
            throw new IllegalArgumentException("its name is empty, or longer than " + LONGEST_NAME + " characters");
        }
        if (!(cells.get(6) + "." + cells.get(7)).matches("[A-Z]?\\.|[A-Z]\\.[A-Z0-9]{1,10}")
                || cells.get(8).length() > 2) {
            throw new IllegalArgumentException(
                    "\"%s\", \"%s\" and \"%s\" are not a feature class, a feature code and a country"
                            .formatted(cells.get(6), cells.get(7), cells.get(8)));
        }
        return new Place(
                Long.parseLong(cells.get(0)),
                cells.get(1),
                Stream.of(cells.get(3).split(",", -1))
                        .map(String::strip)
                        .filter(alias -> !alias.isEmpty() && alias.length() <= LONGEST_NAME)
                        .distinct()
                        .toList(),
                degrees(cells.get(4), 90, "latitude"),
                degrees(cells.get(5), 180, "longitude"),
                cells.get(6),
                cells.get(7),
                cells.get(8),
                cells.get(14),
                cells.get(15));
    }

    /** A spreadsheet puts quotes around some cells. */
    private static String plain(String cell) {
        String text = cell.replace("\0", "").strip();
        return text.length() > 1 && text.startsWith("\"") && text.endsWith("\"")
                ? text.substring(1, text.length() - 1).replace("\"\"", "\"")
                : text;
    }

    private static String degrees(String cell, int most, String what) {
        double degrees = Numbers.decimal(cell);
        if (!(Math.abs(degrees) <= most)) {
            throw new IllegalArgumentException("\"%s\" is not a %s".formatted(cell, what));
        }
        return BigDecimal.valueOf(degrees).stripTrailingZeros().toPlainString();
    }

    @Override
    public Object identity(Place place) {
        return place.id;
    }

    @Override
    public void store(Collection<Place> places, Connection connection) throws SQLException {
        TABLE.write(places, connection);
        List<Map.Entry<Long, String>> aliases = places.stream()
                .flatMap(place -> place.aliases.stream().map(alias -> Map.entry(place.id, alias)))
                .toList();
        Sql.update(connection, "DELETE FROM geoname_alias WHERE id = ANY (?::bigint[])", (Object)
                Sql.column(places, Place::id));
        Sql.update(
                connection,
                "INSERT INTO geoname_alias SELECT * FROM unnest(?::bigint[], ?::text[])",
                Sql.column(aliases, Map.Entry::getKey),
                Sql.column(aliases, Map.Entry::getValue));
    }

    @Override
    public List<String> tables() {
        return List.of("geoname", "geoname_alias");
    }

    @Override
    public String harbours() {
        return "SELECT 'https://sws.geonames.org/' || id || '/', name, country, NULL::numeric, geom FROM geoname WHERE feature_code IN ('H.HBR', 'L.PRT')";
    }
}
