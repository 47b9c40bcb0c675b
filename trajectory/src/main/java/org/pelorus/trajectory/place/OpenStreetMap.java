package org.pelorus.trajectory.place;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Collection;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;
import org.pelorus.trajectory.database.Sql;
import org.pelorus.trajectory.database.Upsert;
import org.pelorus.trajectory.earth.Shapes;
import org.pelorus.trajectory.feature.Geometries;

/** Objects as GeoJSON features, one to a line, each with an id such as {@code way/12} and with its tags as properties. */
final class OpenStreetMap implements Gazetteer<OpenStreetMap.Element> {
    private static final String KEYS = "https://www.openstreetmap.org/wiki/Key:";
    private static final Pattern ID = Pattern.compile("(node|way|relation)/(-?\\d{1,18})");
    private static final Pattern NOT_IN_AN_IRI = Pattern.compile("[\\x00-\\x20\\x7F-\\xA0<>\"{}|^`\\\\%#\\[\\]]");
    private static final ObjectMapper JSON = new ObjectMapper();

    /** OpenStreetMap allows 255 characters for each of the two, and an index entry holds a little more than this. */
    private static final int LONGEST_TAG_BYTES = 2_400;

    /** A marina that is a bare point is far smaller than a port. An outline that is no polygon counts as its centre. */
    private static final String HARBOURS = """
            SELECT 'https://www.openstreetmap.org/' || kind || '/' || id,
                   coalesce((SELECT value FROM osm_tag AS t WHERE (t.id, t.kind) = (o.id, o.kind)
                             AND property IN ('%1$sname', '%1$sseamark:name') ORDER BY property LIMIT 1), kind || ' ' || id),
                   NULL, CASE WHEN marina AND ST_Dimension(geom) < 2 THEN 500 END,
                   CASE WHEN GeometryType(geom) LIKE '%%POLYGON' THEN geom ELSE ST_Centroid(geom) END
            FROM osm_object AS o JOIN (
                SELECT id, kind, bool_or(value = 'marina') AS marina FROM osm_tag
                WHERE (property, value) IN (('%1$sleisure', 'marina'), ('%1$sseamark:type', 'harbour'), ('%1$slanduse', 'port'),
                                            ('%1$slanduse', 'harbour'), ('%1$sindustrial', 'port'))
                   OR property = '%1$sharbour' AND value <> 'no'
                GROUP BY id, kind) AS harbour USING (id, kind)""".formatted(KEYS);

    record Element(String kind, long id, Map<String, String> tags, String geometry) {}

    private record Tag(Element of, String property, String value) {}

    private static final Upsert<Element> TABLE = new Upsert<Element>("osm_object", "id, kind")
            .column("id", "bigint", Element::id)
            .column("kind", "text", Element::kind)
            .column("geom", "geometry", Element::geometry);

    @Override
    public @Nullable Element read(String line) {
        JsonNode feature;
        try {
            feature = JSON.readTree(line);
        } catch (JsonProcessingException e) {
            throw new IllegalArgumentException("it is not a GeoJSON feature on one line", e);
        }
        if (feature.isMissingNode()) {
            return null;
        }
        Matcher id = ID.matcher(feature.path("id").asText());
        if (!id.matches()) {
            throw new IllegalArgumentException("it has no id such as way/12");
        }
        try {
            Geometry shape = Geometries.any(feature.path("geometry"));
            return new Element(
                    id.group(1),
                    Long.parseLong(id.group(2)),
                    tags(feature.path("properties")),
                    Shapes.hex(shape.getNumGeometries() == 1 ? shape.getGeometryN(0) : shape));
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("in " + id.group() + ", " + e.getMessage(), e);
        }
    }

    private static Map<String, String> tags(JsonNode properties) {
        Map<String, String> tags = new LinkedHashMap<>();
        for (Map.Entry<String, JsonNode> tag : properties.properties()) {
            String property = KEYS
                    + NOT_IN_AN_IRI
                            .matcher(tag.getKey())
                            .replaceAll(found -> "%"
                                    + HexFormat.ofDelimiter("%")
                                            .withUpperCase()
                                            .formatHex(found.group().getBytes(UTF_8)));
            String value = tag.getValue().asText().replace("\0", "");
            if ((property + value).getBytes(UTF_8).length > LONGEST_TAG_BYTES) {
                throw new IllegalArgumentException("a tag is longer than OpenStreetMap allows");
            }
            tags.put(property, value);
        }
        return tags;
    }

    @Override
    public Object identity(Element element) {
        return element.kind + element.id;
    }

    @Override
    public void store(Collection<Element> elements, Connection connection) throws SQLException {
        TABLE.write(elements, connection);
        List<Tag> tags = elements.stream()
                .flatMap(element ->
                        element.tags.entrySet().stream().map(tag -> new Tag(element, tag.getKey(), tag.getValue())))
                .toList();
        Sql.update(
                connection,
                "DELETE FROM osm_tag WHERE (id, kind) IN (SELECT * FROM unnest(?::bigint[], ?::text[]))",
                Sql.column(elements, Element::id),
                Sql.column(elements, Element::kind));
        Sql.update(
                connection,
                "INSERT INTO osm_tag SELECT * FROM unnest(?::bigint[], ?::text[], ?::text[], ?::text[])",
                Sql.column(tags, tag -> tag.of.id),
                Sql.column(tags, tag -> tag.of.kind),
                Sql.column(tags, Tag::property),
                Sql.column(tags, Tag::value));
    }

    @Override
    public List<String> tables() {
        return List.of("osm_object", "osm_tag");
    }

    @Override
    public String harbours() {
        return HARBOURS;
    }
}
