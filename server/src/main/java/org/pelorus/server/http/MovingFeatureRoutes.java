package org.pelorus.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.HttpStatus;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.Produces;
import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.pelorus.ingest.text.Instants;
import org.pelorus.obda.query.QueryFailure;
import org.pelorus.server.access.Role;
import org.pelorus.server.ogc.Curve;
import org.pelorus.server.ogc.FeatureTables;
import org.pelorus.server.ogc.Movement;
import org.pelorus.server.service.Service;
import org.pelorus.trajectory.earth.LonLat;
import org.pelorus.trajectory.earth.Span;

/** The read routes of OGC API Moving Features. A track has one temporal geometry. */
@Controller("/ogc/collections/tracks/items/{featureId}")
@Produces(MediaType.ALL)
class MovingFeatureRoutes {
    private static final String GEOMETRY_ID = "path";
    private static final String SUB_VALUE = "subTemporalValue";

    private interface Answer {
        Object of(Movement movement, Connection connection) throws Problem, SQLException;
    }

    private final Service service;

    private final Capacity capacity;

    MovingFeatureRoutes(Service service, Capacity capacity) {
        this.capacity = capacity;
        this.service = service;
    }

    @Get("/tgsequence")
    @Needs(Role.VIEWER)
    CompletableFuture<HttpResponse<?>> geometries(HttpRequest<?> request, String featureId) {
        return Exchange.handle(request, capacity.asQuery(exchange -> {
            OgcRequest ogc = new OgcRequest(exchange, "bbox", "datetime", "limit", "leaf", "subTrajectory");
            answer(exchange, featureId, (movement, connection) -> {
                Curve<LonLat> path = narrowed(movement.path(), ogc, "subTrajectory");
                boolean selected = !path.millis().isEmpty()
                        && FeatureTables.TRACKS
                                .find(featureId, ogc.selection(), connection)
                                .isPresent();
                List<Object> sequence = selected ? List.of(movingPoint(path, interpolation(path, ogc))) : List.of();
                return listing(Json.object("type", "TemporalGeometrySequence"), "geometrySequence", sequence, ogc);
            });
        }));
    }

    @Get("/tgsequence/{tGeometryId}/{measure}")
    @Needs(Role.VIEWER)
    CompletableFuture<HttpResponse<?>> derived(
            HttpRequest<?> request, String featureId, String tGeometryId, String measure) {
        return Exchange.handle(request, capacity.asQuery(exchange -> {
            OgcRequest ogc = new OgcRequest(exchange, "datetime", "leaf", SUB_VALUE);
            if (!tGeometryId.equals(GEOMETRY_ID)) {
                throw new Problem(
                        HttpStatus.NOT_FOUND, "The only temporal geometry of a track is " + GEOMETRY_ID + ".");
            }
            answer(
                    exchange,
                    featureId,
                    (movement, connection) -> property(named(measure, movement.derived()), true, ogc));
        }));
    }

    @Get("/tproperties")
    @Needs(Role.VIEWER)
    CompletableFuture<HttpResponse<?>> properties(HttpRequest<?> request, String featureId) {
        return Exchange.handle(request, capacity.asQuery(exchange -> {
            OgcRequest ogc = new OgcRequest(exchange, "datetime", "limit", "after", SUB_VALUE);
            answer(exchange, featureId, (movement, connection) -> {
                List<Object> found = new ArrayList<>();
                for (Movement.Measure measure : movement.reported()) {
                    if (measure.curve().reachesInto(ogc.selection().span())) {
                        found.add(property(measure, ogc.cuts(SUB_VALUE), ogc));
                    }
                }
                return listing(Json.object(), "temporalProperties", found, ogc);
            });
        }));
    }

    @Get("/tproperties/{tPropertyName}")
    @Needs(Role.VIEWER)
    CompletableFuture<HttpResponse<?>> property(HttpRequest<?> request, String featureId, String tPropertyName) {
        return Exchange.handle(request, capacity.asQuery(exchange -> {
            OgcRequest ogc = new OgcRequest(exchange, "datetime", "leaf", SUB_VALUE);
            answer(
                    exchange,
                    featureId,
                    (movement, connection) -> property(named(tPropertyName, movement.reported()), true, ogc));
        }));
    }

    /** A track's feature with only its part within a span. */
    static String cut(String feature, Movement movement, Span span) {
        Curve<LonLat> path = movement.path().during(span);
        ObjectNode json = Json.parseObject(feature);
        List<String> times = path.datetimes();
        if (!times.isEmpty()) {
            json.putArray("time").add(times.get(0)).add(times.get(times.size() - 1));
        }
        return new String(
                        Json.bytes(json.putPOJO("temporalGeometry", movingPoint(path, path.interpolationName()))),
                        UTF_8)
                .strip();
    }

    private void answer(Exchange exchange, String track, Answer answer)
            throws SQLException, IOException, Problem, QueryFailure {
        LongRead.run(service, exchange, connection -> {
            OgcRequest.feature(FeatureTables.TRACKS, track, connection);
            exchange.respondJson(answer.of(Movement.of(track, connection), connection));
        });
    }

    private static Object listing(Map<String, Object> head, String member, List<Object> all, OgcRequest ogc)
            throws Problem {
        long skipped = ogc.parameters().wholeNumber("after", 0, 0, Integer.MAX_VALUE);
        List<Object> page = all.stream().skip(skipped).limit(ogc.limit()).toList();
        List<Object> links = new ArrayList<>(List.of(ogc.self(MediaType.APPLICATION_JSON)));
        if (skipped + page.size() < all.size()) {
            links.add(ogc.next(String.valueOf(skipped + page.size()), MediaType.APPLICATION_JSON));
        }
        head.putAll(
                Json.object(member, page, "numberMatched", all.size(), "numberReturned", page.size(), "links", links));
        return head;
    }

    private static Object movingPoint(Curve<LonLat> path, String interpolation) {
        return Json.object(
                "id",
                GEOMETRY_ID,
                "type",
                "MovingPoint",
                "datetimes",
                path.datetimes(),
                "coordinates",
                path.values().stream()
                        .map(place -> List.of(place.lon(), place.lat()))
                        .toList(),
                "interpolation",
                interpolation);
    }

    private static Movement.Measure named(String name, List<Movement.Measure> measures) throws Problem {
        return measures.stream()
                .filter(measure -> measure.name().equals(name))
                .findFirst()
                .orElseThrow(() -> new Problem(
                        HttpStatus.NOT_FOUND,
                        "This track has no %s here; it has %s."
                                .formatted(
                                        name,
                                        measures.stream()
                                                .map(Movement.Measure::name)
                                                .toList())));
    }

    private static Object property(Movement.Measure measure, boolean withValues, OgcRequest ogc)
            throws Problem, SQLException {
        Map<String, Object> property = Json.object(
                "name", measure.name(), "type", "TReal", "form", measure.unit(), "description", measure.description());
        if (withValues) {
            Curve<Double> curve = narrowed(measure.curve(), ogc, SUB_VALUE);
            property.put(
                    "valueSequence",
                    curve.millis().isEmpty()
                            ? List.of()
                            : List.of(Json.object(
                                    "datetimes",
                                    curve.datetimes(),
                                    "values",
                                    curve.values(),
                                    "interpolation",
                                    interpolation(curve, ogc))));
        }
        return property;
    }

    private static String interpolation(Curve<?> curve, OgcRequest ogc) throws Problem {
        return ogc.parameters().one("leaf") == null ? curve.interpolationName() : "Discrete";
    }

    private static <T> Curve<T> narrowed(Curve<T> curve, OgcRequest ogc, String flag) throws Problem, SQLException {
        Span span = ogc.selection().span();
        if (ogc.cuts(flag)) {
            return curve.during(span);
        }
        List<Long> leaves = Problem.whereWrong(() -> ogc.parameters().list("leaf").stream()
                .map(time -> Instants.parse(time).toEpochMilli())
                .toList());
        if (!leaves.equals(leaves.stream().distinct().sorted().toList())) {
            throw Problem.badRequest("The times of leaf must rise.");
        }
        if (!curve.reachesInto(span)) {
            return curve.at(List.of());
        }
        return leaves.isEmpty() ? curve : curve.at(leaves);
    }
}
