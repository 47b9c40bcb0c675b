package org.pelorus.federation.plan;

import com.google.common.collect.Sets;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.rdf4j.query.algebra.AggregateOperator;
import org.eclipse.rdf4j.query.algebra.BinaryTupleOperator;
import org.eclipse.rdf4j.query.algebra.Count;
import org.eclipse.rdf4j.query.algebra.Difference;
import org.eclipse.rdf4j.query.algebra.Distinct;
import org.eclipse.rdf4j.query.algebra.Exists;
import org.eclipse.rdf4j.query.algebra.Extension;
import org.eclipse.rdf4j.query.algebra.Filter;
import org.eclipse.rdf4j.query.algebra.Group;
import org.eclipse.rdf4j.query.algebra.Join;
import org.eclipse.rdf4j.query.algebra.LeftJoin;
import org.eclipse.rdf4j.query.algebra.Projection;
import org.eclipse.rdf4j.query.algebra.QueryModelNode;
import org.eclipse.rdf4j.query.algebra.SingletonSet;
import org.eclipse.rdf4j.query.algebra.StatementPattern;
import org.eclipse.rdf4j.query.algebra.TupleExpr;
import org.eclipse.rdf4j.query.algebra.UnaryTupleOperator;
import org.eclipse.rdf4j.query.algebra.Union;
import org.eclipse.rdf4j.query.algebra.ValueExpr;
import org.eclipse.rdf4j.query.algebra.Var;
import org.jspecify.annotations.Nullable;
import org.pelorus.federation.rewrite.EachPeriod;
import org.pelorus.federation.rewrite.PropertyPath;
import org.pelorus.federation.stored.StoredPattern;
import org.pelorus.federation.stored.StoredSql;
import org.pelorus.federation.syntax.ServiceCall;
import org.pelorus.obda.function.NotForSql;
import org.pelorus.obda.graph.Transaction;
import org.pelorus.obda.query.Algebra;
import org.pelorus.obda.query.QueryFailure;
import org.pelorus.obda.query.SqlQuery;

/**
 * Puts the largest pieces of a pattern that have SQL into statements, and plans the rest around them. It never changes
 * the pattern that it is given. Each method is told which variables are needed of its result.
 */
public final class Placement {
    /** A part with more solutions is looked up, rather than read whole. */
    private static final long MOST_READ_WHOLE = 5_000;

    private static final Pattern ESTIMATE = Pattern.compile("rows=(\\d{1,18})");

    private final Plan.Source source;
    private final Transaction transaction;
    private final Set<String> refusals = new LinkedHashSet<>();

    Placement(Plan.Source source, Transaction transaction) {
        this.source = source;
        this.transaction = transaction;
    }

    public Plan.Source source() {
        return source;
    }

    Services services() {
        return new Services(source, transaction);
    }

    public TupleExpr place(TupleExpr pattern, Set<String> needed) throws QueryFailure {
        Step.Sql whole = inSql(pattern, needed);
        if (whole != null) {
            return whole;
        }
        if (pattern instanceof Join || pattern instanceof Filter) {
            return new Conjunction(this, pattern, needed).plan();
        }
        if (pattern instanceof ServiceCall call) {
            return services().joined(new SingletonSet(), call, List.of(), needed);
        }
        if (pattern instanceof PropertyPath path) {
            return new Step.Walk(new SingletonSet(), path);
        }
        if (pattern instanceof Union union) {
            return new Union(place(union.getLeftArg(), needed), place(union.getRightArg(), needed));
        }
        if (pattern instanceof BinaryTupleOperator both) {
            List<ValueExpr> conditions =
                    pattern instanceof LeftJoin optional ? Algebra.conjuncts(optional.getCondition()) : List.of();
            TupleExpr left = place(both.getLeftArg(), with(with(needed, conditions), List.of(both.getRightArg())));
            return pattern instanceof LeftJoin
                    ? new Step.Lookup(
                            Step.Lookup.Kind.OPTIONAL,
                            left,
                            both.getRightArg(),
                            conditions,
                            Sets.intersection(Algebra.bindable(both.getRightArg()), needed))
                    : new Step.Lookup(Step.Lookup.Kind.MINUS, left, both.getRightArg(), conditions, Set.of());
        }
        if (pattern instanceof UnaryTupleOperator operator) {
            return inMemory(operator, place(operator.getArg(), neededBelow(operator, needed)));
        }
        if (pattern instanceof StatementPattern || pattern instanceof StoredPattern) {
            throw new QueryFailure(
                    QueryFailure.Kind.UNSUPPORTED,
                    "A triple pattern cannot be translated into SQL: " + String.join("; ", refusals),
                    null);
        }
        return pattern.clone();
    }

    /** What it has found to have no SQL. */
    List<String> refusals() {
        return List.copyOf(refusals);
    }

    static Set<String> with(Set<String> names, List<? extends QueryModelNode> users) {
        Set<String> all = new LinkedHashSet<>(names);
        users.forEach(user -> all.addAll(Algebra.mentioned(user)));
        return all;
    }

    private static Set<String> neededBelow(UnaryTupleOperator operator, Set<String> needed) {
        boolean wholeRows = operator instanceof Distinct
                || (operator instanceof Group
                        && Algebra.find(bare(operator), Count.class).stream()
                                .anyMatch(count -> count.getArg() == null && count.isDistinct()));
        if (wholeRows) {
            return Algebra.bindable(operator.getArg());
        }
        Set<String> passed =
                operator instanceof EachPeriod each ? Sets.union(needed, Set.of(each.list(), each.item())) : needed;
        return with(
                operator instanceof Projection || operator instanceof Group ? Set.of() : passed,
                List.of(bare(operator)));
    }

    /** A copy without its argument, and without the aggregates that the parser repeats above a group. */
    static UnaryTupleOperator bare(UnaryTupleOperator operator) {
        UnaryTupleOperator copy = operator.clone();
        copy.setArg(new SingletonSet());
        if (copy instanceof Extension extension) {
            extension.setElements(extension.getElements().stream()
                    .filter(element -> !(element.getExpr() instanceof AggregateOperator))
                    .toList());
        }
        return copy;
    }

    /** The operator over an input that is planned. Each EXISTS in it is looked up first. */
    static TupleExpr inMemory(UnaryTupleOperator operator, TupleExpr input) {
        UnaryTupleOperator copy = bare(operator);
        TupleExpr marked = input;
        for (List<Exists> tests = Algebra.find(copy, Exists.class);
                !tests.isEmpty();
                tests = Algebra.find(copy, Exists.class)) {
            String flag = Algebra.freshName("exists");
            marked = new Step.Lookup(
                    Step.Lookup.Kind.EXISTS, marked, tests.get(0).getSubQuery(), List.of(), Set.of(flag));
            tests.get(0).replaceWith(new Var(flag));
        }
        copy.setArg(marked);
        return copy;
    }

    static TupleExpr filteredInMemory(TupleExpr input, List<ValueExpr> conditions) {
        return conditions.isEmpty()
                ? input
                : inMemory((Filter) Algebra.filtered(new SingletonSet(), conditions), input);
    }

    /** False where it has a part that never has SQL. */
    boolean mayHaveSql(QueryModelNode node) {
        return !StoredPattern.isMixedIn(node)
                && Algebra.find(node, QueryModelNode.class).stream()
                        .noneMatch(part -> part instanceof PropertyPath
                                || part instanceof EachPeriod
                                || part instanceof ServiceCall
                                || (source.pushdown() == Pushdown.PATTERNS
                                        && (part instanceof ValueExpr
                                                ? !(part instanceof Var)
                                                : part instanceof UnaryTupleOperator
                                                        || part instanceof LeftJoin
                                                        || part instanceof Difference)));
    }

    /** Null where it has none, or asks nothing of the graph. */
    Step.@Nullable Sql inSql(TupleExpr pattern, Set<String> needed) throws QueryFailure {
        boolean stored = StoredPattern.isIn(pattern);
        if (!mayHaveSql(pattern)
                || (!stored && Algebra.find(pattern, StatementPattern.class).isEmpty())) {
            return null;
        }
        List<String> names =
                Algebra.bindable(pattern).stream().filter(needed::contains).toList();
        try {
            if (stored) {
                return new Step.Sql(
                        new StoredSql(source.stored(), source.dataset(), transaction).translate(pattern, names));
            }
            SqlQuery query = source.graph()
                    .translate(Algebra.project(pattern.clone(), names), source.dataset(), transaction.cancellation());
            if (query.sql() != null && !transaction.accepts(query.sql())) {
                throw new NotForSql("an expression whose types PostgreSQL refuses");
            }
            return new Step.Sql(query);
        } catch (NotForSql refusal) {
            refusals.add(String.valueOf(refusal.getMessage()));
            return null;
        }
    }

    /** By PostgreSQL's estimate. */
    boolean isLarge(Step.Sql statement) throws QueryFailure {
        String sql = statement.query.sql();
        Matcher estimate = ESTIMATE.matcher(sql == null ? "" : transaction.plan(sql));
        return estimate.find() && Long.parseLong(estimate.group(1)) > MOST_READ_WHOLE;
    }

    /** One statement with as many of the conditions as have SQL, and the others in memory. */
    @Nullable
    TupleExpr filteredInSql(TupleExpr pattern, List<ValueExpr> conditions, Set<String> needed) throws QueryFailure {
        Step.Sql whole = inSql(Algebra.filtered(pattern.clone(), conditions), needed);
        if (whole != null || conditions.isEmpty() || inSql(pattern, with(needed, conditions)) == null) {
            return whole;
        }
        List<ValueExpr> taken = new ArrayList<>();
        List<ValueExpr> left = new ArrayList<>();
        for (ValueExpr condition : conditions) {
            boolean fits = conditions.size() > 1
                    && inSql(Algebra.filtered(pattern.clone(), List.of(condition)), needed) != null;
            (fits ? taken : left).add(condition);
        }
        Step.Sql part = inSql(Algebra.filtered(pattern.clone(), taken), with(needed, left));
        return part == null ? null : filteredInMemory(part, left);
    }

    /** The join of a table, each of whose rows binds all its variables, with a pattern. */
    public TupleExpr joined(TupleExpr table, TupleExpr pattern, List<ValueExpr> conditions, Set<String> needed)
            throws QueryFailure {
        if (pattern instanceof ServiceCall call) {
            return services().joined(table, call, conditions, needed);
        }
        TupleExpr sql = filteredInSql(new Join(table.clone(), pattern.clone()), conditions, needed);
        if (sql != null) {
            return sql;
        }
        if (pattern instanceof PropertyPath path) {
            return filteredInMemory(new Step.Walk(table, path), conditions);
        }
        if (pattern instanceof Union union) {
            return new Union(
                    joined(table, union.getLeftArg(), conditions, needed),
                    joined(table, union.getRightArg(), conditions, needed));
        }
        if (pattern instanceof Distinct once
                && once.getArg() instanceof Projection part
                && StoredPattern.isIn(part)
                && Algebra.certain(part)
                        .containsAll(Sets.intersection(table.getBindingNames(), Algebra.mentioned(part)))) {
            Set<String> names = Sets.union(table.getBindingNames(), Algebra.bindable(part));
            return filteredInMemory(
                    new Distinct(Algebra.project(joined(table, part.getArg(), List.of(), names), names)), conditions);
        }
        TupleExpr inside = pattern instanceof Join
                ? new Join(table.clone(), pattern.clone())
                : Conjunction.mayPass(pattern, table.getBindingNames())
                        ? Conjunction.withInput(pattern, input -> new Join(table.clone(), input))
                        : null;
        return inside == null || inSql(pattern, Algebra.bindable(pattern)) != null
                ? filteredInMemory(new Step.Merge(table, pattern), conditions)
                : place(Algebra.filtered(inside, conditions), needed);
    }

    /** The pattern as EXISTS sees it: with the table's values put in wherever its variables occur. */
    public static TupleExpr substituted(TupleExpr table, TupleExpr pattern) {
        if (pattern instanceof Union union) {
            return new Union(substituted(table, union.getLeftArg()), substituted(table, union.getRightArg()));
        }
        if (pattern instanceof Join join
                && !(Algebra.find(join, Filter.class).isEmpty()
                        && Algebra.find(join, Extension.class).isEmpty())) {
            return new Join(substituted(table, join.getLeftArg()), substituted(table, join.getRightArg()));
        }
        return Conjunction.inputOf(pattern) == null
                ? new Join(table.clone(), pattern.clone())
                : Conjunction.withInput(pattern, input -> substituted(table, input));
    }
}
