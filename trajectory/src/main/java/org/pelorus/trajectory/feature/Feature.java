package org.pelorus.trajectory.feature;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.pelorus.ingest.text.Numbers;

/**
 * A GeoJSON feature.
 *
 * @param number its place in its collection, from 1
 */
public record Feature(int number, JsonNode geometry, JsonNode properties) {
    private static final int LONGEST_TEXT = 200;

    /** Those of a collection, or a single one; a bare geometry counts as one too. */
    public static List<Feature> allIn(JsonNode document) {
        String type = document.path("type").asText();
        if (type.equals("FeatureCollection") && document.path("features").isArray()) {
            JsonNode features = document.get("features");
            return IntStream.range(0, features.size())
                    .mapToObj(i -> of(i + 1, features.get(i)))
                    .toList();
        }
        if (!document.has("geometry") && !document.has("coordinates") && !type.equals("Feature")) {
            throw new IllegalArgumentException("The document is not a GeoJSON Feature or FeatureCollection");
        }
        return List.of(of(1, document));
    }

    /** Gives every feature of a document these properties, in place of any that it has of the same names. */
    public static void override(JsonNode document, ObjectNode given) {
        Set<String> names = given.propertyStream()
                .map(property -> simplified(property.getKey()))
                .collect(Collectors.toSet());
        for (JsonNode member : document.has("features") ? document.get("features") : List.of(document)) {
            if (member instanceof ObjectNode feature) {
                ObjectNode properties =
                        feature.get("properties") instanceof ObjectNode own ? own : feature.putObject("properties");
                properties.properties().removeIf(property -> names.contains(simplified(property.getKey())));
                properties.setAll(given);
            }
        }
    }

    private static Feature of(int number, JsonNode feature) {
        return new Feature(
                number, feature.has("coordinates") ? feature : feature.path("geometry"), feature.path("properties"));
    }

    /** The first of the properties that has a value. Case and punctuation in their names do not count. */
    public @Nullable JsonNode property(String... names) {
        for (String name : names) {
            for (Map.Entry<String, JsonNode> property : properties.properties()) {
                JsonNode value = property.getValue();
                if (simplified(property.getKey()).equals(simplified(name))
                        && !value.isNull()
                        && !(value.isTextual() && value.asText().isBlank())) {
                    return value;
                }
            }
        }
        return null;
    }

    public static String simplified(String name) {
        return name.toLowerCase(Locale.ROOT).replaceAll("[^\\p{L}\\p{N}]", "");
    }

    /** On one line. */
    public @Nullable String text(String... names) {
        JsonNode value = property(names);
        if (value == null) {
            return null;
        }
        String text =
                value.asText().replaceAll("[\\p{Cc}\\p{Cs}\\s\\u00A0]+", " ").strip();
        if (value.isContainerNode() || text.length() > LONGEST_TEXT) {
            throw new IllegalArgumentException(
                    "%s must be a text of at most %s characters".formatted(names[0], LONGEST_TEXT));
        }
        return text;
    }

    /** Above 0, or from 0 on where that is allowed. */
    public @Nullable Double number(boolean zeroAllowed, String... names) {
        JsonNode value = property(names);
        if (value == null) {
            return null;
        }
        double number = value.isNumber()
                ? value.asDouble()
                : Numbers.decimal(value.asText().strip());
        if (!(number > 0 || (zeroAllowed && number == 0)) || Double.isInfinite(number)) {
            throw new IllegalArgumentException(
                    "%s must be a number %s, not %s".formatted(names[0], zeroAllowed ? "from 0 up" : "above 0", value));
        }
        return number;
    }

    /** How a message names it. */
    public String describe() {
        JsonNode name = property("name");
        String text = name == null ? "" : name.asText();
        return "Feature " + number + (text.isEmpty() || text.length() > LONGEST_TEXT ? "" : " (" + text + ")");
    }
}
