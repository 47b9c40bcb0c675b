package org.pelorus.trajectory.layer;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.math.BigDecimal;
import java.text.Normalizer;
import java.time.DateTimeException;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoField;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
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
 * @param key as the features have it
 * @param type the narrowest that holds all its values
 */
record Attribute(String key, String column, String type) {
    private static final int LONGEST_NAME_BYTES = 56;

    static List<Attribute> allOf(List<Feature> features) {
        Map<String, List<JsonNode>> values = new LinkedHashMap<>();
        for (Feature feature : features) {
            feature.properties()
                    .properties()
                    .forEach(property -> values.computeIfAbsent(property.getKey(), key -> new ArrayList<>())
                            .add(property.getValue()));
        }
        // PostgreSQL's own columns.
        Set<String> taken = new HashSet<>(Set.of("tableoid", "xmin", "xmax", "cmin", "cmax", "ctid"));
        List<Attribute> attributes = new ArrayList<>();
        values.forEach((key, found) -> {
            String name = identifier(
                    key.equals(key.toUpperCase(Locale.ROOT)) ? key.toLowerCase(Locale.ROOT) : key, "attribute");
            String column = name;
            for (int copy = 2; !taken.add(column); copy++) {
                column = name + "_" + copy;
            }
            attributes.add(new Attribute(
                    key,
                    column,
                    typeOf(found.stream().filter(value -> !isAbsent(value)).toList())));
        });
        return attributes;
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
        JsonNode value = feature.properties().path(key);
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
