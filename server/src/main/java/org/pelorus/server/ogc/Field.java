package org.pelorus.server.ogc;

import java.util.Map;

/**
 * A property of a collection's features.
 *
 * @param schema its JSON Schema
 */
public record Field(String name, String sql, Map<String, String> schema) {
    static Field text(String name, String sql) {
        return new Field(name, sql, Map.of("type", "string"));
    }

    static Field whole(String name, String sql) {
        return new Field(name, sql, Map.of("type", "integer"));
    }

    static Field number(String name, String sql) {
        return new Field(name, sql, Map.of("type", "number"));
    }

    static Field flag(String name, String sql) {
        return new Field(name, sql, Map.of("type", "boolean"));
    }

    static Field time(String name, String sql) {
        return new Field(name, "iso_time(" + sql + ")", Map.of("type", "string", "format", "date-time"));
    }

    static Field mmsi(String name, String sql) {
        return text(name, "lpad(" + sql + "::text, 9, '0')");
    }
}
