package org.pelorus.obda.ontop;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ImmutableSet;
import it.unibz.inf.ontop.iq.node.VariableNullability;
import it.unibz.inf.ontop.model.term.Constant;
import it.unibz.inf.ontop.model.term.ImmutableFunctionalTerm;
import it.unibz.inf.ontop.model.term.ImmutableTerm;
import it.unibz.inf.ontop.model.term.TermFactory;
import it.unibz.inf.ontop.model.term.Variable;
import it.unibz.inf.ontop.model.term.functionsymbol.SPARQLAggregationFunctionSymbol;
import it.unibz.inf.ontop.model.term.functionsymbol.db.impl.AbstractDBAggregationFunctionSymbol;
import it.unibz.inf.ontop.model.type.DBTermType;
import it.unibz.inf.ontop.model.type.RDFTermType;
import it.unibz.inf.ontop.model.type.TypeFactory;
import it.unibz.inf.ontop.utils.VariableGenerator;
import java.util.List;
import java.util.Optional;
import org.eclipse.rdf4j.model.IRI;
import org.pelorus.obda.function.Definition;
import org.pelorus.obda.function.NotForSql;
import org.pelorus.obda.function.Operand;

/** One of the {@link Functions#AGGREGATES}, which Ontop turns into SQL once it knows the type of the members. */
final class AggregateCall extends LateSymbol implements SPARQLAggregationFunctionSymbol {
    private final Definition definition;
    private final boolean distinct;
    private final Operands operands;

    AggregateCall(Definition definition, boolean distinct, Operands operands, TypeFactory types) {
        super(definition.name() + (distinct ? " DISTINCT" : ""), 1, types);
        this.definition = definition;
        this.distinct = distinct;
        this.operands = operands;
    }

    @Override
    public Optional<AggregationSimplification> decomposeIntoDBAggregation(
            ImmutableList<? extends ImmutableTerm> terms,
            ImmutableList<ImmutableSet<RDFTermType>> possibleTypes,
            boolean hasGroupBy,
            VariableNullability nullability,
            VariableGenerator variables,
            TermFactory factory) {
        List<RDFTermType> types = possibleTypes.get(0).asList();
        if (!definition.accepts(types.stream().map(RdfTerms::iri).toList())) {
            throw new NotForSql("an aggregate of values that are not all of one type that it takes");
        }
        IRI result = definition.resultType(RdfTerms.iri(types.get(0)));
        Variable text = variables.generateNewVariable("aggregate");
        ImmutableFunctionalTerm sql = factory.getImmutableFunctionalTerm(
                new InSql(
                        types.get(0),
                        result,
                        factory.getTypeFactory().getDBTypeFactory().getDBStringType()),
                RdfTerms.lexical(terms.get(0), factory));
        return Optional.of(AggregationSimplification.create(factory.getFunctionalTermDecomposition(
                RdfTerms.literal(text, result, factory), factory.getSubstitution(ImmutableMap.of(text, sql)))));
    }

    @Override
    public Constant evaluateEmptyBag(TermFactory factory) {
        return factory.getNullConstant();
    }

    @Override
    public boolean isAggregation() {
        return true;
    }

    private final class InSql extends AbstractDBAggregationFunctionSymbol {
        InSql(RDFTermType type, IRI result, DBTermType text) {
            super(
                    AggregateCall.this.getName() + type,
                    ImmutableList.of(text),
                    text,
                    distinct,
                    (terms, toSql, factory) -> {
                        Operand member = operands.of(definition.parameters().get(0), type, terms.get(0), toSql);
                        String sql = definition.sqlOverGroup(member, distinct).text(result);
                        return terms.get(0) instanceof Variable
                                ? "CASE count(%s) WHEN count(%s) THEN %s END"
                                        .formatted(toSql.apply(terms.get(0)), member.sql(), sql)
                                : sql;
                    });
        }

        @Override
        public Constant evaluateEmptyBag(TermFactory factory) {
            return factory.getNullConstant();
        }

        @Override
        protected boolean isAlwaysInjectiveInTheAbsenceOfNonInjectiveFunctionalTerms() {
            return false;
        }

        @Override
        protected boolean tolerateNulls() {
            return false;
        }

        @Override
        protected boolean mayReturnNullWithoutNullArguments() {
            return true;
        }
    }
}
