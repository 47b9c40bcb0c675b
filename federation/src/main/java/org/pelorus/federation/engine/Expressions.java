package org.pelorus.federation.engine;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Suppliers;
import com.google.common.collect.Iterators;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.eclipse.rdf4j.common.iteration.CloseableIteration;
import org.eclipse.rdf4j.common.iteration.CloseableIteratorIteration;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.ValueFactory;
import org.eclipse.rdf4j.model.impl.BooleanLiteral;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.model.vocabulary.FN;
import org.eclipse.rdf4j.model.vocabulary.XSD;
import org.eclipse.rdf4j.query.BindingSet;
import org.eclipse.rdf4j.query.QueryEvaluationException;
import org.eclipse.rdf4j.query.algebra.AggregateFunctionCall;
import org.eclipse.rdf4j.query.algebra.Compare;
import org.eclipse.rdf4j.query.algebra.Extension;
import org.eclipse.rdf4j.query.algebra.ExtensionElem;
import org.eclipse.rdf4j.query.algebra.FunctionCall;
import org.eclipse.rdf4j.query.algebra.Group;
import org.eclipse.rdf4j.query.algebra.GroupConcat;
import org.eclipse.rdf4j.query.algebra.GroupElem;
import org.eclipse.rdf4j.query.algebra.If;
import org.eclipse.rdf4j.query.algebra.MathExpr;
import org.eclipse.rdf4j.query.algebra.Regex;
import org.eclipse.rdf4j.query.algebra.TupleExpr;
import org.eclipse.rdf4j.query.algebra.UnaryValueOperator;
import org.eclipse.rdf4j.query.algebra.ValueConstant;
import org.eclipse.rdf4j.query.algebra.ValueExpr;
import org.eclipse.rdf4j.query.algebra.Var;
import org.eclipse.rdf4j.query.algebra.evaluation.QueryBindingSet;
import org.eclipse.rdf4j.query.algebra.evaluation.QueryEvaluationStep;
import org.eclipse.rdf4j.query.algebra.evaluation.QueryValueEvaluationStep;
import org.eclipse.rdf4j.query.algebra.evaluation.TripleSource;
import org.eclipse.rdf4j.query.algebra.evaluation.ValueExprEvaluationException;
import org.eclipse.rdf4j.query.algebra.evaluation.function.numeric.Round;
import org.eclipse.rdf4j.query.algebra.evaluation.impl.DefaultEvaluationStrategy;
import org.eclipse.rdf4j.query.algebra.evaluation.impl.QueryEvaluationContext;
import org.eclipse.rdf4j.query.algebra.evaluation.util.MathUtil;
import org.eclipse.rdf4j.query.algebra.evaluation.util.QueryEvaluationUtil;
import org.eclipse.rdf4j.query.impl.EmptyBindingSet;
import org.jspecify.annotations.Nullable;
import org.pelorus.federation.syntax.GatheringAggregate;
import org.pelorus.obda.function.Definition;
import org.pelorus.obda.function.Environment;
import org.pelorus.obda.function.Functions;
import org.pelorus.obda.function.Literals;
import org.pelorus.obda.function.Parameter;
import org.pelorus.obda.query.Algebra;
import org.pelorus.obda.value.Terms;
import org.pelorus.obda.value.Times;

/** RDF4J's evaluation of expressions and groups, with our functions, our operators on times, and our rows. */
@SuppressWarnings("deprecation") // RDF4J 4 deprecates the iterations that its own interfaces ask for.
final class Expressions extends DefaultEvaluationStrategy {
    private static final Map<Compare.CompareOp, String> NEGATED =
            Map.of(Compare.CompareOp.NE, "=", Compare.CompareOp.LE, ">", Compare.CompareOp.GE, "<");

    private final QueryEvaluationContext context =
            new QueryEvaluationContext.Minimal(null, SimpleValueFactory.getInstance());
    private final Environment environment;
    private final Literals literals;
    private final Function<TupleExpr, Iterator<BindingSet>> rows;

    private final Runnable check;

    /** The check throws once the query is to stop. */
    Expressions(Environment environment, Function<TupleExpr, Iterator<BindingSet>> rows, Runnable check) {
        super(new NoTriples(), null);
        this.check = check;
        this.environment = environment;
        this.literals = new Literals(environment);
        this.rows = rows;
    }

    /** It gives null for an evaluation error. */
    Function<BindingSet, @Nullable Value> compile(ValueExpr expression) {
        QueryValueEvaluationStep step = precompile(expression, context);
        return row -> {
            try {
                return step.evaluate(row);
            } catch (ValueExprEvaluationException error) {
                return null;
            }
        };
    }

    Iterator<BindingSet> group(Group group) {
        Group gathering = group.clone();
        Algebra.find(gathering, AggregateFunctionCall.class).stream()
                .filter(call -> Functions.aggregate(call.getIRI()) != null)
                .forEach(call -> call.setIRI(GatheringAggregate.aliasOf(call.getIRI())));
        // RDF4J's COUNT(*) passes over a solution that binds nothing, and it aggregates one such where there is none.
        String real = Algebra.freshName("row");
        gathering.setArg(
                new Extension(gathering.getArg(), new ExtensionElem(new ValueConstant(BooleanLiteral.TRUE), real)));
        for (GroupElem element : gathering.getGroupElements()) {
            if (element.getOperator() instanceof UnaryValueOperator aggregate && aggregate.getArg() != null) {
                aggregate.setArg(new If(new Var(real), aggregate.getArg().clone(), new Var(real)));
            }
        }
        return prepare(gathering, context).evaluate(EmptyBindingSet.getInstance()).stream()
                .map(this::aggregated)
                .iterator();
    }

    private BindingSet aggregated(BindingSet gathered) {
        QueryBindingSet row = new QueryBindingSet();
        for (String name : gathered.getBindingNames()) {
            Value value = gathered.getValue(name) instanceof GatheringAggregate.Members members
                    ? requireNonNull(Functions.aggregate(members.stringValue()))
                            .evaluateOverGroup(members.values(), literals)
                    : gathered.getValue(name);
            Stream.ofNullable(value).forEach(bound -> row.setBinding(name, bound));
        }
        return row;
    }

    @Override
    public QueryEvaluationStep precompile(TupleExpr input, QueryEvaluationContext unused) {
        return bindings -> new CloseableIteratorIteration<>(
                input.getParentNode() instanceof Group group ? limited(rows.apply(input), group) : rows.apply(input));
    }

    /** A group holds an entry for each key, and for some aggregates each member too. */
    private static Iterator<BindingSet> limited(Iterator<BindingSet> input, Group group) {
        boolean holdsMembers = group.getGroupElements().stream()
                .map(GroupElem::getOperator)
                .anyMatch(aggregate -> aggregate.isDistinct()
                        || aggregate instanceof AggregateFunctionCall
                        || aggregate instanceof GroupConcat);
        List<String> keys = List.copyOf(group.getGroupBindingNames());
        Set<Integer> held = new HashSet<>();
        return Iterators.transform(input, row -> {
            held.add(holdsMembers ? held.size() : Rows.only(keys, row).hashCode());
            Rows.checkHeld(held.size());
            return row;
        });
    }

    /** RDF4J evaluates constants at once, and lets some bad values through as other exceptions. */
    @Override
    public QueryValueEvaluationStep precompile(ValueExpr expression, QueryEvaluationContext given) {
        Supplier<QueryValueEvaluationStep> step = Suppliers.memoize(() -> step(expression));
        boolean buildsText =
                expression instanceof FunctionCall call && call.getURI().startsWith(FN.NAMESPACE);
        return row -> {
            try {
                Value value = step.get().evaluate(row);
                if (value == null) {
                    throw new ValueExprEvaluationException();
                }
                if (buildsText) {
                    Rows.checkText(value.stringValue().length());
                }
                return value;
            } catch (IllegalArgumentException | ArithmeticException | IndexOutOfBoundsException error) {
                throw new ValueExprEvaluationException(error);
            }
        };
    }

    private QueryValueEvaluationStep step(ValueExpr expression) {
        if (expression instanceof FunctionCall call && call.getURI().equals("NOW")) {
            return row -> Terms.literal(Times.write(environment.now()), XSD.DATETIME);
        }
        if (expression instanceof FunctionCall call && call.getURI().equals(FN.NUMERIC_ROUND.stringValue())) {
            QueryValueEvaluationStep number = precompile(call.getArgs().get(0), context);
            return row -> rounded(number.evaluate(row));
        }
        if (expression instanceof Regex regex) {
            return applied(
                    new TextPatterns(check)::regex,
                    Stream.of(regex.getArg(), regex.getPatternArg(), regex.getFlagsArg())
                            .filter(Objects::nonNull)
                            .toList());
        }
        if (expression instanceof FunctionCall call && call.getURI().equals(FN.REPLACE.stringValue())) {
            return applied(new TextPatterns(check)::replace, call.getArgs());
        }
        if (expression instanceof FunctionCall call && Functions.SCALARS.containsKey(call.getURI())) {
            return ours(call.getURI(), call.getArgs(), UnaryOperator.identity(), values -> {
                throw new ValueExprEvaluationException();
            });
        }
        if (expression instanceof Compare compare) {
            Compare.CompareOp operator = compare.getOperator();
            return ours(
                    NEGATED.getOrDefault(operator, operator.getSymbol()),
                    List.of(compare.getLeftArg(), compare.getRightArg()),
                    holds -> BooleanLiteral.valueOf(((Literal) holds).booleanValue() != NEGATED.containsKey(operator)),
                    values -> BooleanLiteral.valueOf(
                            QueryEvaluationUtil.compare(values.get(0), values.get(1), operator, true)));
        }
        if (expression instanceof MathExpr math) {
            return ours(
                    math.getOperator().getSymbol(),
                    List.of(math.getLeftArg(), math.getRightArg()),
                    UnaryOperator.identity(),
                    values -> {
                        if (!values.stream().allMatch(Value::isLiteral)) {
                            throw new ValueExprEvaluationException();
                        }
                        return MathUtil.compute((Literal) values.get(0), (Literal) values.get(1), math.getOperator());
                    });
        }
        return super.precompile(expression, context);
    }

    /** RDF4J takes a negative decimal's half away from zero, where the standard has it go up. */
    private static Value rounded(Value number) {
        ValueFactory values = SimpleValueFactory.getInstance();
        return number instanceof Literal decimal && decimal.getDatatype().equals(XSD.DECIMAL)
                ? values.createLiteral(
                        decimal.decimalValue().add(new BigDecimal("0.5")).setScale(0, RoundingMode.FLOOR))
                : new Round().evaluate(values, number);
    }

    private QueryValueEvaluationStep ours(
            String name,
            List<ValueExpr> arguments,
            UnaryOperator<Value> finish,
            Function<List<Value>, Value> otherwise) {
        return applied(
                values -> {
                    Definition definition = Functions.find(
                            name, values.stream().map(Parameter::typeOf).toList());
                    if (definition == null) {
                        return otherwise.apply(values);
                    }
                    return Optional.ofNullable(definition.evaluate(values, literals))
                            .map(finish)
                            .orElseThrow(ValueExprEvaluationException::new);
                },
                arguments);
    }

    private QueryValueEvaluationStep applied(Function<List<Value>, Value> function, List<ValueExpr> arguments) {
        List<QueryValueEvaluationStep> steps = arguments.stream()
                .map(argument -> precompile(argument, context))
                .toList();
        return row ->
                function.apply(steps.stream().map(step -> step.evaluate(row)).toList());
    }

    private static final class NoTriples implements TripleSource {
        @Override
        public CloseableIteration<? extends Statement, QueryEvaluationException> getStatements(
                Resource subject, IRI property, Value object, Resource... graphs) {
            throw new IllegalStateException("Triple patterns are answered in SQL.");
        }

        @Override
        public ValueFactory getValueFactory() {
            return SimpleValueFactory.getInstance();
        }
    }
}
