package org.pelorus.federation.rewrite;

import com.google.common.collect.Lists;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.model.vocabulary.RDFS;
import org.eclipse.rdf4j.model.vocabulary.XSD;
import org.eclipse.rdf4j.query.algebra.AggregateFunctionCall;
import org.eclipse.rdf4j.query.algebra.BindingSetAssignment;
import org.eclipse.rdf4j.query.algebra.Coalesce;
import org.eclipse.rdf4j.query.algebra.Extension;
import org.eclipse.rdf4j.query.algebra.FunctionCall;
import org.eclipse.rdf4j.query.algebra.IRIFunction;
import org.eclipse.rdf4j.query.algebra.If;
import org.eclipse.rdf4j.query.algebra.MathExpr;
import org.eclipse.rdf4j.query.algebra.Max;
import org.eclipse.rdf4j.query.algebra.Min;
import org.eclipse.rdf4j.query.algebra.QueryRoot;
import org.eclipse.rdf4j.query.algebra.Sample;
import org.eclipse.rdf4j.query.algebra.StatementPattern;
import org.eclipse.rdf4j.query.algebra.UnaryValueOperator;
import org.eclipse.rdf4j.query.algebra.ValueConstant;
import org.eclipse.rdf4j.query.algebra.ValueExpr;
import org.eclipse.rdf4j.query.algebra.Var;
import org.jspecify.annotations.Nullable;
import org.pelorus.federation.syntax.ServiceCall;
import org.pelorus.obda.function.Definition;
import org.pelorus.obda.function.Functions;
import org.pelorus.obda.function.Parameter;
import org.pelorus.obda.mapping.Vocabulary;
import org.pelorus.obda.query.Algebra;
import org.pelorus.obda.value.Terms;

/** Tells from their use in a query which variables stand for values, and which for things. */
final class Roles {
    /** The classes of what has a time and no geometry. */
    private static final List<IRI> PLACELESS = Stream.of("PortCall", "ZoneVisit", "Declaration", "Trip")
            .map(name -> Terms.iri(Terms.PEL + name))
            .toList();

    private final Set<String> values = new HashSet<>();
    private final Set<String> times = new HashSet<>();
    private final Set<String> instants = new HashSet<>();
    private final Set<String> things = new HashSet<>();
    private final Set<String> placeless = new HashSet<>();

    Roles(QueryRoot root, Vocabulary vocabulary) {
        for (StatementPattern pattern : Algebra.find(root, StatementPattern.class)) {
            if (pattern.getPredicateVar().getValue() instanceof IRI property) {
                note(pattern, property, vocabulary);
            }
        }
        // A thing from elsewhere has no geometry or time here, so only a value can be related.
        Algebra.find(root, ServiceCall.class)
                .forEach(call -> call.variables().stream()
                        .filter(name -> !things.contains(name))
                        .forEach(values::add));
        for (BindingSetAssignment table : Algebra.find(root, BindingSetAssignment.class)) {
            table.getBindingSets()
                    .forEach(row -> row.getBindingNames().forEach(name -> note(name, row.getValue(name))));
        }
        for (Extension extension : Lists.reverse(Algebra.find(root, Extension.class))) {
            extension.getElements().forEach(element -> noteResult(element.getName(), element.getExpr()));
        }
    }

    private void noteResult(String name, ValueExpr expression) {
        if (expression instanceof ValueConstant constant) {
            note(name, constant.getValue());
        } else if (expression instanceof Var source) {
            Stream.of(values, times, instants, things, placeless)
                    .filter(role -> role.contains(source.getName()))
                    .forEach(role -> role.add(name));
        } else if (expression instanceof If choice) {
            noteResult(name, choice.getResult());
            noteResult(name, choice.getAlternative());
        } else if (expression instanceof Coalesce choice) {
            choice.getArguments().forEach(argument -> noteResult(name, argument));
        } else if (expression instanceof Min || expression instanceof Max || expression instanceof Sample) {
            noteResult(name, ((UnaryValueOperator) expression).getArg());
        } else if (expression instanceof IRIFunction) {
            things.add(name);
        } else {
            values.add(name);
            noteType(name, resultType(expression));
        }
    }

    /** As far as it tells times from the rest. Arithmetic that gives no time is related to nothing anyway. */
    private static IRI resultType(ValueExpr expression) {
        if (expression instanceof FunctionCall call) {
            return Functions.overloads(call.getURI(), call.getArgs().size()).stream()
                    .map(overload -> overload.resultType(XSD.STRING))
                    .findFirst()
                    .orElse(call.getURI().matches("NOW|.*#dateTime") ? XSD.DATETIME : XSD.STRING);
        }
        Definition aggregate =
                expression instanceof AggregateFunctionCall call ? Functions.aggregate(call.getIRI()) : null;
        return aggregate != null
                ? aggregate.resultType(XSD.STRING)
                : expression instanceof MathExpr ? XSD.DATETIME : XSD.STRING;
    }

    private void noteType(String name, IRI type) {
        if (Parameter.PERIOD.accepts(type)) {
            times.add(name);
        }
        if (Parameter.INSTANT.accepts(type)) {
            instants.add(name);
        }
    }

    private void note(StatementPattern pattern, IRI property, Vocabulary vocabulary) {
        String object = pattern.getObjectVar().getName();
        if (vocabulary.hasLiterals(property)) {
            values.add(object);
        }
        if (property.equals(RDF.TYPE)
                && pattern.getObjectVar().getValue() instanceof IRI type
                && PLACELESS.contains(type)) {
            placeless.add(pattern.getSubjectVar().getName());
        } else if (PLACELESS.stream().anyMatch(type -> vocabulary.ontology().contains(property, RDFS.RANGE, type))) {
            placeless.add(object);
        }
        if (vocabulary.mapped().contains(property)
                || vocabulary.inGraphs().contains(property)
                || property.equals(RDF.TYPE)) {
            things.add(pattern.getSubjectVar().getName());
            Stream.of(object).filter(name -> !vocabulary.hasLiterals(property)).forEach(things::add);
        }
        if (vocabulary.ontology().contains(property, RDFS.RANGE, XSD.DATETIME)) {
            noteType(object, XSD.DATETIME);
        }
        if (property.equals(Terms.HAS_TIME)
                || property.equals(Terms.HAS_VALID_TIME)
                || property.equals(TrajectoryCalls.PERIODS_INSIDE)) {
            values.add(object);
            times.add(object);
        }
    }

    private void note(String name, @Nullable Value value) {
        if (value != null) {
            (value.isLiteral() ? values : things).add(name);
            noteType(name, Parameter.typeOf(value));
        }
    }

    Var newTime() {
        String name = Algebra.freshName("period");
        values.add(name);
        times.add(name);
        return new Var(name);
    }

    boolean isInstant(Var variable) {
        return instants.contains(variable.getName());
    }

    boolean isValue(Var term) {
        return term.hasValue() ? term.getValue().isLiteral() : values.contains(term.getName());
    }

    /** A time, or a thing that has only that to be compared by. */
    boolean isTime(Var term) {
        return term.hasValue()
                ? Parameter.PERIOD.accepts(Parameter.typeOf(term.getValue()))
                : times.contains(term.getName()) || placeless.contains(term.getName());
    }

    boolean isThing(ValueExpr term) {
        Value constant = Algebra.valueOf(term);
        return constant != null
                ? constant.isIRI()
                : term instanceof Var variable
                        && things.contains(variable.getName())
                        && !values.contains(variable.getName());
    }
}
