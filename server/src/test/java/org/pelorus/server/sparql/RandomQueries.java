package org.pelorus.server.sparql;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** Makes queries that walk the vocabulary from a vessel, with every operator of the algebra in any nesting. */
final class RandomQueries {
    private static final Map<String, List<String>> EDGES = Map.of(
            "vessel",
                    List.of(
                            "pel:hasName text",
                            "pel:hasLength number",
                            "pel:hasShipType number",
                            "pel:hasTrajectory lasting",
                            "pel:hasZoneVisit visit",
                            "pel:hasCurrentLocation position",
                            "pel:inZone place",
                            "pel:inPort place",
                            "^pel:ofVessel lasting",
                            "pel:hasTrajectory/pel:hasSegment lasting",
                            "(pel:hasTrajectory|pel:hasStop)+ lasting",
                            "(pel:hasZoneVisit/pel:atZone/^pel:atZone/pel:ofVessel)* vessel"),
            "lasting",
                    List.of(
                            "pel:ofVessel vessel",
                            "pel:hasStartTime time",
                            "pel:hasDuration number",
                            "pel:atPort place",
                            "geo:hasGeometry/geo:asWKT shape",
                            "pel:hasSegment? lasting"),
            "visit", List.of("pel:atZone place", "pel:ofVessel vessel", "pel:hasEndTime time"),
            "position", List.of("pel:hasSpeed number", "pel:hasDateTime time", "geo:hasGeometry/geo:asWKT shape"),
            "place", List.of("pel:hasName text", "geo:hasGeometry/geo:asWKT shape", "^pel:atZone visit"));

    private static final Map<String, List<String>> TESTS = Map.of(
            "text", List.of("%s < 'C'", "CONTAINS(%s, 'A')", "%s != %s", "STRLANG(%s, 'en') = 'ANNA B'@en"),
            "number", List.of("%s > 50", "%s <= %s", "100 / (%s + 1) > 2", "%s IN (28, 80, 0)"),
            "time",
                    List.of(
                            "%s > '2024-03-01T12:30:00Z'^^xsd:dateTime",
                            "%s = %s", "%s + 'PT20M'^^xsd:dayTimeDuration < %s"),
            "shape",
                    List.of(
                            "geof:sfIntersects(%s, BOX)",
                            "geof:sfIntersects(%s, %s)", "geof:sfDisjoint(LINE, geof:envelope(%s))"),
            "vessel", List.of("%s != %s", "%s = <vessel/211000002>"));

    private record Variable(String name, String kind) {}

    private final Random random;
    private int made;

    RandomQueries(long seed) {
        random = new Random(seed);
    }

    String next() {
        List<Variable> scope = new ArrayList<>(List.of(new Variable("?v", "vessel")));
        String body = "?v a pel:Vessel . " + group(scope, 2);
        String some = pick(scope).name;
        return switch (random.nextInt(5)) {
            case 0 -> "SELECT DISTINCT %s { %s }".formatted(some, body);
            case 1 -> "SELECT ?v (COUNT(%s) AS ?n) (COUNT(*) AS ?all) { %s } GROUP BY ?v".formatted(some, body);
            default -> "SELECT * { " + body + " }";
        };
    }

    private String group(List<Variable> scope, int depth) {
        StringBuilder text = new StringBuilder(triple(scope));
        for (int i = random.nextInt(depth + 2); i > 0; i--) {
            text.append(' ').append(depth == 0 ? filter(scope) : element(scope, depth - 1));
        }
        return text.toString();
    }

    private String element(List<Variable> scope, int depth) {
        return switch (random.nextInt(10)) {
            case 0, 1 -> triple(scope);
            case 2 -> filter(scope);
            case 3, 4 -> "OPTIONAL { " + nested(scope, depth, true) + " }";
            case 5 -> "MINUS { " + nested(scope, depth, false) + " }";
            case 6 -> "FILTER " + pick(List.of("", "NOT ")) + "EXISTS { " + nested(scope, 0, false) + " }";
            case 7 -> "{ " + nested(scope, depth, true) + " } UNION { " + nested(scope, depth, true) + " }";
            case 8 -> "BIND(IF(%s, 60, 30) AS %s)".formatted(test(scope), fresh("number", scope));
            default ->
                "{ SELECT ?v (MAX(?s) AS %s) { ?v pel:hasLocation/pel:hasSpeed ?s } GROUP BY ?v }"
                        .formatted(fresh("number", scope));
        };
    }

    private String nested(List<Variable> scope, int depth, boolean adds) {
        return group(adds ? scope : new ArrayList<>(scope), depth);
    }

    private String triple(List<Variable> scope) {
        Variable subject = pick(scope.stream()
                .filter(variable -> EDGES.containsKey(variable.kind))
                .toList());
        String[] edge = pick(EDGES.get(subject.kind)).split(" ", -1);
        // A path of no steps from an unbound variable would be every term of the graph.
        String anchor = edge[0].matches(".*[*?]") ? subject.name + " a geo:Feature . " : "";
        return anchor + subject.name + " " + edge[0] + " " + fresh(edge[1], scope) + " .";
    }

    private String filter(List<Variable> scope) {
        return "FILTER("
                + switch (random.nextInt(5)) {
                    case 0 -> "!(" + test(scope) + ")";
                    case 1 -> test(scope) + " || " + test(scope);
                    case 2 -> pick(List.of("", "!")) + "BOUND(" + pick(scope).name + ")";
                    default -> test(scope);
                }
                + ")";
    }

    private String test(List<Variable> scope) {
        Variable first = pick(scope.stream()
                .filter(variable -> TESTS.containsKey(variable.kind))
                .toList());
        return pick(TESTS.get(first.kind))
                .formatted(
                        first.name,
                        pick(scope.stream()
                                        .filter(other -> other.kind.equals(first.kind))
                                        .toList())
                                .name);
    }

    private String fresh(String kind, List<Variable> scope) {
        scope.add(new Variable("?" + kind + ++made, kind));
        return scope.get(scope.size() - 1).name;
    }

    private <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
