package org.pelorus.obda.function;

/** A part of a query has no SQL that gives the right answer, and must be evaluated in memory. */
public final class NotForSql extends RuntimeException {
    public NotForSql(String what) {
        super(what, null, false, false);
    }
}
