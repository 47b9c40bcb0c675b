package org.pelorus.federation.engine;

import com.google.common.collect.AbstractIterator;
import com.google.common.collect.Iterators;
import com.google.common.collect.Ordering;
import com.google.common.collect.Sets;
import com.google.common.math.LongMath;
import com.google.common.primitives.Ints;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.impl.BooleanLiteral;
import org.eclipse.rdf4j.query.BindingSet;
import org.eclipse.rdf4j.query.algebra.BindingSetAssignment;
import org.eclipse.rdf4j.query.algebra.Distinct;
import org.eclipse.rdf4j.query.algebra.Extension;
import org.eclipse.rdf4j.query.algebra.ExtensionElem;
import org.eclipse.rdf4j.query.algebra.Filter;
import org.eclipse.rdf4j.query.algebra.Group;
import org.eclipse.rdf4j.query.algebra.Not;
import org.eclipse.rdf4j.query.algebra.Order;
import org.eclipse.rdf4j.query.algebra.Projection;
import org.eclipse.rdf4j.query.algebra.SingletonSet;
import org.eclipse.rdf4j.query.algebra.Slice;
import org.eclipse.rdf4j.query.algebra.TupleExpr;
import org.eclipse.rdf4j.query.algebra.UnaryTupleOperator;
import org.eclipse.rdf4j.query.algebra.Union;
import org.eclipse.rdf4j.query.algebra.evaluation.QueryBindingSet;
import org.eclipse.rdf4j.query.algebra.evaluation.util.ValueComparator;
import org.jspecify.annotations.Nullable;
import org.pelorus.federation.plan.Placement;
import org.pelorus.federation.plan.Step;
import org.pelorus.federation.rewrite.EachPeriod;
import org.pelorus.obda.graph.Transaction;
import org.pelorus.obda.query.Algebra;
import org.pelorus.obda.query.QueryFailure;
import org.pelorus.obda.query.SqlQuery;
import org.pelorus.obda.value.Terms;

/** Evaluates the steps of one run of a plan, from the leaves up. Failures come as {@link QueryFailure.Unchecked}. */
final class Evaluation {
    private record Keyed(List<@Nullable Value> keys, BindingSet row) {}

    private final Transaction transaction;
    private final Placement placement;

    private final Expressions expressions;
    private final Map<TupleExpr, List<BindingSet>> merged = new HashMap<>();
    private final Map<String, List<BindingSet>> answers = new HashMap<>();

    Evaluation(Transaction transaction, Placement placement) {
        this.transaction = transaction;
        this.placement = placement;

        this.expressions = new Expressions(transaction, this::rows, this::checkTime);
    }

    Placement placement() {
        return placement;
    }

    void checkTime() {
        try {
            transaction.cancellation().check();
        } catch (QueryFailure e) {
            throw new QueryFailure.Unchecked(e);
        }
    }

    /** An answer that is to be kept is asked for once in this run. */
    List<BindingSet> ask(IRI endpoint, String query, boolean kept) throws QueryFailure {
        List<BindingSet> answer = answers.get(endpoint + " " + query);
        if (answer == null) {
            answer = placement
                    .source()
                    .endpoints()
                    .remote(endpoint.stringValue())
                    .select(query, transaction.cancellation());
            if (kept) {
                answers.put(endpoint + " " + query, answer);
            }
        }
        return answer;
    }

    /** Plans a pattern while the query runs. */
    Iterator<BindingSet> planned(QueryFailure.Work<TupleExpr> planning) {
        return rows(QueryFailure.unchecked(planning));
    }

    Iterator<BindingSet> rows(TupleExpr steps) {
        return Iterators.transform(Rows.later(() -> start(steps)), row -> {
            checkTime();
            return row;
        });
    }

    private Iterator<BindingSet> start(TupleExpr steps) {
        if (steps instanceof Step.Sql sql) {
            return read(sql.query);
        } else if (steps instanceof Step.Lookup lookup) {
            return new Lookups(this, lookup).rows();
        } else if (steps instanceof Step.Walk walk) {
            return new Walks(this, walk.path).from(rows(walk.input));
        } else if (steps instanceof Step.Merge merge) {
            return merge(merge);
        } else if (steps instanceof Step.Remote remote) {
            return new ServiceJoin(this, remote.call).with(rows(remote.input));
        } else if (steps instanceof Step.Within within) {
            return new Evaluation(transaction, within.source.placement(transaction)).rows(within.steps);
        } else if (steps instanceof Union union) {
            return Iterators.concat(rows(union.getLeftArg()), rows(union.getRightArg()));
        } else if (steps instanceof BindingSetAssignment table) {
            List<String> names = List.copyOf(table.getBindingNames());
            return Iterators.transform(table.getBindingSets().iterator(), row -> Rows.only(names, row));
        } else if (steps instanceof UnaryTupleOperator operator) {
            return apply(operator, Long.MAX_VALUE);
        }
        return steps instanceof SingletonSet
                ? List.<BindingSet>of(new QueryBindingSet()).iterator()
                : Collections.emptyIterator();
    }

    /** A cursor that is left unfinished ends with the transaction. */
    private Iterator<BindingSet> read(SqlQuery query) {
        Transaction.Cursor cursor = QueryFailure.unchecked(() -> transaction.cursor(query));
        return new AbstractIterator<>() {
            @Override
            protected @Nullable BindingSet computeNext() {
                try {
                    @Nullable Value[] solution = cursor.next();
                    if (solution != null) {
                        return Rows.of(query.variables(), i -> solution[i]);
                    }
                } catch (QueryFailure e) {
                    throw new QueryFailure.Unchecked(e);
                }
                cursor.close();
                return endOfData();
            }
        };
    }

    /** At most the first {@code wanted} solutions will be asked for. */
    private Iterator<BindingSet> apply(UnaryTupleOperator operator, long wanted) {
        Iterator<BindingSet> input = rows(operator.getArg());
        if (operator instanceof Filter filter) {
            Function<BindingSet, @Nullable Value> test =
                    expressions.compile(new Not(filter.getCondition().clone()));
            return Iterators.filter(input, row -> BooleanLiteral.FALSE.equals(test.apply(row)));
        } else if (operator instanceof Extension extension) {
            for (ExtensionElem element : extension.getElements()) {
                Function<BindingSet, @Nullable Value> value = expressions.compile(element.getExpr());
                input = Iterators.transform(input, row -> Rows.with(row, element.getName(), value.apply(row)));
            }
            return input;
        } else if (operator instanceof Projection) {
            List<String> names = List.copyOf(operator.getBindingNames());
            return Iterators.transform(
                    operator.getArg() instanceof Order order ? apply(order, wanted) : input,
                    row -> Rows.only(names, row));
        } else if (operator instanceof Slice slice) {
            return slice(slice, input);
        } else if (operator instanceof Order order) {
            return sorted(order, input, wanted);
        } else if (operator instanceof Group group) {
            return expressions.group(group);
        } else if (operator instanceof EachPeriod each) {
            return Rows.flatMap(input, row -> periods(row, each));
        }
        return operator instanceof Distinct ? distinct(input) : input;
    }

    private Iterator<BindingSet> slice(Slice slice, Iterator<BindingSet> input) {
        long offset = Math.max(0, slice.getOffset());
        Iterator<BindingSet> rows = slice.hasLimit() && slice.getArg() instanceof Projection projection
                ? apply(projection, LongMath.saturatedAdd(offset, slice.getLimit()))
                : input;
        Iterators.advance(rows, Ints.saturatedCast(offset));
        return slice.hasLimit() ? Iterators.limit(rows, Ints.saturatedCast(slice.getLimit())) : rows;
    }

    private static Iterator<BindingSet> distinct(Iterator<BindingSet> input) {
        Set<BindingSet> seen = new HashSet<>();
        return Iterators.filter(input, row -> {
            Rows.checkHeld(seen.size());
            return seen.add(row);
        });
    }

    private Iterator<BindingSet> sorted(Order order, Iterator<BindingSet> input, long wanted) {
        List<Function<BindingSet, @Nullable Value>> keys = order.getElements().stream()
                .map(element -> expressions.compile(element.getExpr()))
                .toList();
        ValueComparator values = new ValueComparator();
        values.setStrict(false);
        List<Comparator<Keyed>> byKey = new ArrayList<>();
        for (int i = 0; i < keys.size(); i++) {
            int key = i;
            Comparator<Keyed> next = (a, b) -> values.compare(a.keys.get(key), b.keys.get(key));
            byKey.add(order.getElements().get(i).isAscending() ? next : next.reversed());
        }
        Ordering<Keyed> all = Ordering.compound(byKey);
        Iterator<Keyed> keyed = Iterators.transform(
                input, row -> new Keyed(keys.stream().map(key -> key.apply(row)).toList(), row));
        List<Keyed> rows =
                wanted < Rows.MOST_HELD / 10 ? all.leastOf(keyed, (int) wanted) : all.sortedCopy(Rows.held(keyed));
        return Iterators.transform(rows.iterator(), Keyed::row);
    }

    private static Iterator<BindingSet> periods(BindingSet row, EachPeriod each) {
        return Stream.ofNullable(row.getValue(each.list()))
                .flatMap(list -> Stream.of(list.stringValue().split(" ", -1)))
                .filter(period -> !period.isEmpty())
                .map(period -> Rows.with(row, each.item(), Terms.literal(period, Terms.PERIOD)))
                .filter(extended -> Rows.areCompatible(row, extended))
                .iterator();
    }

    private Iterator<BindingSet> merge(Step.Merge merge) {
        List<BindingSet> all = merged.get(merge.pattern);
        if (all == null) {
            all = Rows.held(planned(() -> placement.place(merge.pattern, Algebra.bindable(merge.pattern))));
            merged.put(merge.pattern, all);
        }
        List<String> keys =
                List.copyOf(Sets.intersection(merge.input.getBindingNames(), Algebra.certain(merge.pattern)));
        Map<BindingSet, List<BindingSet>> byKey =
                all.stream().collect(Collectors.groupingBy(row -> Rows.only(keys, row)));
        return Rows.flatMap(
                rows(merge.input),
                row -> byKey.getOrDefault(Rows.only(keys, row), List.of()).stream()
                        .filter(other -> Rows.areCompatible(row, other))
                        .map(other -> Rows.merged(row, other))
                        .iterator());
    }
}
