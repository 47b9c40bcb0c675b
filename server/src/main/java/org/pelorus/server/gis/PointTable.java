package org.pelorus.server.gis;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.DecimalNode;
import com.fasterxml.jackson.databind.node.DoubleNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.LongNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.pelorus.ingest.csv.Cells;
import org.pelorus.ingest.text.Numbers;
import org.pelorus.ingest.text.UnreadableInput;
import org.pelorus.trajectory.feature.Feature;

/** A table with a latitude and a longitude in each row, such as the World Port Index. Its cells become properties. */
final class PointTable {
    private static final List<Character> SEPARATORS = List.of(',', ';', '\t', '|');
    private static final List<String> LATITUDE = List.of("latitude", "lat", "y");
    private static final List<String> LONGITUDE = List.of("longitude", "lon", "lng", "long", "x");

    /** A cell may have line breaks, but a stray quote must not swallow the file. */
    private static final int MOST_LINES_IN_A_ROW = 20;

    private static final int MOST_LINES_BEFORE_HEADER = 20;

    private static final Pattern NUMBER = Pattern.compile("-?(0|[1-9]\\d{0,14})(\\.\\d{1,15})?");

    private PointTable() {}

    static ObjectNode read(String text) throws UnreadableInput {
        List<String> lines = text.lines().toList();
        for (int line = 0; line < Math.min(lines.size(), MOST_LINES_BEFORE_HEADER); line++) {
            for (char separator : SEPARATORS) {
                List<String> header = requireNonNullElse(Cells.split(lines.get(line), separator), List.of());
                if (column(header, LATITUDE) >= 0 && column(header, LONGITUDE) >= 0) {
                    return GisFile.collection(rows(lines.subList(line + 1, lines.size()), separator).stream()
                            .filter(row -> !row.equals(header) && !row.stream().allMatch(String::isEmpty))
                            .map(row -> feature(header, row))
                            .toList());
                }
            }
        }
        throw new UnreadableInput(
                text.isEmpty()
                        ? "it is empty"
                        : "it is not GeoJSON, KML, KMZ or a shapefile, nor a table with the columns Latitude and Longitude");
    }

    private static int column(List<String> header, List<String> names) {
        List<String> simple = header.stream().map(Feature::simplified).toList();
        return names.stream()
                .mapToInt(simple::indexOf)
                .filter(index -> index >= 0)
                .findFirst()
                .orElse(-1);
    }

    private static List<List<String>> rows(List<String> lines, char separator) {
        List<List<String>> rows = new ArrayList<>();
        for (int first = 0; first < lines.size(); ) {
            List<String> cells = null;
            int next = first;
            while (cells == null && next < Math.min(lines.size(), first + MOST_LINES_IN_A_ROW)) {
                cells = Cells.split(String.join("\n", lines.subList(first, ++next)), separator);
            }
            rows.add(cells == null ? Cells.splitLiterally(lines.get(first), separator) : cells);
            first = cells == null ? first + 1 : next;
        }
        return rows;
    }

    /** A cell that is no angle goes into the point as it is, so that the row is refused in its turn. */
    private static ObjectNode feature(List<String> header, List<String> row) {
        ObjectNode feature = JsonNodeFactory.instance.objectNode().put("type", "Feature");
        ObjectNode properties = feature.putObject("properties");
        for (int i = 0; i < Math.min(header.size(), row.size()); i++) {
            properties.set(header.get(i), value(header.get(i), row.get(i)));
        }
        ArrayNode position = feature.putObject("geometry").put("type", "Point").putArray("coordinates");
        position.add(
                angle(properties.path(header.get(column(header, LONGITUDE))).asText(), "EW"));
        position.add(angle(properties.path(header.get(column(header, LATITUDE))).asText(), "NS"));
        return feature;
    }

    /** A number where writing it gives the cell again. An MMSI is text everywhere. */
    private static JsonNode value(String column, String cell) {
        if (!NUMBER.matcher(cell).matches() || Feature.simplified(column).contains("mmsi")) {
            return TextNode.valueOf(cell);
        }
        return cell.contains(".") ? DecimalNode.valueOf(new BigDecimal(cell)) : LongNode.valueOf(Long.parseLong(cell));
    }

    private static JsonNode angle(String cell, String hemispheres) {
        double degrees = Numbers.angle(cell, hemispheres);
        return Double.isFinite(degrees) ? DoubleNode.valueOf(degrees) : TextNode.valueOf(cell);
    }
}
