package org.pelorus.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;

/** What the endpoint says of how it would answer. */
public final class Plans {
    private Plans() {}

    public static JsonNode explain(Api api, String query) throws Exception {
        return Api.json(api.post(
                "/sparql?explain=true",
                query.getBytes(UTF_8),
                "Content-Type",
                "application/sparql-query",
                "Accept",
                "application/json"));
    }

    /** PostgreSQL's plan, of a query that must be one statement and nothing else. */
    public static String ofOneStatement(Api api, String query) throws Exception {
        JsonNode explanation = explain(api, query);
        assertThat(explanation.get("steps")).as(query).isEmpty();
        assertThat(explanation.get("statements")).as(query).hasSize(1);
        return explanation.at("/statements/0/plan").asText();
    }
}
