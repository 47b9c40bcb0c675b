package org.pelorus.server.gis;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.MappingIterator;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.InterruptedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;
import org.pelorus.ingest.text.UnreadableInput;

/** Runs GDAL's programs, and has them turn shapefiles, KML and GeoPackages into GeoJSON in WGS 84. */
final class Gdal {
    /** Only formats that hold their own data: others, such as VRT, would have GDAL open whatever they name. */
    private static final Set<String> DRIVERS =
            Set.of("ESRI Shapefile", "LIBKML", "KML", "GPKG", "GeoJSON", "Memory", "MEM");

    private static final Set<String> EXTENSIONS = Set.of("shp", "kml", "gpkg");
    private static final Pattern DRIVER = Pattern.compile("(?m)^  (\\S.*?) -[a-z ,]+- \\(");

    private static final Pattern LAYER = Pattern.compile("(?m)^Layer name: (.*)$");

    /** What GDAL adds to every feature of a KML file. */
    private static final List<String> KML_FIELDS =
            List.of("altitudeMode", "tessellate", "extrude", "visibility", "drawOrder", "icon", "snippet");

    private static final Map<String, String> KML_TIME_SPAN = Map.of("begin", "validFrom", "end", "validTo");

    /** GDAL ran, and refused. */
    private static final class Refusal extends IOException {
        Refusal(String message) {
            super(message);
        }
    }

    private final String otherDrivers;

    private final Decoding decoding;

    private Gdal(String otherDrivers, Decoding decoding) {
        this.decoding = decoding;
        this.otherDrivers = otherDrivers;
    }

    /** GDAL reads KML in few encodings, so it is given a copy in UTF-8. */
    static ObjectNode readKml(String text, @Nullable String only, Decoding decoding) throws IOException {
        Path copy = Files.createTempFile("pelorus", ".kml");
        try {
            return read(Files.writeString(copy, text.replaceFirst("^<\\?xml[^>]*>", "")), null, only, decoding);
        } catch (UnreadableInput e) {
            throw new UnreadableInput(String.valueOf(e.getMessage()).replace(copy.toString(), "file"), e);
        } finally {
            Files.delete(copy);
        }
    }

    /** Reads the layer {@code only}, or all layers where that is null. */
    static ObjectNode read(Path path, @Nullable String crs, @Nullable String only, Decoding decoding)
            throws IOException {
        List<String> names = new ArrayList<>();
        List<JsonNode> features = new ArrayList<>();
        try {
            Gdal gdal = withDrivers(DRIVERS, decoding);
            for (String source : sources(path.toAbsolutePath())) {
                Matcher layers = LAYER.matcher(gdal.run(List.of("ogrinfo", "-ro", "-so", "-al", source)));
                for (String layer :
                        layers.results().map(found -> found.group(1)).toList()) {
                    names.add(layer);
                    if (only == null || only.equals(layer)) {
                        features.addAll(gdal.convert(source, layer, crs));
                    }
                }
            }
        } catch (Refusal e) {
            throw new UnreadableInput("GDAL says: " + e.getMessage(), e);
        }
        if (only != null && !names.contains(only)) {
            throw new UnreadableInput("it has no layer " + only + ", only " + String.join(", ", names));
        }
        if (only == null && names.size() > 1) {
            decoding.note("its layers " + String.join(", ", names) + " are taken together; --layer chooses one.");
        }
        return GisFile.collection(features);
    }

    static Gdal withDrivers(Set<String> drivers, Decoding decoding) throws IOException {
        return new Gdal(
                DRIVER.matcher(new Gdal("", decoding).run(List.of("ogrinfo", "--formats")))
                        .results()
                        .map(found -> found.group(1))
                        .filter(driver -> !drivers.contains(driver))
                        .collect(Collectors.joining(",")),
                decoding);
    }

    /** Gives what a program prints. The command must name the drivers that may open its file. */
    static String output(List<String> command) throws IOException {
        try {
            return new Gdal("", new Decoding(UTF_8, note -> {})).run(command);
        } catch (Refusal e) {
            throw new UnreadableInput("GDAL says: " + e.getMessage(), e);
        }
    }

    interface FeatureHandler {
        void handle(JsonNode feature) throws IOException;
    }

    /** Of the one layer that the arguments of ogr2ogr choose, however large it is. */
    void forEachFeature(List<String> arguments, FeatureHandler handler) throws IOException {
        Path folder = Files.createTempDirectory("pelorus");
        Path lines = folder.resolve("features.geojsonl");
        try {
            run(Stream.concat(Stream.of("ogr2ogr", "-f", "GeoJSONSeq", lines.toString()), arguments.stream())
                    .toList());
            try (MappingIterator<JsonNode> features = new ObjectMapper()
                    .readerFor(JsonNode.class)
                    .readValues(new InputStreamReader(Files.newInputStream(lines), UTF_8))) {
                while (features.hasNextValue()) {
                    handler.handle(features.nextValue());
                }
            }
        } catch (Refusal e) {
            throw new UnreadableInput("GDAL says: " + e.getMessage(), e);
        } finally {
            Files.deleteIfExists(lines);
            Files.delete(folder);
        }
    }

    static List<String> sources(Path path) throws IOException {
        if (Files.isDirectory(path)) {
            try (Stream<Path> files = Files.walk(path)) {
                return readable(
                        files.filter(Files::isRegularFile)
                                .map(file -> path.relativize(file).toString()),
                        path + "/");
            }
        }
        String name = path.toString();
        if (name.matches("(?i).*\\.(shx|dbf|prj)")) {
            throw new UnreadableInput("it is a part of a shapefile; name the .shp file");
        }
        try (ZipFile zip = new ZipFile(path.toFile(), ISO_8859_1)) {
            return readable(zip.stream().map(ZipEntry::getName), "/vsizip/{" + name + "}/");
        } catch (ZipException e) {
            if (name.matches("(?i).*\\.(zip|kmz)")) {
                throw new UnreadableInput("it is not a zip archive, or is damaged", e);
            }
            return List.of(name);
        }
    }

    private static List<String> readable(Stream<String> names, String prefix) throws UnreadableInput {
        List<String> found = names.filter(
                        name -> EXTENSIONS.contains(extension(name)) && !name.matches("(.*/)?(\\.|__MACOSX/).*"))
                .sorted()
                .map(name -> prefix + name)
                .toList();
        if (found.isEmpty()) {
            throw new UnreadableInput("it holds no shapefile, KML or GeoPackage");
        }
        return found;
    }

    private static String extension(String name) {
        return name.substring(name.lastIndexOf('.') + 1).toLowerCase(Locale.ROOT);
    }

    private List<JsonNode> convert(String source, String layer, @Nullable String crs) throws IOException {
        List<String> command = new ArrayList<>(List.of(
                "ogr2ogr",
                "-f",
                "GeoJSON",
                "-dim",
                "XY",
                "-nlt",
                "CONVERT_TO_LINEAR",
                "-lco",
                "COORDINATE_PRECISION=8",
                "/vsistdout/",
                source,
                "-dialect",
                "OGRSQL",
                "-sql",
                "SELECT * FROM \"" + layer.replace("\\", "\\\\").replace("\"", "\\\"") + "\""));
        List<String> projected = new ArrayList<>(command);
        projected.addAll(List.of("-t_srs", "OGC:CRS84"));
        if (crs != null) {
            projected.addAll(List.of("-s_srs", crs));
        }
        String json;
        try {
            json = run(projected);
        } catch (Refusal e) {
            if (!String.valueOf(e.getMessage()).contains("has no")) {
                throw e;
            }
            // It names no CRS. Its coordinates are refused later unless they can be degrees.
            json = run(command);
        }
        List<JsonNode> features =
                GisFile.json(json).path("features").valueStream().toList();
        for (JsonNode feature : features) {
            if (extension(source).equals("kml") && feature.get("properties") instanceof ObjectNode properties) {
                properties.remove(KML_FIELDS);
                KML_TIME_SPAN.forEach((kml, ours) -> {
                    if (properties.hasNonNull(kml)) {
                        properties.set(ours, properties.remove(kml));
                    }
                });
            }
        }
        return features;
    }

    private String run(List<String> command) throws IOException {
        Path complaints = Files.createTempFile("pelorus-gdal", ".txt");
        try {
            Process process = start(new ProcessBuilder(command).redirectError(complaints.toFile()));
            process.getOutputStream().close();
            String output = decoding.text(process.getInputStream().readAllBytes());
            int exitCode = process.waitFor();
            String said = new String(Files.readAllBytes(complaints), UTF_8);
            // GDAL goes on past a feature that it cannot read, and ends as if all were well.
            if (exitCode != 0 || said.contains("ERROR ")) {
                throw new Refusal(said.lines()
                        .filter(line -> !line.isBlank() && !line.startsWith("Warning"))
                        .limit(2)
                        .map(line -> line.replaceFirst("^ERROR \\d+: ", "").strip())
                        .collect(Collectors.joining(" "))
                        .replaceFirst("[.:]$", ""));
            }
            return output;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException();
        } finally {
            Files.delete(complaints);
        }
    }

    private Process start(ProcessBuilder program) throws UnreadableInput {
        program.environment().put("GDAL_SKIP", otherDrivers);
        if (decoding.given() != null) {
            // Empty: a shapefile's text is handed on as it is, whatever code page it names.
            program.environment().put("SHAPE_ENCODING", "");
        }
        try {
            return program.start();
        } catch (IOException e) {
            throw new UnreadableInput(
                    "this format needs GDAL's program " + program.command().get(0)
                            + " (on Debian: apt-get install gdal-bin)",
                    e);
        }
    }
}
