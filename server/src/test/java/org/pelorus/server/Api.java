package org.pelorus.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;

/** A client of a running service. */
public record Api(URI address) {
    public static final ObjectMapper JSON = new ObjectMapper();
    public static final HttpClient HTTP =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    public static String encode(String text) {
        return URLEncoder.encode(text, UTF_8);
    }

    public static JsonNode json(HttpResponse<String> response) throws IOException {
        assertThat(response.statusCode()).as(response.body()).isEqualTo(200);
        return JSON.readTree(response.body());
    }

    /** The body of an error, which must have the status and the form of a problem. */
    public static JsonNode problem(HttpResponse<String> response, int status) throws IOException {
        assertThat(response.statusCode()).as(response.body()).isEqualTo(status);
        assertThat(response.headers().firstValue("Content-Type")).hasValue("application/problem+json");
        JsonNode problem = JSON.readTree(response.body());
        assertThat(problem.get("status").asInt()).isEqualTo(status);
        return problem;
    }

    public HttpRequest.Builder request(String path, String... headers) {
        HttpRequest.Builder request = HttpRequest.newBuilder(address.resolve(path));
        return headers.length == 0 ? request : request.headers(headers);
    }

    public HttpResponse<String> get(String path, String... headers) throws Exception {
        return HTTP.send(request(path, headers).build(), HttpResponse.BodyHandlers.ofString());
    }

    public HttpResponse<String> post(String path, byte[] body, String... headers) throws Exception {
        return HTTP.send(
                request(path, headers)
                        .POST(HttpRequest.BodyPublishers.ofByteArray(body))
                        .build(),
                HttpResponse.BodyHandlers.ofString());
    }

    /** Gives the answer whatever its status. */
    public HttpResponse<String> send(String method, String path, String body) throws Exception {
        return HTTP.send(
                request(path)
                        .method(method, HttpRequest.BodyPublishers.ofString(body))
                        .build(),
                HttpResponse.BodyHandlers.ofString());
    }

    /** Gives its id. */
    public String addZone(String properties, String geometry) throws Exception {
        var response = send(
                "POST",
                "/api/zones",
                "{\"type\":\"Feature\",\"properties\":{%s},\"geometry\":%s}"
                        .formatted(properties, geometry)
                        .replace('\'', '"'));
        assertThat(response.statusCode()).as(response.body()).isEqualTo(201);
        return JSON.readTree(response.body()).get("id").asText();
    }

    /** The first to be raised first. */
    public List<JsonNode> alerts(String query) throws Exception {
        List<JsonNode> alerts = new ArrayList<>();
        json(get("/api/alerts?limit=10000&" + query)).get("alerts").forEach(alert -> alerts.add(0, alert));
        return alerts;
    }

    /** With the type that curl gives a body. */
    public JsonNode ingest(byte[] file) throws Exception {
        return json(post("/api/ingest", file, "Content-Type", "application/x-www-form-urlencoded"));
    }

    public JsonNode ingest(String text) throws Exception {
        return ingest(text.getBytes(UTF_8));
    }

    public HttpResponse<String> sparql(String query, String accept) throws Exception {
        return get("/sparql?query=" + encode(query), "Accept", accept);
    }

    /** Each solution as its values with spaces between; a dash for an unbound one. */
    public List<String> select(String query) throws Exception {
        JsonNode results = json(sparql(query, "*/*"));
        List<String> rows = new ArrayList<>();
        for (JsonNode solution : results.at("/results/bindings")) {
            StringJoiner row = new StringJoiner(" ");
            results.at("/head/vars")
                    .forEach(name ->
                            row.add(solution.path(name.asText()).path("value").asText("-")));
            rows.add(row.toString());
        }
        return rows;
    }

    public long count(String what, String pattern) throws Exception {
        return Long.parseLong(
                select("SELECT (COUNT(" + what + ") AS ?n) { " + pattern + " }").get(0));
    }
}
