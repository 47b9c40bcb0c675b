package org.pelorus.obda.ontop;

import com.google.common.collect.ImmutableList;
import it.unibz.inf.ontop.model.term.ImmutableTerm;
import it.unibz.inf.ontop.model.term.functionsymbol.impl.SPARQLFunctionSymbolImpl;
import it.unibz.inf.ontop.model.type.TermType;
import it.unibz.inf.ontop.model.type.TermTypeInference;
import it.unibz.inf.ontop.model.type.TypeFactory;
import java.util.Collections;
import java.util.Optional;

/** A SPARQL function that waits until the mappings have shown the types of its arguments, and then becomes SQL. */
abstract class LateSymbol extends SPARQLFunctionSymbolImpl {
    LateSymbol(String name, int arity, TypeFactory types) {
        super(
                name + "/" + arity,
                name,
                ImmutableList.copyOf(Collections.<TermType>nCopies(arity, types.getAbstractRDFTermType())));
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
    public Optional<TermTypeInference> inferType(ImmutableList<? extends ImmutableTerm> terms) {
        return Optional.empty();
    }

    @Override
    public boolean canBePostProcessed(ImmutableList<? extends ImmutableTerm> arguments) {
        return false;
    }
}
