package org.pelorus.federation.table;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.cfg.JsonNodeFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;
import org.pelorus.federation.remote.Download;
import org.pelorus.obda.query.QueryFailure;

/**
 * The records at a path in JSON: a list of objects or of lists, an object whose lists run in parallel, or one object. A
 * path goes on into each member of a list. A field that a record lacks is looked for in the objects around it.
 */
final class JsonRecords implements Records {

    static final ObjectMapper JSON = JsonMapper.builder()
            .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS, DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .disable(JsonNodeFeature.STRIP_TRAILING_BIGDECIMAL_ZEROES)
            .build();

    private final String records;
    private final String next;
    private final Set<String> seen = new HashSet<>();
    private @Nullable JsonNode sample;

    JsonRecords(String records, String next) {
        this.records = records;
        this.next = next;
    }

    /** A field that no record had is misspelt or renamed, and would read as no value in all of them. */
    void requireSeen(List<String> fields) throws IOException {
        List<String> lacking = fields.stream()
                .filter(field -> !seen.contains(field))
                .distinct()
                .toList();
        if (sample != null && !lacking.isEmpty()) {
            throw new IOException("has %s in no record, so correct it or declare it optional; a record is %s"
                    .formatted(String.join(", ", lacking), StringUtils.abbreviate(sample.toString(), 200)));
        }
    }

    private String field(String field, JsonNode record, List<JsonNode> around) {
        Optional<JsonNode> found = Stream.concat(Stream.of(record), around.stream())
                .map(owner -> at(owner, field))
                .filter(value -> !value.isMissingNode())
                .findFirst();
        found.ifPresent(value -> seen.add(field));
        return found.map(JsonRecords::text).orElse("");
    }

    @Override
    public String read(Download.Page page, Handler handler) throws IOException, QueryFailure {
        JsonNode root = parse(page);
        descend(root, steps(records), List.of(), handler);
        return next.isEmpty() ? "" : text(at(root, next));
    }

    static JsonNode parse(Download.Page page) throws IOException {
        try {
            return JSON.readerFor(JsonNode.class).readValue(page.open());
        } catch (JsonProcessingException e) {
            throw new IOException(
                    "does not answer with whole JSON: "
                            + e.getOriginalMessage().lines().findFirst().orElse(""),
                    e);
        }
    }

    /** With dots or slashes between; JSONPath's $ and [*] are passed over. */
    private static List<String> steps(String path) {
        return Stream.of(path.split(path.startsWith("/") ? "/" : "[.\\[\\]]", -1))
                .filter(step -> !step.matches("[$*]?"))
                .toList();
    }

    private void descend(JsonNode node, List<String> path, List<JsonNode> around, Handler handler)
            throws IOException, QueryFailure {
        if (path.isEmpty()) {
            for (JsonNode record : members(node)) {
                sample = record;
                handler.handle(field -> field(field, record, around));
            }
        } else if (node.isArray() && !path.get(0).matches("\\d+")) {
            for (JsonNode member : node) {
                descend(member, path, around, handler);
            }
        } else {
            JsonNode inner = step(node, path.get(0));
            if (inner.isMissingNode()) {
                throw new IOException("has nothing at %s; there it has %s"
                        .formatted(records, StringUtils.abbreviate(node.toString(), 200)));
            }
            descend(
                    inner,
                    path.subList(1, path.size()),
                    Stream.concat(Stream.of(node), around.stream()).toList(),
                    handler);
        }
    }

    private static Iterable<JsonNode> members(JsonNode node) {
        if (node.isArray() || node.isNull()) {
            return node;
        }
        if (node.isEmpty() || !node.valueStream().allMatch(JsonNode::isArray)) {
            return List.of(node);
        }
        return IntStream.range(
                        0, node.valueStream().mapToInt(JsonNode::size).max().orElse(0))
                .<JsonNode>mapToObj(index -> {
                    ObjectNode record = JSON.createObjectNode();
                    node.forEachEntry((name, values) -> record.set(name, values.get(index)));
                    return record;
                })
                .toList();
    }

    static JsonNode at(JsonNode node, String path) {
        return node.has(path)
                ? node.get(path)
                : steps(path).stream()
                        .reduce(
                                node,
                                (outer, step) -> outer.isNull() ? outer : step(outer, step),
                                (first, second) -> second);
    }

    private static JsonNode step(JsonNode node, String step) {
        return node.isArray() && step.matches("\\d{1,9}") ? node.path(Integer.parseInt(step)) : node.path(step);
    }

    static String text(JsonNode value) {
        return value.isContainerNode()
                ? value.toString()
                : value.isNull() ? "" : value.asText().strip();
    }
}
