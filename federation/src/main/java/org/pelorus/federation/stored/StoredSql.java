package org.pelorus.federation.stored;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.query.BindingSet;
import org.eclipse.rdf4j.query.Dataset;
import org.eclipse.rdf4j.query.algebra.BindingSetAssignment;
import org.eclipse.rdf4j.query.algebra.Distinct;
import org.eclipse.rdf4j.query.algebra.Filter;
import org.eclipse.rdf4j.query.algebra.Join;
import org.eclipse.rdf4j.query.algebra.Projection;
import org.eclipse.rdf4j.query.algebra.SingletonSet;
import org.eclipse.rdf4j.query.algebra.TupleExpr;
import org.eclipse.rdf4j.query.algebra.Union;
import org.eclipse.rdf4j.query.algebra.ValueExpr;
import org.eclipse.rdf4j.query.algebra.Var;
import org.jspecify.annotations.Nullable;
import org.pelorus.federation.statement.StoredTerms;
import org.pelorus.obda.function.Environment;
import org.pelorus.obda.function.NotForSql;
import org.pelorus.obda.query.Algebra;
import org.pelorus.obda.query.SqlQuery;

/** Translates joins, unions and filters of {@link StoredPattern}s into one statement. */
public final class StoredSql {
    private static final int MOST_BRANCHES = 64;

    private final StoredGraph graph;
    private final @Nullable Dataset dataset;
    private final Environment environment;
    private int aliases;

    public StoredSql(StoredGraph graph, @Nullable Dataset dataset, Environment environment) {
        this.graph = graph;
        this.dataset = dataset;
        this.environment = environment;
    }

    /** Throws {@link NotForSql} where it has none. */
    public SqlQuery translate(TupleExpr pattern, List<String> variables) {
        List<Branch> branches = branches(pattern);
        List<SqlQuery.Term> terms = IntStream.range(0, variables.size())
                .<SqlQuery.Term>mapToObj(column -> row -> {
                    String form = row[column];
                    return form == null ? null : StoredTerms.ofForm(form);
                })
                .toList();
        return new SqlQuery(
                variables,
                branches.isEmpty()
                        ? null
                        : branches.stream()
                                .map(branch -> branch.select(variables.stream()
                                        .map(name -> Optional.ofNullable(branch.slots.get(name))
                                                .map(Slot::form)
                                                .orElse("NULL::text"))
                                        .toList()))
                                .collect(Collectors.joining("\nUNION ALL\n")),
                terms,
                false,
                graph.writer());
    }

    private String alias(String letter) {
        return letter + ++aliases;
    }

    private List<Branch> branches(TupleExpr pattern) {
        if (pattern instanceof StoredPattern triple) {
            return List.of(matching(triple));
        } else if (pattern instanceof Join || pattern instanceof Distinct) {
            return joined(Algebra.operands(pattern));
        } else if (pattern instanceof Union union) {
            return Stream.of(union.getLeftArg(), union.getRightArg())
                    .flatMap(arm -> branches(arm).stream())
                    .toList();
        } else if (pattern instanceof Filter filter) {
            return filtered(branches(filter.getArg()), filter.getCondition());
        } else if (pattern instanceof Projection projection) {
            List<Branch> branches = branches(projection.getArg());
            for (Branch branch : branches) {
                branch.slots.keySet().retainAll(projection.getBindingNames());
                branch.resources.retainAll(projection.getBindingNames());
            }
            return branches;
        } else if (pattern instanceof BindingSetAssignment table) {
            return given(table);
        } else if (pattern instanceof SingletonSet) {
            return List.of(new Branch());
        }
        throw new NotForSql("an operator on statements other than a join, a union or a filter");
    }

    private Branch matching(StoredPattern triple) {
        String alias = alias("s");
        String times = alias + (graph.infer() ? ".valid" : ".asserted");
        Branch branch = new Branch();
        branch.read(alias, () -> "pelorus.rdf_statement AS " + alias);
        branch.require(alias + ".dataset = " + StoredTerms.datasetId(graph.name()));
        match(triple.subject, alias + ".s", branch);
        match(triple.property, alias + ".p", branch);
        match(triple.object, alias + ".o", branch);
        branch.resources.addAll(List.of(triple.subject.getName(), triple.property.getName()));
        if (triple.subject.hasValue() || (triple.object.hasValue() && !RDF.TYPE.equals(triple.property.getValue()))) {
            branch.anchors.add(alias);
        }
        inGraphs(triple, alias, branch);
        if (triple.time != null) {
            String period = alias("t");
            branch.read(period, () -> "LATERAL periods_of(%s) AS %s".formatted(times, period));
            branch.bind(triple.time.getName(), new Slot.ValidTime(period, List.of(alias + ".valid")));
        } else if (!graph.infer()) {
            branch.require("NOT isempty(" + times + ")");
        }
        return branch;
    }

    private void match(Var term, String column, Branch branch) {
        if (term.hasValue()) {
            branch.require(column + " = " + StoredTerms.id(term.getValue()));
        } else {
            branch.bind(term.getName(), new Slot.Stored(column, alias("v")));
        }
    }

    private void inGraphs(StoredPattern triple, String alias, Branch branch) {
        Set<IRI> named =
                dataset == null ? null : triple.graph == null ? dataset.getDefaultGraphs() : dataset.getNamedGraphs();
        if (triple.graph != null) {
            match(triple.graph, alias + ".g", branch);
        }
        if (named == null) {
            branch.require(alias + (triple.graph == null ? ".g = 0" : ".g <> 0"));
            return;
        }
        String among = named.stream()
                .map(iri -> String.valueOf(StoredTerms.graphId(iri)))
                .collect(Collectors.joining(", ", "= ANY ('{", "}'::bigint[])"));
        branch.require(alias + ".g " + among);
        if (named.size() > 1 && triple.graph == null && triple.time == null) {
            // Their merge has a triple once.
            branch.require(
                    ("NOT EXISTS (SELECT FROM pelorus.rdf_statement WHERE (dataset, s, p, o) = (%1$s.dataset, %1$s.s, %1$s.p, %1$s.o)"
                                    + " AND g < %1$s.g AND g %2$s AND NOT isempty(%3$s))")
                            .formatted(alias, among, graph.infer() ? "valid" : "asserted"));
        }
    }

    private List<Branch> given(BindingSetAssignment table) {
        if (!Algebra.certain(table).equals(Algebra.bindable(table))) {
            throw new NotForSql("VALUES with UNDEF, joined with statements");
        }
        String alias = alias("given");
        List<BindingSet> rows = ImmutableList.copyOf(table.getBindingSets());
        GivenRows values = new GivenRows(alias, rows, environment);
        Branch branch = new Branch();
        branch.read(alias, values::sql);
        branch.anchors.add(alias);
        table.getBindingNames().forEach(name -> branch.bind(name, values.slot(name, branch.slots.size())));
        return rows.isEmpty() ? List.of() : List.of(branch);
    }

    private List<Branch> joined(List<TupleExpr> operands) {
        List<Branch> all = List.of(new Branch());
        for (TupleExpr operand : operands.stream()
                .sorted(Comparator.comparing(Distinct.class::isInstance))
                .toList()) {
            if (operand instanceof Distinct once) {
                all = all.stream()
                        .flatMap(branch -> withDistinct(branch, once).stream())
                        .toList();
            } else {
                all = Lists.cartesianProduct(all, branches(operand)).stream()
                        .limit(MOST_BRANCHES + 1)
                        .map(pair -> pair.get(0).joinedWith(pair.get(1)))
                        .toList();
            }
            checked(all);
        }
        return all;
    }

    private static List<Branch> checked(List<Branch> branches) {
        if (branches.size() > MOST_BRANCHES) {
            throw new NotForSql("a join of many unions of statements");
        }
        return branches;
    }

    private List<Branch> filtered(List<Branch> input, ValueExpr condition) {
        List<Branch> all = input;
        for (ValueExpr conjunct : Algebra.conjuncts(condition)) {
            List<Branch> narrowed = new ArrayList<>();
            for (Branch branch : all) {
                for (String test : new Conditions(branch, environment.systems(), this::branches).cases(conjunct)) {
                    narrowed.add(branch.copy());
                    Iterables.getLast(narrowed).require(test);
                }
            }
            all = checked(narrowed);
        }
        return all;
    }

    /** PostgreSQL takes no join into a DISTINCT, so the subquery is told the values that the branch has for it. */
    private List<Branch> withDistinct(Branch outer, Distinct once) {
        List<Branch> inner = branches(once.getArg());
        if (inner.isEmpty()) {
            return List.of();
        }
        List<String> names = List.copyOf(Algebra.bindable(once));
        String alias = alias("d");
        Branch distinct = new Branch();
        List<String> columns = new ArrayList<>();
        for (String name : names) {
            String column = alias + ".c" + columns.size();
            columns.add("c" + columns.size());
            List<Slot> slots = inner.stream()
                    .flatMap(branch -> Stream.ofNullable(branch.slots.get(name)))
                    .toList();
            if (slots.size() < inner.size()
                    || !Stream.of(Slot.Stored.class, Slot.ValidTime.class)
                            .anyMatch(kind -> slots.stream().allMatch(kind::isInstance))) {
                throw new NotForSql("DISTINCT of values that are not all stored terms");
            }
            distinct.bind(
                    name,
                    slots.get(0) instanceof Slot.Stored
                            ? new Slot.Stored(column, alias("v"))
                            : new Slot.ValidTime(column, List.of()));
            String known =
                    Optional.ofNullable(outer.slots.get(name)).map(Slot::id).orElse(null);
            if (known != null && slots.get(0) instanceof Slot.Stored) {
                inner.forEach(branch ->
                        branch.require(requireNonNull(branch.slots.get(name)).id() + " = " + known));
            }
        }
        distinct.read(
                alias,
                () -> inner.stream()
                        .map(branch -> branch.select(Stream.concat(
                                        names.stream()
                                                .map(name -> requireNonNull(branch.slots.get(name)))
                                                .map(slot -> slot instanceof Slot.ValidTime time
                                                        ? time.range()
                                                        : requireNonNull(slot.id())),
                                        Stream.of("1"))
                                .toList()))
                        .collect(Collectors.joining(
                                "\nUNION ALL\n",
                                "LATERAL (SELECT DISTINCT * FROM (",
                                ") AS parts) AS " + alias
                                        + (columns.isEmpty() ? "" : "(" + String.join(", ", columns) + ")"))));
        return List.of(outer.joinedWith(distinct));
    }
}
