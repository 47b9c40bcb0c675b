package org.pelorus.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.Produces;
import java.io.IOException;
import java.io.OutputStream;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.rio.RDFFormat;
import org.pelorus.federation.engine.GraphExport;
import org.pelorus.federation.results.TableFormat;
import org.pelorus.federation.results.TableWriter;
import org.pelorus.federation.table.VirtualTables;
import org.pelorus.ingest.report.Mmsi;
import org.pelorus.obda.query.Cancellation;
import org.pelorus.obda.query.QueryFailure;
import org.pelorus.obda.value.Period;
import org.pelorus.server.access.Role;
import org.pelorus.server.service.Service;
import org.pelorus.trajectory.earth.Span;
import org.pelorus.trajectory.picture.Tracks;

/** The graph as RDF, and tracks as CSV or GeoJSON. An export has no time limit, and ends when its client leaves. */
@Controller("/api/export")
@Produces(MediaType.ALL)
class ExportRoutes {
    private static final Map<String, RDFFormat> GRAPH_FORMATS = Map.of(
            "turtle",
            RDFFormat.TURTLE,
            "ntriples",
            RDFFormat.NTRIPLES,
            "trig",
            RDFFormat.TRIG,
            "nquads",
            RDFFormat.NQUADS);

    private final Service service;
    private final Tracks tracks;

    private final Capacity capacity;

    ExportRoutes(Service service, Capacity capacity) {
        this.capacity = capacity;
        this.service = service;
        this.tracks = new Tracks(service.database().readers());
    }

    @Get
    @Needs(Role.ANALYST)
    CompletableFuture<HttpResponse<?>> export(HttpRequest<?> request) {
        return Exchange.handle(request, capacity.asQuery(exchange -> {
            UrlParameters parameters = exchange.parameters();
            String format = requireNonNullElse(parameters.one("format"), "turtle");
            Span span = parameters.span();
            List<String> given = parameters.list("mmsi");
            List<Integer> vessels =
                    Problem.whereWrong(() -> given.stream().map(Mmsi::parse).toList());
            RDFFormat syntax = GRAPH_FORMATS.get(format);
            if (syntax != null && vessels.isEmpty()) {
                writeGraph(syntax, span, exchange);
            } else if (format.equals("csv")) {
                writePositions(tracks.vessels(vessels), span, exchange.respond("text/csv"));
            } else if (format.equals("geojson")) {
                writeTrajectories(tracks.vessels(vessels), span, exchange.respond(Exchange.GEOJSON));
            } else {
                throw Problem.badRequest(
                        syntax != null
                                ? "Only tracks can be chosen by MMSI: the format must be csv or geojson."
                                : "The format is one of turtle, ntriples, trig, nquads, csv and geojson, not \""
                                        + format + "\".");
            }
        }));
    }

    private void writeGraph(RDFFormat syntax, Span span, Exchange exchange) throws QueryFailure, IOException {
        try (Cancellation cancellation = new Cancellation(Duration.ofDays(365))) {
            exchange.onClientLeaving(cancellation::cancel);
            VirtualTables tables = service.queries().tables();
            List<String> stale = tables.fetch(tables.names(), cancellation);
            OutputStream body = exchange.respond(syntax.getDefaultMIMEType());
            exchange.addNotes(stale);
            new GraphExport(
                            service.queries().engine().graph(),
                            span.equals(Span.ALWAYS) ? null : Period.closed(span.start(), span.end()),
                            cancellation)
                    .write(syntax, body);
        }
    }

    private void writePositions(List<Integer> vessels, Span span, OutputStream out) throws IOException, SQLException {
        TableWriter table = TableFormat.CSV.open(Tracks.POSITION_COLUMNS, out);
        for (int mmsi : vessels) {
            tracks.forEachPosition(
                    mmsi,
                    span,
                    cells -> table.accept(cells.stream()
                            .map(cell -> cell == null ? null : Values.literal(cell))
                            .toArray(Value[]::new)));
        }
        table.finish();
    }

    private void writeTrajectories(List<Integer> vessels, Span span, OutputStream out)
            throws IOException, SQLException {
        AtomicBoolean begun = new AtomicBoolean();
        out.write("{\"type\":\"FeatureCollection\",\"features\":[".getBytes(UTF_8));
        for (int mmsi : vessels) {
            tracks.forEachTrajectory(
                    mmsi,
                    span,
                    feature -> out.write(((begun.getAndSet(true) ? ",\n" : "\n") + feature).getBytes(UTF_8)));
        }
        out.write("\n]}\n".getBytes(UTF_8));
    }
}
