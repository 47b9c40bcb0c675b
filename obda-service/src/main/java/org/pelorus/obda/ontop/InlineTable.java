package org.pelorus.obda.ontop;

import com.google.common.collect.ImmutableList;
import com.google.inject.assistedinject.Assisted;
import com.google.inject.assistedinject.AssistedInject;
import it.unibz.inf.ontop.injection.IntermediateQueryFactory;
import it.unibz.inf.ontop.injection.OntopModelSettings;
import it.unibz.inf.ontop.iq.IQTree;
import it.unibz.inf.ontop.iq.impl.IQTreeTools;
import it.unibz.inf.ontop.iq.node.impl.ValuesNodeImpl;
import it.unibz.inf.ontop.model.term.Constant;
import it.unibz.inf.ontop.model.term.ImmutableExpression;
import it.unibz.inf.ontop.model.term.TermFactory;
import it.unibz.inf.ontop.model.term.Variable;
import it.unibz.inf.ontop.model.term.functionsymbol.db.DBStrictEqFunctionSymbol;
import it.unibz.inf.ontop.substitution.SubstitutionFactory;
import it.unibz.inf.ontop.utils.CoreUtilsFactory;
import it.unibz.inf.ontop.utils.VariableGenerator;

/**
 * A table of VALUES. Ontop's own tries the whole condition of a join on every row, each time that it tidies the query,
 * which takes seconds for 500 rows. The condition stays with the join, so this one tries only the parts that can tell.
 */
public final class InlineTable extends ValuesNodeImpl {
    private final TermFactory terms;

    @AssistedInject
    InlineTable(
            @Assisted("orderedVariables") ImmutableList<Variable> variables,
            @Assisted("values") ImmutableList<ImmutableList<Constant>> rows,
            IQTreeTools tools,
            IntermediateQueryFactory factory,
            CoreUtilsFactory utilities,
            OntopModelSettings settings,
            SubstitutionFactory substitutions,
            TermFactory terms) {
        super(variables, rows, tools, factory, utilities, settings, substitutions, terms);
        this.terms = terms;
    }

    @Override
    public IQTree propagateDownConstraint(ImmutableExpression condition, VariableGenerator names) {
        return terms.getConjunction(condition.flattenAND().filter(this::canTell))
                .map(telling -> super.propagateDownConstraint(telling, names))
                .orElse(this);
    }

    /** An equality with a template lets Ontop take the rows' IRIs apart. */
    private boolean canTell(ImmutableExpression part) {
        return part.getFunctionSymbol() instanceof DBStrictEqFunctionSymbol
                ? part.getVariableStream().anyMatch(getVariables()::contains)
                : part.getVariableStream().allMatch(getVariables()::contains);
    }
}
