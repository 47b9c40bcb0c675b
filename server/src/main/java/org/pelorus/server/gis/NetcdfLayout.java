package org.pelorus.server.gis;

import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pelorus.ingest.text.Numbers;
import org.pelorus.ingest.text.UnreadableInput;
import org.pelorus.trajectory.grid.CfTime;

/**
 * What a NetCDF variable says of itself that GDAL's rasters leave out.
 *
 * @param transposed whether its rows run along the y axis
 * @param time from a coordinate that has no dimension
 */
record NetcdfLayout(boolean transposed, @Nullable Instant time) {
    static final NetcdfLayout USUAL = new NetcdfLayout(false, null);

    static NetcdfLayout of(Path file, String variable, String coordinates) throws IOException {
        JsonNode dimensions = array(file, variable).path("dimensions");
        JsonNode last = dimensions.path(dimensions.size() - 1);
        Instant time = null;
        for (String name : coordinates.strip().split("\\s+", -1)) {
            if (time == null && name.matches("(?i)(?!.*ref)(t|.*time.*)")) {
                time = scalarTime(file, name);
            }
        }
        return new NetcdfLayout(
                last.path("type").asText().equals("HORIZONTAL_Y")
                        || last.path("name").asText().matches("(?i)r?lat(itude)?|y"),
                time);
    }

    private static @Nullable Instant scalarTime(Path file, String name) throws IOException {
        JsonNode array;
        try {
            array = array(file, name, "-detailed", "-limit", "2");
        } catch (UnreadableInput e) {
            // Files that are cut from larger ones still name coordinates that they have lost.
            return null;
        }
        String units = array.path("unit").asText();
        return array.path("values").isNumber() && CfTime.isTime(units)
                ? CfTime.of(units, array.at("/attributes/calendar/value").asText())
                        .at(array.get("values").asDouble())
                : null;
    }

    private static JsonNode array(Path file, String name, String... flags) throws IOException {
        List<String> command =
                new ArrayList<>(List.of("gdalmdiminfo", "-if", "netCDF", "-array", "/" + name, file.toString()));
        command.addAll(List.of(flags));
        return JsonMapper.builder()
                .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
                .build()
                .readTree(Gdal.output(command));
    }

    /** GDAL takes the last dimension for x, whatever it is. */
    List<Double> placed(List<Double> affine) {
        return transposed ? Stream.of(3, 4, 5, 0, 1, 2).map(affine::get).toList() : affine;
    }

    /** The CRS of a grid mapping that GDAL has not understood; null where the coordinates are plain degrees. */
    static @Nullable String crs(RasterHeader header) throws UnreadableInput {
        String mapping = header.bands().get(0).metadata().getOrDefault("grid_mapping", "");
        String kind = header.attribute(mapping, "grid_mapping_name");
        if (!header.wkt().isEmpty() || kind.matches("(latitude_longitude)?")) {
            return null;
        }
        double lat = Numbers.decimal(header.attribute(mapping, "grid_north_pole_latitude"));
        double lon = Numbers.decimal(header.attribute(mapping, "grid_north_pole_longitude"));
        double turn = Numbers.decimal(header.attribute(mapping, "north_pole_grid_longitude"));
        if (!kind.equals("rotated_latitude_longitude") || Double.isNaN(lat + lon)) {
            throw new UnreadableInput("GDAL does not know its grid mapping " + kind + "; name its CRS with --crs");
        }
        return "+proj=ob_tran +o_proj=longlat +o_lon_p=%s +o_lat_p=%s +lon_0=%s +datum=WGS84"
                .formatted(Double.isNaN(turn) ? 0 : turn, lat, 180 + lon);
    }
}
