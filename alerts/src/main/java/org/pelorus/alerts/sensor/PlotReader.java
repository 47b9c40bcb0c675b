package org.pelorus.alerts.sensor;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.CoordinateFilter;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Point;
import org.pelorus.ingest.report.BadLine;
import org.pelorus.ingest.report.Reason;
import org.pelorus.ingest.report.Rejection;
import org.pelorus.ingest.text.DateOrder;
import org.pelorus.ingest.text.Numbers;
import org.pelorus.ingest.text.TimeParser;
import org.pelorus.trajectory.earth.Earth;
import org.pelorus.trajectory.earth.LonLat;
import org.pelorus.trajectory.feature.Feature;
import org.pelorus.trajectory.feature.Geometries;
import org.pelorus.trajectory.feature.Intake;
import org.pelorus.trajectory.track.Moment;

/** Reads the features of one document as detections, under the names that sensors give their properties. */
public final class PlotReader {

    public static final double USUAL_ACCURACY = 100;

    private static final double WORST_ACCURACY = 10_000;
    private static final int LONGEST_TEXT = 200;
    private static final double LONGEST_VESSEL = 1_000;
    private static final List<String> TIME = List.of(
            "time", "timestamp", "datetime", "detectedat", "detecttimestamp", "acquisitiontime", "timeutc", "date");
    private static final List<String> ACCURACY =
            List.of("accuracy", "accuracymetres", "accuracymeters", "accuracym", "uncertainty", "sigma");
    private static final List<String> LENGTH =
            List.of("length", "lengthmetres", "lengthmeters", "lengthm", "vessellength", "vessellengthm");
    private static final List<String> SENSOR = List.of("sensor", "sensorid", "platform", "source");
    private static final List<String> LABEL = List.of("id", "detectionid", "detectid", "plotid");

    private final String sensor;
    private final double accuracy;
    private final TimeParser times;
    private final Map<String, String> simplified = new HashMap<>();

    /** The sensor and the accuracy are for those that name none. */
    public PlotReader(String sensor, double accuracy, ZoneId zone, @Nullable DateOrder order) {
        if (accuracy > WORST_ACCURACY) {
            throw new IllegalArgumentException("The accuracy must be at most 10 km");
        }
        this.sensor = Rejection.printable(sensor, LONGEST_TEXT);
        this.accuracy = accuracy;
        this.times = new TimeParser(zone, date -> {
            if (order == null) {
                throw new BadLine(
                        Reason.BAD_TIME,
                        "\"%s\" may have the day or the month first; say which with --date-order".formatted(date));
            }
            return order;
        });
    }

    public Intake<Plot> read(JsonNode document) {
        for (JsonNode feature : document.has("features") ? document.get("features") : List.of(document)) {
            if (feature.hasNonNull("id") && feature.get("properties") instanceof ObjectNode properties) {
                properties.putIfAbsent("id", feature.get("id"));
            }
        }
        return Intake.of(Feature.allIn(document), this::read);
    }

    private Plot read(Feature feature) {
        Map<String, JsonNode> values = new HashMap<>();
        feature.properties().properties().stream()
                .filter(property -> !property.getValue().isNull())
                .forEach(property -> values.putIfAbsent(
                        simplified.computeIfAbsent(property.getKey(), Feature::simplified), property.getValue()));
        LonLat place = Geometries.point(feature.geometry());
        if (place == null) {
            place = middle(Geometries.polygons(feature.geometry()));
        }
        double given = metres(values, ACCURACY, WORST_ACCURACY);
        return Plot.of(
                requireNonNullElse(text(values, SENSOR), sensor),
                text(values, LABEL),
                new Moment(millis(values), place.lon(), place.lat()),
                Double.isNaN(given) ? accuracy : given,
                metres(values, LENGTH, LONGEST_VESSEL));
    }

    private static LonLat middle(Geometry outline) {
        if (outline.getEnvelopeInternal().getWidth() > 180) {
            outline.apply((CoordinateFilter) corner -> corner.setX(corner.getX() + (corner.getX() < 0 ? 360 : 0)));
        }
        Point middle = outline.getCentroid();
        return new LonLat(Earth.wrap(middle.getX()), middle.getY());
    }

    private long millis(Map<String, JsonNode> values) {
        String text = text(values, TIME);
        String date = text(values, List.of("date"));
        if (text == null) {
            throw new IllegalArgumentException("it has no time");
        }
        try {
            return times.parse(date != null && text.matches("\\d{1,2}:\\d\\d.*") ? date + " " + text : text)
                    .toEpochMilli();
        } catch (BadLine | IOException e) {
            throw new IllegalArgumentException(e.getMessage(), e);
        }
    }

    /** NaN where it is unknown, which senders also write as 0. */
    private static double metres(Map<String, JsonNode> values, List<String> names, double most) {
        String text = text(values, names);
        double metres = text == null || text.matches("(?i)n/?a|nan|null|none|-")
                ? 0
                : Numbers.decimal(text.replaceFirst(" ?m$", ""));
        if (text != null && text.matches("[1-9]\\d?,\\d{3}( ?m)?")) {
            throw new IllegalArgumentException(
                    "its %s \"%s\" may have a thousands mark or a decimal comma; write it without"
                            .formatted(names.get(0), text));
        }
        if (!(metres >= 0 && metres <= most)) {
            throw new IllegalArgumentException(
                    "its %s must be a number of metres up to %s, not \"%s\"".formatted(names.get(0), (int) most, text));
        }
        return metres == 0 ? Double.NaN : metres;
    }

    private static @Nullable String text(Map<String, JsonNode> values, List<String> names) {
        return names.stream()
                .map(values::get)
                .filter(Objects::nonNull)
                .map(value -> Rejection.printable(
                        (value.isContainerNode() ? value.toString() : value.asText()).strip(), LONGEST_TEXT))
                .filter(text -> !text.isEmpty())
                .findFirst()
                .orElse(null);
    }
}
