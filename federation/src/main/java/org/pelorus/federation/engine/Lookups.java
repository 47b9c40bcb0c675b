package org.pelorus.federation.engine;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.AbstractIterator;
import com.google.common.collect.Iterables;
import com.google.common.collect.Iterators;
import com.google.common.collect.Sets;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.impl.BooleanLiteral;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.query.BindingSet;
import org.eclipse.rdf4j.query.algebra.Bound;
import org.eclipse.rdf4j.query.algebra.Distinct;
import org.eclipse.rdf4j.query.algebra.Filter;
import org.eclipse.rdf4j.query.algebra.Or;
import org.eclipse.rdf4j.query.algebra.TupleExpr;
import org.eclipse.rdf4j.query.algebra.ValueExpr;
import org.eclipse.rdf4j.query.algebra.Var;
import org.jspecify.annotations.Nullable;
import org.pelorus.federation.plan.Placement;
import org.pelorus.federation.plan.Step;
import org.pelorus.obda.query.Algebra;
import org.pelorus.obda.query.QueryFailure;

/**
 * Runs a {@link Step.Lookup}. The distinct values that a batch has for the pattern become a numbered table, which is
 * joined with the pattern; each match finds its solutions again by the number.
 */
final class Lookups {
    static final int BATCH = 1_000;

    /** Solutions that share their keys need no more work, so a batch may have many more of them. */
    private static final int MOST_SOLUTIONS = 20_000;

    private final Evaluation evaluation;
    private final Step.Lookup lookup;
    private final String number = Algebra.freshName("number");
    private final List<String> keys;

    Lookups(Evaluation evaluation, Step.Lookup lookup) {
        this.evaluation = evaluation;
        this.lookup = lookup;
        Set<String> used = lookup.kind == Step.Lookup.Kind.EXISTS
                ? Algebra.mentioned(lookup.pattern)
                : Algebra.bindable(lookup.pattern);
        lookup.conditions.forEach(condition -> used.addAll(Algebra.mentioned(condition)));
        this.keys = List.copyOf(Sets.intersection(lookup.input.getBindingNames(), used));
    }

    Iterator<BindingSet> rows() {
        return Rows.flatMap(batches(evaluation.rows(lookup.input)), batch -> {
            Map<List<String>, List<BindingSet>> byBound = batch.stream()
                    .collect(Collectors.groupingBy(
                            row -> keys.stream().filter(row::hasBinding).toList(),
                            LinkedHashMap::new,
                            Collectors.toList()));
            Iterator<BindingSet> found =
                    Rows.flatMap(byBound.entrySet().iterator(), alike -> match(alike.getKey(), alike.getValue()));
            return lookup.kind == Step.Lookup.Kind.EXISTS ? inOrderOf(batch, found) : found;
        });
    }

    private Iterator<List<BindingSet>> batches(Iterator<BindingSet> input) {
        return new AbstractIterator<>() {
            @Override
            protected @Nullable List<BindingSet> computeNext() {
                List<BindingSet> batch = new ArrayList<>();
                Set<BindingSet> distinct = new HashSet<>();
                while (distinct.size() < BATCH && batch.size() < MOST_SOLUTIONS && input.hasNext()) {
                    batch.add(input.next());
                    distinct.add(Rows.only(keys, Iterables.getLast(batch)));
                }
                return batch.isEmpty() ? endOfData() : batch;
            }
        };
    }

    /** An EXISTS in a projection stands above the sorting of a subquery. */
    private Iterator<BindingSet> inOrderOf(List<BindingSet> batch, Iterator<BindingSet> marked) {
        Map<BindingSet, BindingSet> flags = new HashMap<>();
        marked.forEachRemaining(row -> flags.put(Rows.only(keys, row), Rows.only(List.copyOf(lookup.results), row)));
        return Iterators.transform(
                batch.iterator(), row -> Rows.merged(row, requireNonNull(flags.get(Rows.only(keys, row)))));
    }

    private Iterator<BindingSet> match(List<String> bound, List<BindingSet> batch) {
        if (lookup.kind == Step.Lookup.Kind.MINUS && bound.isEmpty()) {
            return batch.iterator();
        }
        List<List<BindingSet>> groups = List.copyOf(batch.stream()
                .collect(Collectors.groupingBy(row -> Rows.only(bound, row), LinkedHashMap::new, Collectors.toList()))
                .values());
        TupleExpr table = Algebra.values(
                Stream.concat(Stream.of(number), bound.stream()).toList(),
                IntStream.range(0, groups.size())
                        .mapToObj(i -> Stream.concat(
                                        Stream.of(Values.literal(BigInteger.valueOf(i))),
                                        bound.stream().map(groups.get(i).get(0)::getValue))
                                .toList())
                        .toList());
        BitSet matched = new BitSet();
        List<String> results = List.copyOf(lookup.results);
        boolean extending = lookup.kind == Step.Lookup.Kind.JOIN || lookup.kind == Step.Lookup.Kind.OPTIONAL;
        Iterator<BindingSet> extended = Rows.flatMap(evaluation.planned(() -> plan(table, bound)), match -> {
            int group = ((Literal) match.getValue(number)).intValue();
            matched.set(group);
            return extending
                    ? Iterators.transform(
                            groups.get(group).iterator(), row -> Rows.merged(Rows.only(results, match), row))
                    : Collections.emptyIterator();
        });
        return Iterators.concat(
                extended,
                Rows.later(() -> IntStream.range(0, groups.size())
                        .boxed()
                        .flatMap(i -> rest(groups.get(i), matched.get(i)))
                        .iterator()));
    }

    private TupleExpr plan(TupleExpr table, List<String> bound) throws QueryFailure {
        Placement placement = evaluation.placement();
        return switch (lookup.kind) {
            case JOIN, OPTIONAL ->
                placement.joined(
                        table,
                        lookup.pattern,
                        lookup.conditions,
                        Sets.union(Sets.difference(lookup.results, Set.copyOf(bound)), Set.of(number)));
            case MINUS -> placement.joined(table, sharingOneOf(bound), List.of(), Set.of(number));
            case EXISTS ->
                placement.place(
                        new Distinct(Algebra.project(Placement.substituted(table, lookup.pattern), List.of(number))),
                        Set.of(number));
        };
    }

    /** MINUS removes nothing for a solution that shares no variable. */
    private TupleExpr sharingOneOf(List<String> bound) {
        return Collections.disjoint(bound, Algebra.certain(lookup.pattern))
                ? new Filter(
                        lookup.pattern.clone(),
                        bound.stream()
                                .<ValueExpr>map(name -> new Bound(new Var(name)))
                                .reduce(Or::new)
                                .orElseThrow())
                : lookup.pattern;
    }

    /** What is still to come of solutions once all matches are known. */
    private Stream<BindingSet> rest(List<BindingSet> group, boolean matched) {
        return switch (lookup.kind) {
            case JOIN -> Stream.empty();
            case OPTIONAL, MINUS -> matched ? Stream.empty() : group.stream();
            case EXISTS ->
                group.stream()
                        .map(row -> Rows.with(
                                row, Iterables.getOnlyElement(lookup.results), BooleanLiteral.valueOf(matched)));
        };
    }
}
