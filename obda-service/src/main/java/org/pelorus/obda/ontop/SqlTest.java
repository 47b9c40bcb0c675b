package org.pelorus.obda.ontop;

import com.google.common.collect.ImmutableList;
import it.unibz.inf.ontop.model.term.ImmutableExpression;
import it.unibz.inf.ontop.model.term.ImmutableTerm;
import it.unibz.inf.ontop.model.term.TermFactory;
import it.unibz.inf.ontop.model.term.functionsymbol.db.DBBooleanFunctionSymbol;

/** A condition in SQL that is negated by putting NOT before it. */
interface SqlTest extends DBBooleanFunctionSymbol {
    @Override
    default boolean blocksNegation() {
        return true;
    }

    @Override
    default ImmutableExpression negate(ImmutableList<? extends ImmutableTerm> terms, TermFactory factory) {
        return factory.getDBNot(factory.getImmutableExpression(this, terms));
    }
}
