package org.pelorus.server.sparql;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.ByteArrayOutputStream;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.math.RoundingMode;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.PrecisionModel;
import org.locationtech.jts.operation.overlayng.PrecisionReducer;
import org.pelorus.federation.engine.QueryEngine;
import org.pelorus.federation.plan.Plan;
import org.pelorus.federation.plan.Pushdown;
import org.pelorus.federation.results.TableFormat;
import org.pelorus.federation.syntax.Prefixes;
import org.pelorus.obda.query.Cancellation;
import org.pelorus.obda.value.GeometryFormat;
import org.pelorus.obda.value.Shape;
import org.pelorus.obda.value.Terms;
import org.pelorus.server.Api;
import org.pelorus.server.SharedService;

/** Answers in a form in which those of two engines can be compared: numbers as numbers, geometries as sets of points. */
final class Answers {
    private static final String XSD = "http://www.w3.org/2001/XMLSchema#";

    private Answers() {}

    static JsonNode of(Pushdown pushdown, String query) throws Exception {
        return of(pushdown, query, plan -> {});
    }

    static JsonNode ofOneStatement(String query) throws Exception {
        return of(
                Pushdown.MOST,
                query,
                plan -> assertThat(plan.parts().get(0).statement())
                        .as("the SQL of %.150s, refused for %s", query, plan.refusals())
                        .isNotNull());
    }

    private static JsonNode of(Pushdown pushdown, String query, Consumer<Plan> check) throws Exception {
        QueryEngine engine = new QueryEngine(
                        SharedService.service().queries().engine().graph(),
                        pushdown,
                        SharedService.service().queries().endpoints())
                .on(SharedService.service().queries().engine().stored());
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        try (Cancellation cancellation = new Cancellation(Duration.ofMinutes(1))) {
            Plan plan = engine.prepare(query, List.of(), List.of(), cancellation);
            check.accept(plan);
            QueryEngine.answer(plan, TableFormat.JSON, out, cancellation);
        }
        return Api.JSON.readTree(out.toByteArray());
    }

    static List<String> rows(JsonNode answer) {
        if (answer.has("boolean")) {
            return List.of(answer.get("boolean").asText());
        }
        return answer.at("/results/bindings")
                .valueStream()
                .map(row -> row.propertyStream()
                        .map(cell -> cell.getKey() + "=" + value(cell.getValue()))
                        .sorted()
                        .collect(Collectors.joining(" ")))
                .toList();
    }

    /** A few rows that the first has too often, and a few that it lacks. */
    static List<String> difference(List<String> found, List<String> expected) {
        Map<String, Integer> surplus = new TreeMap<>();
        found.forEach(row -> surplus.merge(row, 1, Integer::sum));
        expected.forEach(row -> surplus.merge(row, -1, Integer::sum));
        return Stream.of(1, -1)
                .flatMap(sign -> surplus.entrySet().stream()
                        .filter(row -> Integer.signum(row.getValue()) == sign)
                        .limit(2))
                .map(row -> "%+d %s".formatted(row.getValue(), row.getKey().replace(Prefixes.BASE, "")))
                .toList();
    }

    static String value(JsonNode term) {
        String text = term.path("value").asText();
        String type = term.path("datatype").asText(XSD + "string");
        Shape shape = shape(term);
        if (shape != null) {
            return type + ":" + shape.crs() + ":" + points(shape);
        }
        return switch (type.replace(XSD, "")) {
            case "integer", "int", "long" -> "integer:" + new BigInteger(text);
            case "decimal", "double" ->
                type.replace(XSD, "") + ":"
                        + new BigDecimal(text)
                                .round(new MathContext(7))
                                .setScale(7, RoundingMode.HALF_EVEN)
                                .stripTrailingZeros()
                                .toPlainString();
            case "dateTime" -> "time:" + text.replaceFirst("\\.0+Z", "Z");
            case "duration", "dayTimeDuration" -> "duration:" + Duration.parse(text.replace("0Y0M", ""));
            default ->
                term.path("type").asText() + ":" + text + term.path("xml:lang").asText()
                        + (type.equals(XSD + "string") ? "" : "^^" + type);
        };
    }

    /** Null for any other value. */
    static Shape shape(JsonNode term) {
        GeometryFormat format =
                GeometryFormat.of(Terms.iri(term.path("datatype").asText(XSD + "string")));
        return format == null
                ? null
                : format.read(
                        term.get("value").asText(),
                        SharedService.service().queries().engine().graph().systems());
    }

    /** Jena rounds to six places. */
    private static String points(Shape shape) {
        List<String> parts = new ArrayList<>();
        for (Geometry part : Shape.parts(shape.geometry())) {
            Geometry rounded = PrecisionReducer.reducePrecision(part, new PrecisionModel(1e6));
            parts.add(new org.locationtech.jts.io.WKTWriter().write((rounded.isEmpty() ? part : rounded).norm()));
        }
        return parts.stream().sorted().toList().toString();
    }
}
