package org.pelorus.server.cli;

import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.Tag;

/** A YAML file of settings, under the names of their flags. Values stay the text that was written. */
final class ConfigFile {
    static final ConfigFile EMPTY = new ConfigFile(Map.of());

    private static final int LARGEST = 1 << 20;

    private final Map<String, String> values;

    private ConfigFile(Map<String, String> values) {
        this.values = values;
    }

    static ConfigFile read(Path path, Set<String> keys) throws IOException {
        try {
            Node root = new Yaml(new LoaderOptions()).compose(new StringReader(TextFiles.read(path, LARGEST)));
            Map<String, String> values = new HashMap<>();
            if (root != null && !root.getTag().equals(Tag.NULL)) {
                entries(root, keys).forEach((key, value) -> values.put(key, text(value)));
            }
            return new ConfigFile(values);
        } catch (MarkedYAMLException e) {
            throw new IOException(
                    "%s, line %s: %s.".formatted(path, e.getProblemMark().getLine() + 1, e.getProblem()), e);
        } catch (YAMLException e) {
            throw new IOException("%s: %s.".formatted(path, e.getMessage()), e);
        }
    }

    @Nullable
    String value(String key) {
        return values.get(key);
    }

    /** Without those that have no value. */
    private static Map<String, Node> entries(Node node, Set<String> keys) {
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
        entries.values().removeIf(value -> value.getTag().equals(Tag.NULL));
        return entries;
    }

    private static String text(Node node) {
        if (!(node instanceof ScalarNode scalar)) {
            throw new Mistake(node, "expected a single value");
        }
        return scalar.getValue();
    }

    private static final class Mistake extends MarkedYAMLException {
        Mistake(Node node, String problem) {
            super(null, null, problem, node.getStartMark());
        }
    }
}
