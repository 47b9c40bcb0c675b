package org.pelorus.federation.plan;

import static java.util.Objects.requireNonNull;
import static org.pelorus.obda.query.Algebra.join;

import com.google.common.collect.Iterables;
import com.google.common.collect.Sets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.eclipse.rdf4j.query.algebra.BNodeGenerator;
import org.eclipse.rdf4j.query.algebra.BinaryTupleOperator;
import org.eclipse.rdf4j.query.algebra.BindingSetAssignment;
import org.eclipse.rdf4j.query.algebra.Difference;
import org.eclipse.rdf4j.query.algebra.Extension;
import org.eclipse.rdf4j.query.algebra.Filter;
import org.eclipse.rdf4j.query.algebra.Join;
import org.eclipse.rdf4j.query.algebra.LeftJoin;
import org.eclipse.rdf4j.query.algebra.SingletonSet;
import org.eclipse.rdf4j.query.algebra.TupleExpr;
import org.eclipse.rdf4j.query.algebra.UnaryTupleOperator;
import org.eclipse.rdf4j.query.algebra.Union;
import org.eclipse.rdf4j.query.algebra.ValueExpr;
import org.jspecify.annotations.Nullable;
import org.pelorus.federation.rewrite.EachPeriod;
import org.pelorus.federation.rewrite.PropertyPath;
import org.pelorus.federation.stored.StoredPattern;
import org.pelorus.federation.syntax.ServiceCall;
import org.pelorus.obda.query.Algebra;
import org.pelorus.obda.query.QueryFailure;

/**
 * Plans joins and filters that have no one statement. Patterns that belong together stay one statement, each operand
 * is looked up with the values found so far, and each condition is applied as early as it can be.
 */
final class Conjunction {
    private final Placement placement;
    private final Set<String> needed;
    private final List<TupleExpr> operands = new ArrayList<>();
    private final List<ValueExpr> conditions = new ArrayList<>();

    Conjunction(Placement placement, TupleExpr pattern, Set<String> needed) {
        this.placement = placement;
        this.needed = needed;
        TupleExpr body = pattern;
        while (body instanceof Filter filter) {
            conditions.addAll(Algebra.conjuncts(filter.getCondition()));
            body = filter.getArg();
        }
        flatten(body);
    }

    private void flatten(TupleExpr pattern) {
        if (pattern instanceof Join join) {
            flatten(join.getLeftArg());
            flatten(join.getRightArg());
        } else if (pattern instanceof Filter filter
                && Algebra.certain(filter.getArg()).containsAll(Algebra.mentioned(filter.getCondition()))) {
            conditions.addAll(Algebra.conjuncts(filter.getCondition()));
            flatten(filter.getArg());
        } else if (pattern instanceof Extension bind
                && !Algebra.find(bind.getArg(), ServiceCall.class).isEmpty()) {
            flattenBind(bind);
        } else if (!(pattern instanceof SingletonSet)) {
            operands.add(pattern);
        }
    }

    /** What is computed from one operand alone stays with it, so that it can go into the others' statements. */
    private void flattenBind(Extension bind) {
        int first = operands.size();
        int firstCondition = conditions.size();
        flatten(bind.getArg());
        List<TupleExpr> parts = operands.subList(first, operands.size());
        Set<String> used = Algebra.mentioned(Placement.bare(bind));
        List<TupleExpr> sources = parts.stream()
                .filter(part -> !Collections.disjoint(part.getBindingNames(), used))
                .toList();
        if (sources.size() == 1
                && Algebra.find(sources.get(0), ServiceCall.class).stream()
                        .allMatch(call ->
                                call.endpoint().hasValue() && !call.text().silent())
                && Algebra.find(Placement.bare(bind), BNodeGenerator.class).isEmpty()) {
            parts.set(
                    parts.indexOf(sources.get(0)),
                    withInput(bind, all -> sources.get(0).clone()));
        } else {
            parts.clear();
            conditions.subList(firstCondition, conditions.size()).clear();
            operands.add(bind);
        }
    }

    TupleExpr plan() throws QueryFailure {
        TupleExpr all = join(operands);
        TupleExpr sql = conditions.isEmpty() ? null : placement.filteredInSql(all, conditions, needed);
        if (sql != null) {
            return sql;
        }
        return operands.size() < 2 ? filtered(all) : chain(groups());
    }

    /** Conditions go below the operator where that changes nothing, since they may have SQL there. */
    private TupleExpr filtered(TupleExpr operand) throws QueryFailure {
        if (operand instanceof ServiceCall call) {
            return placement.joined(new SingletonSet(), call, conditions, needed);
        }
        if (operand instanceof Union union && StoredPattern.isIn(union)) {
            return new Union(
                    placement.place(Algebra.filtered(union.getLeftArg().clone(), conditions), needed),
                    placement.place(Algebra.filtered(union.getRightArg().clone(), conditions), needed));
        }
        Map<Boolean, List<ValueExpr>> passing = conditions.stream()
                .collect(Collectors.partitioningBy(condition -> mayPass(operand, Algebra.mentioned(condition))));
        List<ValueExpr> below = requireNonNull(passing.get(true));
        List<ValueExpr> above = requireNonNull(passing.get(false));
        TupleExpr narrowed = below.isEmpty() ? operand : withInput(operand, input -> Algebra.filtered(input, below));
        return Placement.filteredInMemory(placement.place(narrowed, Placement.with(needed, above)), above);
    }

    /** The pattern whose solutions an operator keeps, drops or extends one by one; null for any other operator. */
    static @Nullable TupleExpr inputOf(TupleExpr operator) {
        if (operator instanceof LeftJoin || operator instanceof Difference) {
            return ((BinaryTupleOperator) operator).getLeftArg();
        }
        return operator instanceof Filter || operator instanceof Extension || operator instanceof EachPeriod
                ? ((UnaryTupleOperator) operator).getArg()
                : null;
    }

    /** A copy with another input. */
    static TupleExpr withInput(TupleExpr operator, UnaryOperator<TupleExpr> change) {
        TupleExpr copy = operator.clone();
        Algebra.replace(requireNonNull(inputOf(copy)), change);
        return copy;
    }

    /** Whether what concerns only these variables may be done to the operator's input rather than to its result. */
    static boolean mayPass(TupleExpr operator, Set<String> variables) {
        TupleExpr input = inputOf(operator);
        return input != null
                && Algebra.certain(input)
                        .containsAll(Sets.intersection(
                                variables, Sets.union(Algebra.mentioned(operator), Algebra.bindable(operator))));
    }

    /** The operands, with those that have SQL joined where a variable or a condition links them. */
    private List<TupleExpr> groups() throws QueryFailure {
        List<TupleExpr> groups = new ArrayList<>();
        List<TupleExpr> open = new ArrayList<>();
        operands.forEach(
                operand -> (placement.mayHaveSql(operand) && bindsWhatItShares(operand) ? open : groups).add(operand));
        while (!open.isEmpty()) {
            List<TupleExpr> members = new ArrayList<>(List.of(open.remove(0)));
            for (TupleExpr next = nextMember(open, members); next != null; next = nextMember(open, members)) {
                open.remove(next);
                members.add(next);
            }
            groups.addAll(
                    members.size() == 1 || placement.inSql(join(members), Algebra.bindable(join(members))) == null
                            ? members
                            : List.of(join(members)));
        }
        return groups;
    }

    /** One statement reads either the virtual graph or the stored one. */
    private @Nullable TupleExpr nextMember(List<TupleExpr> open, List<TupleExpr> members) {
        TupleExpr group = join(members);
        List<TupleExpr> alike = open.stream()
                .filter(other -> !StoredPattern.isMixedIn(new Join(group.clone(), other.clone())))
                .toList();
        int next = linked(alike, group.getBindingNames());
        return next < 0 ? null : alike.get(next);
    }

    private boolean bindsWhatItShares(TupleExpr operand) {
        Set<String> uncertain = Sets.difference(Algebra.bindable(operand), Algebra.certain(operand));
        return operands.stream()
                        .filter(other -> !Collections.disjoint(other.getBindingNames(), uncertain))
                        .count()
                < 2;
    }

    /** The index of the first that shares a variable with the names, or else a condition; -1 for none. */
    private int linked(List<TupleExpr> candidates, Set<String> names) {
        Set<String> compared = new HashSet<>();
        conditions.stream()
                .map(Algebra::mentioned)
                .filter(used -> !Collections.disjoint(used, names))
                .forEach(compared::addAll);
        int sharing =
                Iterables.indexOf(candidates, candidate -> !Collections.disjoint(Algebra.bindable(candidate), names));
        return sharing >= 0
                ? sharing
                : Iterables.indexOf(
                        candidates,
                        candidate -> !(candidate instanceof PropertyPath)
                                && !takesKeys(candidate)
                                && !Collections.disjoint(Algebra.bindable(candidate), compared));
    }

    private TupleExpr chain(List<TupleExpr> groups) throws QueryFailure {
        Map<TupleExpr, Integer> ranks = new HashMap<>();
        for (TupleExpr group : groups) {
            ranks.put(group, rank(group));
        }
        groups.sort(Comparator.comparingInt(group -> requireNonNull(ranks.get(group))));
        Set<String> bound = new HashSet<>();
        Set<String> certain = new HashSet<>();
        TupleExpr plan = null;
        while (!groups.isEmpty()) {
            List<TupleExpr> able = groups.stream()
                    .filter(group -> !lacksItsEndpoint(group, bound))
                    .toList();
            TupleExpr next = able.isEmpty() ? groups.get(0) : able.get(Math.max(0, linked(able, bound)));
            groups.remove(next);
            bound.addAll(Algebra.bindable(next));
            certain.addAll(Algebra.certain(next));
            Set<String> unsettled = Sets.difference(join(groups).getBindingNames(), certain);
            List<ValueExpr> ready = conditions.stream()
                    .filter(condition -> Collections.disjoint(Algebra.mentioned(condition), unsettled))
                    .toList();
            conditions.removeAll(ready);
            Set<String> neededLater = Placement.with(Placement.with(needed, conditions), groups);
            plan = plan == null
                    ? placement.place(Algebra.filtered(next.clone(), ready), neededLater)
                    : new Step.Lookup(
                            Step.Lookup.Kind.JOIN,
                            plan,
                            next,
                            ready,
                            Sets.intersection(Algebra.bindable(next), neededLater));
        }
        return requireNonNull(plan);
    }

    private static boolean lacksItsEndpoint(TupleExpr operand, Set<String> bound) {
        return Algebra.find(operand, ServiceCall.class).stream()
                .map(ServiceCall::endpoint)
                .anyMatch(endpoint -> !endpoint.hasValue()
                        && !bound.contains(endpoint.getName())
                        && !Algebra.certain(operand).contains(endpoint.getName()));
    }

    /** A SERVICE is narrowed down by what the query puts before it. */
    private boolean takesKeys(TupleExpr operand) {
        return Algebra.find(operand, ServiceCall.class).stream()
                .anyMatch(call -> operands.stream()
                        .takeWhile(earlier -> !earlier.equals(operand))
                        .anyMatch(earlier -> !Collections.disjoint(Algebra.bindable(earlier), call.getBindingNames())));
    }

    /** First what is likely to be small or cannot be looked up, and last what can only be. */
    private int rank(TupleExpr operand) throws QueryFailure {
        if (takesKeys(operand)
                || (operand instanceof ServiceCall call && placement.services().isLarge(call))) {
            return 5;
        }
        if (operand instanceof PropertyPath path) {
            return path.getBindingNames().size() < 2 ? 1 : 4;
        }
        if (StoredPattern.isIn(operand) && placement.mayHaveSql(operand)) {
            return rankOfStatements(operand);
        }
        return operand instanceof BindingSetAssignment ? 0 : placement.mayHaveSql(operand) ? 3 : 2;
    }

    private int rankOfStatements(TupleExpr operand) throws QueryFailure {
        if (operands.stream().anyMatch(BindingSetAssignment.class::isInstance)) {
            return Algebra.find(operand, BindingSetAssignment.class).isEmpty() ? 4 : 0;
        }
        Set<String> own = Algebra.bindable(operand);
        TupleExpr steps = placement.filteredInSql(
                operand,
                conditions.stream()
                        .filter(condition -> own.containsAll(Algebra.mentioned(condition)))
                        .toList(),
                Set.of());
        return steps instanceof Step.Sql sql && placement.isLarge(sql) ? 4 : 1;
    }
}
