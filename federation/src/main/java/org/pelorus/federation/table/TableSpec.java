package org.pelorus.federation.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.google.common.hash.Hashing;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.pelorus.federation.remote.Address;
import org.pelorus.federation.remote.AllowedServices;
import org.pelorus.federation.remote.Download;
import org.pelorus.ingest.text.Amounts;

/**
 * A virtual table as the administrator declares it. docs/virtual-tables.md has its options.
 *
 * @param stale for how long after its cache window it is still served while its source fails
 */
public record TableSpec(
        String name,
        Kind kind,
        Download.Terms terms,
        Map<String, String> options,
        List<TableColumn> columns,
        Duration cache,
        Duration stale) {

    public static final List<String> OPTIONS = List.of(
            "name",
            "type",
            "url",
            "headers",
            "columns",
            "key",
            "records",
            "table",
            "variable",
            "subset",
            "next",
            "cursor",
            "page",
            "offset",
            "cache",
            "serve-stale",
            "timeout",
            "max-size",
            "max-requests");

    public enum Kind {
        JSON,
        HTML,
        CSV,
        OPENDAP
    }

    /** The options that only some kinds have. */
    private static final Map<String, String> KINDS = new TreeMap<>(Map.of(
            "records",
            "JSON",
            "cursor",
            "JSON",
            "table",
            "HTML",
            "next",
            "JSON|HTML",
            "page",
            "JSON|HTML|CSV",
            "offset",
            "JSON|HTML|CSV",
            "variable",
            "OPENDAP",
            "subset",
            "OPENDAP"));

    /** Refuses a wrong one with an {@link IllegalArgumentException}. */
    public static TableSpec parse(Map<String, String> options, Map<String, String> headers, List<TableColumn> columns) {
        String name = options.getOrDefault("name", "");
        String type = options.getOrDefault("type", "").toUpperCase(Locale.ROOT);
        String requests = options.getOrDefault("max-requests", "1000");
        requireIdentifier(name);
        require(
                Stream.of(Kind.values()).anyMatch(kind -> kind.name().equals(type)),
                "a table needs a type: json, html, csv or opendap");
        require(!columns.isEmpty(), "a table needs columns");
        require(requests.matches("[1-9]\\d{0,6}"), "max-requests takes a whole number from 1");
        KINDS.forEach((option, kinds) -> require(
                !options.containsKey(option) || type.matches(kinds),
                "a table of the type %s has no %s".formatted(options.get("type"), option)));
        // The client refuses what no header can have, and would quote a secret.
        headers.forEach((header, value) -> require(
                header.matches("(?i)(?!(connection|content-length|expect|host|upgrade)$)[\\w-]+")
                        && value.matches("[ -~]*"),
                "the header " + header + " cannot be sent"));
        Address address;
        try {
            address = Address.of(options.getOrDefault("url", ""));
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("the url of the table cannot be used: " + e.getMessage(), e);
        }
        TableSpec spec = new TableSpec(
                name,
                Kind.valueOf(type),
                new Download.Terms(
                        address,
                        headers,
                        Amounts.duration(options.getOrDefault("timeout", "30s")),
                        Math.min(1 << 30, Amounts.bytes(options.getOrDefault("max-size", "32MB"))),
                        Integer.parseInt(requests)),
                options,
                columns,
                duration(options.getOrDefault("cache", "10m")),
                duration(options.getOrDefault("serve-stale", "0")));
        spec.requireConsistent();
        return spec;
    }

    private void requireConsistent() {
        Set<String> known = new HashSet<>();
        for (TableColumn column : columns) {
            TableColumn.PLACEHOLDER
                    .matcher(requireNonNullElse(column.call, ""))
                    .results()
                    .forEach(used -> require(
                            known.contains(used.group(1)),
                            "the call of %s has %s, which is no column above it".formatted(column.name, used.group())));
            known.add(column.name);
        }
        require(known.containsAll(key()), "the key must be made of columns");
        require(
                Stream.of("next", "page", "offset").filter(options::containsKey).count() <= 1,
                "a table takes only one of next, page and offset");
        require(
                options.containsKey("next") || !options.containsKey("cursor"),
                "cursor needs next, which says where the answer has it");
        if (kind == Kind.OPENDAP) {
            require(option("variable").matches("[\\w.-]+"), "an opendap table needs a variable");
            require(
                    option("subset").matches("(\\[[\\w:().+-]*])*")
                            && terms.address().query() == null,
                    "the part of a variable is chosen by a subset such as [0:3][10:20], not in the url");
        }
        if (kind == Kind.HTML) {
            Stream.of("table", "next")
                    .filter(options::containsKey)
                    .map(this::option)
                    .forEach(HtmlRecords::selector);
        }
    }

    /** Refuses it with an {@link IllegalArgumentException} unless its source, and each service of a column, may be called. */
    public void requireAllowed(AllowedServices allowed) {
        Stream.concat(
                        Stream.of(terms.address()),
                        columns.stream()
                                .flatMap(column -> Stream.ofNullable(column.call))
                                .map(call -> Address.of(
                                        TableColumn.PLACEHOLDER.matcher(call).replaceAll("x"))))
                .forEach(address -> require(
                        allowed.allows(address),
                        "The table %s calls <%s>, which is not allowed; --allow-service takes the prefix of its address."
                                .formatted(name, address)));
    }

    static void requireIdentifier(String name) {
        require(
                name.matches("[a-z][a-z0-9_]{0,49}"),
                "a name takes small letters, digits and underscores, not \"" + name + "\"");
    }

    private static void require(boolean holds, String otherwise) {
        if (!holds) {
            throw new IllegalArgumentException(otherwise);
        }
    }

    private static Duration duration(String text) {
        return text.matches("0s?") ? Duration.ZERO : Amounts.duration(text);
    }

    /** Empty where it is not given. */
    String option(String key) {
        return options.getOrDefault(key, "");
    }

    List<String> key() {
        return options.containsKey("key") ? List.of(option("key").split("[, ]+", -1)) : List.of();
    }

    /** Those that the columns need of the source itself. */
    List<String> fields() {
        return columns.stream()
                .filter(column -> column.call == null)
                .flatMap(column -> column.fields().stream())
                .distinct()
                .toList();
    }

    /** Tells whether cached rows are of this declaration. */
    String digest() {
        return Hashing.sha256()
                .hashString(options + "\n" + terms.headers() + "\n" + columns, UTF_8)
                .toString();
    }

    /** With no secret. */
    @Override
    public String toString() {
        return name;
    }
}
