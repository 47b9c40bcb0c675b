package org.pelorus.trajectory.layer;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.math.BigDecimal;
import java.text.Normalizer;
import java.time.DateTimeException;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoField;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.pelorus.trajectory.feature.Feature;

/**
 * A property of a layer's features, as a column.
 *
 * @param keys as the features have it; they differ in spelling, and no feature has two of them
 * @param type the narrowest that holds all its values
 */
record Attribute(List<String> keys, String column, String type) {
    private static final int LONGEST_NAME_BYTES = 56;

    static List<Attribute> allOf(List<Feature> features) {
        Set<String> keys = new LinkedHashSet<>();
        features.forEach(feature -> feature.properties().fieldNames().forEachRemaining(keys::add));
        // PostgreSQL's own columns.
        Set<String> reserved = Set.of("tableoid", "xmin", "xmax", "cmin", "cmax", "ctid");
        Map<String, List<String>> byColumn = new LinkedHashMap<>();
        for (String key : keys) {
            String name = propertyName(key);
            String column = name;
            for (int copy = 2;
                    reserved.contains(column) || occursWith(key, byColumn.getOrDefault(column, List.of()), features);
                    copy++) {
                column = name + "_" + copy;
            }
            byColumn.computeIfAbsent(column, added -> new ArrayList<>()).add(key);
        }
        return byColumn.entrySet().stream()
                .map(column -> new Attribute(
                        column.getValue(),
                        column.getKey(),
                        typeOf(features.stream()
                                .map(feature -> value(column.getValue(), feature))
                                .filter(value -> !isAbsent(value))
                                .toList())))
                .toList();
    }

    /** It never begins with a capital, as the class of a layer does. */
    private static String propertyName(String key) {
        String name =
                identifier(key.equals(key.toUpperCase(Locale.ROOT)) ? key.toLowerCase(Locale.ROOT) : key, "attribute");
        return Character.toString(Character.toLowerCase(name.codePointAt(0)))
                + name.substring(name.offsetByCodePoints(0, 1));
    }

    private static boolean occursWith(String key, List<String> others, List<Feature> features) {
        return others.stream()
                .anyMatch(other -> features.stream()
                        .anyMatch(feature -> feature.properties().has(key)
                                && feature.properties().has(other)));
    }

    private static JsonNode value(List<String> keys, Feature feature) {
        return feature.properties()
                .path(keys.stream()
                        .filter(feature.properties()::has)
                        .findFirst()
                        .orElse(keys.get(0)));
    }

    /** Letters and digits, with underscores between: safe in SQL's quotes, in an IRI and in a prefixed name. */
    static String identifier(String text, String otherwise) {
        String name = Normalizer.normalize(text, Normalizer.Form.NFKC)
                .replaceAll("[^\\p{L}\\p{M}\\p{Nd}]+", "_")
                .replaceFirst("^[_\\p{M}]+", "");
        while (name.getBytes(UTF_8).length > LONGEST_NAME_BYTES || name.endsWith("_")) {
            name = name.substring(0, name.offsetByCodePoints(name.length(), -1));
        }
        return name.isEmpty() ? otherwise : name;
    }

    private static boolean isAbsent(JsonNode value) {
        return value.isNull()
                || value.isMissingNode()
                || (value.isTextual() && value.asText().isEmpty());
    }

    private static String typeOf(List<JsonNode> values) {
        Map<String, Predicate<JsonNode>> types = new LinkedHashMap<>();
        types.put("bool", JsonNode::isBoolean);
        types.put("int8", value -> value.isIntegralNumber() && value.canConvertToLong());
        types.put("numeric", value -> value.isNumber() && Double.isFinite(value.asDouble()));
        types.put("date", value -> isTime(value, "", DateTimeFormatter.ISO_LOCAL_DATE));
        types.put(
                "timestamptz",
                value -> isTime(value, "T[\\d:.]+(Z|[+-](0\\d|1[0-4]):\\d\\d)?", DateTimeFormatter.ISO_DATE_TIME));
        return types.entrySet().stream()
                .filter(type -> !values.isEmpty() && values.stream().allMatch(type.getValue()))
                .map(Map.Entry::getKey)
                .findFirst()
                .orElse("text");
    }

    private static boolean isTime(JsonNode value, String afterTheDate, DateTimeFormatter format) {
        try {
            return value.isTextual()
                    && value.asText().matches("(?!0000)\\d{4}-\\d\\d-\\d\\d" + afterTheDate)
                    && format.parse(value.asText()).isSupported(ChronoField.YEAR);
        } catch (DateTimeException notOne) {
            return false;
        }
    }

    /** As PostgreSQL reads it. A list or an object stays JSON. */
    @Nullable
    String valueOf(Feature feature) {
        JsonNode value = value(keys, feature);
        if (isAbsent(value)) {
            return null;
        }
        if (type.equals("numeric")) {
            BigDecimal number = value.decimalValue().stripTrailingZeros();
            return number.setScale(Math.max(1, number.scale())).toPlainString();
        }
        return (value.isContainerNode() ? value.toString() : value.asText()).replace('\0', '\uFFFD');
    }
}
