package org.pelorus.server.http;

import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.Produces;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Model;
import org.eclipse.rdf4j.model.util.Models;
import org.eclipse.rdf4j.model.vocabulary.OWL;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.model.vocabulary.RDFS;
import org.pelorus.federation.syntax.Prefixes;
import org.pelorus.obda.function.Functions;
import org.pelorus.obda.mapping.Vocabulary;
import org.pelorus.server.access.Role;
import org.pelorus.server.service.Example;
import org.pelorus.server.service.Service;

/** What an editor of queries needs. */
@Controller("/api")
@Produces(MediaType.ALL)
class WorkbenchRoutes {
    private final Service service;

    WorkbenchRoutes(Service service) {
        this.service = service;
    }

    @Get("/examples")
    @Needs(Role.ANALYST)
    CompletableFuture<HttpResponse<?>> examples(HttpRequest<?> request) {
        return Exchange.handle(request, exchange -> exchange.respondJson(Json.object("examples", Example.all())));
    }

    @Get("/vocabulary")
    @Needs(Role.ANALYST)
    CompletableFuture<HttpResponse<?>> vocabulary(HttpRequest<?> request) {
        return Exchange.handle(request, exchange -> {
            Map<String, Object> terms = new TreeMap<>();
            addTerms(service.queries().engine().graph().vocabulary(), terms);
            Stream.concat(Functions.SCALARS.keySet().stream(), Functions.AGGREGATES.keySet().stream())
                    .filter(name -> name.startsWith("http"))
                    .forEach(iri -> terms.putIfAbsent(iri, Json.object("iri", iri, "kind", "function")));
            exchange.respondJson(
                    Json.object("base", Prefixes.BASE, "prefixes", Prefixes.PREDECLARED, "terms", terms.values()));
        });
    }

    private static void addTerms(Vocabulary vocabulary, Map<String, Object> terms) {
        Model ontology = vocabulary.ontology();
        for (IRI term : vocabulary.known()) {
            boolean isClass = vocabulary.classes().contains(term) || ontology.contains(term, RDF.TYPE, OWL.CLASS);
            if (!ontology.contains(term, RDF.TYPE, OWL.ONTOLOGY)) {
                terms.put(
                        term.stringValue(),
                        Json.object(
                                "iri", term.stringValue(),
                                "kind", isClass ? "class" : "property",
                                "comment",
                                        Models.getPropertyString(ontology, term, RDFS.COMMENT)
                                                .orElse(null)));
            }
        }
    }
}
