package org.pelorus.server.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.pelorus.server.cli.SettingSources.SETTING;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.net.ConnectException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpConnectTimeoutException;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLHandshakeException;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** The way to a running service. */
final class Client {
    static final String DEFAULT_URL = "http://127.0.0.1:8080";
    static final ObjectMapper JSON = new ObjectMapper().disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES);

    private static final Duration CONNECTING_TIME = Duration.ofSeconds(10);
    private static final int LONGEST_PROBLEM = 1 << 16;

    /** The service has answered with an error. */
    static final class Refusal extends IOException {
        private final int status;
        private final JsonNode problem;

        Refusal(int status, JsonNode problem) {
            super(problem.path("detail").asText("The service answered with the status " + status + "."));
            this.status = status;
            this.problem = problem;
        }

        int status() {
            return status;
        }

        JsonNode problem() {
            return problem;
        }
    }

    @Spec(Spec.Target.MIXEE)
    private CommandSpec command;

    @Option(
            names = "--url",
            descriptionKey = SETTING,
            description = "The service. Default: PELORUS_URL, or " + DEFAULT_URL + ".")
    private String url = "";

    @Option(
            names = "--token",
            descriptionKey = SETTING,
            description = "Sent as a bearer token. Default: PELORUS_TOKEN.")
    private @Nullable String token;

    @Option(
            names = "--ca-certificate",
            descriptionKey = SETTING,
            paramLabel = "FILE",
            description = "Trust only this authority, in PEM. Default: PELORUS_CA_CERTIFICATE, or the system's.")
    private @Nullable Path authority;

    private @Nullable HttpClient http;

    /** Whether the user has named a service, or a token for one. */
    boolean isNamed() {
        return !url.isEmpty() || token != null;
    }

    /** Where no address is given, the service is looked for here. */
    void defaultTo(boolean tls, String host, int port) {
        url = url.isEmpty()
                ? (tls ? "https://" : "") + (host.contains(":") ? "[" + host + "]" : host) + ":" + port
                : url;
    }

    String url() {
        return url.isEmpty() ? DEFAULT_URL : (url.contains("://") ? url : "http://" + url).replaceFirst("/+$", "");
    }

    HttpRequest.Builder request(String path, Map<String, List<String>> parameters) {
        String query = parameters.entrySet().stream()
                .flatMap(entry ->
                        entry.getValue().stream().map(value -> entry.getKey() + "=" + URLEncoder.encode(value, UTF_8)))
                .collect(Collectors.joining("&"));
        HttpRequest.Builder request;
        try {
            request = HttpRequest.newBuilder(URI.create(url() + path + (query.isEmpty() ? "" : "?" + query)));
        } catch (IllegalArgumentException e) {
            throw new ParameterException(
                    command.commandLine(),
                    "--url takes an address such as " + DEFAULT_URL + ", not \"" + url + "\"",
                    e);
        }
        if (token != null && !token.matches("[!-~]+")) {
            throw new ParameterException(command.commandLine(), "--token has a character that no token has");
        }
        return token == null ? request : request.header("Authorization", "Bearer " + token);
    }

    /** The answer, unless it is an error. */
    HttpResponse<InputStream> send(HttpRequest.Builder request) throws IOException {
        HttpClient connections = http();
        HttpResponse<InputStream> response;
        try {
            response = connections.send(request.build(), HttpResponse.BodyHandlers.ofInputStream());
        } catch (ConnectException | HttpConnectTimeoutException e) {
            throw new IOException(
                    "No service answers at %s; start one with \"%s serve\", or name another with --url."
                            .formatted(url(), Foreground.program()),
                    e);
        } catch (SSLHandshakeException e) {
            throw new IOException(
                    "The certificate of %s is not trusted (%s); --ca-certificate names its authority."
                            .formatted(url(), e.getMessage()),
                    e);
        } catch (IOException e) {
            throw lost(e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("The request was interrupted.");
        }
        if (response.statusCode() >= 300) {
            try (InputStream body = response.body()) {
                boolean isProblem =
                        response.headers().firstValue("Content-Type").orElse("").startsWith("application/problem+json");
                throw new Refusal(
                        response.statusCode(),
                        isProblem ? JSON.readTree(body.readNBytes(LONGEST_PROBLEM)) : JSON.missingNode());
            }
        }
        return response;
    }

    JsonNode json(HttpRequest.Builder request) throws IOException {
        try (InputStream body = send(request).body()) {
            return JSON.readTree(body);
        } catch (JsonProcessingException e) {
            throw new IOException("What answers at " + url() + " is not Pelorus.", e);
        }
    }

    private IOException lost(IOException cause) {
        return new IOException("The connection to %s was lost (%s).".formatted(url(), cause.getMessage()), cause);
    }

    private synchronized HttpClient http() throws IOException {
        if (http == null) {
            HttpClient.Builder builder =
                    HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).connectTimeout(CONNECTING_TIME);
            http = (authority == null ? builder : builder.sslContext(trusting(authority))).build();
        }
        return http;
    }

    private static SSLContext trusting(Path file) throws IOException {
        try (InputStream pem = Files.newInputStream(file)) {
            KeyStore trusted = KeyStore.getInstance(KeyStore.getDefaultType());
            trusted.load(null, null);
            for (Certificate certificate :
                    CertificateFactory.getInstance("X.509").generateCertificates(pem)) {
                trusted.setCertificateEntry("authority " + trusted.size(), certificate);
            }
            TrustManagerFactory trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
            trust.init(trusted);
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(null, trust.getTrustManagers(), null);
            return context;
        } catch (GeneralSecurityException e) {
            throw new IOException(file + " holds no certificate in PEM.", e);
        }
    }
}
