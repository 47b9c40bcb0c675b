package org.pelorus.server.http;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.google.common.collect.Iterables;
import io.micronaut.http.HttpHeaders;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.HttpStatus;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Consumes;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Delete;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.Post;
import io.micronaut.http.annotation.Produces;
import io.micronaut.http.annotation.Put;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.rio.RDFFormat;
import org.eclipse.rdf4j.rio.RDFHandler;
import org.eclipse.rdf4j.rio.helpers.BasicWriterSettings;
import org.eclipse.rdf4j.rio.turtle.TurtleWriterSettings;
import org.jspecify.annotations.Nullable;
import org.pelorus.federation.engine.QueryEngine;
import org.pelorus.federation.results.GraphFormat;
import org.pelorus.federation.statement.DatasetChange;
import org.pelorus.federation.statement.Datasets;
import org.pelorus.federation.statement.Graphs;
import org.pelorus.federation.statement.StatementExport;
import org.pelorus.obda.graph.Transaction;
import org.pelorus.obda.query.Cancellation;
import org.pelorus.obda.query.QueryFailure;
import org.pelorus.server.access.Role;
import org.pelorus.server.service.Service;

/** The SPARQL 1.1 Graph Store Protocol, on statements. Without the parameter graph or default, a request is about all graphs. */
@Controller
@Consumes(MediaType.ALL)
@Produces(MediaType.ALL)
class StatementRoutes {
    private static final String OF_MAIN = "/data";
    private static final String OF_DATASET = "/datasets/{name}/data";
    private static final List<RDFFormat> WITH_GRAPHS = List.of(RDFFormat.TRIG, RDFFormat.NQUADS);

    /** The graph is null for the default one, and for all. */
    private record Target(
            String dataset, Graphs graphs, @Nullable IRI graph) {
        static Target of(Exchange exchange) throws Problem, QueryFailure {
            String dataset = exchange.rawPath().startsWith("/datasets/")
                    ? exchange.rawPath().split("/", -1)[2]
                    : Datasets.MAIN;
            UrlParameters parameters = exchange.parameters();
            String name = parameters.one("graph");
            boolean isDefault = parameters.names().contains("default");
            if ((name != null && isDefault)
                    || !Set.of("graph", "default", "name").containsAll(parameters.names())) {
                throw Problem.badRequest("Give the parameter graph, or default, or neither for all graphs.");
            }
            IRI graph = name == null
                    ? null
                    : Iterables.getOnlyElement(requireNonNull(QueryEngine.dataset(List.of(name), List.of()))
                            .getDefaultGraphs());
            return new Target(dataset, graph == null && !isDefault ? Graphs.ALL : Graphs.only(graph), graph);
        }
    }

    private final Service service;
    private final Capacity capacity;

    StatementRoutes(Service service, Capacity capacity) {
        this.service = service;
        this.capacity = capacity;
    }

    /** Makes a 400 of bad input, with the given words before its cause. */
    static DatasetChange.Summary change(
            String dataset, String context, Datasets.Steps steps, Service service, Exchange exchange)
            throws Problem, SQLException, IOException, QueryFailure {
        if (DatasetRoutes.places(dataset) != null) {
            throw Problem.badRequest("The data set %1$s is read-only; import %1$s fills it.".formatted(dataset));
        }
        try {
            DatasetChange.Summary summary =
                    service.queries().statements().change(dataset, exchange.acting(service), steps);
            service.database().awaitReplica();
            return summary;
        } catch (IllegalArgumentException e) {
            throw Problem.badRequest(
                    context + String.valueOf(e.getMessage()).replaceFirst("\\.?$", ".") + " Nothing was changed.");
        }
    }

    @Get(uris = {OF_MAIN, OF_DATASET})
    @Needs(Role.ANALYST)
    CompletableFuture<HttpResponse<?>> read(HttpRequest<?> request) {
        return Exchange.handle(request, capacity.asQuery(exchange -> {
            Target target = existing(Target.of(exchange));
            try (Cancellation cancellation = new Cancellation(Duration.ofDays(365));
                    Transaction transaction = service.queries().engine().graph().open(false, cancellation)) {
                exchange.onClientLeaving(cancellation::cancel);
                boolean whole = target.graphs.equals(Graphs.ALL);
                RDFHandler writer = begin(whole, exchange);
                StatementExport.write(target.dataset, target.graphs, whole, writer, transaction);
                writer.endRDF();
            }
        }));
    }

    private static RDFHandler begin(boolean withGraphs, Exchange exchange) throws Problem, IOException {
        if (withGraphs) {
            Negotiation.Choice<RDFFormat> format = exchange.negotiate(WITH_GRAPHS, RDFFormat::getMIMETypes);
            return GraphFormat.begin(GraphFormat.writer(format.offer(), exchange.respond(format.mediaType()))
                    .set(TurtleWriterSettings.ABBREVIATE_NUMBERS, false)
                    .set(BasicWriterSettings.PRETTY_PRINT, false));
        }
        Negotiation.Choice<GraphFormat> format =
                exchange.negotiate(List.of(GraphFormat.values()), GraphFormat::mediaTypes);
        return format.offer().open(exchange.respond(format.mediaType()));
    }

    private boolean isMissing(Target target) throws SQLException {
        return target.graph != null && service.queries().statements().size(target.dataset, target.graphs, 1) == 0;
    }

    private Target existing(Target target) throws Problem, SQLException {
        DatasetRoutes.existing(target.dataset, service);
        if (isMissing(target)) {
            throw new Problem(HttpStatus.NOT_FOUND, "There is no graph <" + target.graph + ">.");
        }
        return target;
    }

    @Post(uris = {OF_MAIN, OF_DATASET})
    @Needs(Role.EDITOR)
    CompletableFuture<HttpResponse<?>> add(HttpRequest<?> request) {
        return Exchange.handle(request, exchange -> store(Target.of(exchange), false, exchange));
    }

    @Put(uris = {OF_MAIN, OF_DATASET})
    @Needs(Role.EDITOR)
    CompletableFuture<HttpResponse<?>> replace(HttpRequest<?> request) {
        return Exchange.handle(request, exchange -> store(Target.of(exchange), true, exchange));
    }

    /** The body is saved first, so that a slow sender keeps no other change waiting. */
    private void store(Target target, boolean replacing, Exchange exchange)
            throws Problem, IOException, SQLException, QueryFailure {
        if (exchange.header(HttpHeaders.CONTENT_TYPE).startsWith("multipart/")) {
            throw new Problem(HttpStatus.UNSUPPORTED_MEDIA_TYPE, "Send the file itself as the body, not a form.");
        }
        String label = requireNonNullElse(exchange.parameters().one("name"), "The body");
        Path file = Files.createTempFile("pelorus", ".rdf");
        try (InputStream body = exchange.requestBody(
                        service.settings().largestUploadBytes(), "The file is larger than max-upload allows.");
                OutputStream saved = Files.newOutputStream(file)) {
            body.transferTo(saved);
            boolean isNew = isMissing(target);
            exchange.respondJson(change(
                    target.dataset,
                    label + " cannot be taken: ",
                    change -> {
                        // A failed export leaves an empty file, which must not replace all that there is.
                        if (change.read(file, target.graph) == 0) {
                            throw new IllegalArgumentException("it holds no statements");
                        }
                        if (replacing) {
                            change.clear(target.graphs);
                        }
                        change.apply();
                    },
                    service,
                    exchange));
            if (isNew) {
                exchange.markCreated(
                        exchange.rawPath() + "?" + exchange.parameters().encoded());
            }
        } finally {
            Files.delete(file);
        }
    }

    @Delete(uris = {OF_MAIN, OF_DATASET})
    @Needs(Role.EDITOR)
    CompletableFuture<HttpResponse<?>> remove(HttpRequest<?> request) {
        return Exchange.handle(request, exchange -> {
            Target target = existing(Target.of(exchange));
            change(
                    target.dataset,
                    "",
                    target.graphs.equals(Graphs.ALL)
                            ? DatasetChange::drop
                            : change -> {
                                change.clear(target.graphs);
                                change.apply();
                            },
                    service,
                    exchange);
            exchange.respondEmpty();
        });
    }
}
