package org.pelorus.server.gis;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.file.PathUtils;
import org.jspecify.annotations.Nullable;
import org.pelorus.ingest.text.Numbers;
import org.pelorus.ingest.text.UnreadableInput;
import org.pelorus.trajectory.grid.CfTime;
import org.pelorus.trajectory.grid.Lattice;
import org.pelorus.trajectory.grid.Variable;

/** A GeoTIFF or NetCDF file, which GDAL unpacks into a temporary folder. Its variables can be read until it is closed. */
public final class GridFile implements AutoCloseable {

    private static final long MOST_VALUES = 500_000_000;
    private static final Pattern SUBDATASET = Pattern.compile("(?m)^ +SUBDATASET_\\d+_NAME=(NETCDF:\".*\":/?(.*))$");
    private static final Pattern WAVE_HEIGHT =
            Pattern.compile("(?i)sea_surface_wave_significant_height|VHM0|swh|hs|htsgw(sfc)?|Thgt");

    /**
     * What the user says of it.
     *
     * @param only the variables to take; empty for all
     * @param time of variables that have none
     * @param waves whether all that are taken are wave heights, whatever their names
     */
    public record Options(
            String name,
            List<String> only,
            @Nullable String crs,
            @Nullable Instant time,
            boolean waves) {}

    /** The bands of one variable on one level, each a step in time. */
    private record Series(String name, String source, RasterHeader header, List<RasterHeader.Band> bands) {}

    private final Path folder;
    private final Options options;
    private final List<String> notes = new ArrayList<>();
    private final Map<String, FileChannel> unpacked = new HashMap<>();

    /** The sources whose axes have the standard names of a rotated pole alone, which GDAL does not go by. */
    private final Set<String> unmarkedAxes = new HashSet<>();

    private String driver = "";

    public GridFile(Options options) throws IOException {
        this.options = options;
        this.folder = Files.createTempDirectory("pelorus-grid");
    }

    /** What was decided for the user, or left out. */
    public List<String> notes() {
        return notes;
    }

    /** What it cannot take is refused with an {@link UnreadableInput} or an {@link IllegalArgumentException}. */
    public List<Variable> read(InputStream bytes) throws IOException {
        try {
            return read(save(bytes));
        } catch (UnreadableInput e) {
            throw new UnreadableInput(String.valueOf(e.getMessage()).replace(folder + "/", ""), e);
        }
    }

    private Path save(InputStream bytes) throws IOException {
        byte[] start = bytes.readNBytes(4);
        String magic = new String(start, ISO_8859_1);
        if (!magic.matches("(?s)II[*+]\0|MM\0[*+]|CDF.|\u0089HDF")) {
            throw new UnreadableInput(
                    magic.isEmpty()
                            ? "it is empty"
                            : "it is not GeoTIFF or NetCDF; gdal_translate converts other formats");
        }
        driver = magic.matches("(?s)(II|MM).*") ? "GTiff" : "netCDF";
        Path file = folder.resolve(
                driver.equals("GTiff") ? "file.tif" : magic.startsWith("CDF") ? "classic.nc" : "file.nc");
        Files.copy(new SequenceInputStream(new ByteArrayInputStream(start), bytes), file);
        return file;
    }

    private List<Variable> read(Path file) throws IOException {
        Map<String, String> sources = new LinkedHashMap<>();
        SUBDATASET
                .matcher(Gdal.output(List.of("gdalinfo", "-if", driver, "-noct", file.toString())))
                .results()
                .forEach(found -> sources.put(found.group(1), found.group(2)));
        if (sources.isEmpty()) {
            sources.put(file.toString(), "");
        }
        List<Series> all = new ArrayList<>();
        for (Map.Entry<String, String> source : sources.entrySet()) {
            all.addAll(series(source.getKey(), source.getValue()));
        }
        if (all.isEmpty()) {
            throw new UnreadableInput(
                    "it has no variable on a regular grid that says where it lies; gdalwarp can make one");
        }
        // The classic format has no compression, and gives zeros for what is cut off.
        if (file.endsWith("classic.nc")
                && Files.size(file)
                        < all.stream()
                                .mapToLong(series ->
                                        values(series) * series.bands.get(0).bytesPerValue())
                                .sum()) {
            throw new UnreadableInput("it is cut short");
        }
        List<String> names = all.stream().map(Series::name).toList();
        if (!names.containsAll(options.only)) {
            throw new UnreadableInput("its variables are %s, not %s"
                    .formatted(String.join(", ", names), String.join(", ", options.only)));
        }
        List<Series> chosen = all.stream()
                .filter(series -> options.only.isEmpty() || options.only.contains(series.name))
                .toList();
        if (chosen.stream().mapToLong(GridFile::values).sum() > MOST_VALUES) {
            throw new UnreadableInput(
                    "it has more than 500 million values; choose with --variable, or cut it with gdal_translate");
        }
        List<Variable> variables = new ArrayList<>();
        for (Series series : chosen) {
            variables.add(variable(file, series, all.size() == 1 ? options.name : options.name + "/" + series.name));
        }
        return variables;
    }

    private static long values(Series series) {
        return (long) series.header.width() * series.header.height() * series.bands.size();
    }

    private List<String> translation(String source, String... arguments) {
        List<String> command = new ArrayList<>(List.of("gdal_translate", "-q", "-if", driver, source));
        if (unmarkedAxes.contains(source)) {
            command.addAll(List.of("--config", "GDAL_NETCDF_IGNORE_XY_AXIS_NAME_CHECKS", "YES"));
        }
        command.addAll(List.of(arguments));
        return command;
    }

    private RasterHeader header(String source, @Nullable String crs) throws IOException {
        List<String> command = translation(source, "-of", "VRT", "/vsistdout/");
        if (crs != null) {
            command.addAll(List.of("-a_srs", crs));
        }
        return RasterHeader.parse(Gdal.output(command));
    }

    private List<Series> series(String source, String label) throws IOException {
        RasterHeader header = header(source, options.crs);
        if (!header.isPlaced() && header.metadata().containsValue("grid_longitude") && unmarkedAxes.add(source)) {
            return series(source, label);
        }
        if (!header.isPlaced() || header.bands().isEmpty()) {
            notes.add(label + " is left out, since it lies on no regular grid.");
            return List.of();
        }
        Map<String, String> first = header.bands().get(0).metadata();
        String name = label.isEmpty() ? first.getOrDefault("NETCDF_VARNAME", "band") : label;
        if (first.getOrDefault("standard_name", name).matches("(?i)lat(itude)?|lon(gitude)?")) {
            return List.of();
        }
        Map<String, List<RasterHeader.Band>> levels = new LinkedHashMap<>();
        for (RasterHeader.Band band : header.bands()) {
            Map<String, String> level = band.dimensions();
            String key = level.isEmpty() ? String.valueOf(band.number() + 1) : "";
            level.remove(timeOf(header, band));
            levels.computeIfAbsent(key + String.join("@", level.values()), added -> new ArrayList<>())
                    .add(band);
        }
        boolean plainBands =
                driver.equals("GTiff") && header.bands().get(0).dimensions().isEmpty();
        List<Series> found = new ArrayList<>();
        levels.forEach((level, bands) -> found.add(new Series(
                plainBands ? "band" + level : found.isEmpty() ? name : name + "@" + level, source, header, bands)));
        return found;
    }

    /** The name of the dimension; empty where there is none. */
    private static String timeOf(RasterHeader header, RasterHeader.Band band) {
        return band.dimensions().keySet().stream()
                .filter(name -> CfTime.isTime(header.attribute(name, "units")))
                .min(Comparator.comparing(name -> name.toLowerCase(Locale.ROOT).contains("ref")))
                .orElse("");
    }

    private Variable variable(Path file, Series series, String name) throws IOException {
        RasterHeader header = series.header;
        RasterHeader.Band first = series.bands.get(0);
        NetcdfLayout layout = driver.equals("GTiff")
                ? NetcdfLayout.USUAL
                : NetcdfLayout.of(
                        file,
                        series.name.replaceFirst("@.*", ""),
                        first.metadata().getOrDefault("coordinates", ""));
        String crs = NetcdfLayout.crs(header);
        Lattice lattice = new Lattice(
                header.width(),
                header.height(),
                layout.placed(header.affine()),
                crs == null ? header.wkt() : header(series.source, crs).wkt());
        if (lattice.wkt().isEmpty() && !lattice.fitsDegrees()) {
            throw new UnreadableInput("it names no CRS, and its coordinates are not degrees; name one with --crs");
        }
        String time = timeOf(header, first);
        List<Instant> times = Stream.ofNullable(options.time == null ? layout.time() : options.time)
                .toList();
        if (!time.isEmpty()) {
            CfTime units = CfTime.of(header.attribute(time, "units"), header.attribute(time, "calendar"));
            times = series.bands.stream()
                    .map(band -> units.at(Numbers.decimal(band.dimensions().getOrDefault(time, ""))))
                    .toList();
        }
        String unit = first.unit().isEmpty() ? first.metadata().getOrDefault("units", "") : first.unit();
        boolean waves = options.waves
                || WAVE_HEIGHT
                        .matcher(first.metadata().getOrDefault("standard_name", series.name))
                        .matches();
        if (waves && (times.isEmpty() || !unit.matches("(?i)(m|met(er|re)s?)?"))) {
            waves = false;
            notes.add(name + " closes no zone, since "
                    + (times.isEmpty() ? "it has no time; give it one with --time." : "it is not in metres."));
        }
        FileChannel values = unpack(series.source);
        ByteBuffer bytes = ByteBuffer.allocate(header.width() * Double.BYTES).order(ByteOrder.nativeOrder());
        List<DoubleUnaryOperator> meanings =
                series.bands.stream().map(RasterHeader.Band::meaning).toList();
        return new Variable(
                name,
                first.metadata().getOrDefault("long_name", first.description()),
                unit,
                waves,
                lattice,
                times,
                (step, row, into) -> {
                    IOUtils.readFully(
                            values.position(((long) series.bands.get(step).number() * header.height() + row)
                                    * bytes.capacity()),
                            bytes.clear());
                    Arrays.setAll(
                            into, column -> meanings.get(step).applyAsDouble(bytes.getDouble(column * Double.BYTES)));
                });
    }

    /** As doubles, band after band and row after row. */
    private FileChannel unpack(String source) throws IOException {
        FileChannel values = unpacked.get(source);
        if (values == null) {
            Path plain = folder.resolve("values-" + unpacked.size());
            // The copy's CRS is never read, and its format cannot name every one.
            Gdal.output(translation(
                    source,
                    "-of",
                    "ENVI",
                    "-a_srs",
                    "EPSG:4326",
                    "-ot",
                    "Float64",
                    "-co",
                    "INTERLEAVE=BSQ",
                    plain.toString()));
            values = FileChannel.open(plain);
            unpacked.put(source, values);
        }
        return values;
    }

    @Override
    public void close() throws IOException {
        IOUtils.close(unpacked.values().toArray(Closeable[]::new));
        PathUtils.deleteDirectory(folder);
    }
}
