package org.pelorus.server.federation;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.StringReader;
import java.io.Writer;
import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.DriverManager;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.Model;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.impl.LinkedHashModel;
import org.eclipse.rdf4j.model.util.RDFCollections;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.query.resultio.QueryResultFormat;
import org.eclipse.rdf4j.query.resultio.QueryResultIO;
import org.eclipse.rdf4j.query.resultio.helpers.QueryResultCollector;
import org.eclipse.rdf4j.rio.RDFFormat;
import org.eclipse.rdf4j.rio.Rio;
import org.eclipse.rdf4j.rio.helpers.NTriplesUtil;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.function.ThrowingConsumer;
import org.junit.jupiter.api.io.TempDir;
import org.pelorus.federation.syntax.ServiceCall;
import org.pelorus.federation.syntax.SparqlSyntax;
import org.pelorus.obda.mapping.Definitions;
import org.pelorus.obda.mapping.Document;
import org.pelorus.obda.query.Algebra;
import org.pelorus.server.Api;
import org.pelorus.server.Fuseki;
import org.pelorus.server.OwnService;
import org.pelorus.server.TestData;
import org.pelorus.trajectory.database.Sql;

/**
 * The W3C's tests of SERVICE, of result formats and of the protocol. Their local data is mapped triple by triple, each
 * file as a named graph, and Fuseki stands in for every host that they name.
 */
class W3cSuiteTest {
    private static final String MF = "http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#";
    private static final String QT = "http://www.w3.org/2001/sw/DataAccess/tests/test-query#";
    private static final String HT = "http://www.w3.org/2011/http#";
    private static final String CNT = "http://www.w3.org/2011/content#";

    private static final Model MANIFESTS = new LinkedHashModel();
    private static Path suite;
    private static StandIn hosts;
    private static Fuseki fuseki;
    private static OwnService own;

    @BeforeAll
    static void start(@TempDir Path folder) throws Exception {
        suite = TestData.file("../suites/w3c-sparql11/SOURCE.txt").normalize().getParent();
        hosts = new StandIn();
        hosts.on("/invalid.endpoint.org", exchange -> StandIn.reply(exchange, 404, ""));
        for (String part : List.of("service", "csv-tsv-res", "json-res", "protocol", "syntax-fed")) {
            MANIFESTS.addAll(triples(suite.resolve(part + "/manifest.ttl")));
        }
        Model remote = new LinkedHashModel();
        Model local = new LinkedHashModel();
        for (Statement data : MANIFESTS.filter(null, Values.iri(QT, "data"), null)) {
            Model graph = MANIFESTS.contains(data.getSubject(), Values.iri(QT, "endpoint"), null) ? remote : local;
            graph.clear(graph(data.getObject()));
            triples(file(data.getObject()))
                    .forEach(triple -> graph.add(
                            triple.getSubject(), triple.getPredicate(), triple.getObject(), graph(data.getObject())));
        }
        for (int i = 1; i <= 3; i++) {
            Resource name = Values.iri("http://kasei.us/2009/09/sparql/data/data" + i + ".rdf");
            triples(suite.resolve("protocol/data" + i + ".nt"))
                    .forEach(triple -> local.add(triple.getSubject(), triple.getPredicate(), triple.getObject(), name));
        }
        try (Writer out = Files.newBufferedWriter(folder.resolve("remote.nq"))) {
            Rio.write(remote, out, RDFFormat.NQUADS);
        }
        fuseki = Fuseki.start(folder.resolve("remote.nq"));
        try (var connection = DriverManager.getConnection(OwnService.database("w3c"))) {
            Sql.update(connection, "CREATE TABLE one (id integer PRIMARY KEY); INSERT INTO one VALUES (1)");
        }
        own = new OwnService(
                "w3c",
                1,
                Map.of(),
                Definitions.ofUsers(List.of(), List.of(mapping(local))),
                StandIn.allowing(List.of(), hosts.url("/")));
    }

    @AfterAll
    static void stop() {
        if (own != null) {
            own.close();
            fuseki.close();
            hosts.close();
        }
    }

    private static String onLoopback(Path file) throws IOException {
        return Files.readString(file)
                .replaceAll("http://(example\\d?\\.org|invalid\\.endpoint\\.org)/sparql", hosts.url("/$1"));
    }

    private static Model triples(Path file) throws IOException {
        return Rio.parse(new StringReader(onLoopback(file)), file.toUri().toString(), RDFFormat.TURTLE);
    }

    private static Path file(Value iri) {
        return Path.of(URI.create(iri.stringValue()));
    }

    private static Resource graph(Value file) {
        return Values.iri("urn:file:" + suite.relativize(file(file)));
    }

    private static Document mapping(Model quads) {
        Function<Value, String> term = value -> value.isBNode()
                ? "[ rr:template 'b%s{id}' ; rr:termType rr:BlankNode ]"
                        .formatted(value.stringValue().replaceAll("\\W", ""))
                : "[ rr:constant " + NTriplesUtil.toNTriplesString(value) + " ]";
        StringBuilder text = new StringBuilder("@prefix rr: <http://www.w3.org/ns/r2rml#> .\n");
        quads.forEach(quad -> text.append(
                "<#m%s> rr:logicalTable [ rr:tableName 'one' ] ; rr:subjectMap %s ; rr:predicateObjectMap [ rr:predicate <%s> ; rr:objectMap %s ; rr:graph <%s> ] .\n"
                        .formatted(
                                text.length(),
                                term.apply(quad.getSubject()),
                                quad.getPredicate(),
                                term.apply(quad.getObject()),
                                quad.getContext())));
        return new Document("w3c.ttl", text.toString());
    }

    private static List<Value> all(Value subject, String property) {
        return List.copyOf(
                MANIFESTS.filter((Resource) subject, Values.iri(property), null).objects());
    }

    private static Value one(Value subject, String property) {
        return all(subject, property).get(0);
    }

    private static List<Value> list(Value subject, String property) {
        return all(subject, property).stream()
                .flatMap(head -> RDFCollections.asValues(MANIFESTS, (Resource) head, new ArrayList<>()).stream())
                .toList();
    }

    private static Stream<DynamicTest> tests(String part, int expected, ThrowingConsumer<Value> test) {
        List<Value> entries = MANIFESTS.filter(null, Values.iri(MF, "entries"), null).subjects().stream()
                .flatMap(manifest -> list(manifest, MF + "entries").stream())
                .filter(entry -> entry.stringValue().matches(".*/(" + part + ")/manifest#.*"))
                .toList();
        assertThat(entries).hasSize(expected);
        Function<Value, String> name = entry -> entry.stringValue().replaceFirst(".*#", "");
        return DynamicTest.stream(entries.stream(), name, test);
    }

    @TestFactory
    Stream<DynamicTest> serviceAndResultFormats() {
        return tests("service|csv-tsv-res|json-res", 17, test -> {
            Value action = one(test, MF + "action");
            for (Value service : all(action, QT + "serviceData")) {
                hosts.relay(
                        URI.create(one(service, QT + "endpoint").stringValue()).getPath(),
                        fuseki.api().address(),
                        "?default-graph-uri=" + graph(one(service, QT + "data")));
            }
            Path result = file(one(test, MF + "result"));
            QueryResultFormat format =
                    QueryResultIO.getParserFormatForFileName(result.toString()).orElseThrow();
            String query = onLoopback(file(one(action, QT + "query")));
            HttpResponse<String> answer = own.api.get(
                    "/sparql?query=" + Api.encode(query)
                            + all(action, QT + "data").stream()
                                    .map(data -> "&default-graph-uri=" + graph(data))
                                    .collect(Collectors.joining()),
                    "Accept",
                    format.getDefaultMIMEType());
            assertThat(answer.statusCode()).as(answer.body()).isEqualTo(200);
            List<String> expected = rows(onLoopback(result), format, query);
            assertThat(rows(answer.body(), format, query)).isEqualTo(expected);
        });
    }

    /** Blank nodes lose their labels. The suite's data and its TSV spell one double differently. */
    private static List<String> rows(String text, QueryResultFormat format, String query) throws IOException {
        if (format.getDefaultMIMEType().startsWith("text/")) {
            return text.replace("1.0e6", "1.0E6")
                    .replaceAll("_:\\w+", "_:")
                    .lines()
                    .toList();
        }
        QueryResultCollector collected = new QueryResultCollector();
        QueryResultIO.createTupleParser(format)
                .setQueryResultHandler(collected)
                .parseQueryResult(new ByteArrayInputStream(text.getBytes(UTF_8)));
        if (collected.getHandledBoolean()) {
            return List.of(String.valueOf(collected.getBoolean()));
        }
        Stream<String> rows = collected.getBindingSets().stream()
                .map(row -> new TreeSet<>(collected.getBindingNames())
                        .stream()
                                .map(name -> name + "="
                                        + (row.getValue(name) != null
                                                        && row.getValue(name).isBNode()
                                                ? "_"
                                                : row.getValue(name)))
                                .toList()
                                .toString());
        return (query.contains("ORDER BY") ? rows : rows.sorted()).toList();
    }

    @TestFactory
    Stream<DynamicTest> syntax() {
        return tests(
                "syntax-fed",
                3,
                test -> assertThat(Algebra.find(
                                SparqlSyntax.parse(onLoopback(file(one(test, MF + "action"))))
                                        .getTupleExpr(),
                                ServiceCall.class))
                        .hasSize(1));
    }

    @TestFactory
    Stream<DynamicTest> protocol() {
        return tests("protocol", 34, test -> {
            for (Value request : list(one(test, MF + "action"), HT + "requests")) {
                HttpRequest.Builder sent =
                        own.api.request(one(request, HT + "absolutePath").stringValue());
                list(request, HT + "headers")
                        .forEach(header -> sent.header(
                                one(header, HT + "fieldName").stringValue(),
                                one(header, HT + "fieldValue").stringValue()));
                sent.method(
                        one(request, HT + "methodName").stringValue(),
                        all(request, HT + "body").stream()
                                .map(body -> HttpRequest.BodyPublishers.ofString(
                                        one(body, CNT + "chars").stringValue(),
                                        Charset.forName(one(body, CNT + "characterEncoding")
                                                .stringValue())))
                                .findFirst()
                                .orElse(HttpRequest.BodyPublishers.noBody()));
                HttpResponse<String> answer = Api.HTTP.send(sent.build(), HttpResponse.BodyHandlers.ofString());
                Value expected = one(request, HT + "resp");
                assertThat(all(expected, MF + "expectedStatus"))
                        .as(answer.body())
                        .anyMatch(status -> status.stringValue().endsWith(answer.statusCode() / 100 + "xx"));
                for (Value truth : all(expected, MF + "expectedBoolean")) {
                    assertThat(Api.json(answer).get("boolean").asText()).isEqualTo(truth.stringValue());
                }
                for (Value format : all(expected, MF + "expectedFormat")) {
                    assertThat(answer.headers().firstValue("Content-Type").orElseThrow())
                            .startsWith(
                                    format.stringValue().equals("RDF")
                                            ? "text/turtle"
                                            : "application/sparql-results+json");
                }
            }
        });
    }
}
