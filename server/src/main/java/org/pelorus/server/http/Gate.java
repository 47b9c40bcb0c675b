package org.pelorus.server.http;

import io.micronaut.core.annotation.AnnotationMetadata;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.HttpStatus;
import io.micronaut.http.annotation.RequestFilter;
import io.micronaut.http.annotation.ServerFilter;
import io.micronaut.scheduling.TaskExecutors;
import io.micronaut.scheduling.annotation.ExecuteOn;
import io.micronaut.web.router.RouteAttributes;
import io.micronaut.web.router.RouteInfo;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.pelorus.server.access.Caller;
import org.pelorus.server.access.Role;
import org.pelorus.server.service.Duty;
import org.pelorus.server.service.Service;

/** Lets a request through to its route, or refuses it. */
@ServerFilter(ServerFilter.MATCH_ALL_PATTERN)
class Gate {
    static final String CALLER = "pelorus.caller";

    private static final Pattern ALWAYS_SERVED = Pattern.compile("/health(/\\w+)?|/metrics");

    private final Service service;
    private final Logins logins;

    Gate(Service service, Logins logins) {
        this.service = service;
        this.logins = logins;
    }

    @RequestFilter
    @ExecuteOn(TaskExecutors.BLOCKING)
    Optional<HttpResponse<?>> admit(HttpRequest<?> request) {
        try {
            ForeignPages.refuse(request, service.settings().access().login());
            RouteInfo<?> route = RouteAttributes.getRouteInfo(request).orElse(null);
            if (route != null) {
                authorise(request, route.getAnnotationMetadata());
            }
            return Optional.empty();
        } catch (Problem | SQLException refusal) {
            return Optional.of(Problem.of(refusal).into(HttpResponse.ok()));
        }
    }

    private void authorise(HttpRequest<?> request, AnnotationMetadata route) throws Problem, SQLException {
        if (!service.has(Duty.QUERY)
                && !ALWAYS_SERVED.matcher(request.getPath()).matches()) {
            throw new Problem(HttpStatus.NOT_FOUND, "This process does not have the role query; ask one that has.");
        }
        if (route.hasAnnotation(Open.class)) {
            return;
        }
        Caller caller = logins.callerOf(request);
        require(caller, List.of(route.enumValues(Needs.class, Role.class)));
        request.setAttribute(CALLER, caller);
    }

    /** One of the roles will do. */
    static void require(Caller caller, List<Role> needed) throws Problem {
        if (needed.stream().noneMatch(caller::may)) {
            throw new Problem(
                    HttpStatus.FORBIDDEN,
                    "This needs the role %s, which %s does not have."
                            .formatted(
                                    needed.stream().map(Role::label).collect(Collectors.joining(" or ")),
                                    caller.name()));
        }
    }
}
