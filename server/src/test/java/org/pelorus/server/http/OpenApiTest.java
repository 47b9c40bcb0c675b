package org.pelorus.server.http;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.HttpMethodMapping;
import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.pelorus.server.Api;
import org.pelorus.server.SharedService;

/** The dashboard's tests hold the description against OpenAPI's own schema. */
class OpenApiTest {
    @Test
    void itDescribesEveryRouteAndNoOther() throws Exception {
        JsonNode paths = Api.json(SharedService.emptied().get("/openapi.json")).get("paths");
        List<String> described = new ArrayList<>();
        for (var path : paths.properties()) {
            for (var operation : path.getValue().properties()) {
                if (operation.getValue().has("summary")) {
                    described.add(operation.getKey() + " " + path.getKey());
                }
            }
        }
        assertThat(described).hasSizeGreaterThan(50).containsExactlyInAnyOrderElementsOf(routes());
    }

    private static List<String> routes() throws ReflectiveOperationException {
        List<String> routes = new ArrayList<>();
        for (JavaClass type : new ClassFileImporter().importPackagesOf(WebServer.class)) {
            if (!type.isAnnotatedWith(Controller.class)) {
                continue;
            }
            for (Method method : type.reflect().getDeclaredMethods()) {
                for (Annotation verb : method.getAnnotations()) {
                    Class<?> kind = verb.annotationType();
                    if (kind.isAnnotationPresent(HttpMethodMapping.class)
                            && !kind.getSimpleName().equals("Error")) {
                        String[] several = (String[]) kind.getMethod("uris").invoke(verb);
                        for (Object own : several.length > 1
                                ? several
                                : new Object[] {kind.getMethod("value").invoke(verb)}) {
                            String path =
                                    type.getAnnotationOfType(Controller.class).value() + own;
                            routes.add(kind.getSimpleName().toLowerCase(Locale.ROOT) + " "
                                    + path.replace("//", "/").replaceFirst("(.)/$", "$1"));
                        }
                    }
                }
            }
        }
        return routes;
    }
}
