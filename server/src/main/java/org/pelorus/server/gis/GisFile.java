package org.pelorus.server.gis;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pelorus.ingest.text.UnreadableInput;

/** A file of features: GeoJSON, a table of points, or what GDAL reads. */
public final class GisFile {
    private static final int LONGEST_TEXT = 200 << 20;

    private GisFile() {}

    /** A GeoJSON document, in WGS 84 unless it names another CRS. A failure's message is a sentence that names the file. */
    public static JsonNode read(
            Path path, @Nullable String crs, @Nullable String layer, @Nullable Charset encoding, Consumer<String> notes)
            throws IOException {
        Decoding decoding = new Decoding(encoding, notes);
        if (!Files.exists(path)) {
            throw new NoSuchFileException(path.toString());
        }
        if (!Files.isReadable(path)) {
            throw new AccessDeniedException(path.toString());
        }
        try {
            if (Files.isDirectory(path) || isBinary(path)) {
                return Gdal.read(path, crs, layer, decoding);
            }
            return read(path, Files.readAllBytes(path), crs, layer, decoding);
        } catch (UnreadableInput e) {
            throw new IOException("Cannot read %s: %s.".formatted(path, e.getMessage()), e);
        }
    }

    private static boolean isBinary(Path path) throws IOException {
        if (Files.isRegularFile(path) && Files.size(path) > LONGEST_TEXT) {
            throw new UnreadableInput("it is larger than 200 MB");
        }
        return path.toString().matches("(?i).*\\.(shp|shx|dbf|prj|zip|kmz|gpkg)");
    }

    private static JsonNode read(
            Path path, byte[] bytes, @Nullable String crs, @Nullable String layer, Decoding decoding)
            throws IOException {
        if (bytes.length > 2 && bytes[0] == 'P' && bytes[1] == 'K' && bytes[2] == 3) {
            return Gdal.read(path, crs, layer, decoding);
        }
        String text = decoding.text(bytes).strip();
        if (text.startsWith("<")) {
            return Gdal.readKml(text, layer, new Decoding(null, decoding::note));
        }
        if (layer != null) {
            throw new UnreadableInput("it has no layers to choose from");
        }
        ObjectNode document = jsonOrTable(text);
        if (crs != null) {
            document.putObject("crs")
                    .put("type", "name")
                    .putObject("properties")
                    .put("name", crs);
        }
        return document;
    }

    /** GeoJSON or a table of points, which need no GDAL. */
    public static JsonNode parse(byte[] bytes) throws IOException {
        return jsonOrTable(new Decoding(null, note -> {}).text(bytes).strip());
    }

    private static ObjectNode jsonOrTable(String text) throws IOException {
        return text.matches("(?s)[\\[{\\x1E].*") ? json(text) : PointTable.read(text);
    }

    /** One document; or features in a list, or one after another. */
    static ObjectNode json(String text) throws IOException {
        try {
            List<JsonNode> values = new ObjectMapper()
                    .readerFor(JsonNode.class)
                    .<JsonNode>readValues(text.replace('\u001E', ' '))
                    .readAll();
            if (values.size() == 1 && values.get(0) instanceof ObjectNode document) {
                return document;
            }
            return collection(values.stream()
                    .flatMap(value ->
                            value.has("features") ? value.get("features").valueStream() : Stream.of(value))
                    .toList());
        } catch (JsonProcessingException e) {
            throw new UnreadableInput(JsonFaults.describe(e), e);
        }
    }

    static ObjectNode collection(List<? extends JsonNode> features) {
        ObjectNode collection = JsonNodeFactory.instance.objectNode().put("type", "FeatureCollection");
        collection.putArray("features").addAll(features);
        return collection;
    }
}
