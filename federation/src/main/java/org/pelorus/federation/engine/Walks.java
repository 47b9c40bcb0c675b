package org.pelorus.federation.engine;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Iterables;
import com.google.common.collect.Iterators;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.query.BindingSet;
import org.eclipse.rdf4j.query.algebra.QueryRoot;
import org.eclipse.rdf4j.query.algebra.StatementPattern;
import org.eclipse.rdf4j.query.algebra.TupleExpr;
import org.eclipse.rdf4j.query.algebra.Var;
import org.jspecify.annotations.Nullable;
import org.pelorus.federation.rewrite.PropertyPath;
import org.pelorus.obda.query.Algebra;

/** Follows a path breadth first. The steps from all nodes that are new at a depth are looked up together. */
final class Walks {
    private final Evaluation evaluation;
    private final PropertyPath path;
    private final Map<Value, Set<Value>> steps = new HashMap<>();
    private int held;

    Walks(Evaluation evaluation, PropertyPath path) {
        this.evaluation = evaluation;
        this.path = path;
    }

    /** The solutions all bind the same variables. */
    Iterator<BindingSet> from(Iterator<BindingSet> input) {
        List<BindingSet> rows = Rows.held(input);
        if (rows.isEmpty()) {
            return Collections.emptyIterator();
        }
        boolean backwards =
                valueOf(path.getSubjectVar(), rows.get(0)) == null && valueOf(path.getObjectVar(), rows.get(0)) != null;
        Var start = backwards ? path.getObjectVar() : path.getSubjectVar();
        Var end = backwards ? path.getSubjectVar() : path.getObjectVar();
        if (valueOf(start, rows.get(0)) == null) {
            Set<Value> starts = allStarts();
            return Rows.flatMap(
                    rows.iterator(),
                    row -> Rows.flatMap(
                            starts.iterator(), node -> reached(Rows.with(row, start.getName(), node), start, end)));
        }
        explore(rows.stream().map(row -> requireNonNull(valueOf(start, row))).collect(Collectors.toSet()), backwards);
        return Rows.flatMap(rows.iterator(), row -> reached(row, start, end));
    }

    private static @Nullable Value valueOf(Var term, BindingSet row) {
        return term.hasValue() ? term.getValue() : row.getValue(term.getName());
    }

    private void explore(Set<Value> starts, boolean backwards) {
        String near = backwards ? path.to() : path.from();
        String far = backwards ? path.from() : path.to();
        for (Set<Value> frontier = starts; !frontier.isEmpty(); ) {
            frontier.forEach(node -> steps.put(node, new LinkedHashSet<>()));
            for (List<Value> batch : Iterables.partition(frontier, Lookups.BATCH)) {
                TupleExpr table = Algebra.values(
                        List.of(near), batch.stream().map(List::of).toList());
                remember(
                        evaluation.planned(() -> evaluation
                                .placement()
                                .joined(table, path.getPathExpression(), List.of(), Set.of(near, far))),
                        near,
                        far);
            }
            frontier = frontier.stream()
                    .flatMap(node -> stepsFrom(node).stream())
                    .filter(node -> path.repeats() && !steps.containsKey(node))
                    .collect(Collectors.toSet());
        }
    }

    private void remember(Iterator<BindingSet> found, String near, String far) {
        found.forEachRemaining(step -> {
            Rows.checkHeld(++held);
            steps.computeIfAbsent(step.getValue(near), node -> new LinkedHashSet<>())
                    .add(step.getValue(far));
        });
    }

    /** With no step at all, every subject and object of the graph is one. */
    private Set<Value> allStarts() {
        Set<String> ends = Set.of(path.from(), path.to());
        remember(
                evaluation.planned(() -> evaluation.placement().place(path.getPathExpression(), ends)),
                path.from(),
                path.to());
        Set<Value> starts = new LinkedHashSet<>(steps.keySet());
        if (path.getMinLength() == 0) {
            TupleExpr triples = evaluation
                    .placement()
                    .source()
                    .routed(new QueryRoot(new StatementPattern(
                            new Var(path.from()), new Var(Algebra.freshName("property")), new Var(path.to()))));
            evaluation
                    .planned(() -> evaluation.placement().place(triples, ends))
                    .forEachRemaining(triple -> {
                        triple.forEach(end -> starts.add(end.getValue()));
                        Rows.checkHeld(starts.size());
                    });
        }
        return starts;
    }

    private Set<Value> stepsFrom(Value node) {
        return steps.getOrDefault(node, Set.of());
    }

    private Iterator<BindingSet> reached(BindingSet row, Var start, Var end) {
        evaluation.checkTime();
        Value origin = requireNonNull(valueOf(start, row));
        Set<Value> reached = new LinkedHashSet<>(path.getMinLength() == 0 ? Set.of(origin) : Set.of());
        for (Deque<Value> open = new ArrayDeque<>(stepsFrom(origin)); !open.isEmpty(); ) {
            Value node = open.remove();
            if (reached.add(node) && path.repeats()) {
                open.addAll(stepsFrom(node));
            }
        }
        Value wanted = valueOf(end, row);
        if (wanted != null) {
            return (reached.contains(wanted) ? List.of(row) : List.<BindingSet>of()).iterator();
        }
        return Iterators.transform(reached.iterator(), node -> Rows.with(row, end.getName(), node));
    }
}
