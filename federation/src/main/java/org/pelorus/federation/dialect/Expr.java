package org.pelorus.federation.dialect;

import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;
import org.pelorus.federation.grammar.Term;

/**
 * An expression as SPARQL.
 *
 * @param planar the same where a trajectory's times do not matter, in a form that has SQL
 * @param place where the user's text has it
 * @param projection the set and its dimension, if it is a projection on one
 */
record Expr(
        String text,
        String planar,
        Type type,
        int place,
        @Nullable Value constant,
        @Nullable Projection projection) {
    enum Type {
        ANY,
        SPACE,
        /** A period or an instant. */
        TIME,
        /** Constraints on t. */
        TIME_SET
    }

    record Projection(Expr set, int dimension) {}

    static Expr of(String text, Type type, int place) {
        return new Expr(text, text, type, place, null, null);
    }

    static Expr constant(Value value, Type type, int place) {
        return new Expr(Term.text(value), Term.text(value), type, place, value, null);
    }

    boolean isTime() {
        return type == Type.TIME || type == Type.TIME_SET;
    }
}
