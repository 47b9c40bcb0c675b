package org.pelorus.alerts.zone;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pelorus.ingest.text.Amounts;
import org.pelorus.ingest.text.Instants;
import org.pelorus.trajectory.feature.Feature;

/**
 * Reads a zone's properties, under their own names or those that GIS formats leave of them. A wrong one is refused
 * with an {@link IllegalArgumentException}.
 */
public final class ZoneProperties {
    /** Shapefiles cut a name to ten letters. */
    private static final Map<String, List<String>> OTHER_NAMES = Map.of(
            "maxSpeedKnots", List.of("maxSpeedKn", "maxSpeed", "speedLimit"),
            "bannedTypes", List.of("bannedType"),
            "maxWaveHeightMetres", List.of("maxWaveHei", "maxWaveHeight"),
            "radiusMetres", List.of("radiusMetr", "radiusMeters", "radius"));

    private static final Set<String> YES = Set.of("true", "t", "yes", "y", "1", "1.0");
    private static final Set<String> NO = Set.of("false", "f", "no", "n", "0", "0.0");
    private static final double LONGEST_DWELL_SECONDS = 1e9;

    private final Feature feature;
    private final ObjectNode canonical = JsonNodeFactory.instance.objectNode();
    private final Set<String> read = new HashSet<>();
    private final ZoneRules rules;
    private final @Nullable Double radiusMetres;

    /** The name is for a feature that has none. */
    public ZoneProperties(Feature feature, String otherName) {
        this.feature = feature;
        String name = requireNonNullElse(feature.text(names("name")), otherName);
        canonical.put("name", name);
        rules = new ZoneRules(
                name,
                flag("noEntry"),
                number("maxSpeedKnots", true),
                vessels("bannedTypes", false),
                duration("maxDwell"),
                vessels("exempt", true),
                time("validFrom"),
                time("validTo"));
        // The table of zones reads it from the feature.
        number("maxWaveHeightMetres", true);
        // Reserves' own files use this name for other things too, which are kept as they are.
        if (YES.contains(requireNonNullElse(feature.text("protected"), "").toLowerCase(Locale.ROOT))) {
            flag("protected");
        }
        radiusMetres =
                feature.geometry().path("type").asText().endsWith("Point") ? number("radiusMetres", false) : null;
        if (rules.validFrom() != null
                && rules.validTo() != null
                && !rules.validFrom().isBefore(rules.validTo())) {
            throw new IllegalArgumentException("validTo is not after validFrom");
        }
    }

    /** Of properties that are yet to be given to zones. */
    public static ZoneRules rulesOf(ObjectNode properties) {
        return new ZoneProperties(new Feature(1, MissingNode.getInstance(), properties), "").rules;
    }

    public ZoneRules rules() {
        return rules;
    }

    @Nullable
    Double radiusMetres() {
        return radiusMetres;
    }

    /** The rules under their own names, and then all other properties as they were. */
    ObjectNode toJson() {
        ObjectNode all = canonical.deepCopy();
        feature.properties().properties().stream()
                .filter(property -> !read.contains(Feature.simplified(property.getKey()))
                        && !property.getValue().isNull())
                .forEach(property -> all.set(property.getKey(), property.getValue()));
        return all;
    }

    private String[] names(String name) {
        String[] names = Stream.concat(Stream.of(name), OTHER_NAMES.getOrDefault(name, List.of()).stream())
                .toArray(String[]::new);
        Stream.of(names).map(Feature::simplified).forEach(read::add);
        return names;
    }

    private boolean flag(String name) {
        JsonNode value = feature.property(names(name));
        String text = value == null ? "false" : value.asText().strip().toLowerCase(Locale.ROOT);
        if (!YES.contains(text) && !NO.contains(text)) {
            throw new IllegalArgumentException("%s must be true or false, not %s".formatted(name, value));
        }
        canonical.put(name, YES.contains(text));
        return YES.contains(text);
    }

    private @Nullable Double number(String name, boolean zeroAllowed) {
        Double number = feature.number(zeroAllowed, names(name));
        if (number != null) {
            canonical.put(
                    name,
                    new BigDecimal(
                            BigDecimal.valueOf(number).stripTrailingZeros().toPlainString()));
        }
        return number;
    }

    private VesselSet vessels(String name, boolean takesMmsi) {
        JsonNode value = feature.property(names(name));
        if (value == null) {
            return VesselSet.of(name, List.of(), takesMmsi);
        }
        // GDAL writes a list into a text field as JSON, or as (2:a,b).
        List<String> items = (value.isArray() ? value.valueStream() : Stream.of(value))
                .map(item -> item.isNumber()
                        ? item.decimalValue().stripTrailingZeros().toPlainString()
                        : item.isTextual() ? item.asText() : item.toString())
                .flatMap(text ->
                        Stream.of(text.replaceAll("^\\(\\d+:|[\\[\\]\")]", "").split("[,;]", -1)))
                .map(String::strip)
                .filter(item -> !item.isEmpty())
                .toList();
        VesselSet set = VesselSet.of(name, items, takesMmsi);
        if (value.isArray() && value.size() == items.size()) {
            canonical.set(name, value);
        } else {
            items.forEach(canonical.putArray(name)::add);
        }
        return set;
    }

    private @Nullable Duration duration(String name) {
        JsonNode value = feature.property(names(name));
        if (value == null) {
            return null;
        }
        canonical.set(name, value);
        String text = value.asText().strip();
        String refusal =
                "%s must be a duration such as 30m, 2h or PT30M, or a number of seconds, not %s".formatted(name, value);
        Duration duration;
        try {
            duration = text.matches("[Pp].*") ? Duration.parse(text) : Amounts.duration(text);
        } catch (DateTimeParseException | IllegalArgumentException e) {
            throw new IllegalArgumentException(refusal, e);
        }
        if (duration.isNegative() || duration.isZero() || duration.toSeconds() > LONGEST_DWELL_SECONDS) {
            throw new IllegalArgumentException(refusal);
        }
        return duration;
    }

    private @Nullable Instant time(String name) {
        String text = feature.text(names(name));
        if (text == null) {
            return null;
        }
        try {
            Instant time = Instants.parse(text);
            canonical.put(name, time.toString());
            return time;
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(name + ": " + e.getMessage(), e);
        }
    }
}
