package org.pelorus.server.http;

import io.micronaut.http.HttpStatus;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.pelorus.server.ogc.FeatureTable;
import org.pelorus.server.ogc.FeatureTables;
import org.pelorus.server.ogc.Selection;

/** A request under {@code /ogc}. The standard has a parameter that is not known refused. */
final class OgcRequest {
    private static final int DEFAULT_PAGE = 100;
    private static final int LARGEST_PAGE = 10_000;

    private final String origin;
    private final String self;
    private final UrlParameters parameters;

    OgcRequest(Exchange exchange, String... known) throws Problem {
        this.origin = exchange.origin();
        this.self = origin + exchange.rawPath();
        this.parameters = exchange.parameters();
        for (String name : parameters.names()) {
            if (!name.isEmpty() && !name.equals("f") && !List.of(known).contains(name)) {
                throw Problem.badRequest("There is no parameter %s here; %s."
                        .formatted(
                                name,
                                known.length == 0
                                        ? "it takes only f"
                                        : "there are " + String.join(", ", known) + " and f"));
            }
        }
        if (!List.of("json", "geojson").containsAll(parameters.all("f"))) {
            throw Problem.badRequest("The parameter f takes json.");
        }
    }

    UrlParameters parameters() {
        return parameters;
    }

    Selection selection() throws Problem, SQLException {
        return Problem.whereWrong(() -> Selection.of(parameters.one("bbox"), parameters.one("datetime")));
    }

    /** One above the largest is the largest. */
    int limit() throws Problem {
        return (int) Math.min(LARGEST_PAGE, parameters.wholeNumber("limit", DEFAULT_PAGE, 1, Long.MAX_VALUE));
    }

    /** Whether the flag asks for only the part within {@code datetime}. */
    boolean cuts(String flag) throws Problem, SQLException {
        boolean cuts = parameters.flag(flag);
        if (cuts && (!selection().isBoundedInterval() || parameters.one("leaf") != null)) {
            throw Problem.badRequest(flag + " needs a datetime with a start and an end, and goes without leaf.");
        }
        return cuts;
    }

    Map<String, Object> link(String relation, String path, String mediaType, String title) {
        return Json.object("rel", relation, "href", origin + path, "type", mediaType, "title", title);
    }

    Map<String, Object> self(String mediaType) {
        return Json.object(
                "rel",
                "self",
                "href",
                parameters.names().isEmpty() ? self : self + "?" + parameters.encoded(),
                "type",
                mediaType);
    }

    Map<String, Object> next(String after, String mediaType) {
        return Json.object(
                "rel", "next", "href", self + "?" + parameters.encodedWith("after", after), "type", mediaType);
    }

    static FeatureTable collection(String name) throws Problem {
        return FeatureTables.ALL.stream()
                .filter(table -> table.name().equals(name))
                .findFirst()
                .orElseThrow(() -> new Problem(
                        HttpStatus.NOT_FOUND,
                        "There is no collection %s; there are %s."
                                .formatted(
                                        name,
                                        FeatureTables.ALL.stream()
                                                .map(FeatureTable::name)
                                                .collect(Collectors.joining(", ")))));
    }

    static String feature(FeatureTable table, String id, Connection connection) throws Problem, SQLException {
        return table.find(id, Selection.of(null, null), connection)
                .orElseThrow(() -> new Problem(
                        HttpStatus.NOT_FOUND, "The collection %s has no feature %s.".formatted(table.name(), id)));
    }
}
