package org.pelorus.obda.query;

import static java.util.Objects.requireNonNull;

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
        /** Another endpoint has failed. */
        REMOTE,
        REMOTE_TIMED_OUT,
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

    /** Carries a failure through code that cannot declare it. */
    public static final class Unchecked extends RuntimeException {
        private final QueryFailure failure;

        public Unchecked(QueryFailure failure) {
            super(failure);
            this.failure = failure;
        }

        public QueryFailure failure() {
            return failure;
        }
    }

    public interface Work<T> {
        T run() throws QueryFailure;
    }

    public static <T> T unchecked(Work<T> work) {
        try {
            return work.run();
        } catch (QueryFailure e) {
            throw new Unchecked(e);
        }
    }

    public static QueryFailure invalid(String message) {
        return new QueryFailure(Kind.INVALID, message, null);
    }

    /** The same syntax error at another place. */
    public QueryFailure at(Location place) {
        return new QueryFailure(place, complaint(), requireNonNull(getCause()));
    }

    /** The message of a syntax error, without its place. */
    public String complaint() {
        return String.valueOf(getMessage()).replaceFirst("[^:]*: ", "");
    }

    public Kind kind() {
        return kind;
    }

    public @Nullable Location location() {
        return location;
    }
}
