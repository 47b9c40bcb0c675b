package org.pelorus.obda.query;

import org.jspecify.annotations.Nullable;

/** A query has no answer. The message is for the user. */
public final class QueryFailure extends Exception {
    public enum Kind {
        /** The query is wrong. */
        INVALID,
        /** The query is valid SPARQL, and uses something that Pelorus cannot answer. */
        UNSUPPORTED,
        TIMED_OUT,
        CANCELLED,
        /** The database is busy or out of reach. */
        UNAVAILABLE,
        /** A fault of Pelorus. */
        INTERNAL
    }

    /** A place in the query's text, counted from 1. */
    public record Location(int line, int column) {}

    private final Kind kind;
    private final @Nullable Location location;

    public QueryFailure(Kind kind, String message, @Nullable Throwable cause) {
        super(message, cause);
        this.kind = kind;
        this.location = null;
    }

    public QueryFailure(Location location, String complaint, Throwable cause) {
        super("Syntax error at line %s, column %s: %s".formatted(location.line, location.column, complaint), cause);
        this.kind = Kind.INVALID;
        this.location = location;
    }

    public Kind kind() {
        return kind;
    }

    public @Nullable Location location() {
        return location;
    }
}
