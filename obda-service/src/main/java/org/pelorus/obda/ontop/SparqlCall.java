package org.pelorus.obda.ontop;

import com.google.common.collect.ImmutableList;
import it.unibz.inf.ontop.iq.node.VariableNullability;
import it.unibz.inf.ontop.model.term.ImmutableTerm;
import it.unibz.inf.ontop.model.term.TermFactory;
import it.unibz.inf.ontop.model.term.functionsymbol.SPARQLFunctionSymbol;
import it.unibz.inf.ontop.model.type.RDFTermType;
import it.unibz.inf.ontop.model.type.TermTypeInference;
import it.unibz.inf.ontop.model.type.TypeFactory;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.pelorus.obda.function.Definition;
import org.pelorus.obda.function.Functions;

/** A call of one of the {@link Functions}. An operator falls back on Ontop's own for other types. */
final class SparqlCall extends LateSymbol {
    private final Operands operands;
    private final @Nullable SPARQLFunctionSymbol stock;

    SparqlCall(String name, int arity, @Nullable SPARQLFunctionSymbol stock, Operands operands, TypeFactory types) {
        super(name, arity, types);
        this.operands = operands;
        this.stock = stock;
    }

    @Override
    public Optional<TermTypeInference> inferType(ImmutableList<? extends ImmutableTerm> terms) {
        return stock != null && "<=>".contains(getOfficialName()) ? stock.inferType(terms) : Optional.empty();
    }

    @Override
    protected ImmutableTerm buildTermAfterEvaluation(
            ImmutableList<ImmutableTerm> terms, TermFactory factory, VariableNullability nullability) {
        List<RDFTermType> types = RdfTerms.types(terms);
        Definition definition = types == null
                ? null
                : Functions.find(
                        getOfficialName(), types.stream().map(RdfTerms::iri).toList());
        if (types != null && definition != null) {
            ImmutableList<ImmutableTerm> lexicals = terms.stream()
                    .map(term -> RdfTerms.lexical(term, factory))
                    .collect(ImmutableList.toImmutableList());
            return SqlCall.result(definition, types, lexicals, operands, factory)
                    .simplify(nullability);
        }
        if (stock != null && terms.stream().allMatch(RdfTerms::isTakenApart) && (types != null || !mayBeOurs(terms))) {
            return stock.simplify(terms, factory, nullability);
        }
        return types == null ? factory.getImmutableFunctionalTerm(this, terms) : factory.getNullConstant();
    }

    /** Where a type depends on the row. */
    private boolean mayBeOurs(List<ImmutableTerm> terms) {
        return Functions.overloads(getOfficialName(), terms.size()).stream()
                .anyMatch(overload -> IntStream.range(0, terms.size()).allMatch(i -> {
                    List<RDFTermType> possible = RdfTerms.possibleTypes(terms.get(i));
                    return possible.isEmpty()
                            || possible.stream()
                                    .map(RdfTerms::iri)
                                    .anyMatch(overload.parameters().get(i)::accepts);
                }));
    }
}
