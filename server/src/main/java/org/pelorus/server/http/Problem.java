package org.pelorus.server.http;

import io.micronaut.http.HttpStatus;
import io.micronaut.http.MutableHttpResponse;
import java.sql.SQLException;
import java.sql.SQLTransientConnectionException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.pelorus.ingest.kafka.KafkaUnavailable;
import org.pelorus.obda.query.QueryFailure;
import org.pelorus.server.access.Secrets;
import org.pelorus.trajectory.upload.NotStored;
import org.pelorus.trajectory.upload.PartlyStored;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A refusal or a failure, answered as {@code application/problem+json} (RFC 9457). */
final class Problem extends Exception {
    private static final Logger LOG = LoggerFactory.getLogger(Problem.class);
    private static final String MEDIA_TYPE = "application/problem+json";

    private static final int REASONS_GIVEN = 10;

    private final HttpStatus status;
    private final Map<String, Object> members = new LinkedHashMap<>();

    private final Map<String, String> headers = new LinkedHashMap<>();

    Problem(HttpStatus status, String detail) {
        super(detail, null, false, false);
        this.status = status;
    }

    static Problem badRequest(@Nullable String detail) {
        return new Problem(HttpStatus.BAD_REQUEST, String.valueOf(detail));
    }

    /** For a document of which some features cannot be taken, with a sentence for each. */
    static Problem refusing(List<String> reasons) {
        return badRequest(reasons.stream().limit(REASONS_GIVEN).collect(Collectors.joining(" ")))
                .with("refused", reasons);
    }

    interface Reading<T> {
        T read() throws Problem, SQLException;
    }

    /** Makes a 400 of the {@link IllegalArgumentException} by which other modules refuse users' input. */
    static <T> T whereWrong(Reading<T> reading) throws Problem, SQLException {
        try {
            return reading.read();
        } catch (IllegalArgumentException e) {
            throw badRequest(String.valueOf(e.getMessage()).replaceFirst("(?<![.?])$", "."));
        }
    }

    static Problem of(Throwable failure) {
        if (failure instanceof Problem problem) {
            return problem;
        }
        if (failure instanceof QueryFailure query) {
            return of(query);
        }
        String message = String.valueOf(failure.getMessage());
        if (failure instanceof RequestBody.TooLarge) {
            return new Problem(HttpStatus.REQUEST_ENTITY_TOO_LARGE, message);
        }
        if (failure instanceof KafkaUnavailable || failure instanceof NotStored) {
            return new Problem(HttpStatus.SERVICE_UNAVAILABLE, message);
        }
        if (failure instanceof OutOfMemoryError) {
            return new Problem(
                    HttpStatus.SERVICE_UNAVAILABLE, "The request needs more memory than the service has free.");
        }
        if (failure instanceof PartlyStored) {
            return new Problem(HttpStatus.UNPROCESSABLE_ENTITY, message);
        }
        if (failure instanceof SQLTransientConnectionException
                || (failure instanceof SQLException sql
                        && String.valueOf(sql.getSQLState()).matches("08...|57P0."))) {
            return new Problem(HttpStatus.SERVICE_UNAVAILABLE, "The database does not answer.");
        }
        LOG.error("A request failed: {}", message, failure);
        return new Problem(HttpStatus.INTERNAL_SERVER_ERROR, "Pelorus failed at this request; its log has the cause.");
    }

    private static Problem of(QueryFailure failure) {
        HttpStatus status = switch (failure.kind()) {
            case INVALID, UNSUPPORTED -> HttpStatus.BAD_REQUEST;
            case TIMED_OUT, CANCELLED, UNAVAILABLE -> HttpStatus.SERVICE_UNAVAILABLE;
            case REMOTE -> HttpStatus.BAD_GATEWAY;
            case REMOTE_TIMED_OUT -> HttpStatus.GATEWAY_TIMEOUT;
            case INTERNAL -> HttpStatus.INTERNAL_SERVER_ERROR;
        };
        Problem problem = new Problem(status, String.valueOf(failure.getMessage()));
        QueryFailure.Location at = failure.location();
        return at == null ? problem : problem.with("line", at.line()).with("column", at.column());
    }

    Problem with(String member, Object value) {
        members.put(member, value);
        return this;
    }

    Problem withHeader(String name, String value) {
        headers.put(name, value);
        return this;
    }

    MutableHttpResponse<byte[]> into(MutableHttpResponse<?> response) {
        headers.forEach(response::header);
        Map<String, Object> body = new LinkedHashMap<>();
        body.put("type", "about:blank");
        body.put("title", status.getReason());
        body.put("status", status.getCode());
        body.put("detail", Secrets.hidden(String.valueOf(getMessage())));
        body.putAll(members);
        return response.status(status).contentType(MEDIA_TYPE).body(Json.bytes(body));
    }
}
