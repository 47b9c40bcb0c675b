package org.pelorus.federation.table;

import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A column of a virtual table, as the administrator declares it. */
public final class TableColumn {

    public static final List<String> OPTIONS =
            List.of("type", "from", "pattern", "format", "lon", "lat", "call", "optional");

    /** Stands for another column's value in the address of a call. */
    static final Pattern PLACEHOLDER = Pattern.compile("\\{(\\w+)}");

    final String name;
    final ColumnType type;
    /** The address of a service that gives its value. */
    final @Nullable String call;

    private final Map<String, String> options;
    private final @Nullable Pattern pattern;
    private final @Nullable DateTimeFormatter format;

    private TableColumn(String name, Map<String, String> options) {
        this.name = name;
        this.options = new TreeMap<>(options);
        String given = options.getOrDefault("type", "");
        this.type = given.isEmpty()
                ? ColumnType.TEXT
                : Stream.of(ColumnType.values())
                        .filter(known -> known.label().equals(given))
                        .findFirst()
                        .orElseThrow(() -> new IllegalArgumentException("there is no type \"%s\"; there are %s"
                                .formatted(
                                        given,
                                        Stream.of(ColumnType.values())
                                                .map(ColumnType::label)
                                                .collect(Collectors.joining(", ")))));
        this.call = options.get("call");
        this.pattern = options.containsKey("pattern") ? Pattern.compile(options.get("pattern")) : null;
        this.format = options.containsKey("format")
                ? new DateTimeFormatterBuilder()
                        .parseCaseInsensitive()
                        .appendPattern(options.get("format"))
                        .toFormatter(Locale.ENGLISH)
                : null;
    }

    /** Refuses a wrong one with an {@link IllegalArgumentException}. */
    public static TableColumn parse(String name, Map<String, String> options) {
        TableSpec.requireIdentifier(name);
        if (name.matches("tableoid|[xc]m(in|ax)|ctid")) {
            throw new IllegalArgumentException("PostgreSQL keeps the name " + name + " for itself");
        }
        return new TableColumn(name, options);
    }

    /** Whether a JSON source may leave it out of all records. */
    boolean isOptional() {
        return options.getOrDefault("optional", "").matches("(?i)true|yes|on");
    }

    /** The names that the source has for what it is made of. */
    List<String> fields() {
        return type == ColumnType.POINT
                ? List.of(options.getOrDefault("lon", "longitude"), options.getOrDefault("lat", "latitude"))
                : List.of(options.getOrDefault("from", call == null ? name : ""));
    }

    /** As PostgreSQL reads it, or null. A wrong one is refused with an {@link IllegalArgumentException}. */
    @Nullable
    String read(Fields record) {
        if (type == ColumnType.POINT) {
            List<String> degrees = fields().stream()
                    .map(field -> ColumnType.NUMBER.read(record.get(field), null))
                    .toList();
            return degrees.stream().anyMatch(Objects::isNull)
                    ? null
                    : type.read("POINT(" + String.join(" ", degrees) + ")", null);
        }
        String text = record.get(fields().get(0));
        return type.read(
                pattern == null
                        ? text
                        : pattern.matcher(text)
                                .results()
                                .findFirst()
                                .map(found -> found.group(Math.min(1, found.groupCount())))
                                .orElse(""),
                format);
    }

    @Override
    public String toString() {
        return name + options;
    }
}
