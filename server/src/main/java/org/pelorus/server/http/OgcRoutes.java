package org.pelorus.server.http;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.Produces;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.pelorus.server.access.Role;
import org.pelorus.server.ogc.FeatureTable;
import org.pelorus.server.ogc.FeatureTables;
import org.pelorus.server.ogc.Movement;
import org.pelorus.server.ogc.Selection;
import org.pelorus.server.service.Service;

/** OGC API Features, part 1. */
@Controller("/ogc")
@Produces(MediaType.ALL)
class OgcRoutes {
    private static final String JSON = MediaType.APPLICATION_JSON;
    private static final String SCHEMA = "application/schema+json";
    private static final String CRS84 = "http://www.opengis.net/def/crs/OGC/1.3/CRS84";
    private static final String CONFORMANCE = "http://www.opengis.net/spec/ogcapi-features-1/1.0/conf/";

    private final Service service;

    private final Capacity capacity;

    OgcRoutes(Service service, Capacity capacity) {
        this.capacity = capacity;
        this.service = service;
    }

    @Get
    @Needs(Role.VIEWER)
    CompletableFuture<HttpResponse<?>> landing(HttpRequest<?> request) {
        return Exchange.handle(request, exchange -> {
            OgcRequest ogc = new OgcRequest(exchange);
            exchange.respondJson(Json.object(
                    "title",
                    "Pelorus",
                    "description",
                    "Vessels, tracks, zones and alerts.",
                    "links",
                    List.of(
                            ogc.self(JSON),
                            ogc.link(
                                    "service-desc",
                                    "/openapi.json",
                                    DashboardRoutes.OPENAPI,
                                    "The definition of the API"),
                            ogc.link("service-doc", "/docs", MediaType.TEXT_HTML, "The documentation of the API"),
                            ogc.link("conformance", "/ogc/conformance", JSON, "Conformance classes"),
                            ogc.link("data", "/ogc/collections", JSON, "Collections"))));
        });
    }

    /** It claims no class of Moving Features, since each of those has routes that write. */
    @Get("/conformance")
    @Needs(Role.VIEWER)
    CompletableFuture<HttpResponse<?>> conformance(HttpRequest<?> request) {
        return Exchange.handle(
                request,
                exchange -> exchange.respondJson(Json.object(
                        "conformsTo", List.of(CONFORMANCE + "core", CONFORMANCE + "oas30", CONFORMANCE + "geojson"),
                        "links", List.of(new OgcRequest(exchange).self(JSON)))));
    }

    @Get("/collections")
    @Needs(Role.VIEWER)
    CompletableFuture<HttpResponse<?>> collections(HttpRequest<?> request) {
        return Exchange.handle(request, capacity.asQuery(exchange -> {
            OgcRequest ogc = new OgcRequest(exchange);
            LongRead.run(service, exchange, connection -> {
                List<Object> all = new ArrayList<>();
                for (FeatureTable table : FeatureTables.ALL) {
                    all.add(describe(table, ogc, connection));
                }
                exchange.respondJson(Json.object("links", List.of(ogc.self(JSON)), "collections", all));
            });
        }));
    }

    @Get("/collections/{collectionId}")
    @Needs(Role.VIEWER)
    CompletableFuture<HttpResponse<?>> collection(HttpRequest<?> request, String collectionId) {
        return Exchange.handle(
                request,
                capacity.asQuery(exchange -> LongRead.run(
                        service,
                        exchange,
                        connection -> exchange.respondJson(
                                describe(OgcRequest.collection(collectionId), new OgcRequest(exchange), connection)))));
    }

    @Get("/collections/{collectionId}/schema")
    @Needs(Role.VIEWER)
    CompletableFuture<HttpResponse<?>> schema(HttpRequest<?> request, String collectionId) {
        return Exchange.handle(request, exchange -> {
            FeatureTable table = OgcRequest.collection(collectionId);
            Map<String, Object> fields = new LinkedHashMap<>();
            table.fields().forEach(field -> fields.put(field.name(), field.schema()));
            exchange.respondWhole(
                    SCHEMA,
                    Json.bytes(Json.object(
                            "$schema",
                            "http://json-schema.org/draft-07/schema#",
                            "title",
                            table.title(),
                            "type",
                            "object",
                            "description",
                            "A feature. A property that is not known is null.",
                            "properties",
                            Map.of("properties", Json.object("type", "object", "properties", fields)))));
        });
    }

    @Get("/collections/{collectionId}/items")
    @Needs(Role.VIEWER)
    CompletableFuture<HttpResponse<?>> items(HttpRequest<?> request, String collectionId) {
        return Exchange.handle(request, capacity.asQuery(exchange -> {
            FeatureTable table = OgcRequest.collection(collectionId);
            OgcRequest ogc = new OgcRequest(exchange, "bbox", "datetime", "limit", "after", "subTrajectory");
            Selection selection = ogc.selection();
            boolean cuts = ogc.cuts("subTrajectory");
            if (cuts && !table.equals(FeatureTables.TRACKS)) {
                throw Problem.badRequest("Only tracks have a subTrajectory.");
            }
            String after = ogc.parameters().one("after");
            if (after != null && !table.key().form().matcher(after).matches()) {
                throw Problem.badRequest("The parameter after takes the id of a feature, not \"" + after + "\".");
            }
            LongRead.run(service, exchange, connection -> {
                Long matched = after == null ? table.count(selection, connection) : null;
                FeatureStream features = new FeatureStream(exchange);
                AtomicInteger returned = new AtomicInteger();
                String next = table.page(selection, after, ogc.limit(), connection, (id, feature) -> {
                    features.add(
                            cuts
                                    ? MovingFeatureRoutes.cut(feature, Movement.of(id, connection), selection.span())
                                    : feature);
                    returned.incrementAndGet();
                });
                features.finish(Json.object(
                        "numberMatched",
                        matched,
                        "numberReturned",
                        returned.get(),
                        "timeStamp",
                        Instant.now().truncatedTo(ChronoUnit.SECONDS),
                        "links",
                        next == null
                                ? List.of(ogc.self(Exchange.GEOJSON))
                                : List.of(ogc.self(Exchange.GEOJSON), ogc.next(next, Exchange.GEOJSON))));
            });
        }));
    }

    @Get("/collections/{collectionId}/items/{featureId}")
    @Needs(Role.VIEWER)
    CompletableFuture<HttpResponse<?>> item(HttpRequest<?> request, String collectionId, String featureId) {
        return Exchange.handle(request, capacity.asQuery(exchange -> {
            FeatureTable table = OgcRequest.collection(collectionId);
            OgcRequest ogc = new OgcRequest(exchange);
            LongRead.run(service, exchange, connection -> {
                ObjectNode feature = Json.parseObject(OgcRequest.feature(table, featureId, connection));
                if (table.equals(FeatureTables.TRACKS)) {
                    feature.putArray("time")
                            .add(feature.at("/properties/start"))
                            .add(feature.at("/properties/end"));
                }
                exchange.respondGeoJson(
                        200,
                        feature.putPOJO(
                                "links",
                                List.of(
                                        ogc.self(Exchange.GEOJSON),
                                        ogc.link(
                                                "collection",
                                                "/ogc/collections/" + table.name(),
                                                JSON,
                                                table.title()))));
            });
        }));
    }

    private static Map<String, Object> describe(FeatureTable table, OgcRequest ogc, Connection connection)
            throws SQLException {
        String path = "/ogc/collections/" + table.name();
        return Json.object(
                "id",
                table.name(),
                "title",
                table.title(),
                "description",
                table.description(),
                "itemType",
                table.equals(FeatureTables.TRACKS) ? "movingfeature" : "feature",
                "crs",
                List.of(CRS84),
                "extent",
                table.extent(connection)
                        .map(extent -> Json.object(
                                "spatial",
                                        Json.object("bbox", List.of(extent.box().edges()), "crs", CRS84),
                                "temporal",
                                        Json.object(
                                                "interval", List.of(Arrays.asList(extent.since(), extent.until())))))
                        .orElse(null),
                "links",
                List.of(
                        ogc.link("self", path, JSON, table.title()),
                        ogc.link("items", path + "/items", Exchange.GEOJSON, "Its features"),
                        ogc.link("describedby", path + "/schema", SCHEMA, "Their properties"),
                        // The only spelling that GDAL 3.6 knows.
                        ogc.link("describedBy", path + "/schema", SCHEMA, "Their properties")));
    }
}
