package org.pelorus.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.micronaut.http.HttpHeaders;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Consumes;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.Post;
import io.micronaut.http.annotation.Produces;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import org.eclipse.rdf4j.model.Model;
import org.pelorus.federation.dialect.Dialect;
import org.pelorus.federation.engine.Explanation;
import org.pelorus.federation.engine.QueryEngine;
import org.pelorus.federation.plan.Plan;
import org.pelorus.federation.results.GraphFormat;
import org.pelorus.federation.results.ResultFormat;
import org.pelorus.federation.statement.Datasets;
import org.pelorus.federation.update.Update;
import org.pelorus.obda.function.Functions;
import org.pelorus.obda.mapping.Document;
import org.pelorus.obda.query.Cancellation;
import org.pelorus.obda.query.QueryFailure;
import org.pelorus.server.access.Role;
import org.pelorus.server.service.Service;
import org.pelorus.trajectory.place.Places;

/** The SPARQL endpoint, and the documents that describe it. */
@Controller
@Consumes(MediaType.ALL)
@Produces(MediaType.ALL)
class SparqlRoutes {

    private final Service service;
    private final Metrics metrics;

    private final Capacity capacity;

    SparqlRoutes(Service service, Metrics metrics, Capacity capacity) {
        this.capacity = capacity;
        this.service = service;
        this.metrics = metrics;
    }

    @Get("/sparql")
    @Needs(Role.ANALYST)
    CompletableFuture<HttpResponse<?>> get(HttpRequest<?> request) {
        return Exchange.handle(
                request, capacity.asQuery(exchange -> answerOrDescribe(Datasets.MAIN, "/sparql", exchange)));
    }

    @Post("/sparql")
    @Needs(Role.ANALYST)
    CompletableFuture<HttpResponse<?>> post(HttpRequest<?> request) {
        return Exchange.handle(request, capacity.asQuery(exchange -> answerOrUpdate(Datasets.MAIN, exchange)));
    }

    @Get("/datasets/{name}/sparql")
    @Needs(Role.ANALYST)
    CompletableFuture<HttpResponse<?>> getOfDataset(HttpRequest<?> request, String name) {
        return Exchange.handle(
                request,
                capacity.asQuery(exchange -> answerOrDescribe(name, "/datasets/" + name + "/sparql", exchange)));
    }

    @Post("/datasets/{name}/sparql")
    @Needs(Role.ANALYST)
    CompletableFuture<HttpResponse<?>> postToDataset(HttpRequest<?> request, String name) {
        return Exchange.handle(request, capacity.asQuery(exchange -> answerOrUpdate(name, exchange)));
    }

    private void answerOrDescribe(String dataset, String path, Exchange exchange)
            throws Problem, QueryFailure, IOException, SQLException {
        SparqlRequest query = SparqlRequest.ofGet(exchange);
        QueryEngine engine = engine(dataset, query == null || query.infers());
        if (query == null) {
            respondWithDocument(exchange, description(path, exchange));
        } else {
            answer(engine, query, exchange);
        }
    }

    private QueryEngine engine(String dataset, boolean infer) throws Problem, SQLException {
        Places places = DatasetRoutes.places(dataset);
        return places != null
                ? service.queries().engine(places)
                : service.queries().engine(DatasetRoutes.existing(dataset, service), infer);
    }

    private void answerOrUpdate(String dataset, Exchange exchange)
            throws Problem, QueryFailure, IOException, SQLException {
        SparqlRequest request = SparqlRequest.ofPost(exchange);
        if (!request.isUpdate()) {
            answer(engine(dataset, request.infers()), request, exchange);
            return;
        }
        Gate.require(exchange.caller(), List.of(Role.EDITOR));
        UrlParameters parameters = request.parameters();
        if (parameters.flag("explain")) {
            throw Problem.badRequest("An update cannot be explained; ask for its pattern as a query.");
        }
        Update update = new Update(
                request.text(),
                QueryEngine.dataset(parameters.all("using-graph-uri"), parameters.all("using-named-graph-uri")));
        QueryEngine engine = service.queries().engine(Datasets.MAIN, request.infers());
        try (Cancellation cancellation = new Cancellation(request.timeLimit(service.settings()))) {
            exchange.onClientLeaving(cancellation::cancel);
            exchange.respondJson(StatementRoutes.change(
                    dataset, "", change -> update.run(change, engine, cancellation), service, exchange));
        }
    }

    @Get("/ontology")
    @Needs(Role.VIEWER)
    CompletableFuture<HttpResponse<?>> ontology(HttpRequest<?> request) {
        return Exchange.handle(
                request,
                exchange -> respondWithDocument(
                        exchange,
                        service.queries().engine().graph().vocabulary().ontology()));
    }

    private void answer(QueryEngine engine, SparqlRequest request, Exchange exchange)
            throws Problem, QueryFailure, IOException {
        UrlParameters parameters = request.parameters();
        String named = parameters.one("dialect");
        Dialect dialect = named == null ? Dialect.declaredIn(request.text()) : Dialect.named(named);
        Duration limit = request.timeLimit(service.settings());
        long started = System.nanoTime();
        String outcome = "failed";
        try (Cancellation cancellation = new Cancellation(limit)) {
            exchange.onClientLeaving(cancellation::cancel);
            Plan plan = engine.prepare(
                    request.text(),
                    dialect,
                    parameters.all("default-graph-uri"),
                    parameters.all("named-graph-uri"),
                    cancellation);
            if (parameters.flag("explain")) {
                explain(QueryEngine.explain(plan, cancellation), exchange);
            } else {
                Negotiation.Choice<ResultFormat> format =
                        exchange.negotiate(QueryEngine.formatsFor(plan), ResultFormat::mediaTypes);
                List<String> stale = plan.fetchTables(cancellation);
                OutputStream body = exchange.respond(format.mediaType(), cancellation::isStopped);
                exchange.addNotes(stale);
                exchange.addNotes(plan.notes());
                QueryEngine.answer(plan, format.offer(), body, cancellation);
            }
            outcome = "answered";
        } catch (QueryFailure e) {
            outcome = e.kind().name().toLowerCase(Locale.ROOT);
            throw e;
        } finally {
            metrics.countQuery(outcome, Duration.ofNanos(System.nanoTime() - started));
        }
    }

    private static void explain(Explanation explanation, Exchange exchange) throws IOException {
        if (exchange.header(HttpHeaders.ACCEPT).contains("json")) {
            exchange.respondJson(explanation);
        } else {
            exchange.respond(MediaType.TEXT_PLAIN).write(explanation.asText().getBytes(UTF_8));
        }
    }

    private static void respondWithDocument(Exchange exchange, Model graph) throws Problem, IOException {
        Negotiation.Choice<GraphFormat> format =
                exchange.negotiate(List.of(GraphFormat.values()), GraphFormat::mediaTypes);
        format.offer().write(graph, exchange.respond(format.mediaType()));
    }

    private static Model description(String path, Exchange exchange) throws IOException {

        try (InputStream template = requireNonNull(SparqlRoutes.class.getResourceAsStream("service-description.ttl"))) {

            return new Document(
                            "The service description",
                            new String(template.readAllBytes(), UTF_8)
                                    .replace("FUNCTIONS", iris(Functions.SCALARS.keySet()))
                                    .replace("AGGREGATES", iris(Functions.AGGREGATES.keySet()))
                                    .replace("ENDPOINT", exchange.origin() + path))
                    .triples();
        }
    }

    private static String iris(Set<String> names) {
        return names.stream().filter(name -> name.startsWith("http")).collect(Collectors.joining(">, <", "<", ">"));
    }
}
