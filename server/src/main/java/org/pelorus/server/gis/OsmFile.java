package org.pelorus.server.gis;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.InputStream;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Properties;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.pelorus.ingest.text.UnreadableInput;

/** Has GDAL read OpenStreetMap's PBF or XML, or Geofabrik's shapefiles, and writes each object as a line of GeoJSON. */
public final class OsmFile {
    private static final List<String> LAYERS =
            List.of("points", "lines", "multipolygons", "multilinestrings", "other_relations");
    private static final Pattern TAG =
            Pattern.compile("\"((?:[^\"\\\\]++|\\\\.)*+)\"=>\"((?:[^\"\\\\]++|\\\\.)*+)\"", Pattern.DOTALL);
    private static final Pattern GEOFABRIK_LAYER = Pattern.compile(".*gis[._]osm_(\\w+?)(_a)?_free_\\d+\\.shp");

    private final Gdal gdal;
    private final Writer out;

    private OsmFile(Writer out) throws IOException {
        this.gdal = Gdal.withDrivers(Set.of("OSM", "GeoJSONSeq", "ESRI Shapefile"), new Decoding(null, note -> {}));
        this.out = out;
    }

    /** A failure's message is a sentence that names the file. */
    public static void convert(Path path, Writer out) throws IOException {
        try {
            Path whole = path.toRealPath();
            if (Files.isDirectory(whole) || whole.toString().matches("(?i).*\\.(shp|zip)")) {
                new OsmFile(out).readShapefiles(whole);
            } else if (whole.toString().matches("(?i).*\\.bz2")) {
                throw new UnreadableInput("it is a bzip2 file; unpack it first");
            } else {
                new OsmFile(out).readExtract((whole.toString().matches("(?i).*\\.gz") ? "/vsigzip/" : "") + whole);
            }
        } catch (UnreadableInput e) {
            throw new IOException("Cannot read %s: %s.".formatted(path, e.getMessage()), e);
        }
    }

    private void readExtract(String source) throws IOException {
        Path settings = Files.createTempFile("pelorus", ".ini");
        try (InputStream shipped = requireNonNull(OsmFile.class.getResourceAsStream("osmconf.ini"))) {
            Files.write(settings, shipped.readAllBytes());
            // The faster index needs ids that are positive and in order, which an editor's XML does not have.
            String indexing = "USE_CUSTOM_INDEXING=" + (source.endsWith(".pbf") ? "YES" : "NO");
            for (String layer : LAYERS) {
                gdal.forEachFeature(
                        List.of(source, layer, "-oo", "CONFIG_FILE=" + settings, "-oo", indexing), feature -> {
                            JsonNode fields = feature.path("properties");
                            ObjectNode tags = JsonNodeFactory.instance.objectNode();
                            TAG.matcher(fields.path("all_tags").asText(""))
                                    .results()
                                    .forEach(tag -> tags.put(unescaped(tag.group(1)), unescaped(tag.group(2))));
                            write(
                                    fields.hasNonNull("osm_way_id")
                                            ? "way/" + fields.get("osm_way_id").asText()
                                            : (layer.equals("points")
                                                            ? "node/"
                                                            : layer.equals("lines") ? "way/" : "relation/")
                                                    + fields.path("osm_id").asText(),
                                    tags,
                                    feature);
                        });
            }
        } finally {
            Files.delete(settings);
        }
    }

    private static String unescaped(String text) {
        return text.replaceAll("(?s)\\\\(.)", "$1");
    }

    /** They do not tell a way from a relation. A layer of points repeats no area, in the free extracts. */
    private void readShapefiles(Path path) throws IOException {
        Properties classes = new Properties();
        try (InputStream shipped = requireNonNull(OsmFile.class.getResourceAsStream("geofabrik.properties"))) {
            classes.load(shipped);
        }
        for (String source : Gdal.sources(path)) {
            String layer = GEOFABRIK_LAYER.matcher(source).replaceFirst("$1");
            gdal.forEachFeature(List.of(source), feature -> {
                JsonNode fields = feature.path("properties");
                if (!fields.has("osm_id") || !fields.has("fclass")) {
                    throw new UnreadableInput(
                            "it is not one of Geofabrik's shapefiles, which have osm_id and fclass; import layer takes any other");
                }
                String kind = fields.get("fclass").asText("");
                ObjectNode tags = JsonNodeFactory.instance.objectNode().put("fclass", kind);
                String[] tag = classes.getProperty(layer + "." + kind, classes.getProperty(layer, "fclass"))
                        .split("=", 2);
                tags.put(tag[0], tag.length > 1 ? tag[1] : kind);
                Stream.of("name", "ref")
                        .filter(fields::hasNonNull)
                        .forEach(key -> tags.put(key, fields.get(key).asText()));
                write(
                        (feature.at("/geometry/type").asText().equals("Point") ? "node/" : "way/")
                                + fields.get("osm_id").asText(),
                        tags,
                        feature);
            });
        }
    }

    private void write(String id, ObjectNode tags, JsonNode feature) throws IOException {
        ObjectNode line =
                JsonNodeFactory.instance.objectNode().put("type", "Feature").put("id", id);
        line.set("properties", tags);
        line.set("geometry", feature.get("geometry"));
        out.write(line + "\n");
    }
}
