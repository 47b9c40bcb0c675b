package org.pelorus.obda.ontop;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Maps;
import com.google.common.collect.Sets;
import it.unibz.inf.ontop.model.term.GroundTerm;
import it.unibz.inf.ontop.model.term.Variable;
import it.unibz.inf.ontop.model.type.TypeFactory;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.impl.BooleanLiteral;
import org.eclipse.rdf4j.query.algebra.Bound;
import org.eclipse.rdf4j.query.algebra.Coalesce;
import org.eclipse.rdf4j.query.algebra.Exists;
import org.eclipse.rdf4j.query.algebra.FunctionCall;
import org.eclipse.rdf4j.query.algebra.Join;
import org.eclipse.rdf4j.query.algebra.LeftJoin;
import org.eclipse.rdf4j.query.algebra.Or;
import org.eclipse.rdf4j.query.algebra.QueryModelNode;
import org.eclipse.rdf4j.query.algebra.QueryRoot;
import org.eclipse.rdf4j.query.algebra.StatementPattern;
import org.eclipse.rdf4j.query.algebra.TupleExpr;
import org.eclipse.rdf4j.query.algebra.UnaryTupleOperator;
import org.eclipse.rdf4j.query.algebra.Union;
import org.eclipse.rdf4j.query.algebra.ValueConstant;
import org.eclipse.rdf4j.query.algebra.ValueExpr;
import org.eclipse.rdf4j.query.algebra.Var;
import org.jspecify.annotations.Nullable;
import org.pelorus.obda.function.NotForSql;
import org.pelorus.obda.query.Algebra;
import org.pelorus.obda.value.Terms;

/** Puts calls in place of EXISTS, and keeps the symbols that they stand for. It serves one translation. */
final class Subqueries {
    interface Translating {
        /** Null where the pattern can have no solution. The given terms are for variables that only its expressions use. */
        @Nullable
        String sql(TupleExpr pattern, ImmutableMap<Variable, GroundTerm> given);
    }

    private final TypeFactory types;
    private final Translating translating;
    private final Map<String, LateSymbol> symbols = new HashMap<>();

    Subqueries(TypeFactory types, Translating translating) {
        this.types = types;
        this.translating = translating;
    }

    @Nullable
    LateSymbol symbol(String name) {
        return symbols.get(name);
    }

    /** The outermost ones; the others have their turn when these are translated. */
    void replace(QueryRoot root, Set<String> given) {
        for (List<Exists> found = Algebra.find(root, Exists.class);
                !found.isEmpty();
                found = Algebra.find(root, Exists.class)) {
            Exists exists = found.get(0);
            if (exists.getSubQuery() instanceof Union either) {
                exists.replaceWith(new Or(
                        new Exists(either.getLeftArg().clone()),
                        new Exists(either.getRightArg().clone())));
                continue;
            }
            TupleExpr scope = scope(exists);
            TupleExpr pattern = exists.getSubQuery().clone();
            List<String> outer = List.copyOf(
                    Sets.intersection(Algebra.mentioned(pattern), Sets.union(Algebra.bindable(scope), given)));
            outer.forEach(name -> check(name, pattern, Algebra.certain(scope).contains(name) || given.contains(name)));
            String name = Terms.INTERNAL + "exists/" + symbols.size();
            symbols.put(
                    name, new ExistsCall(symbols.size(), outer, terms -> correlated(pattern.clone(), terms), types));
            exists.replaceWith(new FunctionCall(
                    name,
                    Stream.<ValueExpr>concat(
                                    Stream.of(new ValueConstant(BooleanLiteral.TRUE)),
                                    outer.stream().map(Var::new))
                            .toList()));
        }
    }

    /** The pattern whose solutions an expression sees. */
    private static TupleExpr scope(QueryModelNode node) {
        if (node instanceof LeftJoin optional) {
            return new Join(
                    optional.getLeftArg().clone(), optional.getRightArg().clone());
        }
        return node instanceof UnaryTupleOperator operator ? operator.getArg() : scope(node.getParentNode());
    }

    /** An outer variable must be one that only expressions use, or one that is bound outside and wherever it is used. */
    private static void check(String name, TupleExpr pattern, boolean boundOutside) {
        boolean inPatterns = Algebra.find(pattern, TupleExpr.class).stream()
                .anyMatch(part -> part.getBindingNames().contains(name));
        boolean fits = inPatterns
                ? boundOutside && Algebra.certain(pattern).contains(name) && isBoundWhereUsed(name, pattern)
                : Algebra.find(pattern, ValueExpr.class).stream()
                        .noneMatch(test -> (test instanceof Bound
                                        || (!boundOutside && (test instanceof Coalesce || test instanceof Exists)))
                                && Algebra.mentioned(test).contains(name));
        if (!fits) {
            throw new NotForSql("EXISTS with a variable that may be unbound");
        }
    }

    private static boolean isBoundWhereUsed(String name, TupleExpr pattern) {
        return Algebra.find(pattern, Var.class).stream()
                .filter(use -> use.getName().equals(name) && !(use.getParentNode() instanceof StatementPattern))
                .allMatch(use -> Algebra.certain(scope(use)).contains(name));
    }

    private @Nullable String correlated(TupleExpr pattern, ImmutableMap<Variable, GroundTerm> outer) {
        Set<String> bound = Algebra.bindable(pattern);
        List<ValueExpr> conditions = new ArrayList<>();
        outer.forEach((variable, term) -> {
            if (bound.contains(variable.getName())) {
                String name = Terms.INTERNAL + "correlation/" + symbols.size();
                symbols.put(name, new Correlation(name, term, types));
                conditions.add(new FunctionCall(name, new Var(variable.getName())));
            }
        });
        return translating.sql(
                Algebra.project(Algebra.filtered(pattern, conditions), List.of()),
                ImmutableMap.copyOf(Maps.filterKeys(outer, variable -> !bound.contains(variable.getName()))));
    }
}
