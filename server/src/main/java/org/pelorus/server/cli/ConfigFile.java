package org.pelorus.server.cli;

import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pelorus.alerts.delivery.WebhookSpec;
import org.pelorus.federation.remote.EndpointSpec;
import org.pelorus.federation.table.TableColumn;
import org.pelorus.federation.table.TableSpec;
import org.pelorus.ingest.feed.FeedSpec;
import org.pelorus.ingest.row.Column;
import org.pelorus.ingest.text.UnreadableInput;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;

/** A YAML file of settings, under the names of their flags. Values stay the text that was written. */
final class ConfigFile {
    static final ConfigFile EMPTY = new ConfigFile(Path.of(""), Map.of());

    private static final int LARGEST = 1 << 20;

    private static final Set<String> FILE_LISTS =
            Set.of("ontology", "mapping", "rule", "tls-certificate", "tls-key", "kafka-config");
    private static final Set<String> WORD_LISTS = Set.of("allow-service", "allow-webhook", "tiles", "roles");

    private final Path path;
    private final Map<String, String> values = new HashMap<>();
    private final Map<String, String> thresholds = new LinkedHashMap<>();
    private final List<FeedSpec> feeds;
    private final List<Node> webhooks;
    private final List<EndpointSpec> services;
    private final List<TableSpec> tables;

    private ConfigFile(Path path, Map<String, Node> entries) {
        Map<String, Node> rest = new LinkedHashMap<>(entries);
        this.path = path;
        this.feeds = items(rest.remove("feeds")).stream().map(ConfigFile::feed).toList();
        this.webhooks = items(rest.remove("webhooks"));
        this.services =
                items(rest.remove("services")).stream().map(ConfigFile::service).toList();
        this.tables =
                items(rest.remove("tables")).stream().map(ConfigFile::table).toList();
        items(rest.remove("thresholds")).forEach(group -> flatten("", group));
        rest.forEach((key, value) -> values.put(
                key,
                FILE_LISTS.contains(key)
                        ? files(value)
                        : WORD_LISTS.contains(key) ? String.join(" ", texts(value)) : text(value)));
    }

    static ConfigFile read(Path path, Set<String> keys) throws IOException {
        try {
            Node root = new Yaml(new LoaderOptions()).compose(new StringReader(TextFiles.read(path, LARGEST)));
            if (root == null || root.getTag().equals(Tag.NULL)) {
                return EMPTY;
            }
            return new ConfigFile(
                    path,
                    entries(
                            root,
                            Stream.concat(
                                            keys.stream(),
                                            Stream.of("feeds", "services", "tables", "thresholds", "webhooks"))
                                    .toList()));
        } catch (MarkedYAMLException e) {
            throw located(path, e);
        } catch (YAMLException e) {
            throw new IOException("%s: %s.".formatted(path, e.getMessage()), e);
        }
    }

    /** As the flag takes them. A relative one lies beside this file. */
    private String files(Node list) {
        return texts(list).stream()
                .map(file -> path.resolveSibling(file).toString())
                .collect(Collectors.joining(","));
    }

    private static IOException located(Path path, MarkedYAMLException mistake) {
        return new IOException(
                "%s, line %s: %s."
                        .formatted(
                                path,
                                mistake.getProblemMark().getLine() + 1,
                                mistake.getProblem().replaceFirst("\\.$", "")),
                mistake);
    }

    /** A threshold's name may be written whole, or as a key under its group. */
    private void flatten(String prefix, Node node) {
        if (!(node instanceof MappingNode mapping)) {
            throw new Mistake(node, "expected thresholds in the form name: value");
        }
        for (NodeTuple entry : mapping.getValue()) {
            String key = prefix + text(entry.getKeyNode());
            if (prefix.isEmpty() && entry.getValueNode() instanceof MappingNode group) {
                flatten(key + ".", group);
            } else if (thresholds.put(key, text(entry.getValueNode())) != null) {
                throw new Mistake(entry.getKeyNode(), key + " is set twice");
            }
        }
    }

    Map<String, String> thresholds() {
        return thresholds;
    }

    /** Each an address, or a mapping of options. The secret, if any, is for those that have none. */
    List<WebhookSpec> webhooks(List<String> secret) throws IOException {
        try {
            return webhooks.stream()
                    .map(node -> {
                        Map<String, Node> options =
                                node instanceof ScalarNode ? Map.of("url", node) : entries(node, WebhookSpec.OPTIONS);
                        try {
                            return WebhookSpec.parse(name -> name.equals("secret") && !options.containsKey(name)
                                    ? secret
                                    : texts(options.get(name)));
                        } catch (IllegalArgumentException e) {
                            throw new Mistake(node, String.valueOf(e.getMessage()));
                        }
                    })
                    .toList();
        } catch (Mistake e) {
            throw located(path, e);
        }
    }

    private static List<String> texts(@Nullable Node node) {
        return items(node).stream().map(ConfigFile::text).toList();
    }

    @Nullable
    String value(String key) {
        return values.get(key);
    }

    List<FeedSpec> feeds() {
        return feeds;
    }

    List<EndpointSpec> services() {
        return services;
    }

    List<TableSpec> tables() {
        return tables;
    }

    private static TableSpec table(Node node) {
        Map<String, Node> options = entries(node, TableSpec.OPTIONS);
        Map<String, String> headers = values(entries(options.remove("headers")));
        List<TableColumn> columns = new ArrayList<>();
        entries(options.remove("columns"))
                .forEach((name, column) -> columns.add(checked(
                        column,
                        () -> TableColumn.parse(
                                name,
                                column instanceof ScalarNode
                                        ? Map.of("type", text(column))
                                        : values(entries(column, TableColumn.OPTIONS))))));
        return checked(node, () -> TableSpec.parse(values(options), headers, columns));
    }

    private static Map<String, String> values(Map<String, Node> entries) {
        Map<String, String> values = new TreeMap<>();
        entries.forEach((key, value) -> values.put(key, text(value)));
        return values;
    }

    /** Says where in the file a refusal belongs. */
    private static <T> T checked(Node node, Supplier<T> parser) {
        try {
            return parser.get();
        } catch (IllegalArgumentException e) {
            throw new Mistake(node, String.valueOf(e.getMessage()));
        }
    }

    /** An address, the name of a ready entry, or a mapping of options. */
    private static EndpointSpec service(Node node) {
        Map<String, String> options = new HashMap<>();
        if (node instanceof ScalarNode) {
            options.put(text(node).contains(":") ? "url" : "name", text(node));
        } else {
            entries(node, EndpointSpec.OPTIONS).forEach((key, value) -> options.put(key, text(value)));
        }
        return checked(node, () -> EndpointSpec.parse(options));
    }

    /** An address, or a mapping of the options that ingest takes. */
    private static FeedSpec feed(Node node) {
        Map<String, Node> options = node instanceof ScalarNode
                ? Map.of("url", node)
                : entries(
                        node,
                        Stream.concat(
                                        FeedSpec.OPTIONS.stream(),
                                        Stream.of("column", "timezone", "date-order", "encoding"))
                                .toList());
        try {
            FeedSpec feed = FeedSpec.parse(name -> texts(options.get(name)));
            Column.chosenIn(feed.options());
            return feed;
        } catch (IllegalArgumentException | UnreadableInput e) {
            throw new Mistake(node, String.valueOf(e.getMessage()));
        }
    }

    /** A single value is a list of one. */
    private static List<Node> items(@Nullable Node node) {
        return node instanceof SequenceNode list
                ? list.getValue()
                : Stream.ofNullable(node).toList();
    }

    /** Under whatever names the user has chosen. */
    private static Map<String, Node> entries(@Nullable Node node) {
        return node == null
                ? Map.of()
                : entries(
                        node,
                        node instanceof MappingNode mapping
                                ? mapping.getValue().stream()
                                        .map(entry -> text(entry.getKeyNode()))
                                        .toList()
                                : List.of(),
                        true);
    }

    /** Without those that have no value. */
    private static Map<String, Node> entries(Node node, List<String> keys) {
        return entries(node, keys, false);
    }

    private static Map<String, Node> entries(Node node, List<String> keys, boolean keepsEmpty) {
        if (!(node instanceof MappingNode mapping)) {
            throw new Mistake(node, "expected settings in the form name: value");
        }
        Map<String, Node> entries = new LinkedHashMap<>();
        for (NodeTuple entry : mapping.getValue()) {
            String key = text(entry.getKeyNode());
            if (!keys.contains(key)) {
                throw new Mistake(
                        entry.getKeyNode(),
                        "there is no setting \"%s\"; there are %s".formatted(key, String.join(", ", keys)));
            }
            if (entries.put(key, entry.getValueNode()) != null) {
                throw new Mistake(entry.getKeyNode(), key + " is set twice");
            }
        }
        entries.values().removeIf(value -> !keepsEmpty && value.getTag().equals(Tag.NULL));
        return entries;
    }

    private static String text(Node node) {
        if (!(node instanceof ScalarNode scalar)) {
            throw new Mistake(node, "expected a single value; put it in quotes if it has a colon or brackets");
        }
        return scalar.getValue();
    }

    private static final class Mistake extends MarkedYAMLException {
        Mistake(Node node, String problem) {
            super(null, null, problem, node.getStartMark());
        }
    }
}
