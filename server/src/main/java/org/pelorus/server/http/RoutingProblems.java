package org.pelorus.server.http;

import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpStatus;
import io.micronaut.http.MutableHttpResponse;
import io.micronaut.http.server.exceptions.response.ErrorContext;
import io.micronaut.http.server.exceptions.response.ErrorResponseProcessor;
import jakarta.inject.Singleton;

/** Gives the errors that Micronaut answers by itself the form of all others. */
@Singleton
final class RoutingProblems implements ErrorResponseProcessor<byte[]> {
    @Override
    public MutableHttpResponse<byte[]> processResponse(ErrorContext context, MutableHttpResponse<?> response) {
        HttpRequest<?> request = context.getRequest();
        HttpStatus status = response.status();
        Problem problem = switch (status) {
            case NOT_FOUND -> new Problem(status, "There is nothing at " + request.getPath() + ".");
            case METHOD_NOT_ALLOWED ->
                new Problem(status, request.getPath() + " does not take " + request.getMethodName() + ".");

            default ->
                new Problem(
                        status,
                        context.hasErrors() && status.getCode() < 500
                                ? context.getErrors().get(0).getMessage()
                                : status.getReason());
        };
        return problem.into(response);
    }
}
