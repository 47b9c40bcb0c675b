package org.pelorus.federation.stored;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Sets;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.vocabulary.XSD;
import org.eclipse.rdf4j.query.algebra.And;
import org.eclipse.rdf4j.query.algebra.Compare;
import org.eclipse.rdf4j.query.algebra.Exists;
import org.eclipse.rdf4j.query.algebra.FunctionCall;
import org.eclipse.rdf4j.query.algebra.Not;
import org.eclipse.rdf4j.query.algebra.Or;
import org.eclipse.rdf4j.query.algebra.TupleExpr;
import org.eclipse.rdf4j.query.algebra.ValueExpr;
import org.eclipse.rdf4j.query.algebra.Var;
import org.jspecify.annotations.Nullable;
import org.pelorus.federation.statement.StoredTerms;
import org.pelorus.obda.function.Definition;
import org.pelorus.obda.function.Functions;
import org.pelorus.obda.function.NotForSql;
import org.pelorus.obda.function.Operand;
import org.pelorus.obda.function.Parameter;
import org.pelorus.obda.query.Algebra;
import org.pelorus.obda.value.GeometryFormat;
import org.pelorus.obda.value.ReferenceSystems;
import org.pelorus.obda.value.Shape;
import org.pelorus.obda.value.Terms;

/** The SQL of a filter on one branch. Null in SQL is an evaluation error. What has none gets a {@link NotForSql}. */
final class Conditions {
    private static final String WGS84 = String.valueOf(Shape.WGS84);

    private final Branch branch;
    private final ReferenceSystems systems;

    private final Function<TupleExpr, List<Branch>> patterns;

    Conditions(Branch branch, ReferenceSystems systems, Function<TupleExpr, List<Branch>> patterns) {
        this.patterns = patterns;
        this.branch = branch;
        this.systems = systems;
    }

    /** It holds where one of them does, and no two do. A stored value's type is not known, and each can use its own index. */
    List<String> cases(ValueExpr condition) {
        if (condition instanceof FunctionCall call) {
            List<Definition> overloads = overloads(call.getURI(), call.getArgs());
            if (overloads.stream()
                    .allMatch(overload -> overload.resultType(XSD.STRING).equals(XSD.BOOLEAN))) {
                return overloads.stream()
                        .map(overload -> "(" + call(overload, call.getArgs()).sql() + ")")
                        .toList();
            }
        } else if (condition instanceof And both) {
            return List.of("(%s AND %s)".formatted(test(both.getLeftArg()), test(both.getRightArg())));
        } else if (condition instanceof Or either) {
            return List.of("(%s OR %s)".formatted(test(either.getLeftArg()), test(either.getRightArg())));
        } else if (condition instanceof Not not) {
            return List.of("(NOT " + test(not.getArg()) + ")");
        } else if (condition instanceof Exists exists) {
            return List.of(patterns.apply(exists.getSubQuery()).stream()
                    .map(this::correlated)
                    .reduce((one, other) -> "(" + one + " OR " + other + ")")
                    .orElse("false"));
        } else if (condition instanceof Compare comparison) {
            return List.of("("
                    + compared(comparison.getLeftArg(), comparison.getOperator().getSymbol(), comparison.getRightArg())
                    + ")");
        }
        throw refusal();
    }

    private String test(ValueExpr condition) {
        List<String> cases = cases(condition);
        return cases.size() == 1 ? cases.get(0) : "coalesce(" + String.join(", ", cases) + ")";
    }

    private String correlated(Branch inner) {
        for (String name : Sets.intersection(new TreeSet<>(inner.slots.keySet()), branch.slots.keySet())) {
            inner.require(
                    Optional.ofNullable(requireNonNull(inner.slots.get(name)).id())
                                    .orElseThrow(Conditions::refusal) + " = " + id(new Var(name)));
        }
        return "EXISTS (" + inner.select(List.of("1")) + ")";
    }

    private static NotForSql refusal() {
        return new NotForSql("a condition on statements that is not of places, times or identity");
    }

    private String compared(ValueExpr left, String operator, ValueExpr right) {
        boolean equality = operator.equals("=") || operator.equals("!=");
        if (equality && (isResource(left) || isResource(right))) {
            return id(left) + " " + operator + " " + id(right);
        }
        List<IRI> types = Stream.of(left, right)
                .flatMap(side -> Stream.ofNullable(typeOf(side)))
                .toList();
        // Values of two types are unequal rather than an error, and stored numbers have no column.
        for (Parameter parameter : List.of(Parameter.INSTANT, Parameter.NUMBER, Parameter.LAPSE)) {
            if (types.size() >= (equality || parameter != Parameter.INSTANT ? 2 : 1)
                    && types.stream().allMatch(parameter::accepts)) {
                return operand(parameter, left).sql() + " " + operator + " "
                        + operand(parameter, right).sql();
            }
        }
        throw refusal();
    }

    private boolean isResource(ValueExpr term) {
        return Algebra.valueOf(term) instanceof IRI
                || (term instanceof Var variable && branch.resources.contains(variable.getName()));
    }

    private String id(ValueExpr term) {
        Value constant = Algebra.valueOf(term);
        return constant != null
                ? String.valueOf(StoredTerms.id(constant))
                : Optional.ofNullable(slot(term).id()).orElseThrow(Conditions::refusal);
    }

    private Slot slot(ValueExpr term) {
        return Optional.ofNullable(term instanceof Var variable ? branch.slots.get(variable.getName()) : null)
                .orElseThrow(Conditions::refusal);
    }

    /** Null where only the data can tell. */
    private @Nullable IRI typeOf(ValueExpr expression) {
        Value constant = Algebra.valueOf(expression);
        if (constant != null) {
            return Parameter.typeOf(constant);
        }
        if (expression instanceof FunctionCall call) {
            return call.getURI().equals("NOW") ? XSD.DATETIME : sole(call).resultType(GeometryFormat.WKT.datatype());
        }
        return slot(expression) instanceof Slot.ValidTime ? Terms.PERIOD : null;
    }

    private List<Definition> overloads(String name, List<ValueExpr> arguments) {
        List<@Nullable IRI> types = new ArrayList<>();
        arguments.forEach(argument -> types.add(typeOf(argument)));
        List<Definition> fitting = Functions.overloads(name, arguments.size()).stream()
                .filter(overload -> IntStream.range(0, types.size())
                        .allMatch(i -> types.get(i) == null
                                || overload.parameters().get(i).accepts(requireNonNull(types.get(i)))))
                .toList();
        if (fitting.isEmpty()) {
            throw refusal();
        }
        return fitting;
    }

    private Definition sole(FunctionCall call) {
        List<Definition> overloads = overloads(call.getURI(), call.getArgs());
        if (overloads.size() > 1) {
            throw refusal();
        }
        return overloads.get(0);
    }

    private Operand call(Definition definition, List<ValueExpr> arguments) {
        List<Operand> operands = IntStream.range(0, arguments.size())
                .mapToObj(i -> operand(definition.parameters().get(i), arguments.get(i)))
                .toList();
        Operand result = definition.sql(operands);
        String sql = "(" + result.sql() + ")";
        return definition.name().equals(Terms.STRDF + "period_intersect")
                ? Operand.covered(
                        sql,
                        operands.stream()
                                .flatMap(operand -> operand.covers().stream())
                                .toList())
                : Operand.geometry(sql, result.crs());
    }

    private Operand operand(Parameter parameter, ValueExpr argument) {
        Value constant = Algebra.valueOf(argument);
        if (constant != null) {
            return constant(parameter, constant);
        }
        if (argument instanceof FunctionCall call) {
            Operand result =
                    call.getURI().equals("NOW") ? Operand.of("now()").fixed() : call(sole(call), call.getArgs());
            return Parameter.INSTANT.accepts(requireNonNull(typeOf(call)))
                    ? Operand.time(parameter, result.sql())
                    : result;
        }
        // The column has the geometry as relations and measures take it, and not as it was written.
        return switch (parameter) {
            case SHAPE, LON_LAT -> Operand.of(slot(argument).geometry(branch));
            case PERIOD -> slot(argument).period(branch);
            case INSTANT -> Operand.of(slot(argument).instant(branch));
            default -> throw refusal();
        };
    }

    private Operand constant(Parameter parameter, Value constant) {
        try {
            if (constant.stringValue().indexOf(0) >= 0) {
                throw refusal();
            }
            Operand operand = Operand.constant(parameter, Parameter.typeOf(constant), constant.stringValue(), systems);
            return parameter == Parameter.SHAPE
                    ? new Operand(
                            operand.in(WGS84).sql(), String.valueOf(Shape.CRS84), null, List.of(), operand.constant())
                    : operand;
        } catch (IllegalArgumentException bad) {
            throw new NotForSql("a bad constant");
        }
    }
}
