package org.pelorus.federation.engine;

import com.google.common.collect.Iterators;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.query.BindingSet;
import org.eclipse.rdf4j.query.algebra.evaluation.QueryBindingSet;
import org.jspecify.annotations.Nullable;
import org.pelorus.obda.query.QueryFailure;

/** Solutions in memory. None has a null for a value. */
final class Rows {
    /** So many solutions take about 500 MB. */
    static final int MOST_HELD = 1_000_000;

    private static final int LONGEST_TEXT = 16_000_000;

    private Rows() {}

    static void checkText(int length) {
        if (length > LONGEST_TEXT) {
            throw new QueryFailure.Unchecked(new QueryFailure(
                    QueryFailure.Kind.UNSUPPORTED,
                    "The query makes a text of over " + LONGEST_TEXT + " characters.",
                    null));
        }
    }

    static BindingSet of(List<String> names, IntFunction<@Nullable Value> values) {
        QueryBindingSet row = new QueryBindingSet();
        for (int i = 0; i < names.size(); i++) {
            Value value = values.apply(i);
            if (value != null) {
                row.setBinding(names.get(i), value);
            }
        }
        return row;
    }

    static BindingSet only(List<String> names, BindingSet row) {
        return of(names, i -> row.getValue(names.get(i)));
    }

    static BindingSet with(BindingSet row, String name, @Nullable Value value) {
        return merged(row, of(List.of(name), i -> value));
    }

    static BindingSet merged(BindingSet first, BindingSet second) {
        QueryBindingSet both = new QueryBindingSet(first);
        second.forEach(both::setBinding);
        return both;
    }

    static boolean areCompatible(BindingSet first, BindingSet second) {
        return first.getBindingNames().stream()
                .allMatch(name ->
                        !second.hasBinding(name) || second.getValue(name).equals(first.getValue(name)));
    }

    /** Lazily, unlike a stream's. */
    static <T, R> Iterator<R> flatMap(Iterator<T> items, Function<T, Iterator<R>> mapping) {
        return Iterators.concat(Iterators.transform(items, mapping::apply));
    }

    /** Made when it is first asked for. */
    static <T> Iterator<T> later(Supplier<Iterator<T>> maker) {
        return flatMap(List.of(maker).iterator(), Supplier::get);
    }

    static void checkHeld(int count) {
        if (count > MOST_HELD) {
            throw new QueryFailure.Unchecked(new QueryFailure(
                    QueryFailure.Kind.UNSUPPORTED,
                    "A part of the query that has no SQL would hold more than a million solutions in memory; narrow it down. Its explanation shows which part.",
                    null));
        }
    }

    static <T> List<T> held(Iterator<T> items) {
        List<T> all = new ArrayList<>();
        items.forEachRemaining(item -> {
            all.add(item);
            checkHeld(all.size());
        });
        return all;
    }
}
