package org.pelorus.obda.ontop;

import com.google.common.collect.ImmutableList;
import it.unibz.inf.ontop.iq.node.VariableNullability;
import it.unibz.inf.ontop.model.term.GroundTerm;
import it.unibz.inf.ontop.model.term.ImmutableExpression;
import it.unibz.inf.ontop.model.term.ImmutableTerm;
import it.unibz.inf.ontop.model.term.TermFactory;
import it.unibz.inf.ontop.model.term.Variable;
import it.unibz.inf.ontop.model.term.functionsymbol.db.DBStrictEqFunctionSymbol;
import it.unibz.inf.ontop.model.type.ObjectRDFType;
import it.unibz.inf.ontop.model.type.RDFDatatype;
import it.unibz.inf.ontop.model.type.RDFTermType;
import it.unibz.inf.ontop.model.type.TypeFactory;

/**
 * Whether a variable of an EXISTS has the value that it has outside. It compares IRIs by their keys, with an equality
 * from which Ontop concludes nothing: putting the outer columns in for the keys would hide the pattern's own joins.
 */
final class Correlation extends LateSymbol {
    private final GroundTerm outer;

    Correlation(String name, GroundTerm outer, TypeFactory types) {
        super(name, 1, types);
        this.outer = outer;
    }

    @Override
    protected ImmutableTerm buildTermAfterEvaluation(
            ImmutableList<ImmutableTerm> terms, TermFactory factory, VariableNullability nullability) {
        ImmutableTerm inner = terms.get(0);
        RDFTermType type = RdfTerms.type(inner);
        // An IRI that is still a variable has its templates in a union.
        if (type == null
                || (type instanceof ObjectRDFType
                        && RdfTerms.lexical(inner, factory) instanceof Variable
                        && type.equals(RdfTerms.type(outer)))) {
            return factory.getImmutableFunctionalTerm(this, terms);
        }
        ImmutableTerm equal = type.equals(RdfTerms.type(outer))
                ? inconclusive(
                        factory.getStrictEquality(RdfTerms.lexical(inner, factory), RdfTerms.lexical(outer, factory))
                                .simplify(nullability),
                        factory)
                : factory.getDBBooleanConstant(false);
        RDFDatatype truth = factory.getTypeFactory().getXsdBooleanDatatype();
        return factory.getRDFLiteralFunctionalTerm(
                        factory.getConversion2RDFLexical(
                                factory.getTypeFactory().getDBTypeFactory().getDBBooleanType(), equal, truth),
                        truth)
                .simplify(nullability);
    }

    private static ImmutableTerm inconclusive(ImmutableTerm term, TermFactory factory) {
        if (!(term instanceof ImmutableExpression test)) {
            return term;
        }
        return test.getFunctionSymbol() instanceof DBStrictEqFunctionSymbol
                ? factory.getDBNonStrictDefaultEquality(test.getTerm(0), test.getTerm(1))
                : factory.getImmutableExpression(
                        test.getFunctionSymbol(),
                        test.getTerms().stream()
                                .map(part -> inconclusive(part, factory))
                                .collect(ImmutableList.toImmutableList()));
    }
}
