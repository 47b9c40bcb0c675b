package org.pelorus.obda.query;

import com.google.common.collect.Sets;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.query.BindingSet;
import org.eclipse.rdf4j.query.algebra.AggregateOperator;
import org.eclipse.rdf4j.query.algebra.And;
import org.eclipse.rdf4j.query.algebra.BinaryTupleOperator;
import org.eclipse.rdf4j.query.algebra.BindingSetAssignment;
import org.eclipse.rdf4j.query.algebra.Bound;
import org.eclipse.rdf4j.query.algebra.Count;
import org.eclipse.rdf4j.query.algebra.Extension;
import org.eclipse.rdf4j.query.algebra.ExtensionElem;
import org.eclipse.rdf4j.query.algebra.Filter;
import org.eclipse.rdf4j.query.algebra.Group;
import org.eclipse.rdf4j.query.algebra.Join;
import org.eclipse.rdf4j.query.algebra.Max;
import org.eclipse.rdf4j.query.algebra.Min;
import org.eclipse.rdf4j.query.algebra.Projection;
import org.eclipse.rdf4j.query.algebra.ProjectionElem;
import org.eclipse.rdf4j.query.algebra.ProjectionElemList;
import org.eclipse.rdf4j.query.algebra.QueryModelNode;
import org.eclipse.rdf4j.query.algebra.Sample;
import org.eclipse.rdf4j.query.algebra.SingletonSet;
import org.eclipse.rdf4j.query.algebra.StatementPattern;
import org.eclipse.rdf4j.query.algebra.TupleExpr;
import org.eclipse.rdf4j.query.algebra.UnaryTupleOperator;
import org.eclipse.rdf4j.query.algebra.UnaryValueOperator;
import org.eclipse.rdf4j.query.algebra.Union;
import org.eclipse.rdf4j.query.algebra.ValueConstant;
import org.eclipse.rdf4j.query.algebra.ValueExpr;
import org.eclipse.rdf4j.query.algebra.Var;
import org.eclipse.rdf4j.query.algebra.helpers.AbstractQueryModelVisitor;
import org.eclipse.rdf4j.query.algebra.helpers.TupleExprs;
import org.eclipse.rdf4j.query.impl.ListBindingSet;
import org.jspecify.annotations.Nullable;

/** Questions about RDF4J's algebra, and ways to build it. */
public final class Algebra {
    private static final AtomicLong NAMES = new AtomicLong();

    /** A leaf that knows which variables it always binds. */
    public interface Opaque extends TupleExpr {}

    private Algebra() {}

    /** A name that no query can write, and that no other variable has. */
    public static String freshName(String role) {
        return role + "·" + NAMES.incrementAndGet();
    }

    public static boolean isFresh(String name) {
        return name.contains("·");
    }

    /** The nodes of a type, parents first and from left to right. */
    public static <T> List<T> find(QueryModelNode root, Class<T> type) {
        List<T> found = new ArrayList<>();
        root.visit(new AbstractQueryModelVisitor<RuntimeException>() {
            @Override
            protected void meetNode(QueryModelNode node) {
                if (type.isInstance(node)) {
                    found.add(type.cast(node));
                }
                node.visitChildren(this);
            }
        });
        return found;
    }

    /** Every variable that occurs in it, in whatever scope. */
    public static Set<String> mentioned(QueryModelNode node) {
        Set<String> names = new LinkedHashSet<>();
        find(node, Var.class).stream()
                .filter(variable -> !variable.hasValue())
                .forEach(variable -> names.add(variable.getName()));
        find(node, BindingSetAssignment.class).forEach(values -> names.addAll(values.getBindingNames()));
        find(node, ExtensionElem.class).forEach(element -> names.add(element.getName()));
        find(node, ProjectionElem.class).forEach(element -> names.add(element.getName()));
        find(node, Group.class).forEach(group -> names.addAll(group.getGroupBindingNames()));
        return names;
    }

    /** The variables that a solution may bind. RDF4J counts constants among them. */
    public static Set<String> bindable(TupleExpr pattern) {
        Set<String> names = new LinkedHashSet<>(pattern.getBindingNames());
        names.removeIf(name -> name.startsWith("_const_"));
        return names;
    }

    /** The variables that every solution binds. */
    public static Set<String> certain(TupleExpr pattern) {
        Set<String> names = bindable(pattern);
        if (pattern instanceof BindingSetAssignment values) {
            values.getBindingSets().forEach(row -> names.removeIf(name -> row.getValue(name) == null));
        } else if (pattern instanceof Opaque) {
            names.retainAll(pattern.getAssuredBindingNames());
        } else if (pattern instanceof Join join) {
            names.retainAll(Sets.union(certain(join.getLeftArg()), certain(join.getRightArg())));
        } else if (pattern instanceof Union union) {
            names.retainAll(Sets.intersection(certain(union.getLeftArg()), certain(union.getRightArg())));
        } else if (pattern instanceof BinaryTupleOperator optionalOrMinus) {
            names.retainAll(certain(optionalOrMinus.getLeftArg()));
        } else if (pattern instanceof Extension extension) {
            Set<String> bound = certain(extension.getArg());
            extension.getElements().stream()
                    .filter(element -> element.getExpr() instanceof ValueConstant
                            || (element.getExpr() instanceof Var same && bound.contains(same.getName())))
                    .forEach(element -> bound.add(element.getName()));
            names.retainAll(bound);
        } else if (pattern instanceof Group group) {
            Set<String> bound = certain(group.getArg());
            group.getGroupElements().stream()
                    .filter(element -> isAlwaysBound(element.getOperator(), group))
                    .forEach(element -> bound.add(element.getName()));
            names.retainAll(bound);
        } else if (pattern instanceof UnaryTupleOperator operator) {
            Set<String> bound = certain(operator.getArg());
            if (pattern instanceof Filter filter && filter.getCondition() instanceof Bound test) {
                bound.add(test.getArg().getName());
            }
            names.retainAll(bound);
        }
        return names;
    }

    private static boolean isAlwaysBound(AggregateOperator aggregate, Group group) {
        return aggregate instanceof Count
                || ((aggregate instanceof Min || aggregate instanceof Max || aggregate instanceof Sample)
                        && !group.getGroupBindingNames().isEmpty()
                        && ((UnaryValueOperator) aggregate).getArg() instanceof Var member
                        && certain(group.getArg()).contains(member.getName()));
    }

    /** Those of patterns, of expressions and of VALUES. */
    public static List<Value> constants(QueryModelNode node) {
        List<Value> constants = new ArrayList<>();
        find(node, ValueExpr.class)
                .forEach(term -> Stream.ofNullable(valueOf(term)).forEach(constants::add));
        for (BindingSetAssignment table : find(node, BindingSetAssignment.class)) {
            table.getBindingSets()
                    .forEach(row -> row.getBindingNames()
                            .forEach(name ->
                                    Stream.ofNullable(row.getValue(name)).forEach(constants::add)));
        }
        return constants;
    }

    public static List<ValueExpr> conjuncts(@Nullable ValueExpr condition) {
        return condition instanceof And both
                ? Stream.concat(conjuncts(both.getLeftArg()).stream(), conjuncts(both.getRightArg()).stream())
                        .toList()
                : Stream.ofNullable(condition).toList();
    }

    /** Those of nested joins, from left to right; of any other pattern, itself. */
    public static List<TupleExpr> operands(TupleExpr pattern) {
        return pattern instanceof Join join
                ? Stream.of(join.getLeftArg(), join.getRightArg())
                        .flatMap(side -> operands(side).stream())
                        .toList()
                : List.of(pattern);
    }

    /** Of copies of the parts. */
    public static TupleExpr join(List<? extends TupleExpr> parts) {
        return parts.stream().map(TupleExpr::clone).reduce(Join::new).orElseGet(SingletonSet::new);
    }

    /** Of copies of the conditions. */
    public static TupleExpr filtered(TupleExpr pattern, List<ValueExpr> conditions) {
        return conditions.stream()
                .map(ValueExpr::clone)
                .reduce(And::new)
                .<TupleExpr>map(all -> new Filter(pattern, all))
                .orElse(pattern);
    }

    public static TupleExpr project(TupleExpr pattern, Collection<String> names) {
        return new Projection(
                pattern,
                new ProjectionElemList(names.stream().map(ProjectionElem::new).toList()));
    }

    /** Each row has a value or null for each name. */
    public static TupleExpr values(List<String> names, Collection<? extends List<? extends @Nullable Value>> rows) {
        BindingSetAssignment values = new BindingSetAssignment();
        values.setBindingNames(new LinkedHashSet<>(names));
        values.setBindingSets(rows.stream()
                .<BindingSet>map(row -> new ListBindingSet(names, row))
                .toList());
        return values;
    }

    public static Var constant(Value value) {
        return TupleExprs.createConstVar(value);
    }

    public static StatementPattern triple(Var subject, IRI property, Var object) {
        return new StatementPattern(subject.clone(), constant(property), object.clone());
    }

    /** Puts in a node's place what is made of it, which may contain the node itself. */
    public static void replace(TupleExpr node, UnaryOperator<TupleExpr> maker) {
        TupleExpr placeholder = new SingletonSet();
        node.replaceWith(placeholder);
        placeholder.replaceWith(maker.apply(node));
    }

    /** The value of a constant, in either of its forms. */
    public static @Nullable Value valueOf(ValueExpr expression) {
        return expression instanceof ValueConstant constant
                ? constant.getValue()
                : expression instanceof Var variable ? variable.getValue() : null;
    }
}
