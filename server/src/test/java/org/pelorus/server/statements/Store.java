package org.pelorus.server.statements;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.pelorus.server.Api;
import org.pelorus.server.SharedService;

/** A client of one data set of the shared service, in which : is urn:x: and results leave that out. */
record Store(Api api, String root) {
    static final String PREFIX = "PREFIX : <urn:x:> ";

    /** The main one, with nothing in the service. */
    static Store emptied() throws Exception {
        return new Store(SharedService.emptied(), "");
    }

    Store apart(String name) {
        return new Store(api, "/datasets/" + name);
    }

    JsonNode add(String turtle) throws Exception {
        return Api.json(api.send("POST", root + "/data", PREFIX + turtle));
    }

    Store with(String turtle) throws Exception {
        add(turtle);
        return this;
    }

    static String resource(String name) throws IOException {
        try (InputStream in = Store.class.getResourceAsStream(name)) {
            return new String(in.readAllBytes(), UTF_8);
        }
    }

    HttpResponse<String> send(String kind, String text, String parameters) throws Exception {
        return api.post(
                root + "/sparql?" + parameters,
                text.getBytes(UTF_8),
                "Content-Type",
                "application/sparql-" + kind,
                "Accept",
                "application/json");
    }

    void update(String text) throws Exception {
        Api.json(send("update", PREFIX + text, ""));
    }

    static String refusal(HttpResponse<String> answer) throws IOException {
        return Api.problem(answer, 400).get("detail").asText();
    }

    List<String> select(String query) throws Exception {
        return select(query, "");
    }

    /** Each solution as its values with spaces between, in order unless the query sorts them. Midnight is left out of times. */
    List<String> select(String query, String parameters) throws Exception {
        JsonNode results = Api.json(send("query", PREFIX + query, parameters));
        Stream<String> rows = results.at("/results/bindings")
                .valueStream()
                .map(row -> results.at("/head/vars")
                        .valueStream()
                        .map(name -> row.path(name.asText())
                                .path("value")
                                .asText("-")
                                .replace("urn:x:", "")
                                .replace("T00:00:00Z", ""))
                        .collect(Collectors.joining(" ")));
        return (query.contains("ORDER BY") ? rows : rows.sorted()).toList();
    }

    /** PostgreSQL's plans, of a query of which nothing but the given steps is left to memory. */
    String plans(String query, String parameters, String steps) throws Exception {
        JsonNode explanation = Api.json(send("query", PREFIX + query, "explain=true&" + parameters));
        assertThat(explanation
                        .get("steps")
                        .valueStream()
                        .map(step -> step.asText().strip()))
                .allMatch(step -> step.matches("Statement 1|" + steps));
        return String.join("\n", explanation.findValuesAsText("plan"));
    }
}
