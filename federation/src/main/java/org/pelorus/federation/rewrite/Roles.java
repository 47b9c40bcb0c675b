package org.pelorus.federation.rewrite;

import java.util.HashSet;
import java.util.Set;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.model.vocabulary.RDFS;
import org.eclipse.rdf4j.model.vocabulary.XSD;
import org.eclipse.rdf4j.query.algebra.AggregateFunctionCall;
import org.eclipse.rdf4j.query.algebra.BindingSetAssignment;
import org.eclipse.rdf4j.query.algebra.ExtensionElem;
import org.eclipse.rdf4j.query.algebra.FunctionCall;
import org.eclipse.rdf4j.query.algebra.MathExpr;
import org.eclipse.rdf4j.query.algebra.QueryRoot;
import org.eclipse.rdf4j.query.algebra.StatementPattern;
import org.eclipse.rdf4j.query.algebra.ValueConstant;
import org.eclipse.rdf4j.query.algebra.ValueExpr;
import org.eclipse.rdf4j.query.algebra.Var;
import org.jspecify.annotations.Nullable;
import org.pelorus.obda.function.Parameter;
import org.pelorus.obda.mapping.Vocabulary;
import org.pelorus.obda.query.Algebra;
import org.pelorus.obda.value.Terms;

/** Tells from their use in a query which variables stand for values, and which for things. */
final class Roles {
    private final Set<String> values = new HashSet<>();
    private final Set<String> times = new HashSet<>();
    private final Set<String> things = new HashSet<>();

    Roles(QueryRoot root, Vocabulary vocabulary) {
        for (StatementPattern pattern : Algebra.find(root, StatementPattern.class)) {
            if (pattern.getPredicateVar().getValue() instanceof IRI property) {
                note(pattern, property, vocabulary);
            }
        }
        for (BindingSetAssignment table : Algebra.find(root, BindingSetAssignment.class)) {
            table.getBindingSets()
                    .forEach(row -> row.getBindingNames().forEach(name -> note(name, row.getValue(name))));
        }
        for (ExtensionElem element : Algebra.find(root, ExtensionElem.class)) {
            if (element.getExpr() instanceof ValueConstant constant) {
                note(element.getName(), constant.getValue());
            } else if (element.getExpr() instanceof FunctionCall
                    || element.getExpr() instanceof MathExpr
                    || element.getExpr() instanceof AggregateFunctionCall) {
                values.add(element.getName());
            } else {
                Algebra.mentioned(element.getExpr()).stream()
                        .filter(values::contains)
                        .findAny()
                        .ifPresent(source -> values.add(element.getName()));
            }
        }
    }

    private void note(StatementPattern pattern, IRI property, Vocabulary vocabulary) {
        String object = pattern.getObjectVar().getName();
        if (vocabulary.hasLiterals(property)) {
            values.add(object);
        }
        if (vocabulary.mapped().contains(property)
                || vocabulary.inGraphs().contains(property)
                || property.equals(RDF.TYPE)) {
            things.add(pattern.getSubjectVar().getName());
            Stream.of(object).filter(name -> !vocabulary.hasLiterals(property)).forEach(things::add);
        }
        if (property.equals(Terms.HAS_TIME)
                || property.equals(Terms.HAS_VALID_TIME)
                || property.equals(TrajectoryCalls.PERIODS_INSIDE)
                || vocabulary.ontology().contains(property, RDFS.RANGE, XSD.DATETIME)) {
            values.add(object);
            times.add(object);
        }
    }

    private void note(String name, @Nullable Value value) {
        if (value != null) {
            (value.isLiteral() ? values : things).add(name);
            Stream.of(name)
                    .filter(time -> Parameter.PERIOD.accepts(Parameter.typeOf(value)))
                    .forEach(times::add);
        }
    }

    boolean isValue(Var term) {
        return term.hasValue() ? term.getValue().isLiteral() : values.contains(term.getName());
    }

    boolean isTime(Var term) {
        return term.hasValue()
                ? Parameter.PERIOD.accepts(Parameter.typeOf(term.getValue()))
                : times.contains(term.getName());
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
