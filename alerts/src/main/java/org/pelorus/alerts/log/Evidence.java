package org.pelorus.alerts.log;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pelorus.ingest.report.Fix;
import org.pelorus.ingest.report.Mmsi;
import org.pelorus.trajectory.earth.Located;
import org.pelorus.trajectory.threshold.Threshold;
import org.pelorus.trajectory.threshold.Thresholds;
import org.pelorus.trajectory.track.Moment;
import org.pelorus.trajectory.track.TrackPoint;

/** What was measured, against which thresholds, at which positions. */
public final class Evidence {
    private static final ObjectMapper READER = new ObjectMapper();

    private final ObjectNode json = JsonNodeFactory.instance.objectNode();
    private final ObjectNode measured = json.putObject("measured");
    private final ObjectNode thresholds = json.putObject("thresholds");
    private final ArrayNode positions = json.putArray("positions");
    private @Nullable Located place;

    /** To a tenth. Left out where it is not a number. */
    public Evidence measured(String name, double value) {
        putKnown(measured, name, value);
        return this;
    }

    public Evidence measured(String name, String value) {
        measured.put(name, value);
        return this;
    }

    public Evidence measured(String name, JsonNode value) {
        measured.set(name, value);
        return this;
    }

    public Evidence count(String name, long count) {
        measured.put(name, count);
        return this;
    }

    public Evidence seconds(String name, long millis) {
        return count(name, Math.round(millis / 1000.0));
    }

    public Evidence thresholds(Thresholds values, Threshold... used) {
        Stream.of(used)
                .forEach(threshold -> thresholds.put(threshold.definition().key(), values.text(threshold)));
        return this;
    }

    /** One of a zone's. */
    public Evidence rule(String name, JsonNode value) {
        thresholds.set(name, value);
        return this;
    }

    /** The first position that is given is the alert's place on the map. */
    public Evidence position(String role, int mmsi, Moment at) {
        add(role, mmsi, at);
        return this;
    }

    public Evidence position(String role, int mmsi, TrackPoint fix) {
        ObjectNode position = add(role, mmsi, Moment.of(fix));
        putKnown(position, "speed", fix.knots());
        putKnown(position, "course", fix.course());
        if (fix.heading() != TrackPoint.UNKNOWN) {
            position.put("heading", fix.heading());
        }
        return this;
    }

    private ObjectNode add(String role, int mmsi, Moment at) {
        place = requireNonNullElse(place, at);
        ObjectNode position = positions.addObject().put("role", role);
        if (mmsi != Subject.NO_VESSEL) {
            position.put("mmsi", Mmsi.format(mmsi));
        }
        return position.put("time", Instant.ofEpochMilli(at.millis()).toString())
                .put("lon", Math.round(at.lon() * Fix.COORDINATE_SCALE) / Fix.COORDINATE_SCALE)
                .put("lat", Math.round(at.lat() * Fix.COORDINATE_SCALE) / Fix.COORDINATE_SCALE);
    }

    private static void putKnown(ObjectNode object, String name, double value) {
        if (Double.isFinite(value)) {
            object.put(name, BigDecimal.valueOf(Math.round(value * 10), 1));
        }
    }

    /** What the JSON of some evidence has measured in words, such as a name, rather than in numbers that creep. */
    static List<String> words(String json) {
        try {
            return READER.readTree(json)
                    .path("measured")
                    .valueStream()
                    .filter(JsonNode::isTextual)
                    .map(JsonNode::asText)
                    .toList();
        } catch (JsonProcessingException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Nullable
    Located place() {
        return place;
    }

    public String toJson() {
        return json.toString();
    }
}
